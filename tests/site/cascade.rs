//! Selector matching and the explanation of the cascade, through the library.

use cssopt::{CascadeOptions, CascadedDeclaration, Device, ElementState, Page, Verdict};

use crate::folder::Folder;

const BODY: &str = "<div class=outer><div class=inner dir=rtl><p id=p class=a>Text</p></div></div>";

fn ranked(
    page: &Page,
    selector: &str,
    property: &str,
    options: &CascadeOptions,
) -> Vec<CascadedDeclaration> {
    let mut elements = page.cascade(selector, options).unwrap().elements;
    let found = elements.remove(0).properties.into_iter().find(|it| it.name == property);
    found.map(|it| it.declarations).unwrap_or_default()
}

fn page_with(css: &str) -> Page {
    Page::parse(&format!("<!doctype html><style>{css}</style>{BODY}"))
}

/// The values and verdicts for `property` of the paragraph.
#[track_caller]
fn assert_ranks(css: &str, property: &str, expected: &[(&str, Verdict)]) {
    let found = ranked(&page_with(css), "p", property, &CascadeOptions::default());
    let found: Vec<_> = found.iter().map(|it| (it.value.as_str(), it.verdict)).collect();
    assert_eq!(found, expected);
}

#[test]
fn selects_elements() {
    let page = Page::parse(
        "<!doctype html>\n<table><td lang=en-GB>\n<input type=Checkbox checked><svg><foreignObject/>",
    );
    let names = |selector| -> Vec<String> {
        page.select(selector).unwrap().iter().map(|it| it.to_string()).collect()
    };
    assert_eq!(names("table > tbody :lang(en):has(> :checked)"), ["td"]);
    assert_eq!(names("[type=checkbox], foreignObject, input:hover"), ["input", "foreignObject"]);
    assert_eq!(page.select("input").unwrap()[0].line, Some(3));
    assert_eq!(page.select("a >").unwrap_err().to_string(), "invalid selector `a >`");
    assert!(page.select("a:hovr").is_err());
}

#[test]
fn names_the_step_at_which_each_declaration_loses() {
    use Verdict::*;
    assert_ranks(
        "@layer x{#p{order:1}}p{order:2}.a{order:3;order:4}#p{order:none}",
        "order",
        &[("none", Rejected), ("4", Wins), ("3", Order), ("2", Specificity), ("1", Layer)],
    );
    assert_ranks(
        "@layer x,y;@layer y{p{order:1!important}}@layer x{p{order:2 ! important}}#p{order:3}",
        "order",
        &[("2", Wins), ("1", Layer), ("3", Importance)],
    );
    assert_ranks(
        "@scope(.inner){p{order:1}}@scope(.outer){p{order:2}}",
        "order",
        &[("1", Wins), ("2", Proximity)],
    );
    assert_ranks(
        "p{order:1}@container(width>1px){p{order:2}}",
        "order",
        &[("2", Undecided), ("1", Wins)],
    );
}

#[test]
fn follows_shorthands_aliases_and_logical_sides() {
    use Verdict::*;
    assert_ranks(
        "p{border-top-color:red;border:0}",
        "border-top-color",
        &[("0", Wins), ("red", Order)],
    );
    assert_ranks(
        "p{font-kerning:none;font:1em a}",
        "font-kerning",
        &[("1em a", Wins), ("none", Order)],
    );
    assert_ranks(
        "p{overflow-wrap:normal;word-wrap:anywhere}",
        "overflow-wrap",
        &[("anywhere", Wins), ("normal", Order)],
    );
    assert_ranks(
        "p{margin-right:1px;margin-inline-start:2px}",
        "margin-right",
        &[("2px", Wins), ("1px", Order)],
    );
    assert_ranks("p{order:1;all:unset}", "order", &[("unset", Wins), ("1", Order)]);
}

#[test]
fn matches_the_parent_outside_the_default_namespace() {
    assert_ranks("@namespace 'other';*|div{*|p{order:1}}", "order", &[("1", Verdict::Wins)]);
}

#[test]
fn counts_specificity_as_chromium_does() {
    for selector in [":is(#p:unknown,.a)", ":-webkit-any(#p,.a)"] {
        let css = format!("p.a{{order:1}}{selector}{{order:2}}");
        assert_ranks(&css, "order", &[("1", Verdict::Wins), ("2", Verdict::Specificity)]);
    }
}

#[test]
fn gives_a_nested_rule_the_specificity_of_its_parents_list() {
    assert_ranks(
        "div,#x{p{order:1}}.outer .a{order:2}",
        "order",
        &[("1", Verdict::Wins), ("2", Verdict::Specificity)],
    );
    assert_ranks(
        "p,#x{b{top:0}order:1}.a{order:2}",
        "order",
        &[("2", Verdict::Wins), ("1", Verdict::Specificity)],
    );
}

#[test]
fn skips_what_a_browser_skips() {
    let css = "p,a:nonsense{order:1}p::before{order:2}@supports(display:nonsense){p{order:3}}\
               @scope(.outer) to (.inner){p{order:4}}@starting-style{p{order:5}}";
    assert_ranks(css, "order", &[]);
    assert_ranks("/* cssopt-ignore */p{order:1}", "order", &[("1", Verdict::Wins)]);
    assert_eq!(
        ranked(&page_with(css), "p::before", "order", &CascadeOptions::default())[0].value,
        "2"
    );
}

#[test]
fn takes_the_device_and_the_states() {
    let page = page_with("p{order:1}@media(width<30em){p{order:2}.outer:hover p{order:3}}");
    let mut options = CascadeOptions::default();
    assert_eq!(ranked(&page, "p", "order", &options)[0].value, "1");
    options.device = Device::new(400.0, 800.0);
    assert_eq!(ranked(&page, "p", "order", &options)[0].value, "2");
    options.states.push(ElementState::Hover);
    assert_eq!(ranked(&page, "p", "order", &options)[0].value, "3");
}

#[test]
fn names_files_and_lines() {
    let folder = Folder::with(&[
        (
            "index.html",
            "<link rel=stylesheet href=a.css>\n<style>\np{order:3}</style>\n<p style='order:4'>",
        ),
        ("a.css", "@import 'b.css' layer(b);\r\n\r\np {\r\n  order: 2;\r\n}"),
        ("b.css", "\np{order:1}"),
    ]);
    let found = ranked(&folder.page("index.html"), "p", "order", &CascadeOptions::default());
    let places: Vec<_> =
        found.iter().map(|it| (std::path::PathBuf::from(&it.file), it.line)).collect();
    let expected = [("index.html", 4), ("index.html", 3), ("a.css", 4), ("b.css", 2)];
    assert_eq!(places, expected.map(|(name, line)| (folder.path(name), line)));
    assert_eq!((found[1].verdict, found[3].layer.as_deref()), (Verdict::StyleAttribute, Some("b")));
}

#[test]
fn deep_nesting_does_not_multiply_the_work() {
    let css = format!("p{{{}order:1{}}}", ":is(&,& &)&{".repeat(100), "}".repeat(100));
    assert_ranks(&css, "order", &[("1", Verdict::Wins)]);
}

#[test]
fn a_supports_test_that_chromium_lacks_is_false() {
    let holds = |condition: &str| {
        let page = page_with(&format!("@supports {condition}{{p{{top:0}}}}"));
        !ranked(&page, "p", "top", &CascadeOptions::default()).is_empty()
    };
    for test in ["font-format(woff2)", "font-tech(color-COLRv1)", "selector(:is(a,b))"] {
        assert!(holds(test) && !holds(&format!("not {test}")), "{test}");
    }
    for test in ["font-format(bogus)", "font-tech(color-SVG)", "selector(:is(a,:b))", "f()", "(a)"]
    {
        assert!(!holds(test) && holds(&format!("not {test}")), "{test}");
    }
    assert!(!holds("top:0") && !holds("(top:0) or (top:0) and (top:0)"));
}

use super::*;

fn differences(before: &str, after: &str, targets: Targets) -> Vec<Difference> {
    diff(before, after, &DiffOptions { targets }).unwrap()
}

#[track_caller]
fn assert_same(a: &str, b: &str) {
    assert_eq!(differences(a, b, Targets::default()), []);
    assert_eq!(differences(b, a, Targets::default()), []);
}

#[track_caller]
fn assert_differ(a: &str, b: &str) {
    assert_ne!(differences(a, b, Targets::default()), [], "{a} and {b}");
    assert_ne!(differences(b, a, Targets::default()), [], "{b} and {a}");
    assert_same(a, a);
}

/// One line for each difference.
fn listed(before: &str, after: &str) -> Vec<String> {
    let side = |it: &Option<Occurrence>| {
        it.as_ref().map_or("-".into(), |it| format!("{}@{}", it.value, it.line))
    };
    let line = |it: &Difference| {
        let place = [&it.conditions[..], std::slice::from_ref(&it.selector)].concat().join(" ");
        format!("{:?} {place} {} {} {}", it.kind, it.property, side(&it.before), side(&it.after))
    };
    differences(before, after, Targets::default()).iter().map(line).collect()
}

#[test]
fn spelling_is_no_difference() {
    assert_same("a { COLOR: rgb(255, 0, 0); top: 0px } /*! b */", "a{color:red;top:0}");
    assert_same("a{width:1in;content:'\\2192'}", "a{width:96px;content:\"→\"}");
    assert_same("*.b.a::before,:not(.d,.c){top:0}", ".a.b:before,:not(.c,.d){top:0}");
    assert_same(
        "a{background-image:-o-linear-gradient(top,rgba(0,0,0,.2),red)}",
        "a{background-image:-o-linear-gradient(top,#0003,red)}",
    );
    assert_same("/* cssopt-ignore */a { top: 0px }", "a{top:0}");
    assert_same("@font-face{src:url(a);font-family:b}", "@font-face{font-family:'b';src:url('a')}");
}

#[test]
fn grouping_and_nesting_are_no_difference() {
    assert_same("a,b{top:0}a{left:0}c{}", "a{left:0;top:0}b{top:0}");
    assert_same(
        "p>:is(a,b):hover,i:is(.a .b,.c .d){top:0}",
        "p>a:hover,p>b:hover,.a i.b,.c i.d{top:0}",
    );
    assert_same("a{b{top:0}@media print{left:0}}", "a b{top:0}@media print{a{left:0}}");
    assert_same(
        "@media print{@supports (top:0){a{top:0}}}",
        "@supports (top:0){@media print{a{top:0}}}",
    );
    assert_same("@layer a.b{p{top:0}}", "@layer a{@layer b{p{top:0}}}@layer a;");
    assert_differ(":is(#a,b){top:0}", "#a,b{top:0}");
    assert_differ("p :is(a b){top:0}", "p a b{top:0}");
    assert_differ("a::after{&.b{:not(&){top:0}}}", "a::after{&.b{:not(&){top:1px}}}");
    assert_differ("#a,b{i{top:0}}", "#a i,b i{top:0}");
    assert_differ("@scope(a){@scope(b){i{top:0}}}", "@scope(b){@scope(a){i{top:0}}}");
}

#[test]
fn flattening_hides_no_difference() {
    assert_differ(":unknown{@layer a{top:0}}@layer b,a;", "@layer a{:unknown{top:0}}@layer b;");
    assert_same("p{@layer a{top:0}}@layer b,a;", "@layer a{p{top:0}}@layer b;");
    assert_differ("a{@scope(b){@keyframes c{to{top:0}}}}", "@scope(a b){@keyframes c{to{top:0}}}");
    assert_differ("a:has(b){i,:has(&){top:0}}", "a:has(b) i,:has(a:has(b)){top:0}");
    assert_differ("@scope(a){@media print{top:0}}", "@media print{@scope(a){top:0}}");
}

#[test]
fn media_queries_count_by_their_tests() {
    let under = |head: &str| format!("@media {head}{{a{{top:0}}}}");
    assert_same("@media print{a{@media (color){top:0}}}", &under("only print and (color)"));
    assert_same(&under("(hover) and (color)"), &under("all and (color) and (hover)"));
    assert_same(&under("print,(color)"), &under("(color),print"));
    assert_same(&(under("print and (color)") + &under("print")), &under("print"));
    assert_differ(&under("print and (color)"), &under("print"));
    assert_differ(&under("print and (color)"), &under("print,(color)"));
    assert_differ(&under("not print and (color)"), "@media not print{a{@media (color){top:0}}}");
    assert_differ(&under("not all"), "a{top:0}");
    assert_differ("@container (width>0){a{top:0}}", &under("(width>0)"));
}

#[test]
fn an_invalid_layer_name_may_void_its_statement() {
    assert_differ("@layer a,initial;@layer b;", "@layer a;@layer initial;@layer b;");
}

#[test]
fn a_descriptor_competes_with_its_alias() {
    let (plain, alias) = ("font-feature-settings:'liga';", "-webkit-font-feature-settings:'smcp';");
    assert_differ(
        &format!("@font-face{{{plain}{alias}}}"),
        &format!("@font-face{{{alias}{plain}}}"),
    );
}

#[test]
fn shorthands_count_as_their_longhands() {
    assert_same("a{margin:0 1px}", "a{margin:1px;margin-top:0;margin-bottom:0}");
    assert_same("a{flex:1}", "a{flex-grow:1;flex-shrink:1;flex-basis:0%}");
    assert_same("a{background:none;background-color:ButtonText}", "a{background:ButtonText}");
    assert_differ("a{flex:1}", "a{flex:1 1 0px}");
    assert_differ(
        "a{border:1px solid red}",
        "a{border-width:1px;border-style:solid;border-color:red}",
    );
    assert_differ("a{margin:var(--a)}", "a{margin:var(--a) var(--a)}");
    assert_differ("a{font:1px b;line-height:2}", "a{line-height:2;font:1px b}");
}

#[test]
fn what_never_wins_is_no_difference() {
    assert_same("a{top:1px}@media print{a{top:2px}}a{top:0}", "a{top:0}");
    assert_same("a{top:0!important}a{top:1px}", "a{top:0!important}");
    assert_same("a{top:0}@media print{a{top:0}}", "a{top:0}");
    assert_differ("a{top:0}@starting-style{a{top:0}}", "a{top:0}");
    assert_differ(".a{top:0}.b{top:1px}@media print{.a{top:0}}", ".a{top:0}.b{top:1px}");
}

#[test]
fn fallbacks_count_where_a_target_needs_them() {
    let (both, one) = ("a{height:9vh;height:9dvh}", "a{height:9dvh}");
    assert_differ(both, one);
    assert_eq!(differences(both, one, "chrome 123".parse().unwrap()), []);
    assert_differ("a{width:1px;width:-1px}", "a{width:-1px}");
    assert_differ("a{top:0}:unknown{top:0}", "a,:unknown{top:0}");
    assert_differ(
        "::-moz-selection{top:0}::selection{top:0}",
        "::-moz-selection,::selection{top:0}",
    );
}

#[test]
fn order_counts_only_between_rivals() {
    let swapped = |a: &str, b: &str| (format!("{a}{b}"), format!("{b}{a}"));
    for (a, b) in [
        ("a{top:0}", "b{top:1px}"),
        (".a{top:0}", "#b{top:1px}"),
        (".a{margin:0}", ".b{margin-top:0}"),
        (".a{top:0!important}", ".b{top:1px}"),
        ("@media print{.a{top:0}}", "@media screen{.b{top:1px}}"),
        ("@media (max-width:767px){.a{top:0}}", "@media (min-width:768px){.b{top:1px}}"),
        (".a{-webkit-order:1;order:1}", ".b{-webkit-order:1;order:1}"),
        ("@keyframes a{to{top:0}}", "@keyframes b{to{top:1px}}"),
        ("@font-face{font-family:a;src:url(a)}", "@font-face{font-family:b;src:url(b)}"),
        ("@counter-style a{system:extends disc}", "@counter-style b{system:extends square}"),
    ] {
        let (before, after) = swapped(a, b);
        assert_same(&before, &after);
    }
    for (a, b) in [
        (".a{top:0}", ".b{top:1px}"),
        (".a{margin-left:0}", ".b{margin-inline-start:1px}"),
        (".a{all:unset}", ".b{top:0}"),
        (".a{-webkit-order:1}", ".b{order:2}"),
        (".a{future:1}", ".b{top:0}"),
        ("@layer a{p{top:0}}", "@layer b{p{top:1px}}"),
        ("@layer{p{top:0}}", "@layer{p{top:1px}}"),
        ("@import 'a';", "@import 'b';"),
        ("@import 'a';", "p{}"),
        ("@import 'a';", "@layer b;"),
        ("@future;", "p{top:0}"),
        ("@font-face{font-family:a;src:url(a)}", "@font-face{font-family:a;src:url(b)}"),
        ("@font-face{font-family:a b;src:url(a)}", "@font-face{font-family:'A B';src:url(b)}"),
        (
            "@font-face{font-family:a;src:url(a)}",
            "@font-face{font-family:b;font-family:a;src:url(b)}",
        ),
        ("@counter-style a{system:extends disc}", "@counter-style a{system:extends square}"),
        ("@keyframes a{to{top:0}}", "@-webkit-keyframes a{to{top:1px}}"),
        ("@keyframes a{to{top:0}}", "@media print{@keyframes a{to{top:1px}}}"),
    ] {
        let (before, after) = swapped(a, b);
        assert_differ(&before, &after);
    }
}

#[test]
fn keyframes_count_by_offset() {
    assert_same("@keyframes a{from{top:0}100%{top:0}}", "@keyframes a{to,0%{top:0}}");
    assert_same("@keyframes a{to{left:0}}@keyframes a{to{top:0}}", "@keyframes a{to{top:0}}");
    assert_differ("@keyframes a{}", "");
    assert_differ(
        "@keyframes a{50%{top:0}50.0000000000000001%{top:1px}}",
        "@keyframes a{50.0000000000000001%{top:1px}50%{top:0}}",
    );
    assert_differ(
        "@keyframes a{to{top:0;top:1px!important}}",
        "@keyframes a{to{top:1px!important}}",
    );
    assert_differ(
        "@keyframes a{0%{top:0;animation-timing-function:linear}0%{left:0}}",
        "@keyframes a{0%{top:0;animation-timing-function:linear;left:0}}",
    );
}

#[test]
fn an_import_counts_by_where_it_stands() {
    assert_differ("@import 'a';", "@media all{@import 'a';}");
    assert_differ("@import 'a';@layer b;@import 'c';", "@import 'a';@import 'c';@layer b;");
    assert_same("@layer a;@layer b;@import url(c);", "@layer a,b;@import 'c';");
}

#[test]
fn revert_rule_keeps_rules_apart() {
    assert_differ("a{color:red}a{color:revert-rule}", "a{color:red;color:revert-rule}");
}

#[test]
fn a_queried_property_counts_as_written() {
    let query = "@container style(--a:0.50){b{top:0}}";
    assert_differ(&format!("a{{--a:0.50}}{query}"), &format!("a{{--a:.5}}{query}"));
}

#[test]
fn lists_longhands_with_their_lines_and_spelling() {
    assert_eq!(
        listed(
            "a {\n margin: 0px 1.0em;\n top: 0 }\n@media print { b { color: RED } }",
            "a{margin:0 1em 2px;left:0 !important}\n@media print{b{color:tan}}"
        ),
        [
            "Changed a margin-bottom 0px@2 2px@1",
            "Removed a top 0@3 -",
            "Added a left - 0 !important@1",
            "Changed @media print b color RED@4 tan@2",
        ]
    );
    assert_eq!(listed("@layer a,b;", "\n@layer b,a;"), ["Changed @layer  a, b@1 b, a@2"]);
}

#[test]
fn names_both_rivals_of_a_change_of_order() {
    let found = differences(".a{top:0}\n.b{top:1px}", ".b{top:1px}\n.a{top:0}", Targets::default());
    let [Difference { kind: DifferenceKind::Reordered, selector, rival: Some(rival), .. }] =
        &found[..]
    else {
        panic!("{found:?}")
    };
    assert_eq!((selector.as_str(), rival.selector.as_str()), (".b", ".a"));
    assert_eq!([&rival.before, &rival.after].map(|it| it.as_ref().unwrap().line), [1, 2]);
}

#[test]
fn an_error_names_its_side() {
    let error = diff("", &"a{".repeat(1000), &DiffOptions::default()).unwrap_err();
    assert_eq!(error.diagnostic().unwrap().file.as_deref(), Some("after"));
}

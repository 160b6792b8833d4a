//! The syntax tree as JSON, specificity, the small parsers and the counts.

use cssopt::EntryPoint;
use serde_json::Value;

/// Each node as its type and, for a leaf, the text that its range covers.
fn outline(css: &str, entry: EntryPoint) -> String {
    fn describe(css: &str, node: &Value) -> String {
        let children = node
            .get("prelude")
            .into_iter()
            .chain(node["children"].as_array().into_iter().flatten());
        let children = Vec::from_iter(children.map(|child| describe(css, child))).join(" ");
        let [start, end] = ["start", "end"].map(|key| node[key].as_u64().unwrap() as usize);
        let kind = node["type"].as_str().unwrap();
        if children.is_empty() {
            format!("{kind}<{}>", &css[start..end])
        } else {
            format!("{kind}({children})")
        }
    }
    describe(css, &serde_json::from_str(&cssopt::ast_json(css, entry).unwrap()).unwrap())
}

#[test]
fn places_every_node() {
    assert_eq!(
        outline("a{b:f(1px,[c]);?}1{}", EntryPoint::Stylesheet),
        "stylesheet(rule(selector-list(selector(type-selector<a>)) \
         declaration(function(dimension<1px> comma<,> brackets(ident<c>))) raw<?>) rule(raw<1>))"
    );
    assert_eq!(
        outline("*|a .b>:nth-child(2n of #c)::after", EntryPoint::Selector),
        "selector-list(selector(namespace<*|> type-selector<a> combinator< > class-selector<.b> combinator<>> \
         pseudo-class(nth<2n> selector(id-selector<#c>)) pseudo-element<::after>))"
    );
    assert_eq!(
        outline("not print and (color), ((a) or (not (1px<b))), &", EntryPoint::Media),
        "media-query-list(media-query(media-feature<(color)>) \
         media-query(or(media-feature<(a)> not(media-feature<(1px<b)>))) raw<&>)"
    );
}

#[test]
fn starts_at_each_entry_point() {
    assert_eq!(
        outline("a:b;c:d", EntryPoint::Declarations),
        "declaration-list(declaration(ident<b>) declaration(ident<d>))"
    );
    assert_eq!(outline("a:b;c:d", EntryPoint::Declaration), "raw<a:b;c:d>");
    assert_eq!(outline("@a b;", EntryPoint::Rule), "at-rule(value(ident<b>))");
    assert_eq!(outline("1 )", EntryPoint::Value), "value(number<1> raw<)>)");
}

#[test]
fn counts_specificity() {
    let list =
        "*, a:not(#b, .c), :has(> a, .b):where(#c), li:nth-child(2 of .a), :is(#a, 1), a::before";
    assert_eq!(
        cssopt::specificity(list).unwrap(),
        [[0, 0, 0], [1, 0, 1], [0, 1, 0], [0, 2, 1], [1, 0, 0], [0, 0, 2]]
    );
    assert_eq!(
        cssopt::specificity("a, b >").unwrap_err().to_string(),
        "1:4: this is not a valid selector"
    );
}

#[test]
fn gives_one_specificity_in_every_function() {
    for (selector, expected) in
        [(":is(#p:unknown,.a)", [0, 1, 0]), ("p:-webkit-any(#p,.a)", [0, 1, 1])]
    {
        assert_eq!(cssopt::specificity(selector).unwrap(), [expected]);
        let css = format!("{selector}{{top:0}}");
        assert_eq!(cssopt::stats(&css).unwrap().specificity[0].specificity, expected);
        let ast: Value =
            serde_json::from_str(&cssopt::ast_json(&css, EntryPoint::Stylesheet).unwrap()).unwrap();
        let counted = &ast["children"][0]["prelude"]["children"][0]["specificity"];
        assert_eq!(*counted, serde_json::json!(expected));
    }
}

#[test]
fn parses_colors_and_ranges() {
    let rgba = |css| cssopt::parse_color(css).and_then(|color| color.to_rgba8());
    assert_eq!(rgba("hsl(0, 150%, 50%)"), Some([255, 0, 0, 255]));
    assert_eq!(rgba("color(display-p3 0 1 0)"), Some([0, 255, 0, 255]));
    assert_eq!(rgba("red blue"), None);
    assert!(cssopt::parse_color("currentColor").unwrap().is_current_color());
    assert_eq!(cssopt::parse_unicode_range(" u+1e00-1E9f "), Some(0x1e00..=0x1e9f));
    assert_eq!(cssopt::parse_unicode_range("U+110000"), None);
}

#[test]
fn counts_what_a_stylesheet_uses() {
    let css = "a,.b{color:red;font:bold 12px/2 red;& #c{color:red}} @keyframes red{to{fill:#F00!important}}
        @media (min-width:1px){a{font-size:12PX}} @media (min-width: 1px){}";
    let stats = cssopt::stats(css).unwrap();
    let counts =
        [stats.rules, stats.selectors, stats.declarations, stats.important, stats.media_queries];
    assert_eq!(counts, [3, 4, 5, 1, 2]);
    let listed = |list: &[cssopt::Usage]| {
        Vec::from_iter(list.iter().map(|it| format!("{} x{}", it.value, it.count)))
    };
    assert_eq!(listed(&stats.colors), ["#ff0000 x3"]);
    assert_eq!(listed(&stats.font_sizes), ["12px x2"]);
    assert_eq!(listed(&stats.media), ["(min-width: 1px) x2"]);
    assert_eq!(listed(&stats.repeated_declarations), ["color: red x2"]);
    assert_eq!(listed(&stats.repeated_selectors), ["a x2"]);
    let histogram =
        Vec::from_iter(stats.specificity.iter().map(|bar| (bar.specificity, bar.count)));
    assert_eq!(histogram, [([0, 0, 1], 2), ([0, 1, 0], 1), ([1, 1, 0], 1)]);
    assert_eq!((&*stats.heaviest_rules[0].text, stats.heaviest_rules[0].bytes), ("a,.b", 52));
}

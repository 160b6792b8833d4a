//! Finding what browsers reject.

use cssopt::{CheckOptions, Targets};

fn findings(css: &str, targets: Option<&str>) -> Vec<String> {
    let mut options = CheckOptions::default();
    options.targets = targets.map(|query| Targets::from_query(query).unwrap()).unwrap_or_default();
    let findings = cssopt::check(css, &options).unwrap();
    findings.iter().map(|finding| format!("{} {}", finding.code, finding.diagnostic)).collect()
}

/// Exactly one finding, which starts and ends so.
#[track_caller]
fn assert_finds(css: &str, start: &str, end: &str) {
    let found = findings(css, None);
    assert!(
        matches!(&found[..], [only] if only.starts_with(start) && only.ends_with(end)),
        "{found:?}"
    );
}

#[test]
fn finds_wrong_declarations() {
    assert_finds("a{colr:red}", "unknown-property 1:3", "did you mean `color`?");
    assert_finds("a{width:10}", "invalid-value 1:9", "`10` needs a unit, such as `px`");
    assert_finds(
        "a{\n color:#ggg}",
        "invalid-value 2:8",
        "`#ggg` is not a valid value for `color`",
    );
    assert_finds("a{display:flexx}", "invalid-value 1:11", "did you mean `flex`?");
    assert_finds("a{border:1px soild red}", "invalid-value 1:14", "did you mean `solid`?");
    assert_finds("a{color:red\ntop:0}", "syntax 2:1", "missing before this");
    assert_finds("a{color:red !importnat}", "invalid-value", "");
    assert_finds("a{color:}", "syntax 1:3", "no value");
    assert_finds("@font-face{font-famly:a}", "unknown-property", "did you mean `font-family`?");
    assert_finds("@font-face{unicode-range:U+2-1}", "invalid-value", "");
}

#[test]
fn finds_wrong_selectors() {
    assert_finds("a, b:hovr{}", "invalid-selector 1:5", "did you mean `:hover`?");
    assert_finds("a:selection{}", "invalid-selector", "did you mean `::selection`?");
    for selector in [
        "a,",
        "a>>b",
        "#1",
        ">a",
        "a::before b",
        ":nth-child(x)",
        ":not()",
        ":has(:has(a))",
        "svg|a",
    ] {
        assert_finds(&format!("{selector}{{}}"), "invalid-selector", "");
    }
    assert_finds("@keyframes a{0{}}", "invalid-selector 1:14", "");
}

#[test]
fn finds_wrong_at_rules() {
    assert_finds("@medai print{a{colr:red}}", "unknown-at-rule 1:1", "did you mean `@media`?");
    assert_finds(
        "@media (min-widht:1px){}",
        "invalid-media-query 1:9",
        "did you mean `min-width`?",
    );
    assert_finds("@media (min-width:1){}", "invalid-media-query", "takes a length such as 600px");
    for query in
        ["screen and", "screen and(color)", "scren", "(min-width)", "(width 1px)", "print,"]
    {
        assert_finds(&format!("@media {query}{{}}"), "invalid-media-query", "");
    }
    assert_finds("a{}\n@import 'b';", "misplaced-import 2:1", "after other rules");
    assert_finds("@media print{@import 'b';}", "misplaced-import", "inside a block");
    for rule in [
        "@import a;",
        "@keyframes{}",
        "@supports display:grid{}",
        "@media print;",
        "a{@font-face{}}",
    ] {
        assert_finds(rule, "invalid-at-rule", "");
    }
}

#[test]
fn reports_a_syntax_error_once() {
    assert_finds("a{content:'b\n}", "syntax 1:11", "its line");
    assert_finds("a{top:0", "syntax 1:2", "closes it");
}

#[test]
fn raises_no_false_alarm() {
    let css = r#"@charset "utf-8"; @layer a, b.c; @import url(a) layer(a) supports(top:0) print;
        @namespace svg "a"; svg|a, * html a, ::-moz-any-thing, _:future, a:-ms-lang(x) { *zoom: 1; _height: 1px; /top: 0 }
        a { color: red\9; top: 1px !ie; -webkit-wat: 1; display: -moz-wat; width: var(--a) var(--b); --c: {d};
            filter: progid:DXImageTransform.Microsoft.gradient(a='#000'); filter: alpha(opacity=50);
            width: expression(a ? b : c); mso-hide: all; > b { top: 0 } @media print { top: 0 } }
        @media \0screen {} @media (min-width:0\0) {} @media (-ms-high-contrast: none), (min--moz-device-pixel-ratio: 2) {}
        @-webkit-keyframes a { from, 50.5% { top: 0 } } @page :first { size: a4; margin: 0; @top-left { content: "" } }
        @font-face { src: url(a) format("woff2"), local(b); unicode-range: U+0-7F, u+4?? }
        @property --a { syntax: "*"; inherits: false; initial-value: } @container a (width > 1px) {}"#;
    assert_eq!(findings(css, None), [""; 0]);
}

#[test]
fn what_a_draft_or_one_engine_has_is_no_error() {
    let css = "circle{r:4;cx:-1.5;speak:none;width:intrinsic;position-area:center left}
        ::selection:window-inactive,a:local-link,::slider-thumb,::search-text:current{}
        @custom-selector :--a b;:--a{}:export{top:a}";
    assert_eq!(findings(css, None), [""; 0]);
    assert_finds("a{border:1px,solid}", "invalid-value", "although one engine accepts it");
    assert_finds("a{r:red}", "invalid-value", "for `r`");
    assert_finds("a:first{}", "invalid-selector", "`:first`");
    assert_finds("@value a:1px;@media a{b{top:a}}", "unknown-at-rule", "`@value`");
}

#[test]
fn warns_of_what_a_target_lacks() {
    let lacks = |css| findings(css, Some("firefox 78"));
    assert_eq!(
        lacks("a{aspect-ratio:1}"),
        ["unsupported 1:3: `aspect-ratio` is not supported by firefox 78"]
    );
    for css in
        ["a{color:oklch(1 0 0)}", "a:has(b){}", "a{.b{}}", "@layer a;", "@container (width>1px){}"]
    {
        assert_eq!(lacks(css).len(), 1, "{css}");
        assert_eq!(findings(css, None).len(), 0, "{css}");
    }
    for css in [
        "a{color:red;color:oklch(1 0 0)}",
        "@supports (top:0){a{aspect-ratio:1}}",
        "a{-moz-tab-size:2;tab-size:2}",
    ] {
        assert_eq!(lacks(css), [""; 0]);
    }
}

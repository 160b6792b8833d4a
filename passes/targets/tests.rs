use crate::knowledge::Targets;
use crate::options::Preset;
use crate::passes::testing::{assert_minifies_with, assert_unchanged, options};

const MODERN: &str = "chrome 123, firefox 124, safari 17.4";

#[track_caller]
fn assert_for(query: &str, input: &str, expected: &str) {
    let options = options(|options| options.targets = Targets::from_query(query).unwrap());
    assert_minifies_with(&options, input, expected);
}

#[track_caller]
fn assert_drops(input: &str, expected: &str) {
    assert_for(MODERN, input, expected);
}

#[track_caller]
fn assert_stays(query: &str, css: &str) {
    assert_for(query, css, css);
}

#[test]
fn drops_nothing_without_targets_or_under_safe() {
    let css = "a{-o-transform:none;transform:none;*zoom:1}@supports(top:0){b{top:0}}";
    assert_unchanged(css);
    let safe = options(|options| {
        (options.preset, options.targets) = (Preset::Safe, Targets::from_query(MODERN).unwrap())
    });
    assert_minifies_with(&safe, css, css);
}

#[test]
fn drops_what_only_other_browsers_read() {
    assert_drops("a{-ms-flex:1;-o-future:1;display:-ms-flexbox;top:0}", "a{top:0}");
    assert_drops("a{top:0;background:-o-linear-gradient(what)}", "a{top:0}");
    assert_drops(r"a{top:0;*zoom:1;_height:0;width:1px\9;color:red\0/}", "a{top:0}");
    assert_stays(MODERN, r"a{font:9px b\9}");
    assert_drops("a{top:0;filter:progid:X.y(a=1);filter:alpha(opacity=1)}", "a{top:0}");
    assert_drops("a,:-ms-input-placeholder{top:0}b:not(:-o-prefocus){top:0}", "");
    assert_drops("@-o-keyframes a{to{top:0}}@-ms-viewport{width:1px}", "");
    assert_drops(r"@media screen and (min-width:0\0){a{top:0}}", "");
    assert_drops("@media (-ms-high-contrast:none),print{a{top:0}}", "@media print{a{top:0}}");
}

#[test]
fn keeps_what_a_target_reads_or_what_is_only_unknown() {
    assert_stays("ie 7", r"a{*zoom:1;width:1px\9;filter:alpha(opacity=1)}");
    assert_stays("edge 120", "::-ms-reveal{-ms-high-contrast-adjust:none}");
    assert_stays(MODERN, "a{-webkit-transform:none;-moz-future:1;colr:red;top:what}");
    assert_stays(MODERN, "a{animation-name:-o-x;--a:-ms-b;top:-o-calc(var(--a))}");
    assert_stays(MODERN, ":is(a,:-ms-fullscreen){top:0}");
    assert_stays(MODERN, r"@media not \0screen{a{top:0}}");
}

#[test]
fn drops_a_prefixed_declaration_beside_its_twin() {
    assert_drops("a{-webkit-order:1;order:2}", "a{order:2}");
    assert_drops("a{order:1;-webkit-order:1}", "a{order:1}");
    assert_drops("a{-moz-column-gap:0;column-gap:0}", "a{column-gap:0}");
    assert_drops("a{background:-webkit-gradient(what);background:red}", "a{background:red}");
    assert_drops(
        "a{-webkit-user-select:none;-moz-user-select:none;user-select:none}",
        "a{-webkit-user-select:none;user-select:none}",
    );
    assert_drops("a{transition:transform 1s,-webkit-transform 1s}", "a{transition:transform 1s}");
    assert_stays(
        MODERN,
        "a{transition:transform 1s,-webkit-transform 1s}b{transition-delay:1s,2s}",
    );
}

#[test]
fn keeps_a_prefixed_declaration_that_may_win() {
    assert_stays(MODERN, "a{order:1;-webkit-order:2}");
    assert_stays(MODERN, "a{-webkit-order:1!important;order:1}");
    assert_stays(MODERN, "a{-webkit-perspective:9;perspective:9}");
    assert_stays(MODERN, "a{background-size:1px;-webkit-background-size:1px}");
    assert_stays(MODERN, "a{-webkit-backdrop-filter:none;backdrop-filter:none}");
    assert_stays("chrome 119", "a{-webkit-background-clip:text;background-clip:text}");
}

#[test]
fn keeps_the_old_flexbox_for_another_stylesheet_to_switch_on() {
    let old = "-webkit-box-pack:end;justify-content:end";
    let both = format!("a{{display:-webkit-box;display:flex;{old}}}");
    assert_drops(&both, &format!("a{{display:flex;{old}}}"));
}

#[test]
fn drops_a_prefixed_rule_beside_its_twin() {
    assert_drops("::-moz-selection{top:0}::selection{top:0}", "::selection{top:0}");
    assert_drops("::placeholder{top:0}::-webkit-input-placeholder{top:0}", "::placeholder{top:0}");
    assert_stays(MODERN, "::-moz-selection{top:0}::selection{left:0}");
    assert_stays("firefox 60", "::-moz-selection{top:0}::selection{top:0}");
}

#[test]
fn drops_prefixed_keyframes_that_cannot_show() {
    let standard = "@keyframes a{to{order:1}}";
    assert_drops(&format!("@-webkit-keyframes a{{to{{top:0}}}}{standard}"), standard);
    assert_drops(&format!("{standard}@-webkit-keyframes a{{to{{-webkit-order:1}}}}"), standard);
    assert_stays(MODERN, &format!("{standard}@-webkit-keyframes a{{to{{top:0}}}}"));
    assert_stays(MODERN, "@-webkit-keyframes a{to{top:0}}");
    assert_stays("safari 8", &format!("@-webkit-keyframes a{{to{{top:0}}}}{standard}"));
}

#[test]
fn drops_the_font_source_for_internet_explorer() {
    let both = r#"@font-face{src:url(a.eot);src:url(a.woff)format("woff")}"#;
    assert_drops(both, "@font-face{src:url(a.woff)format(woff)}");
    assert_stays("ie 8", both);
    assert_stays(MODERN, r#"@font-face{src:url(a.ttf);src:url(a.x)format("future")}"#);
}

#[test]
fn settles_supports_conditions() {
    assert_drops("@supports (display:grid) or (what){a{top:0}}", "a{top:0}");
    assert_drops("@supports selector(:has(a)){a{top:0}}", "a{top:0}");
    assert_drops("@supports not (display:grid){a{top:0}}", "");
    assert_drops("@supports (-ms-ime-align:auto) and (what){a{top:0}}", "");
    assert_stays(MODERN, "@supports(-moz-appearance:none){a{top:0}}");
    assert_stays(MODERN, "@supports not (display:future){a{top:0}}");
    assert_stays(MODERN, "@supports(top:0){@import\"a\";}");
    assert_stays("chrome 100", "@supports(color:color-mix(in srgb,red,red)){a{top:0}}");
    assert_stays("ie 11", "@supports(top:0){a{top:0}}");
}

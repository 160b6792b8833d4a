use crate::minify::minify;
use crate::options::{Options, Preset};
use crate::passes::testing::{assert_minifies_with, options};

/// Under `--safe`, so that no other pass merges what lowering wrote.
fn lowering(query: &str) -> Options {
    options(|options| {
        (options.targets, options.lower, options.preset) =
            (query.parse().unwrap(), true, Preset::Safe)
    })
}

#[track_caller]
fn assert_lowers(query: &str, input: &str, expected: &str) {
    assert_minifies_with(&lowering(query), input, expected);
}

#[track_caller]
fn assert_declares(query: &str, input: &str, expected: &str) {
    assert_lowers(query, &format!("a{{{input}}}"), &format!("a{{{expected}}}"));
}

#[track_caller]
fn assert_flattens(query: &str, parent: &str, child: &str, expected: &str) {
    assert_lowers(query, &format!("{parent}{{{child}{{top:0}}}}"), &format!("{expected}{{top:0}}"));
}

#[track_caller]
fn assert_asks(input: &str, expected: &str) {
    let sheet = |query| format!("@media {query}{{a{{top:0}}}}");
    let expected = minify(&sheet(expected), &lowering("chrome 123")).unwrap().code;
    assert_lowers("chrome 100", &sheet(input), &expected);
}

fn warnings(query: &str, css: &str) -> Vec<String> {
    minify(css, &lowering(query)).unwrap().warnings.into_iter().map(|it| it.message).collect()
}

#[test]
fn leaves_a_rule_dead_that_stray_punctuation_voids() {
    for css in ["}a{@media print{top:0}}", ";a{@media print{top:0}}"] {
        assert_lowers("chrome 100", css, css);
    }
}

#[test]
fn adds_nothing_unless_asked_and_needed() {
    let css = "a{mask:none;color:lab(50 0 0);b{top:0}}";
    assert_lowers("chrome 123", css, css);
    assert_minifies_with(&Options { lower: false, ..lowering("chrome 100") }, css, css);
}

#[test]
fn flattens_in_order() {
    assert_lowers("chrome 100", "a{top:0;b{top:1px}top:2px}", "a{top:0}a b{top:1px}a{top:2px}");
    assert_lowers(
        "chrome 100",
        "#a,b:after{@media print{top:0;i{top:1px}}}",
        "@media print{#a,b:after{top:0}#a i{top:1px}}",
    );
    assert_lowers("chrome 100", "a{@scope(b){i{top:0}}}", "@scope(a b){i{top:0}}");
}

#[test]
fn writes_the_parent_out_where_that_is_the_same() {
    assert_flattens("chrome 100", "a b", "&:hover,>i", "a b:hover,a b>i");
    assert_flattens("chrome 100", ".a,.b", "i&", "i.a,i.b");
    assert_flattens("chrome 100", "a b", ":not(&)", ":not(a b)");
    assert_flattens("chrome 100", "a b", "i &", "i :is(a b)");
    assert_flattens("chrome 100", "a b", "&+&", "a b+:is(a b)");
    assert_flattens("chrome 100", "a b", ":has(&)", ":has(:is(a b))");
    assert_flattens("chrome 100", "#a,b", "i", ":is(#a,b) i");
    assert_flattens("chrome 100", "a", "i&", "i:is(a)");
}

#[test]
fn a_parent_that_a_browser_rejects_still_voids_the_rule() {
    assert_flattens("chrome 100", "a,:-moz-x", "i", ":is(a,:-moz-x) i,:not(*) :-moz-x");
    assert_flattens("chrome 100", "a,b:after:lang(x)", "i", "a i,:not(*) b:after:lang(x)");
    assert_flattens("chrome 100", "a:has(b)", ":is(i,p)", "a:has(b) :is(i,p)");
    assert_lowers("chrome 100", "a!{i{top:0}}", "a!{i{top:0}}");
    assert_lowers("chrome 100", ";a{@media print{top:0}}", ";a{@media print{top:0}}");
}

#[test]
fn keeps_the_specificity_without_is() {
    assert_flattens("chrome 80", ".a.b,.c", "i", r".a.b i,.c:not(.\#) i");
    assert_flattens("chrome 80", "a,b", "&+&", "a+a,a+b,b+a,b+b");
    assert_eq!(warnings("chrome 80", "a b{i &{top:0}}").len(), 1);
}

#[test]
fn does_not_write_out_parents_whose_specificity_depends_on_the_browser() {
    let expected = ":is(:is(#a:has(b),i),#c p) u,:not(*) :is(#a:has(b),i)";
    assert_flattens("chrome 100", ":is(#a:has(b),i),#c p", "u", expected);
}

#[test]
fn takes_no_ampersand_in_a_string_for_the_parent() {
    assert_flattens("chrome 100", "a", "[b='&']", "a [b='&']");
}

#[test]
fn refuses_to_explode() {
    for query in ["chrome 80", "chrome 100"] {
        let css = "a,b,i,p{".repeat(40) + "top:0";
        let error = minify(&css, &lowering(query)).unwrap_err().to_string();
        assert!(error.contains("limit of 256 KiB"), "{error}");
    }
    let wide = format!("a,b{{{}{{top:0}}}}", "& ".repeat(90));
    assert!(minify(&wide, &lowering("chrome 80")).is_err());
}

#[test]
fn writes_ranges_as_bounds() {
    assert_asks("(width>=1px)", "(min-width:1px)");
    assert_asks(
        "print and (1em<height<=9em)",
        "print and (min-height:1.002em) and (max-height:9em)",
    );
    assert_asks("(9px>width) or (color>1)", "(max-width:8.98px),(min-color:2)");
    assert_asks("not (1px<=width<=2px)", "not all and (min-width:1px) and (max-width:2px)");
    assert_asks("(aspect-ratio>1)", "(min-aspect-ratio:10001/10000)");
    assert_asks("(1px<width>2px)", "(1px<width>2px)");
}

#[test]
fn writes_colors_in_srgb_where_they_fit() {
    assert_declares("chrome 100", "color:oklch(62.796% .25768 29.234)", "color:red");
    assert_declares("chrome 100", "--a:color-mix(in srgb,red,blue)", "--a:#800080");
    assert_declares("ie 11", "color:#01020333", "color:rgba(1,2,3,.2)");
    assert_declares("chrome 60", "color:rgb(1 2 3/var(--a))", "color:rgba(1,2,3,var(--a))");
    assert_declares("chrome 100", "color:color(display-p3 1 0 0)", "color:color(display-p3 1 0 0)");
    let gradient = "background:linear-gradient(color(srgb 1 0 0),tan)";
    assert_declares(
        "chrome 100",
        gradient,
        &format!("background:linear-gradient(red,tan);{gradient}"),
    );
}

#[test]
fn writes_new_shorthands_as_longhands() {
    assert_declares("safari 13", "inset:0 1px", "top:0;right:1px;bottom:0;left:1px");
}

#[test]
fn prefixes_properties_and_values() {
    assert_declares(
        "safari 17",
        "user-select:none!important",
        "-webkit-user-select:none!important;user-select:none!important",
    );
    assert_declares(
        "safari 17",
        "-webkit-user-select:text;user-select:none",
        "-webkit-user-select:text;user-select:none",
    );
    assert_declares("chrome 100", "fill:red", "fill:red");
    assert_declares("safari 12", "position:sticky", "position:-webkit-sticky;position:sticky");
    assert_declares(
        "chrome 100",
        "mask-composite:exclude",
        "-webkit-mask-composite:xor;mask-composite:exclude",
    );
    assert_declares(
        "ie 10",
        "display:flex;align-self:flex-end",
        "display:-ms-flexbox;display:flex;-ms-flex-item-align:end;align-self:flex-end",
    );
    assert_declares(
        "firefox 10",
        "background:linear-gradient(to right,red,tan)",
        "background:-moz-linear-gradient(left,red,tan);background:linear-gradient(to right,red,tan)",
    );
    assert_declares("chrome 100", "transition:mask 1s", "transition:mask 1s,-webkit-mask 1s");
}

#[test]
fn prefixes_selectors_and_at_rules() {
    assert_lowers(
        "firefox 60",
        "a,::selection{top:0}",
        "::-moz-selection{top:0}a,::selection{top:0}",
    );
    assert_lowers(
        "safari 8",
        "@keyframes a{to{top:0}}",
        "@-webkit-keyframes a{to{top:0}}@keyframes a{to{top:0}}",
    );
    assert_lowers(
        "chrome 100",
        "@supports(mask:none){}",
        "@supports((-webkit-mask:none)or (mask:none)){}",
    );
    assert_lowers(
        "safari 15",
        "@media(min-resolution:144dpi){}",
        "@media(-webkit-min-device-pixel-ratio:1.5),(min-resolution:144dpi){}",
    );
}

#[test]
fn warns_once_for_each_feature_that_stays() {
    let css = "a:has(b){top:1dvh}b:has(a){left:2dvh;color:oklch(.7 .4 0)}@container(width>0){}";
    assert_eq!(
        warnings("chrome 100", css),
        [
            "`:has()` cannot be lowered for chrome 100",
            "the unit `dvh` cannot be lowered for chrome 100",
            "`oklch()` outside sRGB or with a variable part cannot be lowered for chrome 100",
            "`@container` cannot be lowered for chrome 100",
        ]
    );
    let seen_to = "a{top:1vh;top:1dvh;mask:none}@supports(top:1dvh){a{top:1dvh}}";
    assert_eq!(warnings("chrome 100", seen_to), [""; 0]);
}

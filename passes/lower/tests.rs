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
    assert_flattens("chrome 110", "a:has(b)", ":has(&)", ":has(:is(a:has(b)))");
    assert_flattens("chrome 100", "#a,b", "i", ":is(#a,b) i");
    assert_flattens("chrome 100", "a", "i&", "i:is(a)");
}

#[test]
fn a_parent_that_a_browser_rejects_still_voids_the_rule() {
    assert_flattens("chrome 100", "a,:-moz-x", "i", ":is(a,:-moz-x) i,:not(*) :-moz-x");
    assert_flattens("chrome 100", "a,b:has(u)", "i", ":is(a,b:has(u)) i");
    assert_flattens("chrome 100", "a,b:after:lang(x)", "i", "a i,:not(*) b:after:lang(x)");
    assert_flattens("chrome 100", "a:has(b)", ":is(i,p)", "a:has(b) :is(i,p)");
    assert_lowers("chrome 100", "a!{i{top:0}}", "a!{i{top:0}}");
    assert_lowers("chrome 100", ";a{@media print{top:0}}", ";a{@media print{top:0}}");
}

#[test]
fn keeps_the_specificity_without_is() {
    assert_flattens("chrome 80", ".a.b,.c", "i", r".a.b i,.c:not(.\#) i");
    assert_flattens("chrome 80", "a,b", "&+&", "a+a,a+b,b+a,b+b");
    assert_flattens("chrome 80", ".a .b", ".c &", ".c.a .b,.c .a .b,.a .c .b");
}

#[test]
fn writes_out_a_parent_with_the_marker_of_a_framework() {
    assert_flattens(
        "chrome 100",
        ":host ::ng-deep .a,::v-deep",
        "b",
        ":host ::ng-deep .a b,::v-deep b",
    );
    assert_flattens("chrome 100", ".a :deep(.b),i", "&:hover", ".a :deep(.b):hover,i:hover");
}

#[test]
fn does_not_write_out_parents_whose_specificity_depends_on_the_browser() {
    let expected = ":is(:is(#a:has(b),i),#c p) u";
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
    assert_asks("screen and not (width<5px)", "screen and (min-width:5px)");
    assert_asks(
        "(min-color:1) and (not ((height<9px) or (max-width:1px)))",
        "(min-color:1) and (min-height:9px) and (min-width:1.02px)",
    );
    assert_asks("(color:8) and ((hover) or (grid))", "(color:8) and (hover),(color:8) and (grid)");
    assert_asks("(1px<width>2px)", "(1px<width>2px)");
}

#[test]
fn writes_colors_in_srgb_where_they_fit() {
    assert_declares("chrome 100", "color:oklch(62.796% .25768 29.234)", "color:red");
    assert_declares("chrome 100", "--a:color-mix(in srgb,red,blue)", "--a:#800080");
    assert_declares("ie 11", "color:#01020333", "color:rgba(1,2,3,.2)");
    assert_declares("chrome 60", "color:rgb(1 2 3/var(--a))", "color:rgba(1,2,3,var(--a))");
    assert_declares(
        "chrome 100",
        "color:oklch(.5 .1 20/var(--a))",
        "color:rgba(148,74,75,var(--a))",
    );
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
fn keeps_each_transition_with_its_delay() {
    let sheet = |properties| {
        format!("a{{transition-property:{properties}}}a:hover{{transition-delay:1s,2s}}")
    };
    assert_lowers("chrome 100", &sheet("top,mask"), &sheet("top,-webkit-mask,top,mask"));
    assert_lowers("chrome 100", &sheet("mask"), &sheet("-webkit-mask,mask,mask"));
}

#[test]
fn keeps_the_space_that_an_old_browser_needs_in_supports() {
    assert_lowers(
        "chrome 70",
        "@supports (top:0) and (left:0){}",
        "@supports(top:0) and (left:0){}",
    );
}

#[test]
fn prefixes_selectors_and_at_rules() {
    assert_lowers(
        "firefox 60",
        "a,::selection{top:0}",
        "a{top:0}::-moz-selection{top:0}::selection{top:0}",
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
    let css =
        "a:has(b){top:1dvh}b:has(a){left:2dvh;color:oklch(var(--a) .4 0)}@container(width>0){}";
    assert_eq!(
        warnings("chrome 100", css),
        [
            "`:has()` cannot be lowered for chrome 100",
            "the unit `dvh` cannot be lowered for chrome 100",
            "this use of `oklch()` cannot be lowered for chrome 100",
            "`@container` cannot be lowered for chrome 100",
        ]
    );
    let seen_to = "a{top:1vh;top:1dvh;mask:none}@supports(top:1dvh){a{top:1dvh}}";
    assert_eq!(warnings("chrome 100", seen_to), [""; 0]);
}

#[test]
fn warns_only_about_what_shows() {
    let harmless = "a{cursor:pointer;resize:both;overflow-anchor:none;color:rgba(var(--a),.5);scrollbar-width:auto}";
    assert_eq!(warnings("ios 17, chrome 120", harmless), [""; 0]);
    assert_eq!(warnings("chrome 120, op_mini all", "a:has(b){top:1dvh}"), [""; 0]);
    for css in [
        "a{--a:calc(1dvh*var(--b))}",
        "a{top:round(var(--a),1px)}",
        "a{backdrop-filter:blur(1px)}",
        "@supports(top:0){a:has(b){top:0}}",
        "a:lang('*-CH'){top:0}",
        "@media(--a){a{top:0}}",
        ":--a{top:0}",
    ] {
        assert_eq!(warnings("firefox 100, safari 15.4", css).len(), 1, "{css}");
    }
}

#[test]
fn a_browser_without_data_calls_for_no_lowering() {
    let css = "@media(width>1px){a,b:has(i){color:lab(50 0 0);b{inset:0}}}";
    assert_lowers("chrome 123, op_mini all", css, css);
}

#[test]
fn nests_the_queries_that_no_list_can_say() {
    assert_lowers(
        "chrome 100",
        "@media (color) and (not (hover)){a{top:0}}",
        "@media(color){@media not all and (hover){a{top:0}}}",
    );
}

#[test]
fn writes_out_custom_queries_and_selectors() {
    let definitions = "@custom-media --A (color),print;@custom-media --b (--A) and (grid);@custom-media --c false;";
    let assert_means = |query, expected| {
        let sheet = format!("@media {query}{{a{{top:0}}}}{definitions}");
        assert_lowers("chrome 123", &sheet, &format!("@media{expected}{{a{{top:0}}}}"));
    };
    assert_means("(--b)", "(color)and (grid),print and (grid)");
    assert_means("screen and (--A)", " screen and (color)");
    assert_means("(--c)", " not all");
    assert_lowers("chrome 123", "@custom-media --a (--a);@media(--a){}", "@media(--a){}");
    let selectors =
        "@custom-selector :--a h1,:--b;@custom-selector :--b h2;@custom-selector :--c :--c;";
    assert_lowers(
        "chrome 80",
        &format!("{selectors}i :--a{{top:0}}:--c{{top:0}}"),
        "i h1,i h2{top:0}:--c{top:0}",
    );
    assert_eq!(warnings("chrome 123", selectors), [""; 0]);
}

#[track_caller]
fn assert_selects(query: &str, input: &str, expected: &str) {
    assert_lowers(query, &format!("{input}{{top:0}}"), &format!("{expected}{{top:0}}"));
}

#[test]
fn writes_is_and_not_out_where_that_is_exact() {
    assert_selects("chrome 87", ":is(.a,.b) i:before", ".a i:before,.b i:before");
    assert_selects("chrome 87", "p:is(.a.b,.c)", r"p.a.b,p.c:not(.\#)");
    assert_selects("chrome 87", ".a>:is(.b .c)", ".a.b>.c,.b .a>.c");
    assert_selects("chrome 87", ".a+:is(.b>.c)", ".b>.a+.c");
    assert_selects("chrome 87", "a:is(b)", r":not(*):not(\#):not(\#)");
    assert_selects("chrome 87", ":not(.a.b)", r":not(.a):not(.\#),:not(.b):not(.\#)");
    assert_selects("firefox 78", ":not(.a,.b)", ":not(:is(.a,.b))");
    assert_selects("firefox 78", ":not(.a:not(b))", r":is(:where(:not(.a),b):not(.\#):not(\#))");
    assert_selects("chrome 100", ":lang(de,'nl')", ":is(:lang(de),:lang(nl))");
}

#[test]
fn keeps_the_source_beside_a_selector_that_only_comes_close() {
    let lowered = |css| minify(css, &lowering("chrome 87")).unwrap().code;
    assert_eq!(
        lowered(":not(.a,.b){top:0}"),
        "@supports not selector(:is(a)){:-webkit-any(:not(.a):not(.b)){top:0}}:not(.a,.b){top:0}"
    );
    assert_eq!(warnings("chrome 87", ":not(.a,.b){top:0}"), [""; 0]);
    assert_eq!(warnings("chrome 87", ":is(#a,.b){top:0}").len(), 1);
    let wide = ":is(.a .b,.c .d)".repeat(40) + "{top:0}";
    assert_eq!(lowered(&wide), wide);
}

#[test]
fn splits_a_list_unless_it_is_meant_to_be_dropped() {
    assert_lowers("chrome 100", "a,b:has(i),u{top:0}", "a,u{top:0}b:has(i){top:0}");
    for hack in
        ["a,b:has(i),:-moz-focusring", "_:has(i),a", "a,b:has(i),:unknown", "a,::-webkit-scrollbar"]
    {
        assert_selects("chrome 100", hack, hack);
    }
}

#[test]
fn keeps_a_wide_color_for_the_browsers_that_show_it() {
    let wide = "oklch(62.3% .214 259.815)";
    assert_declares("chrome 100", &format!("color:{wide}"), &format!("color:#2b7fff;color:{wide}"));
    assert_declares(
        "chrome 100",
        &format!("color:red;color:{wide}"),
        &format!("color:red;color:{wide}"),
    );
    assert_lowers(
        "chrome 100",
        &format!("a{{border:var(--a){wide};top:0;border-top:0}}"),
        &format!(
            "a{{border:var(--a)#2b7fff;top:0;border-top:0}}@supports(color:oklch(0% 0 0)){{a{{border:var(--a){wide};border-top:0}}}}"
        ),
    );
}

#[test]
fn keeps_the_space_in_which_a_gradient_blends() {
    assert_lowers(
        "chrome 100",
        "a{--a:lab(0 0 0);--b:var(--a);--c:lab(0 0 0);background:linear-gradient(var(--b),red)}",
        "a{--a:#000000;--b:var(--a);--c:#000000;background:linear-gradient(var(--b),red)}@supports(color:lab(0% 0 0)){a{--a:lab(0 0 0)}}",
    );
}

#[test]
fn follows_the_color_scheme() {
    let sides = "color:var(--cssopt-light,red)var(--cssopt-dark,tan);color:light-dark(red,tan)";
    assert_lowers(
        "chrome 100",
        "a{color:light-dark(red,tan)}b{color-scheme:dark}",
        &format!(
            ":where(html){{--cssopt-dark: }}a{{{sides}}}b{{color-scheme:dark;--cssopt-light: ;--cssopt-dark:initial}}"
        ),
    );
}

#[test]
fn gives_logical_properties_a_side_in_each_direction() {
    let lowered = |query, css| minify(css, &lowering(query)).unwrap().code;
    assert_eq!(
        lowered("ie 11", "a{inset-inline-start:1px}"),
        "a{}a{left:1px}a[dir=rtl],[dir=rtl] a{left:auto;right:1px}"
    );
    assert_eq!(
        lowered("safari 14", "a{inset-block-start:1px}"),
        "a{inset-block-start:1px}@supports not (inset-block-start:inherit){a{top:1px}}"
    );
}

#[test]
fn works_out_constant_math() {
    for (input, expected) in [
        ("round(down,-1in,10px)", "calc(-100px)"),
        ("round(.3px,.1px)", "calc(.3px)"),
        ("mod(-7px,3px)", "calc(2px)"),
        ("rem(-7px,3px)", "calc(-1px)"),
        ("calc(1em*cos(90deg) + 1px*round(2.5))", "calc(1em*0 + 1px*3)"),
        ("abs(var(--a))", "max(var(--a),-1*(var(--a)))"),
        ("round(1em,1px)", "round(1em,1px)"),
        ("mod(1px,0px)", "mod(1px,0px)"),
    ] {
        assert_declares("chrome 90", &format!("top:{input}"), &format!("top:{expected}"));
    }
}

#[test]
fn keeps_a_shorthand_whole_that_only_some_browsers_read() {
    assert_declares("safari 14", "inset:0 -webkit-calc(1px)", "inset:0 -webkit-calc(1px)");
}

#[test]
fn keeps_a_color_that_browsers_round_differently_after_its_fallback() {
    let (source, fallback) = ("color:hsl(none 50% 20%)", "color:#4d1a1a");
    assert_declares("safari 14", source, &format!("{fallback};{source}"));
}

#[test]
fn keeps_what_may_match_below_a_pseudo_element_nested() {
    for css in ["a:after{&.b{:not(&){top:0}}}", "a:after,i{&.b{u{@layer c{top:0}}}}"] {
        assert_lowers("chrome 100", css, css);
        assert_eq!(warnings("chrome 100", css).len(), 1);
    }
    assert_lowers("chrome 100", "a:after{&.b{i{top:0}}}u{top:0}", "u{top:0}");
}

#[test]
fn takes_for_a_fallback_only_what_the_targets_read() {
    let wide = "color:oklch(62.3% .214 259.815)";
    for (earlier, lowered) in [("lab(50 0 0)", "#777"), ("hwb(0 0% 0%)", "red")] {
        let expected = format!("color:{lowered};color:#2b7fff;{wide}");
        assert_declares("chrome 100", &format!("color:{earlier};{wide}"), &expected);
    }
    assert_declares(
        "chrome 100",
        &format!("color:red;{wide}!important"),
        &format!("color:red;color:#2b7fff!important;{wide}!important"),
    );
    assert_eq!(warnings("chrome 100", "a{top:1vh;top:calc(1dvh*var(--a))}").len(), 1);
}

#[test]
fn writes_out_is_beside_a_pseudo_element_or_a_shadow_host() {
    for (source, older) in [
        ("::part(a):is(:hover,.b)", "::part(a):hover"),
        (":is(a,b)::part(c):is(:hover)", "a::part(c):hover,b::part(c):hover"),
        (":host(a:is(.b))", ":host(a.b)"),
    ] {
        let css = format!("{source}{{top:0}}");
        let expected = format!("@supports not selector(:is(a)){{{older}{{top:0}}}}{css}");
        assert_eq!(minify(&css, &lowering("chrome 87")).unwrap().code, expected);
    }
}

#[test]
fn writes_older_spellings() {
    for (input, expected) in [
        ("filter:var(--a,)var(--b,)", "filter:var(--a, )var(--b, )"),
        ("--a:var(--b,var(--c,))", "--a:var(--b,var(--c, ))"),
        ("white-space:preserve nowrap", "white-space:pre"),
        ("display:list-item block", "display:list-item"),
        ("top:clamp(none,1vw,2px)", "top:min(1vw,2px)"),
        ("content:'a'/'b'", "content:'a';content:'a'/'b'"),
        ("color:lab(0 0 0/calc(var(--a)*2))", "color:rgba(0,0,0,calc(var(--a)*2))"),
    ] {
        assert_declares("firefox 78", input, expected);
    }
    let font = |format| format!("@font-face{{src:url(a)format({format})}}");
    assert_lowers("chrome 100", &font("woff2"), &font("\"woff2\""));
    assert_lowers("chrome 100", "@media(hover)and (grid){}", "@media(hover) and (grid){}");
}

#[test]
fn drops_a_color_space_that_a_variable_brings_into_a_gradient() {
    assert_lowers(
        "chrome 100",
        "a{--a:to top in oklab}",
        "a{--a:to top}@supports(background:linear-gradient(in lab,red,red)){a{--a:to top in oklab}}",
    );
}

#[test]
fn mixes_each_side_of_light_dark() {
    let css = "a{color:color-mix(in srgb,light-dark(red,blue),#000)}";
    let lowered = minify(css, &lowering("chrome 100")).unwrap().code;
    assert!(lowered.contains("var(--cssopt-light,maroon)var(--cssopt-dark,navy)"), "{lowered}");
}

#[test]
fn names_each_gap_in_the_code_of_its_warning() {
    for (css, name) in [
        ("a{top:anchor(top)}", "anchor"),
        ("a{top:if(media(print):0)}", "if"),
        ("a{top:attr(a px)}", "attr"),
        ("a{top:calc(1px*sibling-index())}", "sibling-index"),
        ("a{display:flex;gap:1px}", "gap"),
        ("a{--a:in oklab}", "gradient"),
        (":not(a b){top:0}", "not"),
        (":nth-child(2 of a){top:0}", "nth-child"),
        ("@import 'a'(width>1px)and (not (grid));", "media-range,not-lowered:or"),
    ] {
        let mut options = lowering("chrome 80, firefox 78");
        assert!(!minify(css, &options).unwrap().warnings.is_empty(), "{css}");
        options.ignore = format!("not-lowered:{name}").split(',').map(Into::into).collect();
        assert!(minify(css, &options).unwrap().warnings.is_empty(), "{css}");
    }
    assert_eq!(warnings("chrome 80", "a{display:grid;gap:1px;content:attr(a)}"), [""; 0]);
}

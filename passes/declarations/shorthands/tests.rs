use crate::knowledge::Targets;
use crate::options::Comments;
use crate::passes::testing::{assert_minifies, assert_minifies_with, assert_unchanged, options};

#[track_caller]
fn assert_folds(input: &str, expected: &str) {
    assert_minifies(&format!("a{{{input}}}"), &format!("a{{{expected}}}"));
}

#[track_caller]
fn assert_stays(declarations: &str) {
    assert_unchanged(&format!("a{{{declarations}}}"));
}

#[track_caller]
fn assert_folds_for(query: &str, input: &str, expected: &str) {
    let options = options(|options| options.targets = Targets::from_query(query).unwrap());
    assert_minifies_with(&options, &format!("a{{{input}}}"), &format!("a{{{expected}}}"));
}

#[test]
fn folds_a_full_set_of_longhands() {
    assert_folds(
        "margin-top:1px;color:red;margin-left:2px;margin-right:2px;margin-bottom:1px",
        "margin:1px 2px;color:red",
    );
    assert_folds("overflow-y:auto;overflow-x:hidden", "overflow:hidden auto");
    assert_folds("flex-direction:column;flex-wrap:nowrap", "flex-flow:column");
    assert_folds("flex-grow:0;flex-shrink:0;flex-basis:auto", "flex:none");
    assert_folds("align-self:center;justify-self:start", "place-self:center start");
    assert_folds(
        "list-style-type:disc;list-style-position:inside;list-style-image:none",
        "list-style:inside",
    );
    assert_folds("grid-row-start:x;grid-row-end:auto;grid-column:1", "grid-area:x/1/auto");
    assert_folds(
        "border-top-width:1px;border-top-style:solid;border-top-color:currentcolor",
        "border-top:1px solid",
    );
}

#[test]
fn folds_into_an_earlier_shorthand() {
    assert_folds("margin:0;margin-top:1px", "margin:1px 0 0");
    assert_folds("border-radius:0;border-top-left-radius:1px 2px", "border-radius:1px 0 0/2px 0 0");
    assert_folds("font:1em serif;line-height:2;font-style:italic", "font:italic 1em/2 serif");
    assert_folds("background:red;background-size:cover", "background:red 0 0/cover");
    assert_folds("animation:x 1s;animation-delay:2s", "animation:x 1s 2s");
    assert_folds(
        "border:1px solid;border-color:red;border-top-style:none",
        "border:1px solid red;border-top-style:none",
    );
}

#[test]
fn resets_nothing_more() {
    assert_stays("border-width:1px;border-style:solid;border-color:red");
    assert_stays(
        "transition-property:top;transition-duration:1s;transition-timing-function:linear;transition-delay:1s",
    );
    assert_stays(
        "font-style:italic;font-variant:normal;font-weight:700;font-stretch:normal;font-size:1em;line-height:1;font-family:x",
    );
    assert_stays("column-width:1em;column-count:2");
    assert_folds(
        "border-top:1px solid red;border-right:1px solid red;border-bottom:1px solid red;border-left:1px solid red",
        "border-width:1px;border-style:solid;border-color:red",
    );
}

#[test]
fn may_write_what_is_overridden_anyway() {
    assert_folds(
        "border-image:none;border-width:1px;border-style:solid;border-color:red",
        "border:1px solid red;border-image:none",
    );
    assert_folds(
        "margin-top:0;margin-right:0;margin-bottom:0;margin-left:var(--a)",
        "margin:0;margin-left:var(--a)",
    );
    assert_folds("border:1px solid red;border-width:1px 0", "border:solid red;border-width:1px 0");
}

#[test]
fn leaves_what_a_shorthand_cannot_say() {
    assert_stays("margin:0;margin-top:inherit");
    assert_stays("border:inherit;border-width:thick;border-style:solid;border-color:red");
    assert_stays("margin:0;margin-top:1px!important");
    assert_stays("row-gap:var(--a);column-gap:var(--a)");
    assert_stays("font:1em serif;font-stretch:60%");
    assert_stays("transition:top 1s,left 2s;transition-delay:1s");
    assert_stays("animation:1s;animation-name:ease");
    assert_stays("background:red;background-clip:text");
    assert_folds("overflow-x:inherit;overflow-y:inherit", "overflow:inherit");
}

#[test]
fn keeps_fallbacks_and_invalid_parts_apart() {
    assert_stays("padding:8px;padding-top:2svh");
    assert_stays("padding:8px;padding-top:-2px");
    assert_stays("margin:0;*margin-top:2px;margin-top:1px");
}

#[test]
fn moves_nothing_past_a_rival() {
    assert_stays("margin:0;margin-inline-start:2px;margin-left:1px");
    assert_stays("animation:x 1s;-webkit-animation-delay:1s;animation-delay:2s");
    assert_stays("margin:0;future-thing:1;margin-top:1px");
    let all = options(|options| options.comments = Comments::All);
    assert_minifies_with(
        &all,
        "a{margin:0;/*x*/margin-top:1px}",
        "a{margin:0;/*x*/margin-top:1px}",
    );
}

#[test]
fn leaves_the_easing_of_a_keyframe() {
    assert_unchanged("@keyframes x{to{animation:y 1s;animation-timing-function:linear}}");
}

#[test]
fn writes_only_what_every_target_knows() {
    assert_stays("top:0;right:0;bottom:0;left:0");
    assert_folds_for("safari 15", "top:0;right:0;bottom:0;left:0", "inset:0");
    assert_folds_for(
        "safari 15",
        "padding-block-start:0;padding-block-end:1px",
        "padding-block:0 1px",
    );
    assert_folds_for(
        "safari 12",
        "overflow-x:hidden;overflow-y:auto",
        "overflow-x:hidden;overflow-y:auto",
    );
    assert_folds_for(
        "ie 11",
        "flex-grow:1;flex-shrink:1;flex-basis:0%",
        "flex-grow:1;flex-shrink:1;flex-basis:0%",
    );
}

#[test]
fn writes_grid_areas_only_with_every_row() {
    let areas = r#"grid-template-areas:"a b";grid-template-columns:1fr 2fr"#;
    assert_stays(&format!("{areas};grid-template-rows:1em 2em"));
    assert_folds(&format!("{areas};grid-template-rows:auto"), r#"grid-template:"a b"/1fr 2fr"#);
}

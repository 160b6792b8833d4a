//! Drops the parts of a value that go without saying: `margin:0 1px 0 1px` becomes `margin:0 1px`.
//!
//! The parts that stay are put in one order, which compresses better. A value with `var()` is left
//! alone, since a variable may stand for any number of parts. So is `border:none`, which unlike
//! `border:0` leaves a width for another rule's `border-style` to show.

use crate::knowledge::shorthands::{has_optional_parts, lists_sides, shorten, words_to_string};
use crate::model::{Declaration, Fact, PropertyId, Validity};
use crate::passes::Context;
use crate::syntax::split_words;

/// The declaration at its shortest. `redeclare` takes a new value through the other value passes.
pub(crate) fn drop_defaults(
    declaration: Declaration,
    context: &Context,
    redeclare: impl FnOnce(&str) -> Declaration,
) -> Declaration {
    let Some(shorter) = shorter_value(&declaration, context).map(|value| redeclare(&value)) else {
        return declaration;
    };
    // A value that more browsers accept would override what was their fallback.
    let is_better =
        shorter.validity == declaration.validity && shorter.text.len() <= declaration.text.len();
    if is_better { shorter } else { declaration }
}

fn shorter_value(declaration: &Declaration, context: &Context) -> Option<String> {
    if declaration.validity == Validity::Unproven || declaration.substituted {
        return None;
    }
    let written = declaration.property()?;
    let property = Some(reads_like(written)?).filter(|&property| has_optional_parts(property))?;
    if is_quirky_in_a_target(property, context) {
        return None;
    }
    // The commonest case by far: `margin:0`.
    let facts = declaration.facts;
    if lists_sides(property) && (facts.has(Fact::Simple) || facts.has(Fact::Defers)) {
        return None;
    }
    let words = split_words(declaration.value())?;
    let shorter = shorten(property, &words).filter(|shorter| *shorter != words)?;
    // A browser that drops `all 1s allow-discrete` reads `1s allow-discrete` as naming a property.
    if property == PropertyId::TRANSITION
        && declaration.validity == Validity::Valid
        && words.contains(&"all")
        && words.iter().any(|word| matches!(*word, "allow-discrete" | "normal"))
    {
        return None;
    }
    // There, two values are the two radii of every corner.
    if written == PropertyId::WEBKIT_BORDER_RADIUS && shorter.len() == 2 {
        return None;
    }
    let mut value = words_to_string(&shorter);
    if declaration.important {
        value.push_str(Declaration::IMPORTANT);
    }
    Some(value)
}

/// The standard property whose defaults this one shares.
fn reads_like(property: PropertyId) -> Option<PropertyId> {
    match property {
        // One size is both sizes there, a border image is filled, and flex factors have other defaults.
        PropertyId::WEBKIT_BACKGROUND_SIZE
        | PropertyId::WEBKIT_BORDER_IMAGE
        | PropertyId::MOZ_BORDER_IMAGE
        | PropertyId::MS_FLEX => None,
        _ => Some(property.alias_of().unwrap_or(property)),
    }
}

/// Internet Explorer fills in what `flex` leaves out in its own way.
pub(crate) fn is_quirky_in_a_target(property: PropertyId, context: &Context) -> bool {
    property == PropertyId::FLEX && context.targets().reach_back_to("ie", 11)
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_minifies_with, safe};

    #[track_caller]
    fn assert_shortens(input: &str, expected: &str) {
        assert_minifies(&format!("a{{{input}}}"), &format!("a{{{expected}}}"));
    }

    #[track_caller]
    fn assert_stays(declaration: &str) {
        assert_shortens(declaration, declaration);
    }

    #[test]
    fn collapses_sides() {
        assert_shortens("margin:0 1px 0 1px!important", "margin:0 1px!important");
        assert_shortens("border-radius:1px 2px 3px 2px/1px 2px 3px", "border-radius:1px 2px 3px");
        assert_shortens("place-items:center center", "place-items:center");
        assert_shortens("margin:initial", "margin:0");
        assert_stays("margin:var(--a)var(--a)");
        assert_stays("-webkit-border-radius:1px 2px 1px 2px");
        assert_minifies_with(&safe(), "a{margin:0 0}", "a{margin:0 0}");
    }

    #[test]
    fn keeps_all_in_a_transition_that_a_target_drops() {
        assert_stays("transition:top 1s;transition:all 1s allow-discrete");
        assert_shortens("-moz-transition:all 1s", "-moz-transition:1s");
    }

    #[test]
    fn shortens_lines() {
        assert_shortens("border:red solid medium", "border:solid red");
        assert_shortens("border:0 none currentColor", "border:0");
        assert_stays("border:none");
        assert_stays("outline:1px solid currentcolor");
    }

    #[test]
    fn shortens_backgrounds_and_positions() {
        assert_shortens("background:none repeat scroll 0 0 transparent", "background:0 0");
        assert_shortens(
            "background:url(a) left top/1px auto repeat no-repeat",
            "background:url(a)0 0/1px repeat-x",
        );
        assert_shortens(
            "background-position:center right,top 1px left 2px",
            "background-position:100%,2px 1px",
        );
        assert_shortens("transform-origin:center bottom 0", "transform-origin:bottom");
        assert_stays("background-position:right 1em center");
        assert_stays("background:padding-box");
        assert_stays("-webkit-background-size:1px auto");
    }

    #[test]
    fn shortens_motion() {
        assert_shortens("transition:all 1s ease 0s,0s 1s top", "transition:1s,top 0s 1s");
        assert_shortens(
            "-webkit-animation:1s ease 0s 1 normal none running x",
            "-webkit-animation:x 1s",
        );
        assert_stays("animation:1s ease ease");
        assert_stays("animation:none forwards");
        assert_stays("animation:x 0s");
        assert_stays("animation:x -1s 0s");
        assert_stays("transition:-1s 2s;transition-delay:0s");
    }

    #[test]
    fn shortens_flex_by_its_own_defaults() {
        assert_shortens("flex:1 1 0%", "flex:1");
        assert_shortens("flex:1 1 auto", "flex:auto");
        assert_shortens("flex:0 1 auto", "flex:0 auto");
        assert_stays("flex:2 1 0");
        assert_stays("flex:0 3 auto");
    }

    #[test]
    fn shortens_the_rest() {
        assert_shortens("font:normal normal 400 1em/normal serif", "font:1em serif");
        assert_shortens("box-shadow:red 0 1px 0 0 inset", "box-shadow:inset 0 1px red");
        assert_shortens("list-style:none outside none", "list-style:none");
        assert_shortens("grid-area:a/a/a/a", "grid-area:a");
        assert_shortens("grid-column:1/auto", "grid-column:1");
        assert_shortens("counter-reset:a 0 b 1", "counter-reset:a b 1");
        assert_stays("grid-column:a/auto");
    }
}

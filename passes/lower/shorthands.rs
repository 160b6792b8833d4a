//! Writes a shorthand that a target lacks as its longhands: `inset`, `margin-inline`, `place-items`.
//!
//! A variable may hold one value or several. Then the longhands, which take it for one, are only a
//! fallback before the shorthand.

use super::rewrite::{Lowering, declare_like, replace_declarations};
use crate::knowledge::Function;
use crate::knowledge::shorthands::{expand, lists_sides, words_to_string};
use crate::model::{Declaration, DeclarationId, Fact, PropertyId, Stylesheet, Validity};
use crate::syntax::{split_words, tokenize};

pub(super) fn lower_shorthands(sheet: &mut Stylesheet, lowering: &mut Lowering) {
    replace_declarations(sheet, |declaration| {
        as_longhands(declaration, lowering).unwrap_or_default()
    });
    for (index, declaration) in sheet.declarations.entries().iter().enumerate() {
        if declaration.substituted && as_longhands(declaration, lowering).is_some() {
            lowering.gaps.served_declarations.insert(DeclarationId(index as u32));
        }
    }
}

fn as_longhands(declaration: &Declaration, lowering: &Lowering) -> Option<Vec<Declaration>> {
    use PropertyId as P;
    let property = declaration.property().filter(|it| !it.longhands().is_empty())?;
    let is_place = matches!(property, P::PLACE_CONTENT | P::PLACE_ITEMS | P::PLACE_SELF);
    let is_border = matches!(property, P::BORDER_BLOCK | P::BORDER_INLINE);
    if !(lists_sides(property) || is_border || (is_place && !declaration.substituted))
        || !lowering.lacks(declaration)
    {
        return None;
    }
    let write = |name: &str, value: &str| declare_like(declaration, name, value, lowering.context);
    let is_new = !lowering.targets.all_accept(property.support());
    if is_border {
        let side = |side| write(&format!("{}-{side}", property.name()), declaration.value());
        return is_new.then(|| ["start", "end"].map(side).into());
    }
    // Firefox drops all of `inset:-webkit-calc(1px) 0`, and would apply half of its longhands.
    if declaration.facts.has(Fact::PrefixOrHack) {
        return None;
    }
    let parts = expand(property, &split_words(declaration.value())?)?;
    let mut longhands: Vec<_> =
        parts.iter().map(|(it, value)| write(it.name(), &words_to_string(value))).collect();
    // A side that a target still lacks is for the next pass, or for a warning of its own.
    let is_last_step = is_place || property == P::OVERSCROLL_BEHAVIOR;
    let is_of_use = |it: &Declaration| {
        it.validity != Validity::Unproven && ((is_new && !is_last_step) || !lowering.lacks(it))
    };
    if !longhands.iter().all(is_of_use) {
        return None;
    }
    let is_one_value = || matches!(&tokenize(declaration.value())[..], [only] if Function::of(only) == Function::Math);
    if declaration.substituted && !is_one_value() {
        longhands.push(declaration.clone());
    }
    Some(longhands)
}

//! Rewrites each declaration that a target lacks: its colors in sRGB, and `inset` and its like as longhands.
//!
//! A gradient blends new colors in Oklab and old ones in sRGB, so it gets a fallback and itself stays.

use smallvec::SmallVec;

use super::colors::lower_colors;
use super::declare_like;
use crate::knowledge::shorthands::{Words, expand, lists_sides, words_to_string};
use crate::knowledge::{Color, match_value};
use crate::model::escapes::spells;
use crate::model::{
    Declaration, DeclarationId, DeclarationKind, Fact, Placed, PropertyId, Stylesheet, Token,
    Validity, walk_mut,
};
use crate::passes::Context;
use crate::syntax::{split_words, tokenize, tokens_to_string};

pub(super) fn lower_values(sheet: &mut Stylesheet, context: &Context) {
    let table = &mut sheet.declarations;
    let lowered: Vec<_> = table.entries().iter().map(|it| lower(it, context)).collect();
    let lowered: Vec<SmallVec<[DeclarationId; 2]>> = (lowered.into_iter())
        .map(|all| all.into_iter().map(|declaration| table.intern(declaration)).collect())
        .collect();
    walk_mut(&mut sheet.rules, &mut |rule| {
        let Some(block) = rule.declarations_mut() else { return };
        if block.iter().all(|placed| lowered[placed.id.0 as usize].is_empty()) {
            return;
        }
        for placed in std::mem::take(block) {
            let new = &lowered[placed.id.0 as usize];
            let has_fallback = new.last() == Some(&placed.id)
                && block.last().is_some_and(|last| last.id == new[0]);
            if new.is_empty() || has_fallback {
                block.push(placed);
            } else {
                block.extend(new.iter().map(|&id| Placed { id, at: placed.at }));
            }
        }
    });
}

/// What takes the declaration's place, or nothing if it stays.
fn lower(declaration: &Declaration, context: &Context) -> Vec<Declaration> {
    let may_hold_new_colors = match declaration.kind {
        DeclarationKind::Custom => !context.is_style_queried(declaration.name()),
        DeclarationKind::Property(_) => {
            declaration.substituted || declaration.validity == Validity::Valid
        }
        // What `@property` starts a custom property with.
        DeclarationKind::Other => {
            spells(declaration.name(), "initial-value")
                && !context.is_style_queried(declaration.name())
        }
        _ => false,
    };
    // A query compares its value as text, so `style(--a:lab(0 0 0))` stays as `--a` does.
    if !may_hold_new_colors || declaration.facts.has(Fact::StyleQuery) {
        return Vec::new();
    }
    let mut tokens = tokenize(declaration.value());
    if let Some(property) = declaration.property() {
        match_value(property, &mut tokens);
    }
    let blends_in_oklab = tokens.iter().any(|token| token.contains(&is_gradient_of_new_colors));
    let in_srgb = lower_colors(&mut tokens, context.targets()).then(|| {
        declare_like(declaration, declaration.name(), &tokens_to_string(&tokens), context)
    });
    match in_srgb {
        // A browser that lacks the colors would accept them beside `var()`, and fail later.
        Some(fallback)
            if blends_in_oklab && declaration.property().is_some() && !declaration.substituted =>
        {
            vec![fallback, declaration.clone()]
        }
        Some(lowered) => as_longhands(&lowered, context).unwrap_or_else(|| vec![lowered]),
        None => as_longhands(declaration, context).unwrap_or_default(),
    }
}

fn is_gradient_of_new_colors(token: &Token) -> bool {
    token.lowercase_name().ends_with("gradient")
        && token
            .children
            .iter()
            .filter_map(Color::parse)
            .any(|it| !it.is_legacy || it.has_missing_channel())
}

fn as_longhands(declaration: &Declaration, context: &Context) -> Option<Vec<Declaration>> {
    let property = declaration.property()?;
    let is_plain = lists_sides(property)
        || matches!(
            property,
            PropertyId::PLACE_CONTENT | PropertyId::PLACE_ITEMS | PropertyId::PLACE_SELF
        );
    if !is_plain || declaration.validity != Validity::Valid || declaration.substituted {
        return None;
    }
    let write = |(longhand, value): (PropertyId, Words)| {
        Some(declare_like(declaration, longhand.name(), &words_to_string(&value), context))
            .filter(|written| written.validity == Validity::Supported)
    };
    expand(property, &split_words(declaration.value())?)?.into_iter().map(write).collect()
}

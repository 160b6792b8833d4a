//! Tells the declarations that no target reads: `-o-transition:1s`, `display:-ms-flexbox`, `*zoom:1`.
//!
//! What is merely invalid or unknown is not among them. It takes a prefix or a hack, whose readers
//! are known.

use crate::knowledge::hacks::{
    has_foreign_escape, is_explorer_mark, is_explorer_value, is_foreign, split_name_hack,
};
use crate::knowledge::{Match, Support, Targets, has_substitution, match_value};
use crate::model::{Declaration, DeclarationKind, Kind, PropertyId, Scope, Token, Validity};
use crate::syntax::tokenize;

pub(super) fn is_unread(declaration: &Declaration, targets: &Targets) -> bool {
    if !matches!(declaration.scope, Scope::Style | Scope::Keyframe) {
        return false;
    }
    match declaration.kind {
        DeclarationKind::Other if is_explorer_mark(split_name_hack(declaration.name()).0) => {
            !targets.reach_back_to("ie", 7)
        }
        DeclarationKind::Property(_) | DeclarationKind::Other
            if declaration.validity != Validity::Supported =>
        {
            has_foreign_name(declaration, targets) || has_foreign_value(declaration, targets)
        }
        _ => false,
    }
}

/// Who accepts a declaration, if its value is proven valid.
pub(super) fn support_of(declaration: &Declaration) -> Option<Support> {
    match match_value(declaration.property()?, &mut tokenize(declaration.value())) {
        Match::Valid(support) | Match::Substituted(support) => Some(support),
        Match::Unproven => None,
    }
}

fn has_foreign_name(declaration: &Declaration, targets: &Targets) -> bool {
    let name = declaration.name();
    match declaration.property() {
        _ if name == "behavior" => !targets.reach_back_to("ie", 11),
        _ if name == "-ms-high-contrast-adjust" => is_foreign(name, targets),
        Some(property) => name.starts_with('-') && targets.none_accepts(property.support()),
        None => is_foreign(name, targets),
    }
}

fn has_foreign_value(declaration: &Declaration, targets: &Targets) -> bool {
    if declaration.validity == Validity::Valid {
        return declaration.vendor_specific
            && support_of(declaration).is_some_and(|support| targets.none_accepts(support));
    }
    // Only a known grammar tells that a word is not a name of the author's.
    let Some(property) = declaration.property() else { return false };
    let tokens = tokenize(declaration.value());
    if has_substitution(&tokens) {
        return false;
    }
    let is_foreign_call =
        |token: &Token| token.kind == Kind::Function && is_foreign(&token.name(), targets);
    let ends_in_hack = (tokens.iter().rfind(|token| !token.is_delim('/'))).is_some_and(|last| {
        last.string_value().is_none() && has_foreign_escape(&last.text, targets)
    });
    (is_explorer_value(property, &tokens) && !targets.reach_back_to("ie", 11))
        || (ends_in_hack && !may_end_in_name(property, &tokens))
        || tokens.iter().any(|token| token.contains(&is_foreign_call))
        || matches!(&*tokens, [only] if only.kind == Kind::Ident && is_foreign(&only.name(), targets))
}

/// In `font:9px Arial\9`, every browser reads the hack as a part of the name.
fn may_end_in_name(property: PropertyId, tokens: &[Token]) -> bool {
    let Some((last, others)) = tokens.split_last() else { return false };
    let mut renamed = [others, &[Token::new(Kind::Ident, "name")]].concat();
    last.kind == Kind::Ident && match_value(property, &mut renamed) != Match::Unproven
}

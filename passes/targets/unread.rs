//! Tells the declarations that no target reads: `-o-transition:1s`, `display:-ms-flexbox`, `*zoom:1`.
//!
//! What is merely invalid or unknown is not among them. It takes a prefix or a hack, whose readers
//! are known.

use crate::knowledge::{Match, Support, Targets, Vendor, match_value};
use crate::model::{Declaration, DeclarationKind, Kind, PropertyId, Scope, Token, Validity};
use crate::syntax::tokenize;

pub(super) fn is_unread(declaration: &Declaration, targets: &Targets) -> bool {
    if !matches!(declaration.scope, Scope::Style | Scope::Keyframe) {
        return false;
    }
    match declaration.kind {
        DeclarationKind::Garbage | DeclarationKind::Other if has_hacked_name(declaration) => {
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

/// Whether `name` has a prefix that no target reads on any name like it.
pub(super) fn is_foreign(name: &str, targets: &Targets) -> bool {
    // Edge kept these when it moved to Chromium.
    let is_edges = |rest: &str| {
        let rest = rest.to_ascii_lowercase();
        ["high-contrast", "reveal", "clear"].iter().any(|kept| rest.starts_with(kept))
            && targets.reach_back_to("edge", u16::MAX)
    };
    Vendor::split(name)
        .is_some_and(|(vendor, rest)| targets.none_accepts(vendor.readers()) && !is_edges(rest))
}

/// Whether `text` holds `\9` or `\0`, and no target is one of the browsers that overlook those.
pub(super) fn has_foreign_escape(text: &str, targets: &Targets) -> bool {
    let mut escapes = text.split('\\').skip(1).map(str::as_bytes);
    escapes.any(|escape| matches!(escape, [b'0' | b'9'] | [b'0' | b'9', b' ' | b's', ..]))
        && targets.none_accepts(Vendor::Ms.readers())
        && targets.none_accepts(Vendor::Opera.readers())
}

/// `*zoom` and `_height`.
fn has_hacked_name(declaration: &Declaration) -> bool {
    let name = declaration.text.strip_prefix(['*', '_']).and_then(|rest| rest.split_once(':'));
    name.is_some_and(|(name, _)| name.bytes().all(|it| it.is_ascii_alphabetic() || it == b'-'))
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
    let may_substitute = |token: &Token| {
        let is_named = |name| token.is_function(name);
        ["var", "env", "attr", "if", "inherit"].into_iter().any(is_named)
            || (token.kind == Kind::Function && token.text.starts_with("--"))
    };
    if tokens.iter().any(|token| token.contains(&may_substitute)) {
        return false;
    }
    let is_foreign_call =
        |token: &Token| token.kind == Kind::Function && is_foreign(&token.text, targets);
    let is_explorers = match tokens.as_slice() {
        [first, ..] if property.name() == "filter" => {
            first.is_keyword("progid") || first.is_function("alpha")
        }
        [only] => only.is_function("expression"),
        _ => false,
    };
    let ends_in_hack = (tokens.iter().rfind(|token| !token.is_delim('/'))).is_some_and(|last| {
        last.string_value().is_none() && has_foreign_escape(&last.text, targets)
    });
    (is_explorers && !targets.reach_back_to("ie", 11))
        || (ends_in_hack && !may_end_in_name(property, &tokens))
        || tokens.iter().any(|token| token.contains(&is_foreign_call))
        || matches!(&*tokens, [only] if only.kind == Kind::Ident && is_foreign(&only.text, targets))
}

/// In `font:9px Arial\9`, every browser reads the hack as a part of the name.
fn may_end_in_name(property: PropertyId, tokens: &[Token]) -> bool {
    let Some((last, others)) = tokens.split_last() else { return false };
    let mut renamed = [others, &[Token::new(Kind::Ident, "name")]].concat();
    last.kind == Kind::Ident && match_value(property, &mut renamed) != Match::Unproven
}

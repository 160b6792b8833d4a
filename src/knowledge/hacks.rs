//! The spellings that were written to reach one old browser and no other, and who reads them.

use super::{Targets, Vendor};
use crate::model::escapes::{is_escaped, trim_whitespace, unescape};
use crate::model::{Kind, PropertyId, Token, strip_vendor_prefix};

// Before a property's name.

fn is_name_mark(character: char) -> bool {
    character.is_ascii_punctuation() && character != '-'
}

/// The marks that the parser takes as part of a property's name, as `*` in `*zoom:1`. Others, such
/// as `.` and `:`, may start a nested rule.
pub(crate) fn is_parsed_as_name(mark: u8) -> bool {
    matches!(mark, b'*' | b'#' | b'+' | b'$' | b'!' | b'=' | b'%' | b'?' | b'^' | b'|')
}

/// The mark at the start of a property's name, as in `*zoom` and `_height`, and the rest.
pub(crate) fn split_name_hack(name: &str) -> (&str, &str) {
    name.split_at(usize::from(name.starts_with(is_name_mark)))
}

/// Whether Internet Explorer 7 is the last browser to skip this mark before a name.
pub(crate) fn is_explorer_mark(mark: &str) -> bool {
    matches!(mark, "*" | "_")
}

/// The name without its marks and vendor prefix: `width` for `*width`, `flex` for `-ms-flex`.
pub(crate) fn name_behind(name: &str) -> &str {
    let unmarked = name.trim_start_matches(is_name_mark);
    strip_vendor_prefix(unmarked).unwrap_or(unmarked)
}

/// `(;color:red;)` and `[;color:red;]` reached old Safari alone.
pub(crate) fn is_bracket_hack(text: &str) -> bool {
    text.starts_with("(;") || text.starts_with("[;")
}

/// Names that only Internet Explorer or Outlook read, and that have no vendor prefix.
pub(crate) fn is_microsoft_property(name: &str) -> bool {
    name.starts_with("mso-")
        || name.starts_with("layout-grid")
        || (name.starts_with("scrollbar-") && name.ends_with("-color") && name != "scrollbar-color")
        || matches!(name, "behavior" | "interpolation-mode" | "text-kashida-space")
}

// In a value or a prelude.

/// A value without the hack at its end, as in `red\9` and `red !ie`, and that hack.
pub(crate) fn split_value_hack(value: &str) -> (&str, &'static str) {
    let value = trim_whitespace(value);
    let split = |hack: &'static str| {
        let rest =
            value.strip_suffix(hack).filter(|rest| !is_escaped(rest.as_bytes(), rest.len()))?;
        Some((trim_whitespace(rest), hack))
    };
    [r"\0/IE9", r"\9\0", r"\0/", r"\9", r"\0", "!ie"]
        .into_iter()
        .find_map(split)
        .unwrap_or((value, ""))
}

/// Whether a name, a hash or a unit is written with an escape. Old browsers do not read `r\65 d`
/// as `red`, so the escape may be there to hide it from them.
pub(crate) fn has_escape(token: &Token) -> bool {
    matches!(token.kind, Kind::Ident | Kind::Function | Kind::Hash | Kind::Dimension)
        && token.text.contains('\\')
}

/// Whether a name, without escapes, holds what `\9` or `\0` stands for.
pub(crate) fn has_control_character(name: &str) -> bool {
    name.contains(|character: char| character.is_control() || character == '\u{fffd}')
}

/// Whether an escape outside a string stands for no printable character, as in `@media \0screen`.
pub(crate) fn has_control_escape(tokens: &[Token]) -> bool {
    let is_hack = |token: &Token| {
        let is_name_or_url = has_escape(token)
            || (matches!(token.kind, Kind::AtKeyword | Kind::Url) && token.text.contains('\\'));
        is_name_or_url && has_control_character(&unescape(&token.text))
    };
    tokens.iter().any(|token| token.contains(&is_hack))
}

/// Whether a value looks like one of Internet Explorer's filters or scripts, which are not made of
/// CSS tokens: `progid:…`, `expression(…)`, `alpha(opacity=50)`.
pub(crate) fn is_explorer_syntax(tokens: &[Token]) -> bool {
    let holds = |test: fn(&Token) -> bool| tokens.iter().any(|token| token.contains(&test));
    holds(|it| matches!(it.kind, Kind::Function | Kind::Parentheses | Kind::Colon))
        && holds(|it| it.is_keyword("progid") || it.is_function("expression") || it.is_delim('='))
}

/// Whether the value is surely one that only Internet Explorer reads.
pub(crate) fn is_explorer_value(property: PropertyId, tokens: &[Token]) -> bool {
    match tokens {
        [first, ..] if property == PropertyId::FILTER => {
            first.is_keyword("progid") || first.is_function("alpha")
        }
        [only] => only.is_function("expression"),
        _ => false,
    }
}

/// `cursor:hand`, which was Internet Explorer's `cursor:pointer`.
pub(crate) fn is_hand_cursor(name: &str, tokens: &[Token]) -> bool {
    name == "cursor" && matches!(tokens, [only] if only.is_keyword("hand"))
}

// In a selector.

/// Whether a selector list is there to be rejected by some browsers, as `_:future,.a` is.
pub(crate) fn is_selector_hack(tokens: &[Token]) -> bool {
    matches!(tokens, [name, colon, ..] if name.is_keyword("_") && colon.kind == Kind::Colon)
        || has_control_escape(tokens)
}

// Who reads them.

/// Whether `name` has a prefix that no target reads on any name like it.
pub(crate) fn is_foreign(name: &str, targets: &Targets) -> bool {
    // Edge kept these when it moved to Chromium.
    let is_edges = |rest: &str| {
        let rest = rest.to_ascii_lowercase();
        ["high-contrast", "reveal", "clear"].iter().any(|kept| rest.starts_with(kept))
            && targets.reach_back_to("edge", u16::MAX)
    };
    Vendor::split(name)
        .is_some_and(|(vendor, rest)| targets.none_accepts(vendor.readers()) && !is_edges(rest))
}

/// Whether a token's spelling holds `\9` or `\0`, and no target is a browser that overlooks those.
pub(crate) fn has_foreign_escape(spelling: &str, targets: &Targets) -> bool {
    let bytes = spelling.as_bytes();
    let is_hack = |at: usize| {
        matches!(bytes[at + 1..], [b'0' | b'9'] | [b'0' | b'9', b' ' | b's' | b'\\', ..])
            && !is_escaped(bytes, at)
    };
    memchr::memchr_iter(b'\\', bytes).any(is_hack)
        && targets.none_accepts(Vendor::Ms.readers())
        && targets.none_accepts(Vendor::Opera.readers())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::tokenize;

    #[test]
    fn finds_the_name_behind_a_mark_or_a_prefix() {
        assert_eq!(["*width", "_-ms-flex", "top"].map(name_behind), ["width", "flex", "top"]);
    }

    #[test]
    fn takes_an_escaped_backslash_for_no_hack() {
        let targets = Targets::from_query("chrome 120").unwrap();
        assert!(
            [r"red\9", r"\0screen", r"a\9\0"].iter().all(|it| has_foreign_escape(it, &targets))
        );
        assert!(![r"a\\9", r"\91", "a9"].iter().any(|it| has_foreign_escape(it, &targets)));
        assert_eq!(split_value_hack(r"a\\9"), (r"a\\9", ""));
    }

    #[test]
    fn looks_for_control_escapes_outside_strings() {
        assert!(has_control_escape(&tokenize(r"(min-width:0\0)")));
        assert!(!has_control_escape(&tokenize(r"'\9' r\65 d")));
    }
}

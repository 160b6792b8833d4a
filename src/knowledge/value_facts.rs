//! Derives from a value's tokens the facts that passes ask for, so that none has to search its text.

use super::grammar::is_css_wide;
use super::hacks;
use crate::model::{Fact, Facts, Kind, PropertyId, Token, strip_vendor_prefix};

/// What a value holds at any depth. `tokens` were read from `text`.
pub(crate) fn facts_of_contents(tokens: &[Token], text: &str) -> Facts {
    let mut facts = Facts::default();
    let has_backslash = memchr::memchr(b'\\', text.as_bytes()).is_some();
    note_contents(tokens, has_backslash, &mut facts);
    facts
}

/// Without a backslash in the text, each name is spelled as it reads.
fn note_contents(tokens: &[Token], has_backslash: bool, facts: &mut Facts) {
    for token in tokens {
        let is_escaped = has_backslash && hacks::has_escape(token);
        match token.kind {
            Kind::Ident | Kind::Function if is_escaped => {
                note_name(token.kind, &token.name(), facts)
            }
            Kind::Ident | Kind::Function => note_name(token.kind, &token.text, facts),
            Kind::Colon => facts.add_if(Fact::PrefixOrHack, true),
            Kind::Delim => facts.add_if(Fact::PrefixOrHack, token.is_delim('!')),
            _ => {}
        }
        facts.add_if(Fact::PrefixOrHack, is_escaped);
        if !token.children.is_empty() {
            note_contents(&token.children, has_backslash, facts);
        }
    }
}

#[inline]
fn note_name(kind: Kind, name: &str, facts: &mut Facts) {
    match (name.as_bytes(), kind) {
        ([b'-', b'-', ..], _) => facts.add_if(Fact::DashedName, true),
        ([b'-', ..], _) => facts.add_if(Fact::PrefixOrHack, strip_vendor_prefix(name).is_some()),
        (_, Kind::Ident) => {
            facts.add_if(Fact::RevertRule, name.eq_ignore_ascii_case("revert-rule"))
        }
        _ => facts.add_if(Fact::StyleQuery, name.eq_ignore_ascii_case("style")),
    }
}

/// How a value is built at its top level. Respelling can change that: `calc(1px)` becomes `1px`.
#[inline]
pub(crate) fn facts_of_shape(tokens: &[Token]) -> Facts {
    let mut facts = Facts::default();
    match tokens {
        [] => facts.add_if(Fact::Empty, true),
        [keyword] if is_css_wide(tokens) => {
            facts.add_if(Fact::Initial, keyword.is_keyword("initial"));
            facts.add_if(Fact::Defers, !keyword.is_keyword("initial"));
        }
        [only] => facts.add_if(
            Fact::Simple,
            matches!(only.kind, Kind::Ident | Kind::Number | Kind::Dimension),
        ),
        _ => facts.add_if(Fact::Several, true),
    }
    facts
}

/// Whether the next declaration stands in the value, as in `color:red top:0`.
pub(crate) fn runs_into_next_declaration(tokens: &[Token]) -> bool {
    let colon = tokens.iter().position(|token| token.kind == Kind::Colon).unwrap_or(0);
    matches!(&tokens[..colon], [_, .., name]
        if name.kind == Kind::Ident && PropertyId::from_name(&name.name()).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::tokenize;

    fn has(value: &str, fact: Fact) -> bool {
        let tokens = tokenize(value);
        facts_of_contents(&tokens, value).union(facts_of_shape(&tokens)).has(fact)
    }

    #[test]
    fn reads_names_through_escapes_case_and_nesting() {
        for value in [r"revert-rul\65", "REVERT-RULE/**/", "if(media(print):revert-rule;else:red)"]
        {
            assert!(has(value, Fact::RevertRule), "{value}");
        }
        assert!(has(r"var(--a,IF(St\79le(--b):0))", Fact::StyleQuery));
        assert!(has(r"calc(var(\2d-a))", Fact::DashedName));
        assert!(has(r"Revert-l\61yer", Fact::Defers));
    }

    #[test]
    fn takes_no_string_or_longer_name_for_a_keyword() {
        for value in ["'revert-rule'", "no-revert-rule", "url(revert-rule)", "0/*revert-rule*/"] {
            assert!(!has(value, Fact::RevertRule), "{value}");
        }
        assert!(!has("lifestyle(a) style", Fact::StyleQuery));
    }

    #[test]
    fn sees_a_missing_semicolon() {
        let runs_on = |value| runs_into_next_declaration(&tokenize(value));
        assert!(["red top:0", "url(a) TOP :0"].into_iter().all(runs_on));
        assert!(!["top:0", "a b:0", "if(a top:0)", "'a top:0'"].into_iter().any(runs_on));
    }
}

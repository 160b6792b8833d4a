//! Writes keywords, units and function names in one letter case, which compresses better.
//!
//! Names of the author's own keep their case, and so does the axis in `translateX()`.

use crate::knowledge::hacks::has_escape;
use crate::model::{Kind, Role, Token, lowercase};

pub(crate) fn lower(token: &mut Token) {
    if token.text.bytes().any(|byte| byte.is_ascii_uppercase()) && !has_escape(token) {
        token.text = lowercase(std::mem::take(&mut token.text));
    }
}

pub(crate) fn lower_keyword(token: &mut Token) {
    if matches!(token.role, Role::Keyword | Role::Color | Role::Easing) {
        lower(token);
    }
}

pub(crate) fn lower_function(token: &mut Token) {
    if !is_plain(without_axis(&token.text)) {
        lower(token);
    }
}

/// Whether a call's name and keywords are in lowercase and without escapes. Only then may a pass
/// compare their spellings: it would take the `ROUND` of `inset(1px ROUND 1px)` for a side.
pub(crate) fn is_plain_call(call: &Token) -> bool {
    let may_be_keyword = |token: &&Token| {
        token.kind == Kind::Ident && !matches!(token.role, Role::Name | Role::Color)
    };
    is_plain(without_axis(&call.text))
        && call.children.iter().filter(may_be_keyword).all(|keyword| is_plain(&keyword.text))
}

fn without_axis(name: &str) -> &str {
    name.strip_suffix(['X', 'Y', 'Z']).unwrap_or(name)
}

fn is_plain(name: &str) -> bool {
    // Capitals and the backslash lack the bit 0x20. So does `_`, which no keyword has.
    name.bytes().all(|byte| byte & 0x20 != 0)
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies_with, assert_respells, assert_stays, options};

    #[test]
    fn lowers_what_the_grammar_names() {
        assert_respells("FLOAT:Left", "float:left");
        assert_respells("fill:currentColor", "fill:currentcolor");
        assert_respells("filter:BLUR(2PX)", "filter:blur(2px)");
    }

    #[test]
    fn shortens_no_call_whose_keywords_are_not_plain() {
        assert_stays(r"clip-path:inset(1px r\6fund 1px)");
        assert_stays(r"transform:translate\5A(0%)var(--a)");
        let as_cased = options(|options| options.disable = vec!["letter-case".into()]);
        let css = "a{clip-path:inset(1px ROUND 1px)}";
        assert_minifies_with(&as_cased, css, css);
    }

    #[test]
    fn leaves_names() {
        assert_stays("animation-name:FadeIn");
        assert_stays("color:var(--Ink)");
    }
}

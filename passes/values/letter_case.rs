//! Writes keywords, units and function names in one letter case, which compresses better.
//!
//! Names of the author's own keep their case, and so does the axis in `translateX()`.

use crate::model::{Role, Token, lowercase};

pub(crate) fn lower(token: &mut Token) {
    // An escape in a keyword is a hack.
    if token.text.bytes().any(|byte| byte.is_ascii_uppercase()) && !token.text.contains('\\') {
        token.text = lowercase(std::mem::take(&mut token.text));
    }
}

pub(crate) fn lower_keyword(token: &mut Token) {
    if matches!(token.role, Role::Keyword | Role::Color | Role::Easing) {
        lower(token);
    }
}

pub(crate) fn lower_function(token: &mut Token) {
    let stem = token.text.strip_suffix(['X', 'Y', 'Z']).unwrap_or(&token.text);
    if stem.bytes().any(|byte| byte.is_ascii_uppercase()) {
        lower(token);
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays};

    #[test]
    fn lowers_what_the_grammar_names() {
        assert_respells("FLOAT:Left", "float:left");
        assert_respells("fill:currentColor", "fill:currentcolor");
        assert_respells("filter:BLUR(2PX)", "filter:blur(2px)");
    }

    #[test]
    fn leaves_names() {
        assert_stays("animation-name:FadeIn");
        assert_stays("color:var(--Ink)");
    }
}

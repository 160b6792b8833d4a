//! Writes a string in double quotes with the fewest escapes: `'\66 oo'` becomes `"foo"`.
//!
//! An escape becomes a character outside ASCII only where the output depends on its `@charset` anyway,
//! or under the `utf8` pass. A string stays as written if it holds a template's placeholder, or would
//! come to hold `</style`, and in a `style` attribute, whose own quotes may be the other kind.

use std::fmt::Write;

use crate::model::Token;
use crate::model::escapes::is_whitespace;
use crate::passes::{Context, Pass};

/// About as many escapes as it takes to pay for `@charset "UTF-8";`.
const FEWEST_ESCAPES_FOR_CHARSET: usize = 10;

/// Decides from the text of the distinct declarations whether escapes are written as UTF-8.
pub(crate) fn choose_encoding<'a>(declarations: impl Iterator<Item = &'a str>, context: &Context) {
    let is_asked_for = context.runs(Pass::Utf8);
    if !(is_asked_for || context.declares_encoding)
        || !context.runs(Pass::Strings)
        || context.options.style_attribute
    {
        return;
    }
    let mut escapes = 0;
    for text in declarations {
        if context.declares_encoding && !text.is_ascii() {
            escapes = FEWEST_ESCAPES_FOR_CHARSET;
        } else if is_asked_for && text.contains('\\') {
            let is_wide =
                |after: &&str| after.bytes().take_while(u8::is_ascii_hexdigit).count() > 3;
            escapes += text.split('\\').skip(1).filter(is_wide).count();
        }
        if escapes >= FEWEST_ESCAPES_FOR_CHARSET {
            context.writes_escapes_as_utf8.get_or_init(|| ());
            return;
        }
    }
}

pub(crate) fn shorten(token: &mut Token, context: &Context) {
    if context.options.style_attribute
        || (token.text.starts_with('"') && !token.text.contains('\\'))
    {
        return;
    }
    if is_icon_code(&token.text) && context.writes_escapes_as_utf8.get().is_none() {
        if token.text.bytes().any(|byte| byte.is_ascii_uppercase()) {
            token.text.to_mut().make_ascii_lowercase();
        }
        return;
    }
    let Some(value) = token.string_value() else { return };
    let writes_utf8 = context.writes_escapes_as_utf8.get().is_some()
        || non_ascii_count(&value) == non_ascii_count(&token.text);
    if must_stay(&token.text) || must_stay(&value) {
        return;
    }
    let quoted = quote(&value, writes_utf8);
    if quoted.len() <= token.text.len() {
        token.text = quoted.into();
    }
}

/// Whether it is a string such as `"\f101"`, of which an icon font has thousands.
fn is_icon_code(text: &str) -> bool {
    let [b'"', b'\\', b'e' | b'f' | b'E' | b'F', digits @ .., b'"'] = text.as_bytes() else {
        return false;
    };
    matches!(digits.len(), 3 | 4) && digits.iter().all(u8::is_ascii_hexdigit)
}

pub(crate) fn non_ascii_count(text: &str) -> usize {
    if text.is_ascii() { 0 } else { text.chars().filter(|it| !it.is_ascii()).count() }
}

/// Whether something other than a browser's CSS parser may read the text.
pub(crate) fn must_stay(text: &str) -> bool {
    let bytes = text.as_bytes();
    memchr::memchr2_iter(b'{', b'<', bytes).any(|at| match (&bytes[..at], &bytes[at..]) {
        (_, [b'{', b'{' | b'%' | b'#', ..] | [b'<', b'=' | b'?', ..]) => {
            !text[at..].starts_with("<?xml")
        }
        (_, [b'<', b'%', next, ..]) => !next.is_ascii_hexdigit(),
        ([.., b'$' | b'#' | b'@'], [b'{', ..]) => true,
        (_, rest) => rest.get(..7).is_some_and(|tag| tag.eq_ignore_ascii_case(b"</style")),
    })
}

/// The shortest string token for `value`.
pub(crate) fn quote(value: &str, writes_utf8: bool) -> String {
    let count = |mark: u8| memchr::memchr_iter(mark, value.as_bytes()).count();
    let mark = if count(b'"') > count(b'\'') { '\'' } else { '"' };
    let mut quoted = String::with_capacity(value.len() + 2);
    quoted.push(mark);
    push_escaped(value, |character| character == mark, writes_utf8, &mut quoted);
    quoted.push(mark);
    quoted
}

/// Appends `value`, with a backslash before each character that `is_special`.
pub(crate) fn push_escaped(
    value: &str,
    is_special: impl Fn(char) -> bool,
    writes_utf8: bool,
    out: &mut String,
) {
    let needs_code = |character: char| match character {
        ' '..='~' => false,
        // Tools strip or break lines at these.
        '\u{feff}' | '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}' => true,
        _ => character.is_control() || !writes_utf8,
    };
    let mut follows_code = false;
    for character in value.chars() {
        let is_code = needs_code(character);
        if is_code {
            // Writing to a string cannot fail.
            let _ = write!(out, "\\{:x}", u32::from(character));
        } else {
            if character == '\\' || is_special(character) {
                out.push('\\');
            } else if follows_code
                && (character.is_ascii_hexdigit()
                    || u8::try_from(character).is_ok_and(is_whitespace))
            {
                out.push(' ');
            }
            out.push(character);
        }
        follows_code = is_code;
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{
        assert_minifies, assert_minifies_with, assert_respells, assert_stays, options,
    };

    #[test]
    fn uses_the_fewest_escapes() {
        assert_respells(r"content:'\66 oo\'s'", r#"content:"foo's""#);
        assert_respells(r#"content:"\"\\""#, r#"content:'"\\'"#);
        assert_respells(r#"content:"\00A0 \00A0  a\A b""#, r#"content:"\a0\a0  a\a b""#);
    }

    #[test]
    fn leaves_placeholders_and_closing_tags() {
        assert_stays("content:'{{ \"a\" }}'");
        assert_stays("content:'<%= a %>'");
        assert_stays(r#"content:"\3c/STYLE>""#);
    }

    #[test]
    fn keeps_the_quotes_in_a_style_attribute() {
        let css = "content:'a';mask-image:url('a (b)');grid-template-areas:'a'";
        assert_minifies_with(&options(|options| options.style_attribute = true), css, css);
    }

    #[test]
    fn writes_utf8_only_behind_a_charset_that_pays() {
        let (few, many) =
            (r#"a{content:"\2192"}"#, format!(r#"a{{content:"{}"}}"#, r"\2192".repeat(10)));
        let written = format!("@charset \"UTF-8\";a{{content:\"{}\"}}", "→".repeat(10));
        let aggressive = options(|options| options.enable.push("utf8".into()));
        assert_minifies(&many, &many);
        assert_minifies(&format!("@charset \"UTF-8\";{many}"), &many);
        assert_minifies(
            r#"@charset "UTF-8";a{content:"é" "\2192"}"#,
            r#"@charset "UTF-8";a{content:"é""→"}"#,
        );
        assert_minifies(&format!("@charset \"UTF-8\";{few}"), few);
        assert_minifies_with(&aggressive, &many, &written);
        assert_minifies_with(&aggressive, few, few);
    }
}

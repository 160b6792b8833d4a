//! The tokenizer: cuts text into a flat run of tokens, brackets, whitespace and comments included.
//!
//! cssparser is the tokenizer of record. It works out the value of each token, which costs several
//! times as much as finding its end. So [`Spans`] reads the common tokens by itself and asks cssparser
//! for the rest, and the tests below hold it to cssparser's result. The nested tokens of `tokenize`,
//! the words of `split_words` and the public `tokens` are all views of [`Spans`].

use std::ops::Range;

use cssparser::{Parser, Token as Lexeme};

use crate::model::escapes::{escape_length, is_name_byte, is_newline, is_whitespace};
use crate::model::runs::{end_of_name, next_punctuation};
use crate::model::{Kind, number_length};

/// cssparser's tokens, with their values.
pub(crate) struct Lexer<'a> {
    source: &'a str,
    /// Where the text that `parser` reads starts in `source`.
    base: usize,
    parser: Parser<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Lexer { source, base: 0, parser: Parser::new(source) }
    }

    /// Reads one token and gives what `read` makes of it, with its byte range.
    pub fn next_with<T>(
        &mut self,
        read: impl FnOnce(&Lexeme<'a>) -> T,
    ) -> Option<(T, Range<usize>)> {
        let start = self.base + self.parser.position().byte_index();
        let lexeme = self.parser.next_including_whitespace_and_comments().ok()?;
        let opens_block = matches!(
            lexeme,
            Lexeme::Function(_)
                | Lexeme::ParenthesisBlock
                | Lexeme::SquareBracketBlock
                | Lexeme::CurlyBracketBlock
        );
        let result = read(lexeme);
        let end = self.base + self.parser.position().byte_index();
        if opens_block {
            // cssparser would skip the block, or recurse into it. A new parser goes on flatly.
            self.base = end;
            self.parser = Parser::new(&self.source[end..]);
        }
        Some((result, start..end))
    }
}

/// The kind and the byte range of each token. Whitespace has no kind, and every closer is a `StrayClose`.
pub(crate) struct Spans<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Spans<'a> {
    pub fn new(text: &'a str) -> Self {
        Spans { text, at: 0 }
    }

    /// Steps over whitespace, which is quicker than taking it as a token. True if there was any.
    #[inline]
    pub fn skip_whitespace(&mut self) -> bool {
        let length = run_length(&self.text.as_bytes()[self.at..], is_whitespace);
        self.at += length;
        length > 0
    }
}

impl Iterator for Spans<'_> {
    type Item = (Option<Kind>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let start = self.at;
        let rest = self.text.as_bytes().get(start..)?;
        let (kind, length) = if is_whitespace(*rest.first()?) {
            (None, run_length(rest, is_whitespace))
        } else if let Some((kind, length)) = common_token(rest) {
            (Some(kind), length)
        } else {
            any_token(&self.text[start..])?
        };
        self.at += length;
        Some((kind, start..self.at))
    }
}

/// cssparser's first token of `text`, corrected where it differs from CSS Syntax.
#[cold]
fn any_token(text: &str) -> Option<(Option<Kind>, usize)> {
    let (kind, range) = Lexer::new(text).next_with(kind_of)?;
    Some(match (kind, &text.as_bytes()[range]) {
        // It joins `~=` and its like, as the standard once did.
        (Some(Kind::Delim), [_, b'=']) => (kind, 1),
        // It takes the `-` before an escaped line end for a name.
        (Some(Kind::Ident), b"-") => (Some(Kind::Delim), 1),
        (_, spelling) => (kind, spelling.len()),
    })
}

/// A quick test that is false for most text that does not call the function `name`, and true for all
/// that does.
pub(crate) fn may_call(text: &str, name: &str) -> bool {
    let (text, mut from, mut has_backslash) = (text.as_bytes(), 0, false);
    loop {
        let at = next_punctuation(text, from);
        let before = || &text[at.saturating_sub(name.len())..at];
        match text.get(at) {
            None => return false,
            Some(b'(') if has_backslash || before().eq_ignore_ascii_case(name.as_bytes()) => {
                return true;
            }
            Some(&byte) => has_backslash |= byte == b'\\',
        }
        from = at + 1;
    }
}

/// The kind and the length of the token at the start of `text`, unless it is a rare one.
#[inline]
fn common_token(text: &[u8]) -> Option<(Kind, usize)> {
    Some(match text {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..]
        | [b'-', b'a'..=b'z' | b'A'..=b'Z' | b'_', ..]
        | [b'-', b'-', b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-', ..] => {
            let (name, after) = text.split_at(name_length(text));
            match name {
                _ if after.first() != Some(&b'(') => (Kind::Ident, name.len()),
                [b'u' | b'U', ..] => return url_or_function(name, &after[1..]),
                _ => (Kind::Function, name.len() + 1),
            }
        }
        [b'0'..=b'9', ..]
        | [b'+' | b'-' | b'.', b'0'..=b'9', ..]
        | [b'+' | b'-', b'.', b'0'..=b'9', ..] => return numeric(text),
        [b'#', after @ ..] => match name_length(after) {
            0 => (Kind::Delim, 1),
            length => (Kind::Hash, length + 1),
        },
        [quote @ (b'"' | b'\''), ..] => (Kind::String, string_length(text, *quote)?),
        [b',', ..] => (Kind::Comma, 1),
        [b':', ..] => (Kind::Colon, 1),
        [b'(', ..] => (Kind::Parentheses, 1),
        [b'[', ..] => (Kind::Brackets, 1),
        [b'{', ..] => (Kind::Braces, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b')' | b']' | b'}', ..] => (Kind::StrayClose, 1),
        [b'/', b'*', ..] => return None,
        [b'.' | b'/' | b'*' | b'+' | b'>' | b'~' | b'=' | b'!' | b'&' | b'^' | b'$', ..]
        | [b'-', b' ', ..] => (Kind::Delim, 1),
        _ => return None,
    })
}

#[inline]
fn run_length(text: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    let mut length = 0;
    while length < text.len() && belongs(text[length]) {
        length += 1;
    }
    length
}

#[inline]
fn name_length(text: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length = end_of_name(text, length);
        match &text[length..] {
            [b'\\', next, ..] if is_newline(*next) => return length,
            escape @ [b'\\', ..] => length += escape_length(escape),
            _ => return length,
        }
    }
}

#[inline]
fn numeric(text: &[u8]) -> Option<(Kind, usize)> {
    let digits = number_length(text);
    match &text[digits..] {
        [b'%', ..] => Some((Kind::Percentage, digits + 1)),
        unit @ [b'a'..=b'z' | b'A'..=b'Z', ..] => {
            Some((Kind::Dimension, digits + name_length(unit)))
        }
        [next, ..] if is_name_byte(*next) || *next == b'\\' => None,
        _ => Some((Kind::Number, digits)),
    }
}

/// `None` for a string that is broken or left open.
fn string_length(text: &[u8], quote: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        let stop = at + memchr::memchr2(quote, b'\\', &text[at..])?;
        if memchr::memchr3(b'\n', b'\r', b'\x0c', &text[at..stop]).is_some() {
            return None;
        }
        if text[stop] == quote {
            return Some(stop + 1);
        }
        at = stop + escape_length(&text[stop..]);
    }
}

/// The token that starts with `name` and a `(`, which `inside` follows.
fn url_or_function(name: &[u8], inside: &[u8]) -> Option<(Kind, usize)> {
    let opening = name.len() + 1;
    if !name.eq_ignore_ascii_case(b"url") {
        return (!name.contains(&b'\\')).then_some((Kind::Function, opening));
    }
    if matches!(inside.trim_ascii_start(), [b'"' | b'\'', ..]) {
        return Some((Kind::Function, opening));
    }
    let address = &inside[..memchr::memchr(b')', inside)?];
    let is_plain =
        |byte: u8| byte.is_ascii_graphic() & !matches!(byte, b'"' | b'\'' | b'(' | b'\\');
    // Without an early exit, the check of a long data URL is vectorized.
    let is_bare = address.iter().fold(true, |all, &byte| all & is_plain(byte));
    is_bare.then_some((Kind::Url, opening + address.len() + 1))
}

/// `None` for whitespace.
fn kind_of(lexeme: &Lexeme) -> Option<Kind> {
    Some(match lexeme {
        Lexeme::WhiteSpace(_) => return None,
        Lexeme::Ident(_) => Kind::Ident,
        Lexeme::AtKeyword(_) => Kind::AtKeyword,
        Lexeme::Hash(_) | Lexeme::IDHash(_) => Kind::Hash,
        Lexeme::QuotedString(_) => Kind::String,
        Lexeme::BadString(_) => Kind::BadString,
        Lexeme::UnquotedUrl(_) => Kind::Url,
        Lexeme::BadUrl(_) => Kind::BadUrl,
        Lexeme::Number { .. } => Kind::Number,
        Lexeme::Percentage { .. } => Kind::Percentage,
        Lexeme::Dimension { .. } => Kind::Dimension,
        Lexeme::Comment(_) => Kind::Comment,
        Lexeme::Colon => Kind::Colon,
        Lexeme::Semicolon => Kind::Semicolon,
        Lexeme::Comma => Kind::Comma,
        Lexeme::CDO => Kind::Cdo,
        Lexeme::CDC => Kind::Cdc,
        Lexeme::Function(_) => Kind::Function,
        Lexeme::ParenthesisBlock => Kind::Parentheses,
        Lexeme::SquareBracketBlock => Kind::Brackets,
        Lexeme::CurlyBracketBlock => Kind::Braces,
        Lexeme::CloseParenthesis | Lexeme::CloseSquareBracket | Lexeme::CloseCurlyBracket => {
            Kind::StrayClose
        }
        Lexeme::Delim(_)
        | Lexeme::IncludeMatch
        | Lexeme::DashMatch
        | Lexeme::PrefixMatch
        | Lexeme::SuffixMatch
        | Lexeme::SubstringMatch => Kind::Delim,
    })
}

#[cfg(test)]
pub(super) mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Scraps of text that start, end or continue a token.
    pub const PIECES: &[&str] = &[
        "a", "e", "E", "u", "_", "-", "--", "0", "19", ".", "+", "%", "#", "@", "(", ")", "[", "]",
        "{", "}", ",", ":", ";", "/", "*", "/*", "*/", "<!--", "-->", "<", ">", "=", "~", "|", "^",
        "$", "!", "&", "?", "\"", "'", "\\", "\\\\", "\\41", "\\00002a", " ", "\t", "\n", "\r\n",
        "\r", "\x0c", "\x0b", "\x7f", "\0", "é", "😀", "url(", "URL(", "u\\72l(", "\\75rl(", "f(",
    ];

    #[track_caller]
    fn assert_agrees_with_cssparser(text: &str) {
        let mut at = 0;
        let by_cssparser = || {
            let (kind, length) = any_token(&text[at..])?;
            at += length;
            Some((kind, at - length..at))
        };
        let expected: Vec<_> = std::iter::from_fn(by_cssparser).collect();
        assert_eq!(Spans::new(text).collect::<Vec<_>>(), expected, "{text:?}");
    }

    #[test]
    fn agrees_with_cssparser_on_any_three_pieces() {
        for first in PIECES {
            for second in PIECES {
                for third in PIECES {
                    assert_agrees_with_cssparser(&[*first, second, third].concat());
                }
            }
        }
    }

    #[test]
    fn may_call_misses_no_spelling() {
        let calls = ["a style(", "STYLE(", r"st\79le(", r"styl\65 (", r"\style("];
        assert!(calls.iter().all(|text| may_call(text, "style")));
        assert!(
            ![r"'\f101'", "style (", "f(style)", "("].iter().any(|text| may_call(text, "style"))
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(10_000))]
        #[test]
        fn agrees_with_cssparser_on_longer_text(
            pieces in prop::collection::vec(prop::sample::select(PIECES), 4..24),
        ) {
            assert_agrees_with_cssparser(&pieces.concat());
        }
    }
}

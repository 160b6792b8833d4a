//! Component values: the tokens of a value or a prelude, nested as their brackets are.

use std::borrow::Cow;

use super::escapes::{spells, unescape, unescape_string};
use super::{Role, lowercase};

/// The token types of CSS Syntax, less whitespace, which is a flag on the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Ident,
    Function,
    AtKeyword,
    Hash,
    String,
    BadString,
    /// An unquoted `url(…)`. A quoted one is a `Function` with a `String` inside.
    Url,
    BadUrl,
    Number,
    Percentage,
    Dimension,
    /// One character. `~=` and its like are two.
    Delim,
    Comma,
    Colon,
    Semicolon,
    Cdo,
    Cdc,
    Parentheses,
    Brackets,
    Braces,
    /// A `)`, `]` or `}` that closes nothing.
    StrayClose,
    /// A comment that is kept, or a `/**/` that alone holds two tokens apart.
    Comment,
}

impl Kind {
    /// The brackets around the children of a function or block.
    pub fn brackets(self) -> Option<(char, char)> {
        match self {
            Kind::Function | Kind::Parentheses => Some(('(', ')')),
            Kind::Brackets => Some(('[', ']')),
            Kind::Braces => Some(('{', '}')),
            _ => None,
        }
    }
}

/// A token with its spelling, so that what no pass understands is printed as it was read.
#[derive(Clone, Debug)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    /// What the property's grammar makes of the token.
    pub role: Role,
    /// Whitespace came before it. The printer adds a space by itself where two tokens would fuse.
    pub space_before: bool,
    /// Whitespace came before its closing bracket.
    pub space_at_end: bool,
    /// The spelling, with quotes, escapes, `#` and unit. A function's is its name; a block's is empty.
    pub text: Cow<'a, str>,
    pub children: Vec<Token<'a>>,
}

impl<'a> Token<'a> {
    #[inline]
    pub fn new(kind: Kind, text: impl Into<Cow<'a, str>>) -> Self {
        let (role, text) = (Role::default(), text.into());
        Token { kind, role, space_before: false, space_at_end: false, text, children: Vec::new() }
    }

    /// The name of an identifier, function, hash or at-keyword, without its sigil and escapes.
    pub fn name(&self) -> Cow<'_, str> {
        match self.kind {
            Kind::Ident | Kind::Function => unescape(&self.text),
            Kind::Hash | Kind::AtKeyword => unescape(&self.text[1..]),
            _ => Cow::Borrowed(""),
        }
    }

    /// As [`Self::name`], in ASCII lowercase.
    pub fn lowercase_name(&self) -> Cow<'_, str> {
        // Capitals, the backslash and NUL all lack the bit 0x20.
        let is_plain = self.text.bytes().all(|byte| byte & 0x20 != 0);
        match self.kind {
            Kind::Ident | Kind::Function if is_plain => Cow::Borrowed(&self.text),
            _ => lowercase(self.name()),
        }
    }

    /// Whether this is the identifier `keyword`, in any letter case.
    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == Kind::Ident && spells(&self.text, keyword)
    }

    /// Whether this is a call of the function `name`, in any letter case.
    pub fn is_function(&self, name: &str) -> bool {
        self.kind == Kind::Function && spells(&self.text, name)
    }

    /// Whether this is an identifier that starts with `--`, as a custom property's name does.
    pub fn is_dashed_name(&self) -> bool {
        self.kind == Kind::Ident && self.name().starts_with("--")
    }

    pub fn is_delim(&self, delimiter: char) -> bool {
        self.kind == Kind::Delim && self.text.starts_with(delimiter)
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Percentage | Kind::Dimension)
    }

    /// The source digits of a numeric token and its unit as spelled (`%` for a percentage).
    pub fn digits_and_unit(&self) -> (&str, &str) {
        self.text.split_at(if self.is_numeric() { number_length(self.text.as_bytes()) } else { 0 })
    }

    /// The nearest `f64` to a numeric token: for comparing with a range, never for printing.
    pub fn approximate(&self) -> Option<f64> {
        let digits = self.digits_and_unit().0;
        digits.parse::<u32>().map(f64::from).or_else(|_| digits.parse()).ok()
    }

    /// The text of a string, or the address of a `url()` in either form, without escapes.
    pub fn string_value(&self) -> Option<Cow<'_, str>> {
        match (self.kind, self.children.as_slice()) {
            (Kind::String, _) => self.text.get(1..self.text.len() - 1).map(unescape_string),
            (Kind::Url, _) => {
                let inside = self.text.split_once('(')?.1.strip_suffix(')')?;
                Some(unescape(super::escapes::trim_whitespace(inside)))
            }
            (Kind::Function, [address])
                if address.kind == Kind::String && self.is_function("url") =>
            {
                address.string_value()
            }
            _ => None,
        }
    }

    /// Whether this token or one inside it passes `test`.
    pub fn contains(&self, test: &impl Fn(&Token) -> bool) -> bool {
        test(self) || self.children.iter().any(|child| child.contains(test))
    }

    /// A copy that outlives the text it was read from.
    pub fn to_static(&self) -> Token<'static> {
        let children = self.children.iter().map(Token::to_static).collect();
        Token { text: Cow::Owned(self.text.to_string()), children, ..*self }
    }
}

/// Tokens are equal when they are spelled alike, whatever their roles and the space around them.
impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.text == other.text && self.children == other.children
    }
}

/// How many bytes at the start of a numeric token are its number.
#[inline]
pub(crate) fn number_length(text: &[u8]) -> usize {
    let skip_digits = |mut at: usize| {
        while at < text.len() && text[at].is_ascii_digit() {
            at += 1;
        }
        at
    };
    let mut end = skip_digits(usize::from(matches!(text, [b'+' | b'-', ..])));
    if let [b'.', b'0'..=b'9', ..] = text[end..] {
        end = skip_digits(end + 2);
    }
    match text[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            skip_digits(end + 2)
        }
        _ => end,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tells_an_exponent_from_a_unit() {
        let split = |text| Token::new(Kind::Dimension, text).digits_and_unit().0.to_owned();
        assert_eq!(split("1e3px"), "1e3");
        assert_eq!(split("-.5em"), "-.5");
        assert_eq!(split("1e-x"), "1");
    }

    #[test]
    fn stays_small() {
        assert!(size_of::<Token>() <= 56);
    }
}

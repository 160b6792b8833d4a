//! The tokens of CSS Syntax in a flat run, with their spellings and places.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use crate::diagnostic::Locator;
use crate::model::escapes::{is_escaped, trim_whitespace, unescape, unescape_string};
use crate::model::{self, Kind};
use crate::syntax::{Spans, is_identifier_start};

pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Splits text into tokens, whitespace and comments included. Their raw texts join up to `css`.
///
/// ```
/// use cssopt::TokenKind;
///
/// let width = cssopt::tokens("a { width: 1.5em }").find(|it| it.kind() == TokenKind::Dimension).unwrap();
/// assert_eq!((width.number(), width.unit().as_deref()), (Some(1.5), Some("em")));
/// assert_eq!((width.raw(), width.range(), width.column()), ("1.5em", 11..16, 12));
/// ```
pub fn tokens(css: &str) -> Tokens<'_> {
    let Some(rest) = css.strip_prefix(BYTE_ORDER_MARK) else { return Tokens::at(css, 0) };
    let (spans, skipped) = (Spans::new(rest), BYTE_ORDER_MARK.len());
    Tokens { spans, skipped, mark_is_next: true, ..Tokens::at(css, 0) }
}

/// The iterator that [`tokens`] returns.
pub struct Tokens<'a> {
    text: &'a str,
    /// Where `text` starts in the input.
    offset: usize,
    spans: Spans<'a>,
    /// Where the text of `spans` starts in `text`.
    skipped: usize,
    locator: Locator<'a>,
    mark_is_next: bool,
}

impl<'a> Tokens<'a> {
    /// For a piece that starts at `offset` of the input. Lines and columns count from the piece.
    pub(crate) fn at(text: &'a str, offset: usize) -> Self {
        let (spans, locator) = (Spans::new(text), Locator::new(text));
        Tokens { text, offset, spans, skipped: 0, locator, mark_is_next: false }
    }

    fn read(&mut self) -> Option<(TokenKind, Range<usize>)> {
        if std::mem::take(&mut self.mark_is_next) {
            return Some((TokenKind::ByteOrderMark, 0..self.skipped));
        }
        let (kind, range) = self.spans.next()?;
        let range = range.start + self.skipped..range.end + self.skipped;
        Some((TokenKind::of(kind, self.text.as_bytes()[range.start]), range))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let (kind, range) = self.read()?;
        let (line, column) = self.locator.locate(range.start);
        Some(Token { kind, start: self.offset + range.start, raw: &self.text[range], line, column })
    }
}

impl std::iter::FusedIterator for Tokens<'_> {}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Tokens").finish_non_exhaustive()
    }
}

/// Declares the kinds, with the name of each and the kind and first byte that tell it in [`Spans`].
macro_rules! token_kinds {
    ($($kind:ident $name:literal $doc:literal $(= $span:pat)?,)*) => {
        /// The type of a [`Token`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum TokenKind {
            $(#[doc = $doc] $kind),*
        }

        impl TokenKind {
            /// The name that `cssopt inspect` prints, such as `at-keyword`.
            pub fn name(self) -> &'static str {
                match self {
                    $(TokenKind::$kind => $name),*
                }
            }

            fn of(kind: Option<Kind>, first_byte: u8) -> TokenKind {
                match (kind, first_byte) {
                    $($($span => TokenKind::$kind,)?)*
                    _ => TokenKind::Delim,
                }
            }
        }
    };
}

token_kinds! {
    Ident "ident" "`red`" = (Some(Kind::Ident), _),
    Function "function" "`rgb(`, and the `url(` before a quoted address." = (Some(Kind::Function), _),
    AtKeyword "at-keyword" "`@media`" = (Some(Kind::AtKeyword), _),
    Hash "hash" "`#fff`" = (Some(Kind::Hash), _),
    String "string" "`\"text\"`" = (Some(Kind::String), _),
    BadString "bad-string" "A string that a line end cuts short." = (Some(Kind::BadString), _),
    Url "url" "`url(a.png)`, without quotes." = (Some(Kind::Url), _),
    BadUrl "bad-url" "An unquoted `url()` with a space, a quote or a `(`." = (Some(Kind::BadUrl), _),
    Number "number" "`1.5`" = (Some(Kind::Number), _),
    Percentage "percentage" "`50%`" = (Some(Kind::Percentage), _),
    Dimension "dimension" "`2px`" = (Some(Kind::Dimension), _),
    Whitespace "whitespace" "A run of spaces, tabs and line ends." = (None, _),
    Comment "comment" "`/* text */`" = (Some(Kind::Comment), _),
    Colon "colon" "`:`" = (Some(Kind::Colon), _),
    Semicolon "semicolon" "`;`" = (Some(Kind::Semicolon), _),
    Comma "comma" "`,`" = (Some(Kind::Comma), _),
    Cdo "cdo" "`<!--`" = (Some(Kind::Cdo), _),
    Cdc "cdc" "`-->`" = (Some(Kind::Cdc), _),
    OpenParen "(" "`(`" = (Some(Kind::Parentheses), _),
    CloseParen ")" "`)`" = (Some(Kind::StrayClose), b')'),
    OpenBracket "[" "`[`" = (Some(Kind::Brackets), _),
    CloseBracket "]" "`]`" = (Some(Kind::StrayClose), b']'),
    OpenBrace "{" "`{`" = (Some(Kind::Braces), _),
    CloseBrace "}" "`}`" = (Some(Kind::StrayClose), b'}'),
    Delim "delim" "Any other single character.",
    ByteOrderMark "bom" "A U+FEFF that opens the text.",
}

impl TokenKind {
    /// The token that closes what this one opens.
    pub(crate) fn closer(self) -> Option<TokenKind> {
        match self {
            TokenKind::Function | TokenKind::OpenParen => Some(TokenKind::CloseParen),
            TokenKind::OpenBracket => Some(TokenKind::CloseBracket),
            TokenKind::OpenBrace => Some(TokenKind::CloseBrace),
            _ => None,
        }
    }

    pub(crate) fn is_blank(self) -> bool {
        matches!(self, TokenKind::Whitespace | TokenKind::Comment | TokenKind::ByteOrderMark)
    }
}

/// One token. It borrows the text that it was read from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    kind: TokenKind,
    raw: &'a str,
    start: usize,
    line: usize,
    column: usize,
}

impl<'a> Token<'a> {
    /// Its type.
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// Its text, exactly as written.
    pub fn raw(&self) -> &'a str {
        self.raw
    }

    /// The bytes of the input that it covers.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.raw.len()
    }

    /// The line where it starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column where it starts, in characters, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What a name, string, URL, comment or delimiter says, without its marks and escapes.
    pub fn value(&self) -> Option<Cow<'a, str>> {
        let raw = self.raw;
        let before_end = |mark: &str| raw.len() - if self.is_unclosed() { 0 } else { mark.len() };
        Some(match self.kind {
            TokenKind::Ident => unescape(raw),
            TokenKind::Function => unescape(raw.strip_suffix('(')?),
            TokenKind::AtKeyword | TokenKind::Hash => unescape(&raw[1..]),
            TokenKind::String => {
                let dangles = is_escaped(raw.as_bytes(), raw.len());
                unescape_string(&raw[1..before_end("'") - usize::from(dangles)])
            }
            TokenKind::Url => unescape(trim_whitespace(raw[..before_end(")")].split_once('(')?.1)),
            TokenKind::Comment => raw[2..before_end("*/")].into(),
            TokenKind::Delim => raw.into(),
            _ => return None,
        })
    }

    /// The nearest `f64` to a number, percentage or dimension: `50.0` for `50%`.
    pub fn number(&self) -> Option<f64> {
        self.digits()?.parse().ok().map(|number: f64| number.clamp(f64::MIN, f64::MAX))
    }

    /// The number of a number, percentage or dimension as written: `+1.0` for `+1.0em`.
    pub fn digits(&self) -> Option<&'a str> {
        use TokenKind::{Dimension, Number, Percentage};
        let length = || model::Token::new(Kind::Dimension, self.raw).digits_and_unit().0.len();
        matches!(self.kind, Number | Percentage | Dimension).then(|| &self.raw[..length()])
    }

    /// The unit of a dimension, without escapes.
    pub fn unit(&self) -> Option<Cow<'a, str>> {
        let digits = self.digits().filter(|_| self.kind == TokenKind::Dimension)?;
        Some(unescape(&self.raw[digits.len()..]))
    }

    /// Whether it has a number that is written without a fraction or an exponent.
    pub fn is_integer(&self) -> bool {
        self.digits().is_some_and(|digits| !digits.contains(['.', 'e', 'E']))
    }

    /// Whether it is a hash that can be an id selector: `#a1` is, `#1a` is not.
    pub fn is_id(&self) -> bool {
        self.kind == TokenKind::Hash && is_identifier_start(&self.raw[1..])
    }

    /// Whether it is a string, URL or comment that only the end of the input closes.
    pub fn is_unclosed(&self) -> bool {
        let bytes = self.raw.as_bytes();
        let ends_with = |last| {
            bytes.len() > 1 && bytes.ends_with(&[last]) && !is_escaped(bytes, bytes.len() - 1)
        };
        match self.kind {
            TokenKind::String => !ends_with(bytes[0]),
            TokenKind::Url | TokenKind::BadUrl => !ends_with(b')'),
            TokenKind::Comment => !self.raw[2..].ends_with("*/"),
            _ => false,
        }
    }

    pub(crate) fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == TokenKind::Ident && unescape(self.raw).eq_ignore_ascii_case(keyword)
    }
}

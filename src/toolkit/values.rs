//! Component values: tokens nested as their brackets are, with their places.

use std::ops::Range;

use super::tokens::{Token, TokenKind, Tokens, tokens};
use crate::error::Error;
use crate::limits::{MAX_INPUT_BYTES, MAX_NESTING, MAX_TOKENS, PastLimit};

/// Reads text, such as a declaration's value, as component values. Whitespace and comments are among
/// them, and the end of the text closes what is still open.
///
/// ```
/// let values = cssopt::parse_values("1px rgb(0,0,0)")?;
/// assert_eq!(values[2].token().value().as_deref(), Some("rgb"));
/// assert_eq!((values[2].range(), values[2].children().len()), (4..14, 5));
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// If the input is past a limit.
pub fn parse_values(css: &str) -> Result<Vec<ComponentValue<'_>>, Error> {
    if css.len() > MAX_INPUT_BYTES {
        return Err(Error::TooLarge);
    }
    nest(tokens(css)).map_err(|limit| Error::past_limit(css, limit))
}

/// A token, or a function or a pair of brackets with what it holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ComponentValue<'a> {
    token: Token<'a>,
    children: Vec<ComponentValue<'a>>,
    end: usize,
}

impl<'a> ComponentValue<'a> {
    /// The token, or the one that opens the function or brackets. A closing one here closes nothing.
    pub fn token(&self) -> &Token<'a> {
        &self.token
    }

    /// What stands between the brackets.
    pub fn children(&self) -> &[ComponentValue<'a>] {
        &self.children
    }

    /// The bytes of the input that it covers, closing bracket included.
    pub fn range(&self) -> Range<usize> {
        self.token.range().start..self.end
    }

    pub(crate) fn into_children(self) -> Vec<ComponentValue<'a>> {
        self.children
    }

    pub(crate) fn kind(&self) -> TokenKind {
        self.token.kind()
    }
}

/// The values in a part of a source that is known to be within the limits.
pub(crate) fn values_in(source: &str, range: Range<usize>) -> Vec<ComponentValue<'_>> {
    nest(Tokens::at(&source[range.clone()], range.start)).unwrap_or_default()
}

/// Without whitespace and comments.
pub(crate) fn significant<'v, 'a>(values: &'v [ComponentValue<'a>]) -> Vec<&'v ComponentValue<'a>> {
    values.iter().filter(|value| !value.kind().is_blank()).collect()
}

fn nest(tokens: Tokens<'_>) -> Result<Vec<ComponentValue<'_>>, PastLimit> {
    fn close<'a>(
        open: &mut Vec<ComponentValue<'a>>,
        end: usize,
        top: &mut Vec<ComponentValue<'a>>,
    ) {
        let closed = open.pop().map(|ComponentValue { token, mut children, .. }| {
            children.shrink_to_fit();
            ComponentValue { token, children, end }
        });
        open.last_mut().map_or(top, |around| &mut around.children).extend(closed);
    }
    let (mut top, mut open, mut end) = (Vec::new(), Vec::<ComponentValue>::new(), 0);
    let mut count = 0;
    for token in tokens {
        let (kind, start) = (token.kind(), token.range().start);
        end = token.range().end;
        count += usize::from(kind != TokenKind::Whitespace);
        if count > MAX_TOKENS {
            return Err(PastLimit::Tokens(start));
        }
        if open.last().and_then(|block| block.kind().closer()) != Some(kind) {
            open.push(ComponentValue { token, children: Vec::new(), end });
        }
        if kind.closer().is_none() {
            close(&mut open, end, &mut top);
        } else if open.len() > MAX_NESTING {
            return Err(PastLimit::Nesting(start));
        }
    }
    while !open.is_empty() {
        close(&mut open, end, &mut top);
    }
    Ok(top)
}

//! Nests the tokens of [`Spans`] as their brackets are.

use smallvec::SmallVec;

use super::lex::Spans;
use super::print_tokens::would_fuse;
use crate::limits::MAX_NESTING;
use crate::model::escapes::{is_escaped, normalize_newlines};
use crate::model::{Kind, Token};

/// Room for most values, in a size that allocators serve quickly.
const FIRST_CAPACITY: usize = 16;

/// A block with more children keeps their list, since a copy would double the memory of a long `calc()`.
const MANY_CHILDREN: usize = 4096;

/// The tokens of a text.
pub(crate) struct Tokenized<'a> {
    pub tokens: Vec<Token<'a>>,
    /// The text itself closes every string, comment and bracket that it opens.
    pub is_closed: bool,
}

/// The tokens of `text`, without its comments. What is still open at the end is closed.
pub(crate) fn tokenize(text: &str) -> Vec<Token<'_>> {
    Tokenized::new(text, &|_| false).tokens
}

impl<'a> Tokenized<'a> {
    /// As [`tokenize`], with the comments that `keep_comment` picks.
    pub fn new(text: &'a str, keep_comment: &dyn Fn(&str) -> bool) -> Self {
        let mut tree = Tree::with_capacity(text.len().div_ceil(2).min(FIRST_CAPACITY));
        let mut is_closed = true;
        let mut spans = Spans::new(text);
        loop {
            tree.space_pending |= spans.skip_whitespace();
            let Some((Some(kind), range)) = spans.next() else { break };
            let is_last = range.end == text.len();
            let spelling = &text[range];
            match kind {
                Kind::Comment if !keep_comment(spelling) => tree.comment_pending = true,
                Kind::StrayClose if tree.is_closed_by(spelling) => tree.close(),
                Kind::Function => is_closed &= tree.open(kind, &spelling[..spelling.len() - 1]),
                Kind::Parentheses | Kind::Brackets | Kind::Braces => {
                    is_closed &= tree.open(kind, "")
                }
                _ => tree.push(kind, spelling),
            }
            if is_last && let Some(completed) = complete(kind, spelling) {
                is_closed = false;
                if !tree.comment_pending
                    && let Some(last) = tree.tokens.last_mut()
                {
                    last.text = completed.into();
                }
            }
        }
        while !tree.open.is_empty() {
            is_closed = false;
            tree.close();
        }
        Tokenized { tokens: tree.tokens, is_closed }
    }
}

/// The last token of the text, if it is cut short, finished as the end of a file finishes it.
fn complete(kind: Kind, spelling: &str) -> Option<String> {
    let bytes = spelling.as_bytes();
    let ends_with = |last: u8| {
        bytes.len() > 1 && bytes.last() == Some(&last) && !is_escaped(bytes, bytes.len() - 1)
    };
    let dangles = bytes.last() == Some(&b'\\') && is_escaped(bytes, bytes.len());
    let body = || &spelling[..spelling.len() - usize::from(dangles)];
    let filler = if dangles { "\u{fffd}" } else { "" };
    let parts = match kind {
        Kind::String if !ends_with(bytes[0]) => [body(), &spelling[..1], ""],
        Kind::Url | Kind::BadUrl if !ends_with(b')') => [body(), filler, ")"],
        Kind::Comment if spelling.len() < 4 || !spelling.ends_with("*/") => [spelling, "*/", ""],
        Kind::Ident | Kind::AtKeyword | Kind::Hash | Kind::Dimension if dangles => {
            [body(), filler, ""]
        }
        _ => return None,
    };
    Some(parts.concat())
}

/// `text` as written, followed by whatever closes the strings, comments and brackets that it leaves open.
pub(crate) fn close_open_constructs(text: &str) -> String {
    let (mut closers, mut closed) = (Vec::new(), text.to_owned());
    for (kind, range) in Spans::new(text) {
        let Some(kind) = kind else { continue };
        if let Some((_, closer)) = kind.brackets() {
            closers.push(closer);
        } else if kind == Kind::StrayClose {
            closers.pop_if(|closer| text[range].starts_with(*closer));
        } else if range.end == text.len() {
            if let Some(completed) = complete(kind, &text[range.clone()]) {
                closed.replace_range(range, &completed);
            } else if kind == Kind::BadString {
                closed.push('\n');
            }
        }
    }
    closed.extend(closers.iter().rev());
    normalize_newlines(&closed).into_owned()
}

/// Nests tokens without recursion.
struct Tree<'a> {
    /// An open block is followed by its children, which move into it when it closes.
    tokens: Vec<Token<'a>>,
    /// Where the children of each open block start.
    open: SmallVec<[usize; 8]>,
    space_pending: bool,
    comment_pending: bool,
}

impl<'a> Tree<'a> {
    fn with_capacity(capacity: usize) -> Self {
        let (tokens, open) = (Vec::with_capacity(capacity), SmallVec::new());
        Tree { tokens, open, space_pending: false, comment_pending: false }
    }

    #[inline]
    fn push(&mut self, kind: Kind, spelling: &'a str) {
        let space_before = std::mem::take(&mut self.space_pending);
        if std::mem::take(&mut self.comment_pending) && !space_before {
            self.hold_apart_from(&Token::new(kind, spelling));
        }
        self.tokens.push(Token { space_before, ..Token::new(kind, spelling) });
    }

    /// For a token that only a dropped comment parted from the one before.
    #[cold]
    fn hold_apart_from(&mut self, next: &Token) {
        let siblings = &self.tokens[self.open.last().copied().unwrap_or(0)..];
        if siblings.last().is_some_and(|last| would_fuse(last, next)) {
            self.tokens.push(Token::new(Kind::Comment, "/**/"));
        }
    }

    /// Returns whether there was room for another level.
    fn open(&mut self, kind: Kind, name: &'a str) -> bool {
        // The scanner refuses deeper input. This guards text that did not come through it.
        if self.open.len() > MAX_NESTING {
            self.push(Kind::StrayClose, ")");
            return false;
        }
        self.push(kind, name);
        self.open.push(self.tokens.len());
        true
    }

    fn is_closed_by(&self, spelling: &str) -> bool {
        let brackets = self.open.last().and_then(|start| self.tokens[start - 1].kind.brackets());
        brackets.is_some_and(|(_, closer)| spelling.as_bytes() == [closer as u8])
    }

    fn close(&mut self) {
        let Some(start) = self.open.pop() else { return };
        let children = if self.tokens.len() > 2 * start + MANY_CHILDREN {
            let before = self.tokens.drain(..start).collect();
            std::mem::replace(&mut self.tokens, before)
        } else {
            self.tokens.split_off(start)
        };
        let block = &mut self.tokens[start - 1];
        block.children = children;
        block.space_at_end = std::mem::take(&mut self.space_pending);
        self.comment_pending = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::tokens_to_string;

    fn reprint(text: &str) -> String {
        tokens_to_string(&tokenize(text))
    }

    #[test]
    fn closes_what_the_text_leaves_open() {
        assert_eq!(reprint("f([a 'b"), "f([a 'b'])");
        assert_eq!(reprint("url(a"), "url(a)");
        assert_eq!(reprint("a\\"), "a\u{fffd}");
        assert_eq!(close_open_constructs("a{b:(/* c"), "a{b:(/* c*/)}");
    }

    #[test]
    fn tells_whether_the_text_is_closed() {
        let is_closed = |text| Tokenized::new(text, &|_| false).is_closed;
        assert!(["", "f([a]) 'b' url(c)/**/", "a)"].into_iter().all(is_closed));
        assert!(!["f(", "(]", "'b", "url(c", "a/*", "a\\"].into_iter().any(is_closed));
        assert_eq!(reprint("a/* b"), "a");
    }

    #[test]
    fn keeps_a_comment_only_where_tokens_would_fuse() {
        assert_eq!(reprint("a/* x */b/* y */,c /* z */d"), "a/**/b,c d");
    }

    #[test]
    fn nests_a_block_of_many_children() {
        let text = format!("a f(b [{}] c) d", "1,".repeat(MANY_CHILDREN));
        let tokens = tokenize(&text);
        assert_eq!((tokens.len(), tokens[1].children.len()), (3, 3));
        assert_eq!(tokens_to_string(&tokens), text);
    }

    #[test]
    fn keeps_the_line_end_that_breaks_a_string() {
        assert_eq!(reprint("'a\n b"), "'a\nb");
    }

    #[test]
    fn leaves_a_unicode_range_whole() {
        assert_eq!(reprint("U+0E01-0E5B,U+4??,u+1e-1f"), "U+0E01-0E5B,U+4??,u+1e-1f");
    }
}

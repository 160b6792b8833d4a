//! Splits a stylesheet into rules and declarations, recovering from errors as browsers do.
//!
//! It builds no tokens: most declarations repeat, and only the distinct ones are tokenized later.

use std::ops::Range;

use super::cursor::{Cursor, Passed, Stops};
use super::lex::Spans;
use super::problem::{Problem, ProblemKind};
use crate::knowledge::hacks::{is_bracket_hack, is_parsed_as_name};
use crate::limits::{MAX_LIST_SELECTORS, MAX_NESTING, MAX_TOKENS, PastLimit};
use crate::model::escapes::{trim_whitespace, unescape};
use crate::model::{AtRuleKind, lowercase};

/// A piece of the source. Between pieces lie only whitespace, semicolons, `{`, `<!--` and `-->`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Comment(Range<usize>),
    /// Without its semicolon. The name may start with a hack's `*` or the like.
    Declaration {
        span: Range<usize>,
        name_end: usize,
        colon: usize,
    },
    /// The prelude of a style rule or keyframe, whose block is now open.
    Rule {
        prelude: Range<usize>,
    },
    /// An at-rule, from the `@` at `name.start - 1`. If it has a block, that is now open.
    AtRule {
        kind: AtRuleKind,
        name: Range<usize>,
        prelude: Range<usize>,
        has_block: bool,
    },
    /// The end of a block: its `}`, or an empty range at the end of the source.
    Close(Range<usize>),
    /// Text that browsers skip, up to a semicolon or the end of its list.
    Garbage(Range<usize>),
}

impl Item {
    /// The offset of its first byte.
    pub fn start(&self) -> usize {
        match self {
            Item::AtRule { name, .. } => name.start - 1,
            Item::Comment(span)
            | Item::Garbage(span)
            | Item::Close(span)
            | Item::Rule { prelude: span }
            | Item::Declaration { span, .. } => span.start,
        }
    }
}

/// What a block may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contents {
    Rules,
    Keyframes,
    /// Declarations and at-rules. Braces in it are only brackets.
    Declarations,
    /// Declarations and nested rules.
    Mixed,
}

impl Contents {
    pub fn has_declarations(self) -> bool {
        matches!(self, Contents::Declarations | Contents::Mixed)
    }
}

pub(crate) struct Scanner<'a> {
    cursor: Cursor<'a>,
    outermost: Contents,
    /// What each open block holds, and where its `{` is.
    open: Vec<(Contents, usize)>,
    passed: Passed,
}

impl<'a> Scanner<'a> {
    /// `Contents::Rules` for a stylesheet, `Contents::Declarations` for a `style` attribute.
    pub fn new(source: &'a str, outermost: Contents) -> Self {
        let mut cursor = Cursor::new(source);
        cursor.at = if source.starts_with('\u{feff}') { 3 } else { 0 };
        Scanner { cursor, outermost, open: Vec::new(), passed: Passed::default() }
    }

    /// Reads on from `offset`, as if a top-level rule ended there.
    pub fn starting_at(mut self, offset: usize) -> Self {
        self.cursor.at = self.cursor.at.max(offset);
        self
    }

    /// The byte offset just after the last item, and after its `{` or `;` if it has one.
    pub fn position(&self) -> usize {
        self.cursor.at
    }

    /// How many blocks are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// What the innermost open block holds.
    pub fn contents(&self) -> Contents {
        self.open.last().map_or(self.outermost, |&(contents, _)| contents)
    }

    /// The commas outside brackets in the last prelude.
    pub fn commas(&self) -> &[usize] {
        &self.cursor.commas
    }

    /// Whether the last item has a syntax error. Then its span keeps the whitespace at its end.
    pub fn last_is_flawed(&self) -> bool {
        self.passed.flaw
    }

    /// Whether the last item holds a template placeholder.
    pub fn last_has_template(&self) -> bool {
        self.passed.template.is_some()
    }

    pub fn report(&mut self, kind: ProblemKind, at: usize) {
        self.cursor.report(kind, at);
    }

    /// The syntax errors so far, in source order.
    pub fn take_problems(&mut self) -> Vec<Problem> {
        let mut problems = std::mem::take(&mut self.cursor.problems);
        problems.sort_by_key(|problem| problem.at);
        problems
    }

    /// The next item. Every block is closed before the end.
    pub fn next_item(&mut self) -> Result<Option<Item>, PastLimit> {
        let contents = self.contents();
        let is_top_level = self.open.is_empty() && contents == Contents::Rules;
        self.passed = Passed::default();
        loop {
            self.cursor.skip_whitespace();
            let start = self.cursor.at;
            let item = match self.cursor.rest() {
                [] => {
                    let Some((_, brace)) = self.open.pop() else { return Ok(None) };
                    self.report(ProblemKind::UnclosedBlock, brace);
                    Item::Close(start..start)
                }
                [b'/', b'*', ..] => {
                    self.cursor.skip_comment();
                    Item::Comment(start..self.cursor.at)
                }
                [b'}', ..] if self.open.pop().is_some() => {
                    self.cursor.at += 1;
                    Item::Close(start..start + 1)
                }
                [b';', ..] if contents.has_declarations() => {
                    self.cursor.at += 1;
                    continue;
                }
                rest @ ([b'<', b'!', b'-', b'-', ..] | [b'-', b'-', b'>', ..]) if is_top_level => {
                    self.cursor.at += if rest[0] == b'<' { 4 } else { 3 };
                    continue;
                }
                [b'@', ..] if self.starts_at_keyword() => self.at_rule(contents)?,
                rest => {
                    if rest.starts_with("\u{feff}".as_bytes()) {
                        self.report(ProblemKind::ByteOrderMark, start);
                    }
                    match contents.has_declarations() {
                        true => self.declaration_or_rule(contents)?,
                        false => self.rule(contents)?,
                    }
                }
            };
            if self.cursor.at - start > MAX_TOKENS {
                self.count_tokens(start)?;
            }
            if matches!(item, Item::Rule { .. }) && self.commas().len() >= MAX_LIST_SELECTORS {
                return Err(PastLimit::Selectors(start));
            }
            return Ok(Some(item));
        }
    }

    /// The span and the colon of the next item, if that is a short declaration with nothing unusual in it.
    /// Otherwise it is left for [`Self::next_item`]. The open block must hold declarations.
    #[inline]
    pub fn next_plain_declaration(&mut self) -> Option<(Range<usize>, usize)> {
        self.cursor.skip_whitespace();
        let start = self.cursor.at;
        let (colon, end) = self.cursor.skip_plain_declaration(self.open.len())?;
        if end - start >= MAX_TOKENS {
            self.cursor.at = start;
            return None;
        }
        Some((start..end, colon))
    }

    /// Steps over the `}` of the open block, if that is the next byte.
    #[inline]
    pub fn skip_close(&mut self) -> bool {
        let closes = self.cursor.peek() == Some(b'}') && self.open.pop().is_some();
        self.cursor.at += usize::from(closes);
        closes
    }

    /// Skips the rest of the innermost open block, and gives the offset just after it.
    pub fn skip_block(&mut self) -> Result<usize, PastLimit> {
        let depth = self.depth();
        while self.depth() >= depth && self.next_item()?.is_some() {}
        Ok(self.position())
    }

    /// For an item that has bytes enough to be past the limit.
    #[cold]
    fn count_tokens(&self, start: usize) -> Result<(), PastLimit> {
        let spans = Spans::new(&self.cursor.source[start..self.cursor.at]);
        let excess = spans.filter(|(kind, _)| kind.is_some()).nth(MAX_TOKENS);
        excess.map_or(Ok(()), |_| Err(PastLimit::Tokens(start)))
    }

    fn starts_at_keyword(&mut self) -> bool {
        self.cursor.at += 1;
        let starts = self.cursor.starts_identifier();
        self.cursor.at -= 1;
        starts
    }

    fn at_rule(&mut self, around: Contents) -> Result<Item, PastLimit> {
        self.cursor.at += 1;
        let name_start = self.cursor.at;
        self.cursor.skip_name();
        let name = name_start..self.cursor.at;
        let kind = AtRuleKind::from_name(&lowercase(unescape(&self.cursor.source[name.clone()])));
        let prelude = self.search(name.end, true, true)?;
        let has_block = self.cursor.peek() == Some(b'{');
        if has_block {
            self.open_block(match kind {
                AtRuleKind::Keyframes => Contents::Keyframes,
                AtRuleKind::Scope | AtRuleKind::Unknown => Contents::Mixed,
                _ if kind.is_group() && around.has_declarations() => Contents::Mixed,
                _ if kind.is_group() => Contents::Rules,
                _ => Contents::Declarations,
            })?;
        } else {
            self.skip_semicolon();
        }
        Ok(Item::AtRule { kind, name, prelude, has_block })
    }

    fn rule(&mut self, around: Contents) -> Result<Item, PastLimit> {
        let start = self.cursor.at;
        let prelude = self.search(start, false, true)?;
        if self.cursor.peek() != Some(b'{') {
            return Ok(self.garbage(prelude, ProblemKind::MissingBlock));
        }
        self.open_block(if around == Contents::Keyframes {
            Contents::Declarations
        } else {
            Contents::Mixed
        })?;
        Ok(Item::Rule { prelude })
    }

    fn declaration_or_rule(&mut self, around: Contents) -> Result<Item, PastLimit> {
        let start = self.cursor.at;
        if let Some((colon, end)) = self.cursor.skip_plain_declaration(self.open.len()) {
            return Ok(Item::Declaration { span: start..end, name_end: colon, colon });
        }
        let head = self.declaration_head();
        let is_custom = head
            .is_some_and(|(name_end, _)| is_custom_property(&self.cursor.source[start..name_end]));
        if head.is_none() {
            self.cursor.at = start;
        }
        let span = self.search(start, true, around == Contents::Mixed && !is_custom)?;
        if self.cursor.peek() == Some(b'{') {
            self.open_block(Contents::Mixed)?;
            return Ok(Item::Rule { prelude: span });
        }
        self.skip_semicolon();
        Ok(match head {
            Some((name_end, colon)) => Item::Declaration { span, name_end, colon },
            None => self.garbage(span, ProblemKind::NotADeclaration),
        })
    }

    /// Reads `name:`, and gives the end of the name and the place of the colon.
    fn declaration_head(&mut self) -> Option<(usize, usize)> {
        // Old Internet Explorer reads past these, and other browsers drop the declaration.
        if is_parsed_as_name(self.cursor.peek()?) {
            self.cursor.at += 1;
        }
        if !self.cursor.starts_identifier() {
            return None;
        }
        self.cursor.skip_name();
        let name_end = self.cursor.at;
        loop {
            self.cursor.skip_whitespace();
            match self.cursor.rest() {
                [b':', ..] => return Some((name_end, self.cursor.at)),
                rest @ [b'/', b'*', ..] if memchr::memmem::find(&rest[2..], b"*/").is_some() => {
                    self.cursor.skip_comment();
                }
                _ => return None,
            }
        }
    }

    /// Moves to the end of the item that began at `start`, and gives its span.
    fn search(
        &mut self,
        start: usize,
        semicolon: bool,
        open_brace: bool,
    ) -> Result<Range<usize>, PastLimit> {
        let problems_before = self.cursor.problems.len();
        let stops = Stops { semicolon, open_brace, close_brace: !self.open.is_empty() };
        self.passed = self.cursor.search(stops, self.open.len())?;
        let text = &self.cursor.source[start..self.cursor.at];
        let sole_problem = match self.passed.template {
            Some(at) => Some((ProblemKind::Template, at)),
            None => text.starts_with("//").then_some((ProblemKind::LineComment, start)),
        };
        if let Some((kind, at)) = sole_problem {
            self.cursor.problems.truncate(problems_before);
            self.report(kind, at);
            self.passed.flaw = true;
        }
        if self.passed.flaw {
            return Ok(start..self.cursor.at);
        }
        let trimmed_start = self.cursor.at - text.trim_ascii_start().len();
        Ok(trimmed_start..trimmed_start + trim_whitespace(text).len())
    }

    fn garbage(&mut self, span: Range<usize>, problem: ProblemKind) -> Item {
        if !self.passed.flaw && !is_bracket_hack(&self.cursor.source[span.clone()]) {
            self.report(problem, span.start);
        }
        Item::Garbage(span)
    }

    fn skip_semicolon(&mut self) {
        self.cursor.at += usize::from(self.cursor.peek() == Some(b';'));
    }

    fn open_block(&mut self, contents: Contents) -> Result<(), PastLimit> {
        if self.open.len() >= MAX_NESTING {
            return Err(PastLimit::Nesting(self.cursor.at));
        }
        self.open.push((contents, self.cursor.at));
        self.cursor.at += 1;
        Ok(())
    }
}

/// Whether a property's name, as spelled, starts with `--`.
pub(crate) fn is_custom_property(name: &str) -> bool {
    match name.as_bytes() {
        [b'-', b'-', ..] => true,
        [b'\\', ..] | [b'-', b'\\', ..] => unescape(name).starts_with("--"),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each item's text, marked by its kind.
    fn pieces(css: &str) -> String {
        let mut scanner = Scanner::new(css, Contents::Rules);
        let describe = |item| match item {
            Item::Comment(_) => "comment".to_owned(),
            Item::Declaration { span, .. } => format!("D<{}>", &css[span]),
            Item::Rule { prelude } => format!("R<{}>", &css[prelude]),
            Item::AtRule { name, prelude, .. } => format!("A<{} {}>", &css[name], &css[prelude]),
            Item::Close(_) => "end".to_owned(),
            Item::Garbage(span) => format!("G<{}>", &css[span]),
        };
        std::iter::from_fn(|| scanner.next_item().unwrap())
            .map(describe)
            .collect::<Vec<_>>()
            .join(" ")
    }

    #[test]
    fn tells_nested_rules_from_declarations() {
        assert_eq!(
            pieces("a{b:c;d:hover{e:f}--g:{h};}"),
            "R<a> D<b:c> R<d:hover> D<e:f> end D<--g:{h}> end"
        );
    }

    #[test]
    fn ignores_punctuation_in_strings_urls_comments_and_escapes() {
        assert_eq!(
            pieces(r#"a\{{b:"}" url(;') /*;*/ u\72l(")}"#),
            r#"R<a\{> D<b:"}" url(;') /*;*/ u\72l(")}> end"#
        );
        assert_eq!(pieces(r"a{b:u\72l(/*);c:d}"), r"R<a> D<b:u\72l(/*)> D<c:d> end");
    }

    #[test]
    fn lets_stray_punctuation_run_into_the_next_rule() {
        assert_eq!(
            pieces("a{}};b{}@media x{c{};}"),
            "R<a> end R<};b> end A<media x> R<c> end G<;> end"
        );
    }

    #[test]
    fn ends_a_broken_string_at_its_line() {
        assert_eq!(pieces("a{b:'c\n;d:e}"), "R<a> D<b:'c\n> D<d:e> end");
    }

    #[test]
    fn reads_no_nested_rule_among_descriptors() {
        assert_eq!(pieces("@font-face{a{}b:c;d:e}"), "A<font-face > G<a{}b:c> D<d:e> end");
    }

    #[test]
    fn keeps_a_placeholder_inside_its_item() {
        assert_eq!(pieces("a{top:{{ x }}px;b:c}"), "R<a> D<top:{{ x }}px> D<b:c> end");
    }
}

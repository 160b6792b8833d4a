//! Finds the punctuation that ends a declaration or a prelude, without building tokens.
//!
//! It steps over comments, strings, URLs, escapes and brackets exactly as cssparser does. Most
//! declarations repeat, so this spares tokenizing them. The tests below hold it to cssparser's result.

use smallvec::SmallVec;

use super::problem::{Problem, ProblemKind};
use crate::limits::{MAX_NESTING, MAX_TOKENS, PastLimit};
use crate::model::escapes::{
    escape_length, is_escaped, is_name_byte, is_newline, is_whitespace, trim_whitespace, unescape,
};
use crate::model::runs::{end_of_name, end_of_plain_address, end_of_whitespace, next_punctuation};

/// `}}}…` has a problem in each byte, and the later ones say nothing new.
const MOST_PROBLEMS_PER_SEARCH: usize = 1000;

/// The punctuation that ends a search, when it stands outside all brackets.
#[derive(Clone, Copy)]
pub(super) struct Stops {
    pub semicolon: bool,
    pub open_brace: bool,
    pub close_brace: bool,
}

/// What a search passed on its way.
#[derive(Default)]
pub(super) struct Passed {
    /// A syntax error, or something whose meaning depends on the line end after it.
    pub flaw: bool,
    pub template: Option<usize>,
}

pub(super) struct Cursor<'a> {
    pub source: &'a str,
    pub at: usize,
    pub problems: Vec<Problem>,
    /// The commas outside brackets that the last search passed.
    pub commas: Vec<usize>,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str) -> Self {
        Cursor { source, at: 0, problems: Vec::new(), commas: Vec::new() }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.source.as_bytes()[self.at..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.source.as_bytes().get(self.at).copied()
    }

    pub fn report(&mut self, kind: ProblemKind, at: usize) {
        self.problems.push(Problem { kind, at });
    }

    #[inline]
    pub fn skip_whitespace(&mut self) {
        self.at = end_of_whitespace(self.source.as_bytes(), self.at);
    }

    /// From its `/*` to just after its `*/`.
    pub fn skip_comment(&mut self) {
        let text = &self.rest()[2..];
        match memchr::memchr_iter(b'/', text).find(|&slash| slash > 0 && text[slash - 1] == b'*') {
            Some(slash) => self.at += slash + 3,
            None => {
                self.report(ProblemKind::UnclosedComment, self.at);
                self.at = self.source.len();
            }
        }
    }

    /// Over name characters and escapes.
    pub fn skip_name(&mut self) {
        loop {
            self.at = end_of_name(self.source.as_bytes(), self.at);
            match self.rest() {
                [b'\\', next, ..] if is_newline(*next) => return,
                escape @ [b'\\', ..] => self.at += escape_length(escape),
                _ => return,
            }
        }
    }

    pub fn starts_identifier(&self) -> bool {
        let rest = self.rest();
        match rest.strip_prefix(b"-").unwrap_or(rest) {
            [b'\\', next, ..] => !is_newline(*next),
            [first, ..] => *first == b'\\' || (is_name_byte(*first) && !first.is_ascii_digit()),
            [] => false,
        }
    }

    /// Over `name:value;` with no strings, URLs, comments, escapes or `style()`, as most are. Gives the places of
    /// the `:` and of the `;` or `}`. `depth` counts the blocks already open.
    #[inline(always)]
    pub fn skip_plain_declaration(&mut self, depth: usize) -> Option<(usize, usize)> {
        let ([b'a'..=b'z', ..] | [b'-', b'-' | b'a'..=b'z', ..]) = self.rest() else { return None };
        let bytes = self.source.as_bytes();
        let colon = Some(end_of_name(bytes, self.at)).filter(|&at| bytes.get(at) == Some(&b':'))?;
        let (mut end, mut calls) = (colon, 0);
        loop {
            end = next_punctuation(bytes, end + 1);
            match bytes.get(end)? {
                b';' if calls == 0 => break,
                b'}' if calls == 0 && depth > 0 => break,
                b'(' if depth + calls < MAX_NESTING && !may_name_url_or_style(&bytes[..end]) => {
                    calls += 1
                }
                b')' if calls > 0 => calls -= 1,
                b',' => {}
                b'/' if bytes.get(end + 1) != Some(&b'*') => {}
                _ => return None,
            }
        }
        if is_whitespace(bytes[end - 1]) {
            return None;
        }
        self.at = end + usize::from(bytes[end] == b';');
        Some((colon, end))
    }

    /// Moves to the first of `stops`, or to the end. `depth` counts the blocks already open.
    pub fn search(&mut self, stops: Stops, depth: usize) -> Result<Passed, PastLimit> {
        let (start, mut passed) = (self.at, Passed::default());
        let problems_before = self.problems.len();
        let has_room = |all: &[Problem]| all.len() < problems_before + MOST_PROBLEMS_PER_SEARCH;
        let mut open: SmallVec<[(u8, u32); 8]> = SmallVec::new();
        // In `\41 url(`, the name is `Aurl`.
        let mut end_of_escaped_name = usize::MAX;
        self.commas.clear();
        loop {
            self.at = next_punctuation(self.source.as_bytes(), self.at);
            let Some(byte) = self.peek() else { break };
            let outside = open.is_empty();
            match byte {
                b';' if outside && stops.semicolon => break,
                b'}' if outside && stops.close_brace => break,
                b'{' | b'<' if self.opens_placeholder(start) => {
                    passed.template.get_or_insert(self.at);
                    if byte == b'{' {
                        open.push((b'}', self.at as u32));
                    }
                }
                b'{' if outside && stops.open_brace => break,
                b'(' if self.at != end_of_escaped_name
                    && self.follows_url_name(start)
                    && self.skip_unquoted_url() =>
                {
                    continue;
                }
                b'{' | b'[' | b'(' => {
                    open.push((if byte == b'(' { b')' } else { byte + 2 }, self.at as u32))
                }
                b'}' | b']' | b')' => {
                    if open.last().is_some_and(|&(closer, _)| closer == byte) {
                        open.pop();
                    } else if has_room(&self.problems) {
                        self.report(ProblemKind::StrayClose, self.at);
                    }
                }
                b';' if outside && has_room(&self.problems) => {
                    self.report(ProblemKind::StraySemicolon, self.at)
                }
                b',' if outside && self.commas.len() <= MAX_TOKENS => self.commas.push(self.at),
                b'"' | b'\'' => {
                    self.skip_string(byte);
                    continue;
                }
                b'/' if self.rest().starts_with(b"/*") => {
                    self.skip_comment();
                    continue;
                }
                b'\\' if self.rest().get(1).copied().is_some_and(is_newline) => passed.flaw = true,
                b'\\' => {
                    self.skip_escaped_name(start);
                    end_of_escaped_name = self.at;
                    continue;
                }
                _ => {}
            }
            if depth + open.len() > MAX_NESTING {
                return Err(PastLimit::Nesting(self.at));
            }
            self.at += 1;
        }
        if let Some(&(_, at)) = open.first() {
            // What it swallowed is not worth reporting piece by piece.
            self.problems.truncate(
                problems_before.max(self.problems.partition_point(|it| it.at < at as usize)),
            );
            self.report(ProblemKind::UnclosedBracket, at as usize);
        }
        passed.flaw |= self.problems.len() > problems_before;
        Ok(passed)
    }

    /// `{{ x }}`, `{% x %}`, `${x}`, `#{x}`, `@{x}`, `<%= x %>` or `<?php x ?>`.
    fn opens_placeholder(&self, start: usize) -> bool {
        match self.rest() {
            [b'{', b'{', b'%', ..] => false,
            [b'{', b'{' | b'%', ..] | [b'<', b'%' | b'?', ..] => true,
            [b'{', ..] => match &self.source.as_bytes()[start..self.at] {
                [.., b'\\', _] => false,
                [.., sigil] => matches!(sigil, b'$' | b'#' | b'@'),
                [] => false,
            },
            _ => false,
        }
    }

    fn follows_url_name(&self, start: usize) -> bool {
        let Some((before, name)) = self.source.as_bytes()[start..self.at].split_last_chunk::<3>()
        else {
            return false;
        };
        let continues_name = |&byte: &u8| is_name_byte(byte) || matches!(byte, b'#' | b'@');
        name.eq_ignore_ascii_case(b"url")
            && (!before.last().is_some_and(continues_name) || ends_in_cdo(before))
    }

    /// Over the whole name that the backslash is part of, and over its URL if it spells `url(`.
    fn skip_escaped_name(&mut self, start: usize) {
        let before = &self.source.as_bytes()[start..self.at];
        let mut name_start =
            self.at - before.iter().rev().take_while(|&&byte| is_name_byte(byte)).count();
        // The dashes of `<!--` are no part of the name after it.
        if name_start + 2 <= self.at && ends_in_cdo(&self.source.as_bytes()[start..name_start + 2])
        {
            name_start += 2;
        }
        self.skip_name();
        if self.peek() == Some(b'(') {
            let is_url = unescape(&self.source[name_start..self.at]).eq_ignore_ascii_case("url")
                && !self.source[start..name_start].ends_with(['#', '@']);
            if is_url {
                self.skip_unquoted_url();
            }
        }
    }

    /// From the `(` to just after the `)`. False, and no move, if the address is in quotes.
    fn skip_unquoted_url(&mut self) -> bool {
        let open = self.at;
        if matches!(self.rest()[1..].trim_ascii_start(), [b'"' | b'\'', ..]) {
            return false;
        }
        loop {
            let Some(found) = memchr::memchr2(b')', b'\\', self.rest()) else {
                self.report(ProblemKind::UnclosedBracket, open);
                self.at = self.source.len();
                return true;
            };
            self.at += found;
            if self.peek() == Some(b')') {
                break;
            }
            self.at += escape_length(self.rest());
        }
        if is_bad_address(trim_whitespace(&self.source[open + 1..self.at]).as_bytes()) {
            self.report(ProblemKind::BadUrl, open);
        }
        self.at += 1;
        true
    }

    fn skip_string(&mut self, quote: u8) {
        let start = self.at;
        self.at += 1;
        loop {
            let rest = self.rest();
            let found = memchr::memchr3(quote, b'\\', b'\n', rest).unwrap_or(rest.len());
            self.at += memchr::memchr2(b'\r', b'\x0c', &rest[..found]).unwrap_or(found);
            match self.peek() {
                Some(b'\\') => self.at += escape_length(self.rest()),
                Some(byte) if byte == quote => return self.at += 1,
                _ => return self.report(ProblemKind::UnclosedString, start),
            }
        }
    }
}

#[inline]
fn may_name_url_or_style(before: &[u8]) -> bool {
    let ending = before.last_chunk().map(|ending: &[u8; 3]| ending.map(|byte| byte | 0x20));
    ending.is_some_and(|ending| matches!(&ending, b"url" | b"yle"))
}

fn ends_in_cdo(text: &[u8]) -> bool {
    text.ends_with(b"<!--") && !is_escaped(text, text.len() - 4)
}

fn is_bad_address(address: &[u8]) -> bool {
    let mut at = 0;
    loop {
        at = end_of_plain_address(address, at);
        match &address[at..] {
            [] => return false,
            escape @ [b'\\', next, ..] if !is_newline(*next) => at += escape_length(escape),
            _ => return true,
        }
    }
}

#[cfg(test)]
mod tests {
    use cssparser::Token as Lexeme;
    use proptest::prelude::*;

    use super::*;
    use crate::syntax::Lexer;
    use crate::syntax::lex::tests::PIECES;

    /// Where a search ends, the commas that it passes, and whether it passes a broken string or URL.
    fn search_by_cssparser(text: &str, stops: Stops) -> (usize, Vec<usize>, bool) {
        let (mut lexer, mut closers, mut commas) = (Lexer::new(text), Vec::new(), Vec::new());
        let mut is_broken = false;
        while let Some((lexeme, range)) = lexer.next_with(Lexeme::clone) {
            let outside = closers.is_empty();
            let is_stop = match lexeme {
                Lexeme::Semicolon => stops.semicolon,
                Lexeme::CurlyBracketBlock => stops.open_brace,
                Lexeme::CloseCurlyBracket => stops.close_brace,
                _ => false,
            };
            match lexeme {
                _ if outside && is_stop => return (range.start, commas, is_broken),
                Lexeme::Comma if outside => commas.push(range.start),
                Lexeme::Function(_) | Lexeme::ParenthesisBlock => {
                    closers.push(Lexeme::CloseParenthesis)
                }
                Lexeme::SquareBracketBlock => closers.push(Lexeme::CloseSquareBracket),
                Lexeme::CurlyBracketBlock => closers.push(Lexeme::CloseCurlyBracket),
                Lexeme::BadString(_) | Lexeme::BadUrl(_) => is_broken = true,
                _ => drop(closers.pop_if(|closer| *closer == lexeme)),
            }
        }
        (text.len(), commas, is_broken)
    }

    #[track_caller]
    fn assert_agrees_with_cssparser(text: &str) {
        for (semicolon, open_brace) in [(true, false), (false, true)] {
            let stops = Stops { semicolon, open_brace, close_brace: semicolon };
            let mut cursor = Cursor::new(text);
            let Ok(passed) = cursor.search(stops, 0) else { panic!("{text:?} is not deep") };
            // The `{` of `#{x}` opens a template's placeholder, which cssparser does not know.
            if open_brace && passed.template.is_some() {
                continue;
            }
            let (end, commas, is_broken) = search_by_cssparser(text, stops);
            assert_eq!((cursor.at, cursor.commas), (end, commas), "{text:?}");
            assert!(passed.flaw || !is_broken, "{text:?}");
        }
        let declaration = format!("a:{text}");
        if let Some(found) = Cursor::new(&declaration).skip_plain_declaration(1) {
            let stops = Stops { semicolon: true, open_brace: true, close_brace: true };
            assert_eq!(found, (1, search_by_cssparser(&declaration, stops).0), "{text:?}");
        }
    }

    #[test]
    fn agrees_with_cssparser_on_any_two_pieces_before_punctuation() {
        for first in PIECES {
            for second in PIECES {
                for rest in [";", "{", ",;", "');'", "/*);*/", "(;);", ")}", ");", "/;"] {
                    assert_agrees_with_cssparser(&[*first, second, rest].concat());
                }
            }
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(10_000))]
        #[test]
        fn agrees_with_cssparser_on_longer_text(
            pieces in prop::collection::vec(prop::sample::select(PIECES), 3..24),
        ) {
            assert_agrees_with_cssparser(&pieces.concat());
        }
    }
}

//! Warnings and errors that point at a place in a stylesheet.

mod code;
mod listing;

use std::fmt;

pub(crate) use code::{Code, Topic, validate_pattern};
pub(crate) use listing::Listing;

/// How many characters of a long line are kept on each side of the place.
const EXCERPT_REACH: usize = 40;

/// Whether a [`Diagnostic`] stopped the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The work went on.
    Warning,
    /// The input is wrong.
    Error,
}

/// A message about a place in a stylesheet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it is a warning or an error.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// The file, where it is not the input itself but one that the input imports.
    pub file: Option<String>,
    /// The byte offset in the decoded text.
    pub offset: usize,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The source line, cut around the place with `…` if it is long.
    pub excerpt: String,
    /// The byte offset of the place in `excerpt`.
    pub excerpt_offset: usize,
    /// `None` for an error that stopped the work.
    pub(crate) topic: Option<Topic>,
    /// How many more follow it that are not listed.
    pub(crate) unlisted: usize,
}

impl Diagnostic {
    /// The lasting name of its kind, such as `syntax`. An error that stopped the work has none.
    pub fn code(&self) -> Option<&'static str> {
        self.topic.as_ref().map(|topic| topic.code.as_str())
    }

    /// The name of what it reports, such as a property: the `NAME` of an ignored `CODE:NAME`.
    pub fn subject(&self) -> Option<&str> {
        self.topic.as_ref()?.subject.as_deref()
    }

    pub(crate) fn is_ignored(&self, patterns: &[String]) -> bool {
        self.topic.as_ref().is_some_and(|topic| topic.is_ignored(patterns))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(formatter, "{}:", file.escape_debug())?;
        }
        write!(formatter, "{}:{}: {}", self.line, self.column, self.message)
    }
}

/// Turns byte offsets into lines and columns, in one sweep if they come in rising order.
pub(crate) struct Locator<'a> {
    source: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub fn new(source: &'a str) -> Self {
        Locator { source, offset: 0, line: 1, column: 1 }
    }

    /// The line and the column in characters, both from 1.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        let offset = self.source.floor_char_boundary(offset);
        if offset < self.offset {
            *self = Locator::new(self.source);
        }
        let bytes = self.source.as_bytes();
        let mut line_start = None;
        for end in memchr::memchr2_iter(b'\n', b'\r', &bytes[self.offset..offset])
            .map(|at| self.offset + at)
        {
            self.line += usize::from(!bytes[end..].starts_with(b"\r\n"));
            line_start = Some(end + 1);
        }
        let passed = &self.source[line_start.unwrap_or(self.offset)..offset];
        let passed = if self.offset == 0 { passed.trim_start_matches('\u{feff}') } else { passed };
        self.column = if line_start.is_some() { 1 } else { self.column } + passed.chars().count();
        self.offset = offset;
        (self.line, self.column)
    }

    pub fn warning(
        &mut self,
        topic: impl Into<Topic>,
        offset: usize,
        message: impl Into<String>,
    ) -> Diagnostic {
        self.diagnostic(Severity::Warning, Some(topic.into()), offset, message)
    }

    /// An error that stops the work.
    pub fn error(&mut self, offset: usize, message: impl Into<String>) -> Diagnostic {
        self.diagnostic(Severity::Error, None, offset, message)
    }

    pub fn diagnostic(
        &mut self,
        severity: Severity,
        topic: Option<Topic>,
        offset: usize,
        message: impl Into<String>,
    ) -> Diagnostic {
        let (line, column) = self.locate(offset);
        let (before, after) = self.source.split_at(self.offset);
        let mut excerpt: String = side_of_line(before.trim_start_matches('\u{feff}').chars().rev())
            .chars()
            .rev()
            .collect();
        let excerpt_offset = excerpt.len();
        excerpt.push_str(&side_of_line(after.chars()));
        let message = message.into();
        Diagnostic {
            severity,
            message,
            file: None,
            offset: self.offset,
            line,
            column,
            excerpt,
            excerpt_offset,
            topic,
            unlisted: 0,
        }
    }
}

fn side_of_line(characters: impl Iterator<Item = char>) -> String {
    let mut line = characters.take_while(|character| !matches!(character, '\n' | '\r')).fuse();
    let mut side: String = line.by_ref().take(EXCERPT_REACH).collect();
    side.extend(line.next().map(|_| '…'));
    side
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_each_kind_of_line_end_once() {
        let mut locator = Locator::new("a\r\nb\rc\néd");
        assert_eq!(
            [0, 3, 5, 9, 3].map(|offset| locator.locate(offset)),
            [(1, 1), (2, 1), (3, 1), (4, 2), (2, 1)]
        );
    }

    #[test]
    fn cuts_a_long_line_around_the_place() {
        let source = format!("x\n{}!{}\ny", "a".repeat(99), "b".repeat(9));
        let diagnostic = Locator::new(&source).error(101, "here");
        assert_eq!(diagnostic.excerpt, format!("…{}!bbbbbbbbb", "a".repeat(40)));
        assert!(diagnostic.excerpt[diagnostic.excerpt_offset..].starts_with('!'));
        assert_eq!(diagnostic.to_string(), "2:100: here");
    }
}

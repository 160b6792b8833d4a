//! Lays a stylesheet out for reading. Only whitespace and optional semicolons change.

mod spacing;

use rustc_hash::FxHashMap;

use super::tokens::{BYTE_ORDER_MARK, Tokens};
use super::{Node, NodeKind, Stylesheet, TokenKind};
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::limits::FORMATTED_BYTES;
use crate::model::AtRuleKind;
use crate::model::escapes::{normalize_newlines, trim_whitespace};
use crate::syntax::{Protection, is_data_rule};
use spacing::pad;

const LINE_ENDS: [char; 3] = ['\n', '\r', '\x0c'];

/// How to lay a stylesheet out. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FormatOptions {
    /// What each level of nesting adds to the start of a line. Two spaces by default.
    pub indent: Indent,
}

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indent {
    /// This many spaces.
    Spaces(u8),
    /// One tab.
    Tab,
}

impl Default for Indent {
    fn default() -> Self {
        Indent::Spaces(2)
    }
}

/// A stylesheet that was laid out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Formatted {
    /// The stylesheet's text.
    pub code: String,
    /// The syntax errors. The text around each is kept as written.
    pub warnings: Vec<Diagnostic>,
}

/// Lays out a stylesheet: one declaration per line, blocks indented, a blank line between rules.
///
/// Comments, hacks and spellings stay. Formatting the result again changes nothing.
///
/// ```
/// let formatted = cssopt::format("a>b{color:#F00}", &cssopt::FormatOptions::default())?;
/// assert_eq!(formatted.code, "a > b {\n  color: #F00;\n}\n");
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// If the input is past a limit.
pub fn format(css: &str, options: &FormatOptions) -> Result<Formatted, Error> {
    format_sheet(&Stylesheet::parse(css)?, options)
}

/// For a sheet without edits.
pub(super) fn format_sheet(
    sheet: &Stylesheet,
    options: &FormatOptions,
) -> Result<Formatted, Error> {
    let source = sheet.source();
    let mut formatter = Formatter {
        source,
        indent: match options.indent {
            Indent::Spaces(count) => " ".repeat(count.into()),
            Indent::Tab => "\t".into(),
        },
        out: String::with_capacity(source.len()),
        heads: FxHashMap::default(),
        is_cut_off: false,
    };
    let start = source.len() - source.strip_prefix(BYTE_ORDER_MARK).unwrap_or(source).len();
    let end = formatter.list(sheet.children(), start, 0);
    if formatter.is_past_limit() {
        let limit = FORMATTED_BYTES.describe("bytes");
        return Err(Error::at(source, end, format!("the indented text is longer than {limit}")));
    }
    if !formatter.is_cut_off {
        formatter.markup_comments(&source[end..]);
        if !formatter.out.is_empty() {
            formatter.out.push('\n');
        }
    }
    let text = normalize_newlines(&formatter.out);
    // Only at the very start does `@charset` name the encoding, so it must not move there.
    let would_wake = text.starts_with("@charset \"") && !source[start..].starts_with("@charset");
    let guard =
        if would_wake || (start == 0 && text.starts_with(BYTE_ORDER_MARK)) { "\n" } else { "" };
    Ok(Formatted { code: [&source[..start], guard, &text].concat(), warnings: sheet.warnings() })
}

struct Formatter<'a> {
    source: &'a str,
    indent: String,
    out: String,
    /// The layout of each distinct at-rule up to its block.
    heads: FxHashMap<(&'a str, bool, usize), String>,
    /// The text ended inside something that would swallow whatever was written after it.
    is_cut_off: bool,
}

impl<'a> Formatter<'a> {
    /// Writes the nodes of a list that starts at `at`, and gives the end of the last.
    fn list(
        &mut self,
        nodes: impl Iterator<Item = Node<'a>>,
        mut at: usize,
        depth: usize,
    ) -> usize {
        let nodes: Vec<Node> = nodes.collect();
        let (mut previous, mut protection) = (None::<Node>, Protection::default());
        let ends_line = self.comments_that_end_lines(&nodes);
        // Whether a comment may join the line: it holds code, or comments of one line each.
        let mut line_is_open = depth > 0;
        for (index, &node) in nodes.iter().enumerate() {
            if self.is_past_limit() {
                break;
            }
            let gap = &self.source[at..node.range().start];
            at = node.range().end;
            let is_comment = node.kind() == NodeKind::Comment;
            // A linter's `disable-line` comment counts for the line that it stands on.
            let follows_comment = index > 0 && nodes[index - 1].kind() == NodeKind::Comment;
            let stays_on_line = is_comment && line_is_open && (ends_line[index] || follows_comment);
            if stays_on_line && !gap.contains(LINE_ENDS) && !gap.contains(['>', '<']) {
                self.out.push(' ');
            } else {
                if previous.is_some_and(|previous| wants_blank_line(previous, gap, &nodes[index..]))
                {
                    self.out.push('\n');
                }
                self.markup_comments(gap);
                self.new_line(depth);
                previous = Some(node);
                line_is_open = !is_comment || !self.source[node.range()].contains(LINE_ENDS);
            }
            self.node(node, protection.covers_next(), depth);
            if is_comment {
                protection.pass_comment(node.body());
            } else {
                protection.pass_item();
            }
        }
        at
    }

    fn is_past_limit(&self) -> bool {
        self.out.len() > FORMATTED_BYTES.for_input(self.source.len())
    }

    /// For each node, whether it is a comment that only comments follow on its line.
    fn comments_that_end_lines(&self, nodes: &[Node]) -> Vec<bool> {
        let mut ends_line = vec![false; nodes.len()];
        for (index, node) in nodes.iter().enumerate().rev() {
            ends_line[index] = node.kind() == NodeKind::Comment
                && nodes.get(index + 1).is_none_or(|next| {
                    ends_line[index + 1]
                        || self.source[node.range().end..next.range().start].contains(LINE_ENDS)
                });
        }
        ends_line
    }

    /// Keeps the `<!--` and `-->` between top-level rules.
    fn markup_comments(&mut self, gap: &str) {
        if gap.contains('-') {
            for mark in Tokens::at(gap, 0).filter(|token| !token.kind().is_blank()) {
                self.new_line(0);
                self.out.push_str(mark.raw());
            }
        }
    }

    fn new_line(&mut self, depth: usize) {
        if !self.out.is_empty() {
            self.out.push('\n');
        }
        self.out.extend(std::iter::repeat_n(&*self.indent, depth));
    }

    fn line_break(&self, depth: usize) -> String {
        format!("\n{}", self.indent.repeat(depth))
    }

    fn node(&mut self, node: Node<'a>, is_protected: bool, depth: usize) {
        let text = &self.source[node.range()];
        let block = node.block_range();
        let is_as_written = is_protected || node.has_template();
        let runs_to_end = node.range().end == self.source.len()
            && match &block {
                Some(block) => is_as_written && block.end == self.source.len(),
                None if node.kind() == NodeKind::Comment => !text[2..].ends_with("*/"),
                None => node.is_flawed() && !node.has_semicolon(),
            };
        self.is_cut_off |= runs_to_end;
        let needs_care = is_as_written || node.is_flawed() || node.kind() == NodeKind::Raw;
        match block {
            _ if runs_to_end || node.kind() == NodeKind::Comment => self.out.push_str(text),
            Some(_) if is_as_written => self.out.push_str(text),
            Some(block) => {
                self.head(node, &self.source[node.range().start..block.start - 1], depth);
                pad(&mut self.out);
                self.out.push('{');
                let end = self.list(node.children(), block.start, depth + 1);
                if !self.is_cut_off {
                    if end > block.start {
                        self.new_line(depth);
                    }
                    self.out.push('}');
                }
            }
            None if needs_care && node.has_semicolon() => self.out.push_str(text),
            None if needs_care => self.out.push_str(trim_flawed(text).0),
            None if node.at_rule_kind() == Some(AtRuleKind::Charset) => self.out.push_str(text),
            None => {
                if node.kind() == NodeKind::Declaration {
                    self.declaration(node, depth);
                } else {
                    self.head(node, &text[..text.len() - usize::from(node.has_semicolon())], depth);
                }
                self.out.push(';');
            }
        }
    }

    /// A rule up to its `{` or `;`.
    fn head(&mut self, node: Node<'a>, text: &'a str, depth: usize) {
        if node.is_flawed() {
            let (text, needs_line_end) = trim_flawed(text);
            self.out.push_str(text);
            self.out.extend(needs_line_end.then_some('\n'));
        } else if node.kind() == NodeKind::Rule && is_data_rule(node.body()) {
            self.out.push_str(node.body());
        } else if node.kind() == NodeKind::Rule {
            let line_break = self.line_break(depth);
            spacing::selectors(node.body(), holds_selectors(node), &line_break, &mut self.out);
        } else {
            let (text, has_block) = (trim_whitespace(text), node.block_range().is_some());
            let line_break = self.line_break(depth + 1);
            let lay_out = || spacing::at_rule_head(text, has_block, &line_break);
            self.out.push_str(self.heads.entry((text, has_block, depth)).or_insert_with(lay_out));
        }
    }

    fn declaration(&mut self, node: Node<'a>, depth: usize) {
        let (name, value) = (node.name_range(), node.body());
        self.out.push_str(&self.source[name.clone()]);
        // A comment before the colon is a hack.
        let colon = self.source[name.end..node.body_range().start].trim_ascii_end();
        self.out.push_str(if colon.contains('*') { colon } else { ":" });
        let name = node.plain_name();
        let is_data = node.parent().is_some_and(|rule| is_data_rule(rule.body()));
        if name.starts_with("--") || name == "initial-value" || is_data {
            self.out.extend([" ", value]);
        } else if !value.is_empty() {
            let line_break = self.line_break(depth + 1);
            spacing::value(&name, value, &line_break, &mut self.out);
        }
        if let Some(important) = node.important_range().map(|range| &self.source[range]) {
            pad(&mut self.out);
            self.out.extend(["!", important[1..].trim_ascii_start()]);
        }
    }
}

/// `following` starts with the node that `gap` leads up to.
fn wants_blank_line(previous: Node, gap: &str, following: &[Node]) -> bool {
    if previous.kind() == NodeKind::Comment {
        return normalize_newlines(gap).matches('\n').count() > 1 && !gap.contains('-');
    }
    // Comments belong to the node after them.
    let next = following.iter().find(|node| node.kind() != NodeKind::Comment);
    let statement = |node: &Node| node.at_rule_kind().map(|_| node.plain_name().into_owned());
    previous.block_range().is_some()
        || next.is_some_and(|next| {
            next.block_range().is_some() || statement(next) != statement(&previous)
        })
}

/// Whether the prelude of a rule is read as selectors: not in `@keyframes` or an unknown at-rule.
fn holds_selectors(rule: Node) -> bool {
    rule.ancestors().all(|around| around.at_rule_kind().is_none_or(AtRuleKind::is_group))
}

/// The text without whitespace at its end, and whether it is what it is only before a line end.
fn trim_flawed(text: &str) -> (&str, bool) {
    match Tokens::at(text, 0).filter(|token| token.kind() != TokenKind::Whitespace).last() {
        Some(last) if last.kind() == TokenKind::BadString || last.raw() == "\\" => {
            (&text[..last.range().end], true)
        }
        _ => (trim_whitespace(text), false),
    }
}

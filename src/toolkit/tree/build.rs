//! Builds the tree from the scanner's items.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering};

use super::{Entry, Node, NodeKind, Span, Stylesheet};
use crate::diagnostic::Locator;
use crate::error::Error;
use crate::limits::MAX_INPUT_BYTES;
use crate::model::escapes::{is_escaped, trim_whitespace};
use crate::syntax::{Contents, Item, Scanner};
use crate::toolkit::values::{significant, values_in};
use crate::toolkit::{TokenKind, tokens};

pub(super) fn build(source: &str, contents: Contents) -> Result<Stylesheet, Error> {
    static NEXT_STAMP: AtomicU32 = AtomicU32::new(0);
    if source.len() > MAX_INPUT_BYTES {
        return Err(Error::TooLarge);
    }
    let (mut scanner, mut locator) = (Scanner::new(source, contents), Locator::new(source));
    let (mut entries, mut parent) = (Vec::<Entry>::new(), None::<u32>);
    while let Some(item) = scanner.next_item().map_err(|it| Error::past_limit(source, it))? {
        let (count, end) = (entries.len() as u32, scanner.position());
        let mut entry = |kind, text: &Range<usize>, has_block: bool| {
            let (line, column) = locator.locate(text.start);
            let dangles = end == source.len() && is_escaped(source.as_bytes(), end);
            let has_semicolon = end > text.end && source.as_bytes()[end - 1] == b';';
            let end = if has_semicolon || has_block { end } else { text.end };
            Entry {
                kind,
                parent,
                after: count + 1,
                span: (text.start..end).into(),
                name: Span::default(),
                body: trimmed(source, text.clone()),
                important: None,
                block: has_block.then(|| (end..end).into()),
                has_semicolon,
                is_flawed: scanner.last_is_flawed() || dangles,
                has_template: scanner.last_has_template(),
                is_removed: false,
                line: line as u32,
                column: column as u32,
            }
        };
        let entry = match item {
            Item::Close(brace) => {
                let Some(closed) = parent.map(|index| &mut entries[index as usize]) else {
                    continue;
                };
                closed.block = Some((closed.span.end as usize..brace.start).into());
                (closed.span.end, closed.after, parent) = (brace.end as u32, count, closed.parent);
                continue;
            }
            Item::Comment(span) => entry(NodeKind::Comment, &span, false),
            Item::Garbage(span) => entry(NodeKind::Raw, &span, false),
            Item::Rule { prelude } => entry(NodeKind::Rule, &prelude, true),
            Item::AtRule { name, prelude, has_block, .. } => {
                let end = if prelude.is_empty() { name.end } else { prelude.end };
                let entry = entry(NodeKind::AtRule, &(name.start - 1..end), has_block);
                Entry { body: trimmed(source, name.end..end), name: name.into(), ..entry }
            }
            Item::Declaration { span, name_end, colon } => {
                let (body, important) = split_important(source, colon + 1..span.end);
                let name = (span.start..name_end).into();
                Entry { name, body, important, ..entry(NodeKind::Declaration, &span, false) }
            }
        };
        if entry.block.is_some() {
            parent = Some(count);
        }
        entries.push(entry);
    }
    Ok(Stylesheet {
        source: source.into(),
        contents,
        entries,
        edits: Default::default(),
        problems: scanner.take_problems(),
        stamp: NEXT_STAMP.fetch_add(1, Ordering::Relaxed),
    })
}

fn trimmed(source: &str, range: Range<usize>) -> Span {
    let text = &source[range.clone()];
    let start = range.end - text.trim_ascii_start().len();
    (start..start + trim_whitespace(text).len()).into()
}

fn split_important(source: &str, range: Range<usize>) -> (Span, Option<Span>) {
    let whole = trimmed(source, range);
    if source[whole.range()].contains('!') {
        let values = values_in(source, whole.range());
        if let [.., bang, word] = significant(&values)[..]
            && bang.token().raw() == "!"
            && word.token().is_keyword("important")
        {
            let (start, bang) = (whole.range().start, bang.range().start);
            let before = values.iter().take_while(|value| value.range().start < bang);
            let last = before.filter(|value| value.kind() != TokenKind::Whitespace).last();
            let end = last.map_or(start, |value| value.range().end);
            return ((start..end).into(), Some((bang..whole.range().end).into()));
        }
    }
    (whole, None)
}

pub(super) fn build_rule(source: &str) -> Result<Stylesheet, Error> {
    let mut sheet = build(source, Contents::Rules)?;
    let rule = sole_node(&sheet, &[NodeKind::Rule, NodeKind::AtRule], "rule")?;
    let (index, kind, range) = (rule.id().index as usize, rule.kind(), rule.range());
    // The scanner skips `<!--` and `-->`, as only a whole stylesheet does.
    let mut tokens = tokens(source).filter(|token| !token.kind().is_blank());
    if let Some(first) = tokens.next().filter(|first| first.range().start < range.start) {
        let start = first.range().start;
        if kind == NodeKind::AtRule {
            return Err(Error::at(source, start, "expected a rule"));
        }
        let (before, rule) = sheet.entries.split_at_mut(index);
        for swallowed in before.iter_mut().filter(|comment| comment.span.range().end > start) {
            (swallowed.span, swallowed.is_removed) = ((start..start).into(), true);
        }
        let rule = &mut rule[0];
        (rule.span.start, rule.body) =
            (start as u32, trimmed(source, start..rule.body.range().end));
        (rule.line, rule.column) = (first.line() as u32, first.column() as u32);
    }
    match tokens.find(|token| token.range().start >= range.end) {
        Some(extra) => Err(Error::at(source, extra.range().start, "expected only one rule")),
        None => Ok(sheet),
    }
}

/// The one node that is no comment, if it is of one of the kinds.
pub(super) fn sole_node<'a>(
    sheet: &'a Stylesheet,
    kinds: &[NodeKind],
    noun: &str,
) -> Result<Node<'a>, Error> {
    let mut nodes = sheet.children().filter(|node| node.kind() != NodeKind::Comment);
    let refuse =
        |at, amount| Err(Error::at(&sheet.source, at, format!("expected {amount} {noun}")));
    match (nodes.next(), nodes.next()) {
        (Some(node), _) if !kinds.contains(&node.kind()) => refuse(node.range().start, "a"),
        (Some(node), None) => Ok(node),
        (_, Some(extra)) => refuse(extra.range().start, "only one"),
        (None, None) => refuse(0, "a"),
    }
}

//! Parses a page with html5ever, and notes where each start tag stands.
//!
//! html5ever gives no offsets. It is fed pieces that end around each `<` and `>`, so that a token
//! ends in the piece during which it arrives.

use std::cell::Cell;
use std::ops::ControlFlow;

use html5ever::TokenizerResult;
use html5ever::buffer_queue::BufferQueue;
use html5ever::tokenizer::{Tag, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer};
use html5ever::tree_builder::{Tracer, TreeBuilder, TreeSink};

use super::document::Document;
use super::html_limits::{Limit, MOST_ATTRIBUTES, Spending, count_attributes};
use super::html_tree::{NodeId, Tree};

/// A longer stretch without `<` and `>` is cut, so that the limits are looked at in between.
const LONGEST_PIECE: usize = 8 << 10;

/// The elements that the parser opens again if they were left open, except `<a>`, which closes itself.
const FORMATTING_ELEMENTS: &[&str] =
    &["b", "big", "code", "em", "font", "i", "nobr", "s", "small", "strike", "strong", "tt", "u"];

/// The error is the limit that the page is past, and the offset at which it was.
pub(super) fn parse_html(text: &str) -> Result<Document, (usize, Limit)> {
    let parser = parse(text, |_| ControlFlow::Continue(()));
    parser.exceeded.get().map_or_else(|| Ok(parser.builder.sink.finish()), Err)
}

/// The first result that `accept` gives for the label of an encoding in a `<meta>`.
pub(super) fn find_encoding_label<T>(text: &str, accept: impl Fn(&str) -> Option<T>) -> Option<T> {
    let mut found = None;
    parse(text, |label| {
        found = accept(label);
        if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    found
}

fn parse(text: &str, mut on_label: impl FnMut(&str) -> ControlFlow<()>) -> TagFinder<'_> {
    let sink = TagFinder {
        builder: TreeBuilder::new(Tree::new(), Default::default()),
        text,
        piece: Cell::new((0, 0)),
        passed: Cell::new(0),
        spending: Spending::of_page(text.len()),
        exceeded: Cell::new(None),
    };
    let tokenizer = Tokenizer::new(sink, Default::default());
    let (input, finder) = (BufferQueue::default(), &tokenizer.sink);
    let mut cuts = memchr::memchr2_iter(b'<', b'>', text.as_bytes())
        .map(|at| at + usize::from(text.as_bytes()[at] == b'>'))
        .peekable();
    let (mut start, mut counted) = (0, None);
    while start < text.len() && finder.exceeded.get().is_none() {
        let farthest = text.floor_char_boundary(start + LONGEST_PIECE);
        let end = cuts.next_if(|&cut| cut <= farthest).unwrap_or(farthest);
        finder.piece.set((start, end));
        input.push_back(text[start..end].into());
        loop {
            match tokenizer.feed(&input) {
                TokenizerResult::Done => break,
                TokenizerResult::EncodingIndicator(label) if on_label(&label).is_break() => {
                    return tokenizer.sink;
                }
                _ => {}
            }
        }
        // The tokenizer compares each attribute with all before it, long before it gives the tag.
        let passed = finder.passed.get();
        if end - passed > 2 * LONGEST_PIECE
            && counted.replace(passed) != Some(passed)
            && count_attributes(&text.as_bytes()[passed..]) > MOST_ATTRIBUTES
        {
            let tag = passed + text[passed..].find('<').unwrap_or(0);
            finder.exceeded.set(Some((tag, Limit::Attributes)));
        }
        start = end;
    }
    tokenizer.end();
    tokenizer.sink
}

struct TagFinder<'a> {
    builder: TreeBuilder<NodeId, Tree>,
    text: &'a str,
    piece: Cell<(usize, usize)>,
    /// No tag that is still to come starts before this offset.
    passed: Cell<usize>,
    spending: Spending,
    /// The first limit that the page is past, and the offset at which it was.
    exceeded: Cell<Option<(usize, Limit)>>,
}

impl TagFinder<'_> {
    /// The parser compares a formatting tag with each that is open, and does not ask the tree for that.
    fn count_comparisons(&self, tag: &Tag) {
        struct Counter<'a>(&'a Tree, usize);
        impl Tracer for Counter<'_> {
            type Handle = NodeId;
            fn trace_handle(&self, _: &NodeId) {
                self.0.count_steps(self.1);
            }
        }
        if FORMATTING_ELEMENTS.contains(&&*tag.name) {
            self.builder.trace_handles(&Counter(&self.builder.sink, 1 + 8 * tag.attrs.len()));
        }
    }
}

impl TokenSink for TagFinder<'_> {
    type Handle = NodeId;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<NodeId> {
        if self.exceeded.get().is_some() {
            return TokenSinkResult::Continue;
        }
        let (piece_start, piece_end) = self.piece.get();
        let passed = self.passed.get();
        let opened = match &token {
            Token::TagToken(tag) if tag.attrs.len() > MOST_ATTRIBUTES => {
                self.exceeded.set(Some((piece_start, Limit::Attributes)));
                return TokenSinkResult::Continue;
            }
            Token::TagToken(tag) if tag.kind == TagKind::StartTag => {
                self.count_comparisons(tag);
                Some(tag.name.clone())
            }
            _ => None,
        };
        self.passed.set(match token {
            Token::ParseError(_) => passed,
            Token::CharacterTokens(_) | Token::NullCharacterToken => piece_start,
            _ => piece_end,
        });
        let tree = &self.builder.sink;
        let nodes_before = tree.nodes.borrow().len();
        let result = self.builder.process_token(token, line);
        let mut nodes = tree.nodes.borrow_mut();
        let created = &mut nodes[nodes_before..];
        if let Some(name) = opened {
            let own = created.iter_mut().rfind(|node| node.name.local.eq_ignore_ascii_case(&name));
            let opens_tag = |pair: &[u8]| pair[0] == b'<' && pair[1].is_ascii_alphabetic();
            let start = self.text.as_bytes()[passed..piece_end].windows(2).position(opens_tag);
            if let (Some(node), Some(start)) = (own, start) {
                node.tag = (passed + start) as u32..piece_end as u32;
            }
        }
        let exceeded = self.spending.add(created, tree.steps.get());
        self.exceeded.set(exceeded.map(|limit| (piece_start, limit)));
        result
    }

    fn end(&self) {
        self.builder.end();
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::site::html_tree::DEEPEST;

    /// Each element with its depth, its attributes, and `+` if it has text.
    fn outline(html: &str) -> Vec<String> {
        let document = parse_html(html).unwrap();
        let describe = |(id, element): (usize, &crate::site::document::Element)| {
            let (depth, text) =
                (document.lineage(id).count(), if element.has_text { "+" } else { "" });
            format!("{depth} {} {:?}{text}", element.name, element.attributes)
        };
        document.elements.iter().enumerate().map(describe).collect()
    }

    /// The same from scraper, whose tree shares no code with ours.
    fn outline_by_scraper(html: &str) -> Vec<String> {
        let html = scraper::Html::parse_document(html);
        let nodes = html.tree.root().descendants();
        let outside_templates =
            nodes.filter(|it| !it.ancestors().any(|it| it.value().is_fragment()));
        let described = outside_templates.filter_map(|node| {
            let element = node.value().as_element()?;
            let attributes = element.attrs.iter().map(|(name, value)| (name, value.to_string()));
            let has_text = node.children().any(|it| it.value().is_text());
            let (depth, text) = (node.ancestors().count(), if has_text { "+" } else { "" });
            Some(format!("{depth} {} {:?}{text}", element.name(), Vec::from_iter(attributes)))
        });
        described.collect()
    }

    #[test]
    fn builds_the_tree_that_scraper_does_from_any_tags() {
        let pieces: Vec<&str> =
            "<p>|</p>|<b>|</b>|<i z a>|</i>|<a>|</a>|<div>|</div>|<table>|</table>|\
            <tr>|<td>|<template>|</template>|<svg>|<body c>|<select>|<li>|x|<!---->|<frameset>|<br>"
                .split('|')
                .collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let html: String = (0..14).map(|_| pieces[random.usize(..pieces.len())]).collect();
            assert_eq!(outline(&html), outline_by_scraper(&html), "{html}");
        }
    }

    #[test]
    fn takes_no_long_value_comment_or_script_for_attributes() {
        let words = "a é ".repeat(10_000);
        let html = format!("<p id='>{words}'><!--<b {words}--><script><b {words}</script><br>");
        let document = parse_html(&html).unwrap();
        assert_eq!(document.elements.len(), 6);
        assert_eq!(document.elements[3].tag, Some(0..words.len() + 10));
    }

    #[test]
    fn finds_each_start_tag_and_no_look_alike() {
        let text =
            "<!-- <link a> --><script>'<link b>'</script><LINK title='<link c>'\r\n>a < b &amp<p>";
        let document = parse_html(text).unwrap();
        let tags: Vec<_> =
            document.elements.iter().filter_map(|it| Some(&text[it.tag.clone()?])).collect();
        assert_eq!(tags, ["<script>", "<LINK title='<link c>'\r\n>", "<p>"]);
    }

    #[test]
    fn nests_no_deeper_than_a_browser() {
        let document = parse_html(&"<span>".repeat(2000)).unwrap();
        assert_eq!(document.lineage(document.elements.len() - 1).count(), DEEPEST + 1);
    }
}

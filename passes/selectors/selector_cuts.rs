//! Where the text of a selector can be cut, for the passes that fold what selectors share.

use crate::model::escapes::spells;
use crate::model::{Selector, SelectorScope, Span, SpanKind, Validity};

/// A selector's text, and where it can be cut. A set bit stands for the byte at that offset.
#[derive(Clone, Copy)]
pub(crate) struct Cuts<'a> {
    pub selector: &'a Selector,
    /// Where a simple selector or a combinator starts, and the end.
    pub cuts: u128,
    pub combinators: u128,
    /// Where a pseudo-class or an attribute selector starts.
    pub conditions: u128,
    /// The offset of the first pseudo-element, or of the end.
    pub element_end: usize,
}

impl<'a> Cuts<'a> {
    /// A selector that must not fold gets no cuts.
    pub fn new(selector: &'a Selector) -> Self {
        let length = selector.text.len();
        let mut found =
            Cuts { selector, cuts: 0, combinators: 0, conditions: 0, element_end: length };
        let is_foldable = selector.validity != Validity::Unproven
            && selector.specificity.is_some()
            && matches!(selector.scope, SelectorScope::TopLevel | SelectorScope::Nested)
            && length < u128::BITS as usize;
        if !is_foldable {
            return found;
        }
        let mut cuts = 1 | 1 << length;
        for span in selector.outer_spans() {
            let start = 1_u128 << span.start;
            match span.kind {
                SpanKind::Parent if span.start > 0 => return found,
                SpanKind::Combinator(_) => {
                    let bytes = (1 << span.end) - start;
                    cuts |= start | 1 << span.end;
                    found.combinators |= bytes;
                }
                _ if span.start > found.element_end => {}
                SpanKind::Parent | SpanKind::Universal | SpanKind::Element => {}
                SpanKind::Id | SpanKind::Class => cuts |= start,
                _ => {
                    cuts |= start;
                    found.conditions |= start;
                    if ends_foldable_part(selector, span) {
                        found.element_end = span.start;
                    }
                }
            }
        }
        Cuts { cuts, ..found }
    }

    /// The kind of the first part.
    pub fn first_kind(&self) -> Option<SpanKind> {
        self.selector.outline.starts().next().map(|(kind, _)| kind)
    }

    pub fn has_any(&self) -> bool {
        self.cuts != 0
    }

    /// Whether the text before `at` may be the selector of a rule that the rest is nested in.
    pub fn may_end_parent(&self, at: usize) -> bool {
        (1..=self.element_end).contains(&at)
            && self.cuts >> at & 1 == 1
            && self.combinators >> (at - 1) & 1 == 0
            && !(at == 1
                && matches!(self.first_kind(), Some(SpanKind::Parent | SpanKind::Universal)))
    }
}

/// A pseudo-element, or a pseudo-class that browsers treat apart inside `:is()`.
fn ends_foldable_part(selector: &Selector, span: Span) -> bool {
    match span.kind {
        SpanKind::PseudoElement | SpanKind::PseudoElementFunction => true,
        SpanKind::PseudoClass | SpanKind::PseudoClassFunction => {
            let name = selector.name_of(span);
            let is_one_of = |names: &[&str]| names.iter().any(|it| spells(name, it));
            match name.bytes().next().map(|first| first.to_ascii_lowercase()) {
                Some(b'h') => is_one_of(&["host", "host-context"]),
                Some(b'l' | b's' | b'v') => is_one_of(&["link", "scope", "visited"]),
                first => first == Some(b'\\'),
            }
        }
        _ => false,
    }
}

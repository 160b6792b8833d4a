//! Where the text of a selector can be cut, for the passes that fold what selectors share.

use crate::model::escapes::{escape_length, is_plain_name_byte};
use crate::model::runs::end_of_plain_name;
use crate::model::{Selector, SelectorScope, Validity};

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
        let text = selector.text.as_bytes();
        let mut outline =
            Cuts { selector, cuts: 0, combinators: 0, conditions: 0, element_end: text.len() };
        let is_foldable = selector.validity != Validity::Unproven
            && selector.specificity.is_some()
            && matches!(selector.scope, SelectorScope::TopLevel | SelectorScope::Nested)
            && text.len() < u128::BITS as usize;
        if !is_foldable {
            return outline;
        }
        let (mut at, mut depth, mut quote, mut cuts) = (0, 0_u32, None, 1 | 1 << text.len());
        loop {
            at = end_of_plain_name(text, at);
            let Some(&byte) = text.get(at) else { break };
            match (byte, quote) {
                (b'\\', _) => at += escape_length(&text[at..]) - 1,
                (_, Some(_)) => quote = quote.filter(|&quote| quote != byte),
                (b'"' | b'\'', _) => quote = Some(byte),
                (b'&' | b'|', _) if depth == 0 && at > 0 => return outline,
                (b' ' | b'>' | b'+' | b'~', _) if depth == 0 => {
                    cuts |= 3 << at;
                    outline.combinators |= 1 << at;
                }
                (b'.' | b'#' | b'[' | b':', _) if depth == 0 && at <= outline.element_end => {
                    cuts |= 1 << at;
                    outline.conditions |= u128::from(matches!(byte, b'[' | b':')) << at;
                    if byte == b':' && starts_unfoldable_pseudo(&text[at + 1..]) {
                        outline.element_end = at;
                    }
                }
                _ => {}
            }
            match byte {
                b'(' | b'[' if quote.is_none() => depth += 1,
                b')' | b']' if quote.is_none() => depth = depth.saturating_sub(1),
                _ => {}
            }
            at += 1;
        }
        Cuts { cuts, ..outline }
    }

    pub fn has_any(&self) -> bool {
        self.cuts != 0
    }

    /// Whether the text before `at` may be the selector of a rule that the rest is nested in.
    pub fn may_end_parent(&self, at: usize) -> bool {
        (1..=self.element_end).contains(&at)
            && self.cuts >> at & 1 == 1
            && self.combinators >> (at - 1) & 1 == 0
            && !matches!(&self.selector.text[..at], "&" | "*")
    }
}

/// After its first colon: a pseudo-element, or a pseudo-class that browsers treat apart inside `:is()`.
fn starts_unfoldable_pseudo(name: &[u8]) -> bool {
    let starts_with = |start: &str| {
        name.get(..start.len()).is_some_and(|it| it.eq_ignore_ascii_case(start.as_bytes()))
    };
    let is_listed = match name.first().map(u8::to_ascii_lowercase) {
        Some(b':') => true,
        Some(b'a') => starts_with("after"),
        Some(b'b') => starts_with("before"),
        Some(b'f') => starts_with("first-l"),
        Some(b'h') => starts_with("host"),
        Some(b'l') => starts_with("link"),
        Some(b's') => starts_with("scope"),
        Some(b'v') => starts_with("visited"),
        _ => false,
    };
    is_listed || name.iter().find(|&&byte| !is_plain_name_byte(byte)) == Some(&b'\\')
}

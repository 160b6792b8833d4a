//! Estimates what an edit does to the size in bytes, once selectors are folded and nested.

use smallvec::SmallVec;

use super::CostModel;
use super::arrangement::{Arrangement, Edit, ItemId, NONE};
use crate::model::{Selector, StyleRule, common_prefix};

/// Costs are in sixteenths of a bit, as those after compression are.
const BYTE: i32 = 128;

pub(super) struct RawCost {
    pub folds: bool,
    pub nests: bool,
    pub work: usize,
}

impl RawCost {
    fn cost_of(&mut self, id: ItemId, state: &Arrangement) -> i32 {
        let length = state.text_of(id).len();
        let Some(rule) = state.plain_rule(id) else { return length as i32 * BYTE };
        self.work += 1 + rule.selectors.len() / 2;
        let before = state.plain_rule(state.slots[id].previous).filter(|_| self.nests);
        let parent = before.map_or(0, |before| shared_parent(before, rule, state));
        let mut saved = (parent * rule.selectors.len()).saturating_sub("{}".len());
        if self.folds {
            let mut last_frame = (0, 0);
            for pair in rule.selectors.windows(2) {
                let frame = shared_frame(
                    &state.sheet.selectors[pair[0].id],
                    &state.sheet.selectors[pair[1].id],
                );
                let wrapper = if std::mem::replace(&mut last_frame, frame) == frame {
                    0
                } else {
                    ":is()".len()
                };
                saved += (frame.0.saturating_sub(parent) + frame.1).saturating_sub(wrapper);
            }
        }
        (length - saved.min(length)) as i32 * BYTE
    }

    fn cost_of_all(&mut self, ids: &[ItemId], state: &Arrangement) -> i32 {
        ids.iter().filter(|&&id| state.slots[id].is_alive).map(|&id| self.cost_of(id, state)).sum()
    }
}

/// A guess from the bytes around `at`, which takes the `\:` of `.a\:b` for a cut. It only steers the
/// search: the passes decide by `Cuts`, and steering by those gave 0.03% more bytes.
fn is_cut(text: &[u8], at: usize) -> bool {
    let is_combinator = |byte: u8| matches!(byte, b' ' | b'>' | b'+' | b'~');
    at == 0
        || at == text.len()
        || is_combinator(text[at - 1])
        || is_combinator(text[at])
        || b".#:[".contains(&text[at])
}

/// The length of the longest start of `a` that ends a part in both, and lies outside brackets.
fn shared_start(a: &[u8], b: &[u8]) -> usize {
    let cut =
        (0..=common_prefix(a, b)).rev().find(|&at| is_cut(a, at) && is_cut(b, at)).unwrap_or(0);
    let count = |brackets: &[u8]| a[..cut].iter().filter(|byte| brackets.contains(byte)).count();
    if count(b"([") == count(b")]") { cut } else { 0 }
}

/// The length of the start that all selectors of both rules have.
fn shared_parent(before: &StyleRule, rule: &StyleRule, state: &Arrangement) -> usize {
    let mut texts = rule
        .selectors
        .iter()
        .chain(&before.selectors)
        .map(|it| state.sheet.selectors[it.id].text.as_bytes());
    let first = texts.next().unwrap_or_default();
    texts
        .try_fold(first.len(), |length, text| {
            Some(shared_start(&first[..length], text)).filter(|&length| length > 0)
        })
        .unwrap_or(0)
}

/// The lengths of the start and the end that the two would share around an `:is()`.
fn shared_frame(a: &Selector, b: &Selector) -> (usize, usize) {
    if (a.specificity, a.subject.pseudo_element) != (b.specificity, b.subject.pseudo_element) {
        return (0, 0);
    }
    let start = shared_start(a.text.as_bytes(), b.text.as_bytes());
    let (a, b) = (&a.text.as_bytes()[start..], &b.text.as_bytes()[start..]);
    let same_end = a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
    let end = (0..=same_end)
        .rev()
        .find(|&end| is_cut(a, a.len() - end) && is_cut(b, b.len() - end))
        .unwrap_or(0);
    let is_complex =
        |text: &[u8]| text[..text.len() - end].iter().any(|byte| b" >+~".contains(byte));
    if start > 0 && (is_complex(a) || is_complex(b)) { (0, 0) } else { (start, end) }
}

impl CostModel for RawCost {
    fn keep_if_below(&mut self, limit: i32, edit: &Edit, state: &mut Arrangement) -> bool {
        let anchors =
            edit.removed.iter().copied().chain(edit.inserted.iter().map(|&(_, after)| after));
        let mut affected: SmallVec<[ItemId; 24]> = anchors
            .map(|id| state.slots[id].next)
            .filter(|&next| self.nests && next != NONE)
            .collect();
        affected.extend_from_slice(&edit.removed);
        affected.sort_unstable();
        affected.dedup();
        let before = self.cost_of_all(&affected, state);
        state.try_out(edit);
        affected.extend(edit.inserted.iter().map(|&(id, _)| id));
        let change = self.cost_of_all(&affected, state) - before;
        // An edit that changes nothing is not worth the renumbering, most of the time.
        let is_better = change <= limit && (change != 0 || self.work.is_multiple_of(4));
        if is_better {
            state.keep(edit);
            self.work += state.order.len() / 64;
        } else {
            state.take_back(edit);
        }
        is_better
    }

    fn work(&self) -> usize {
        self.work
    }
}

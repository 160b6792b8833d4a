//! Folds selectors that differ in one place: `.menu li a,.menu li b` becomes `.menu li :is(a,b)`.
//!
//! Only selectors of equal specificity fold, and only where every target accepts the parts that
//! differ: `:is()` would forgive an error that drops the whole list today.
//!
//! The aggressive preset also looks for selectors that start alike, but can share only their end:
//! `.a .b .c i,.a .d .e i` becomes `:is(.a .b .c,.a .d .e) i`.

use std::ops::Range;

use smallvec::SmallVec;

use super::selector_cuts::Cuts;
use crate::knowledge::Feature;
use crate::model::{
    Placed, PrintedSelector, Rule, Selector, SelectorId, SelectorScope, Selectors, SpanKind,
    Stylesheet, Table, common_prefix,
};
use crate::options::Preset;
use crate::passes::parallel::{FEWEST_FOR_THREADS, map_indexes};
use crate::passes::{Context, Pass};

/// How many of the selectors after it a selector is compared with.
const WINDOW: usize = 24;
/// How many of those suggest a frame.
const MOST_FRAMES: usize = 6;
const WRAPPER_LENGTH: usize = ":is()".len();
/// A shorter end does not repay its `:is()` after compression.
const LEAST_SAVING_OF_ENDS: usize = 12;

/// What the selectors of one fold share.
#[derive(Clone, Copy, PartialEq)]
enum Sides {
    Both,
    End,
}

pub(crate) fn can_fold(context: &Context) -> bool {
    context.allows(Pass::FoldSelectors)
        && !context.has_namespaces
        && context.targets().support(Feature::IsSelector)
}

pub(crate) fn fold_selectors(sheet: &mut Stylesheet, context: &Context) {
    if !can_fold(context) {
        return;
    }
    let mut lists = Vec::new();
    gather_lists(&mut sheet.rules, &mut lists);
    let count: usize = lists.iter().map(|list| list.len()).sum();
    let folds_ends = context.options.preset == Preset::Aggressive;
    let folded = map_indexes(lists.len(), count >= FEWEST_FOR_THREADS, |at| {
        fold_list(lists[at], &sheet.selectors, folds_ends)
    });
    for (list, members) in lists.into_iter().zip(folded).filter(|(_, members)| !members.is_empty())
    {
        let mut place = |member: Member| match member.folded {
            Some(folded) => Placed { id: sheet.selectors.intern(*folded), ..member.placed },
            None => member.placed,
        };
        *list = members.into_iter().map(&mut place).collect();
    }
}

fn gather_lists<'a>(rules: &'a mut [Rule], lists: &mut Vec<&'a mut Selectors>) {
    for rule in rules {
        match rule {
            Rule::Style(rule) => {
                lists.extend((rule.selectors.len() > 1).then_some(&mut rule.selectors));
                gather_lists(&mut rule.nested, lists);
            }
            rule => gather_lists(rule.children_mut().map_or(&mut [], |body| body), lists),
        }
    }
}

/// A selector of a list, or the first of those that folded into a new one.
#[derive(Clone)]
struct Member {
    placed: Placed<SelectorId>,
    folded: Option<Box<Selector>>,
}

/// The new list, or nothing if nothing folds.
fn fold_list(list: &Selectors, table: &Table<Selector>, folds_ends: bool) -> Vec<Member> {
    let members: SmallVec<[Member; 8]> =
        list.iter().map(|&placed| Member { placed, folded: None }).collect();
    let fold_ends = |list: &[Member]| folds_ends.then(|| fold_once(list, table, Sides::End))?;
    let Some(mut members) = fold_once(&members, table, Sides::Both) else {
        return fold_ends(&members).unwrap_or_default();
    };
    // A fold can make way for another: `.a:is(b,c),.d:is(b,c)`.
    for _ in 0..2 {
        let Some(again) = fold_once(&members, table, Sides::Both) else { break };
        members = again;
    }
    fold_ends(&members).unwrap_or(members)
}

fn fold_once(list: &[Member], table: &Table<Selector>, sides: Sides) -> Option<Vec<Member>> {
    if list.len() < 2 {
        return None;
    }
    let mut rest: SmallVec<[Option<Cuts>; 8]> = (list.iter())
        .map(|member| Cuts::new(member.folded.as_deref().unwrap_or(&table[member.placed.id])))
        .map(|cuts| (cuts.cuts.count_ones() > 2).then_some(cuts))
        .collect();
    let (mut folds, mut absorbed) =
        (Vec::new(), SmallVec::<[bool; 64]>::from_elem(false, list.len()));
    for index in 0..list.len() {
        let Some(first) = rest[index].take() else { continue };
        let others = &mut rest[index + 1..];
        let Some(frame) = best_frame(&first, others, sides) else { continue };
        let (own, inside) = (first.selector, first.inside(frame)?);
        let mut folded = PrintedSelector::default();
        folded.text.reserve(own.text.len() * 3);
        folded.copy(own, 0..inside.start);
        folded.push(SpanKind::PseudoClassFunction, ":is(");
        folded.copy(own, inside.clone());
        let (mut subject, mut misses) = (first.selector.subject, 0);
        for (other, is_absorbed) in others.iter_mut().zip(&mut absorbed[index + 1..]) {
            let peer = other.as_ref().filter(|other| first.is_peer_of(other));
            match peer.and_then(|peer| Some((peer.inside(frame)?, peer.selector))) {
                Some((member, peer)) => {
                    folded.push(SpanKind::Separator, ",");
                    folded.copy(peer, member);
                    subject = subject.or(peer.subject);
                    (*other, *is_absorbed, misses) = (None, true, 0);
                }
                None if misses == WINDOW => break,
                None => misses += 1,
            }
        }
        folded.push(SpanKind::Close, ")");
        folded.copy(own, inside.end..own.text.len());
        let (text, outline) = (folded.text.into(), folded.outline);
        folds.push((index, Box::new(Selector { text, outline, subject, ..*own })));
    }
    let mut folds = Some(folds).filter(|folds| !folds.is_empty())?.into_iter().peekable();
    let kept = list.iter().enumerate().filter(|&(index, _)| !absorbed[index]);
    let member_at = |(index, member): (usize, &Member)| match folds.next_if(|fold| fold.0 == index)
    {
        Some((_, folded)) => Member { placed: member.placed, folded: Some(folded) },
        None => member.clone(),
    };
    Some(kept.map(member_at).collect())
}

/// The text on both sides of the place where selectors differ.
#[derive(Clone, Copy, PartialEq)]
struct Frame<'a> {
    before: &'a str,
    after: &'a str,
}

/// The frame around `first` that saves most among the next few selectors, if it saves enough.
fn best_frame<'a>(
    first: &Cuts<'a>,
    others: &[Option<Cuts<'a>>],
    sides: Sides,
) -> Option<Frame<'a>> {
    let peers = || others.iter().take(WINDOW).flatten().filter(|other| first.is_peer_of(other));
    let mut frames: SmallVec<[Frame; MOST_FRAMES]> = SmallVec::new();
    for frame in peers().filter_map(|peer| first.shared_frame(peer, sides)).take(MOST_FRAMES) {
        if !frames.contains(&frame) {
            frames.push(frame);
        }
    }
    let saving = |frame: Frame| {
        peers().filter(|peer| peer.inside(frame).is_some()).count()
            * (frame.before.len() + frame.after.len())
    };
    let best = frames
        .into_iter()
        .rev()
        .map(|frame| (saving(frame), frame))
        .max_by_key(|&(saving, _)| saving);
    let least = if sides == Sides::End { LEAST_SAVING_OF_ENDS } else { WRAPPER_LENGTH + 1 };
    best.filter(|&(saving, _)| saving >= least).map(|(_, frame)| frame)
}

impl<'a> Cuts<'a> {
    fn is_peer_of(&self, other: &Cuts) -> bool {
        let rank = |selector: &Selector| {
            (selector.specificity, selector.acceptance, selector.parent_references)
        };
        rank(self.selector) == rank(other.selector)
    }

    /// The widest frame around what differs between the two.
    fn shared_frame(&self, other: &Cuts, sides: Sides) -> Option<Frame<'a>> {
        let (own, theirs) = (self.selector.text.as_str(), other.selector.text.as_str());
        let shortest = own.len().min(theirs.len());
        let same_start = match sides {
            Sides::Both => common_prefix(own.as_bytes(), theirs.as_bytes()).min(shortest - 1),
            Sides::End => 0,
        };
        let start = (self.cuts & other.cuts & ((2 << same_start) - 1)).checked_ilog2()? as usize;
        let same_end =
            own.bytes().rev().zip(theirs.bytes().rev()).take_while(|(a, b)| a == b).count();
        // With the ends of both at the highest bit, a cut's leading zeros are the length after it.
        let at_end = |cuts: &Cuts, text: &str| cuts.cuts << (u128::BITS as usize - 1 - text.len());
        let in_reach = !(u128::MAX >> 1 >> same_end.min(shortest - start - 1));
        let ends = at_end(self, own) & at_end(other, theirs) & in_reach;
        let widest_first = std::iter::successors(Some(ends), |ends| {
            Some(ends & (ends - 1)).filter(|&rest| rest != 0)
        });
        let lengths = widest_first.map(|ends| (u128::BITS - 1 - ends.trailing_zeros()) as usize);
        lengths
            .take(2)
            .filter(|length| start + length > 0)
            .map(|length| Frame { before: &own[..start], after: &own[own.len() - length..] })
            .find(|&frame| self.inside(frame).is_some() && other.inside(frame).is_some())
    }

    /// What stands inside the frame, if it means the same inside `:is()`.
    fn inside(&self, frame: Frame) -> Option<Range<usize>> {
        let member = self.selector.text.strip_prefix(frame.before)?.strip_suffix(frame.after)?;
        let (start, end) = (frame.before.len(), frame.before.len() + member.len());
        let span = (1_u128 << end) - (1 << start);
        let is_combinator = |at: usize| self.combinators >> at & 1 == 1;
        // In `a :is(b c)`, the `b` need not be inside the `a`. A nested selector has its parent before it.
        let may_be_complex = start == 0 && self.selector.scope == SelectorScope::TopLevel;
        let is_sound = !member.is_empty()
            && (self.cuts >> start) & (self.cuts >> end) & 1 == 1
            && end <= self.element_end
            && !(start == 0 && self.first_kind() == Some(SpanKind::Parent))
            && (self.combinators & span == 0 || (may_be_complex && !is_combinator(end - 1)))
            && (self.selector.acceptance == 0 || self.conditions & span == 0);
        is_sound.then_some(start..end)
    }
}

#[cfg(test)]
mod tests {
    use super::Preset;
    use crate::passes::testing::{
        assert_minifies, assert_minifies_with, assert_unchanged, options,
    };

    #[track_caller]
    fn assert_folds(list: &str, expected: &str) {
        let lengthen = |list: &str| format!("{}{{top:0}}", list.replace('N', &"n".repeat(50)));
        assert_minifies(&lengthen(list), &lengthen(expected));
    }

    #[test]
    fn folds_the_place_that_differs() {
        assert_folds(".N a,.N b", ".N :is(a,b)");
        assert_folds(".N:hover:before,i,.N:focus:before", ".N:is(:hover,:focus):before,i");
        assert_folds("a b>.N,c+d>.N", ":is(a b,c+d)>.N");
    }

    #[test]
    fn folds_ends_alone_under_the_aggressive_preset() {
        let css = ".a .b .c .long-name:hover,.a .d .e .long-name:hover{top:0}";
        let unsearched =
            options(|it| (it.preset, it.disable) = (Preset::Aggressive, vec!["search".into()]));
        assert_minifies_with(&unsearched, css, ":is(.a .b .c,.a .d .e) .long-name:hover{top:0}");
        assert_unchanged(css);
        let nested = format!("p{{{css}}}");
        assert_minifies_with(&unsearched, &nested, &nested);
    }

    #[test]
    fn keeps_specificity_matching_and_errors() {
        for list in [
            ".N a,.N .b",
            ".N a b,.N c d",
            ".N:before,.N:after",
            ".N :focus-visible,.N :hover",
            ".Na,.Nb",
        ] {
            assert_folds(list, list);
        }
    }
}

//! Orders declarations and selectors so that the same ones stand side by side in every rule.
//!
//! A compressor pays once for `top:0;left:0` if it has seen the pair, and twice for `left:0;top:0`.
//! Each list in turn takes the order whose neighbours are most often neighbours elsewhere. That only
//! counts pairs, so it takes a small part of the time that the annealing needs to get as far.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::cascade::{acceptance_of_list, may_swap};
use crate::model::{
    Declaration, DeclarationId, Placed, Rule, Selector, SelectorId, Stylesheet, name_hash, walk_mut,
};

const SWEEPS: usize = 3;
/// A longer list is ordered in parts of this length.
const LONGEST_PART: usize = 40;
/// For two members that are neighbours already, whose text may be related in ways that pairs miss.
const GAIN_OF_STAYING: i32 = 24;

/// Hashes of a member's text, and of how it starts and ends.
#[derive(Clone, Copy)]
struct Member {
    whole: u64,
    start: u64,
    end: u64,
}

impl Member {
    fn new(text: &str, start: usize, end: usize) -> Member {
        let hash = |part: Option<&str>| name_hash(part.unwrap_or_default());
        Member {
            whole: name_hash(text),
            start: hash(text.get(..start)),
            end: hash(text.get(end..)),
        }
    }

    fn of_declaration(declaration: &Declaration) -> Member {
        Member::new(&declaration.text, declaration.colon as usize, declaration.colon as usize)
    }

    fn of_selector(selector: &Selector) -> Member {
        let starts = || selector.outline.starts().map(|(_, start)| start);
        let first_end = starts().nth(1).unwrap_or(selector.text.len());
        Member::new(&selector.text, first_end, starts().last().unwrap_or(0))
    }

    fn brace(text: &str) -> Member {
        Member::new(text, 1, 0)
    }

    /// What the compressor may have seen of this member before `next`, and what each is worth.
    fn pairs(self, next: Member) -> [(u64, i32); 5] {
        let pair = |kind: u64, a: u64, b: u64| (a.rotate_left(23) ^ b).wrapping_add(kind);
        [
            (pair(0, self.whole, next.whole), 10),
            (pair(1, self.whole, next.start), 5),
            (pair(2, self.start, next.start), 3),
            (pair(3, self.end, next.start), 4),
            (pair(4, self.end, next.whole), 4),
        ]
    }
}

#[derive(Clone, Copy, Default)]
struct Uses {
    count: u32,
    /// The number of the last rule that was visited with it.
    last_rule: u32,
}

#[derive(Default)]
struct Pairs {
    uses: FxHashMap<u64, Uses>,
    rule: u32,
    /// The first sweep changes nothing.
    only_counts: bool,
}

pub(crate) fn align(sheet: &mut Stylesheet) {
    let Stylesheet { rules, declarations, selectors } = sheet;
    let of_declarations: Vec<_> =
        declarations.entries().iter().map(Member::of_declaration).collect();
    let of_selectors: Vec<_> = selectors.entries().iter().map(Member::of_selector).collect();
    let [open, close] = ["{", "}"].map(Member::brace);
    let mut pairs = Pairs::default();
    for sweep in 0..=SWEEPS {
        pairs.only_counts = sweep == 0;
        walk_mut(rules, &mut |rule| {
            pairs.rule += 1;
            if let Rule::Style(rule) = rule {
                let is_free = acceptance_of_list(&rule.selectors, selectors).is_some();
                let member = |id: SelectorId| of_selectors[id.0 as usize];
                pairs.order(&mut rule.selectors, [close, open], member, |_, _| is_free);
            }
            if let Some(block) = rule.declarations_mut() {
                let member = |id: DeclarationId| of_declarations[id.0 as usize];
                pairs.order(block, [open, close], member, |a, b| may_swap(a, b, declarations));
            }
        });
    }
}

impl Pairs {
    fn order<Id: Copy>(
        &mut self,
        list: &mut [Placed<Id>],
        [before, after]: [Member; 2],
        member: impl Fn(Id) -> Member,
        may_swap: impl Fn(Id, Id) -> bool,
    ) {
        for start in (0..list.len()).step_by(LONGEST_PART) {
            let end = list.len().min(start + LONGEST_PART);
            let first = start.checked_sub(1).map_or(before, |at| member(list[at].id));
            let last = list.get(end).map_or(after, |it| member(it.id));
            let members_of = |part: &[Placed<Id>]| -> SmallVec<[Member; 16]> {
                let inside = part.iter().map(|it| member(it.id));
                [first].into_iter().chain(inside).chain([last]).collect()
            };
            let part = &mut list[start..end];
            if !self.only_counts {
                let members = members_of(part);
                self.count(&members, -1);
                if part.len() > 1 {
                    improve(part, &self.gains(&members), &may_swap);
                }
            }
            self.count(&members_of(part), 1);
        }
    }

    fn count(&mut self, members: &[Member], change: i32) {
        for (key, _) in members.windows(2).flat_map(|pair| pair[0].pairs(pair[1])) {
            let uses = self.uses.entry(key).or_default();
            uses.count = uses.count.saturating_add_signed(change);
            if change > 0 {
                uses.last_rule = self.rule;
            }
        }
    }

    /// For each member, the gain of each other one after it.
    fn gains(&self, members: &[Member]) -> Vec<Vec<i32>> {
        let gain_of_pair = |(key, weight): (u64, i32)| match self.uses.get(&key) {
            Some(uses) if uses.count > 0 => {
                let distance = (self.rule - uses.last_rule + 1).ilog2().min(10) as i32;
                weight * (24 - distance + 2 * uses.count.ilog2() as i32)
            }
            _ => 0,
        };
        let gain = |from: usize, to: usize| {
            let sum: i32 = members[from].pairs(members[to]).into_iter().map(gain_of_pair).sum();
            // What stands beyond a brace is seldom the same.
            let is_at_brace = from == 0 || to + 1 == members.len();
            sum / (1 + i32::from(is_at_brace)) + if to == from + 1 { GAIN_OF_STAYING } else { 0 }
        };
        (0..members.len())
            .map(|from| (0..members.len()).map(|to| gain(from, to)).collect())
            .collect()
    }
}

/// Swaps the two neighbouring stretches of `list` that gain most, while any do.
fn improve<Id: Copy>(
    list: &mut [Placed<Id>],
    gains: &[Vec<i32>],
    may_swap: impl Fn(Id, Id) -> bool,
) {
    // As in `gains`, the first and the last stand for what is around the list.
    let mut order: SmallVec<[usize; 16]> = (0..gains.len()).collect();
    let mut rivals: SmallVec<[u64; 16]> = SmallVec::from_elem(0, gains.len());
    for (index, a) in list.iter().enumerate() {
        let others = list.iter().enumerate().filter(|(_, b)| !may_swap(a.id, b.id));
        rivals[index + 1] = others.map(|(other, _)| 2 << other).sum();
    }
    for _ in 0..list.len() {
        let gain = |from: usize, to: usize| gains[order[from]][order[to]];
        let mut best = (0, [0; 3]);
        for start in 1..list.len() {
            let mut blocked = 0;
            for middle in start + 1..=list.len() {
                blocked |= rivals[order[middle - 1]];
                let opened =
                    gain(start - 1, middle) - gain(start - 1, start) - gain(middle - 1, middle);
                for last in (middle..=list.len()).take_while(|&at| blocked >> order[at] & 1 == 0) {
                    let closed =
                        gain(last, start) + gain(middle - 1, last + 1) - gain(last, last + 1);
                    if opened + closed > best.0 {
                        best = (opened + closed, [start, middle, last]);
                    }
                }
            }
        }
        let (1.., [start, middle, last]) = best else { return };
        order[start..=last].rotate_left(middle - start);
        list[start - 1..last].rotate_left(middle - start);
    }
}

#[cfg(test)]
mod tests {
    use crate::options::Options;
    use crate::pipeline::{Job, load};
    use crate::syntax::{Layout, print_rules};

    fn aligned(css: &str) -> String {
        let (options, mut text) = (Options::default(), String::new());
        let mut sheet = load(css, &options, Job::default()).unwrap().sheet;
        super::align(&mut sheet);
        print_rules(&sheet.rules, &sheet, Layout::default(), &mut text, None);
        text
    }

    #[test]
    fn follows_the_pairs_of_other_rules() {
        assert_eq!(
            aligned("b,a{left:0;color:red;top:0}a,b,i{top:0;left:0}a,b,p{top:0;left:0;color:red}"),
            "a,b{top:0;left:0;color:red}a,b,i{top:0;left:0}a,b,p{top:0;left:0;color:red}",
        );
    }

    #[test]
    fn keeps_the_order_of_what_competes_or_is_unknown() {
        for (odd, usual) in [
            ("a{top:0;inset-block-start:1px}", "a{inset-block-start:1px;top:0}"),
            ("a{top:0;future:1}", "a{future:1;top:0}"),
            ("a,:unknown{top:0}", ":unknown,a{top:0}"),
            ("@future{a,b{top:0;left:0}}", "a{left:0;top:0}b,a{left:0;top:0}"),
        ] {
            let css = format!("{odd}{}", usual.repeat(3));
            assert!(aligned(&css).starts_with(odd), "{odd}");
        }
    }
}

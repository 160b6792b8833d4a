//! Finds the writes that have no like in the other stylesheet, and the pairs whose winner changed.
//!
//! A write's *cover* in a stylesheet is the last write there to the same target and slot that applies
//! wherever it does. Only a write that is its own cover can win. Suppose that `x` wins on some element
//! before, and `y` after. Both have a cover with their value in the other stylesheet, or that is
//! reported. So they tie in rank, the cover of `y` comes before `x`, and that of `x` before `y`.
//! Each such pair is reported too, unless the two give the same value, can never meet, or cannot both win.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::layers::{self, Siblings};
use super::names::{Conditions, Name};
use super::settings::Role;
use super::writes::{Shared, Side, Write};
use crate::cascade::{may_meet, may_overlap};
use crate::model::{Footprint, hash_of};

/// Past this many changes of order, each write is listed with one rival only.
const MOST_RIVALS_LISTED: usize = 10_000;
/// After looking at this many pairs that changed places, the rest are taken to compete.
const MOST_PAIRS: usize = 100_000_000;
/// The chain of the writes that may compete with those of any other, and a chain of all writes.
const UNSORTED: u64 = 0;
const EVERY: u64 = 1;

#[derive(Default)]
pub(super) struct Findings {
    /// For each stylesheet, the writes that can win and have no like in the other.
    pub unmatched: [Vec<Write>; 2],
    pub swaps: Vec<Swap>,
    pub layers: Vec<Siblings>,
}

/// Two writes that changed places, each as it stands in the two stylesheets.
pub(super) struct Swap {
    pub winner_before: [Write; 2],
    pub winner_after: [Write; 2],
    pub is_proven: bool,
}

pub(super) fn compare(sides: &[Side; 2], shared: &Shared) -> Findings {
    let implied = shared.sets.implied();
    let covers = sides.each_ref().map(|side| Covers::new(&side.writes, shared, &implied));
    let mut findings = Findings::default();
    let mut matched = [Vec::new(), Vec::new()];
    for (side, (own, other)) in
        [(&covers[0], &covers[1]), (&covers[1], &covers[0])].iter().enumerate()
    {
        for (index, write) in own.writes.iter().enumerate() {
            if !own.can_win(index) {
                continue;
            }
            let setting = shared.setting(write);
            let cover = other.find(write, setting.important).map(|index| &other.writes[index]);
            match cover.filter(|cover| shared.setting(cover).value == setting.value) {
                Some(cover) if side == 0 => matched[0].push([write, cover]),
                Some(cover) => matched[1].push([cover, write]),
                None => findings.unmatched[side].push(*write),
            }
        }
    }
    findings.swaps = swaps(matched, &covers, shared);
    findings.layers = layers::differing([&sides[0].layers, &sides[1].layers], |conditions| {
        &implied[conditions.index()]
    });
    findings
}

struct Covers<'a> {
    writes: &'a [Write],
    shared: &'a Shared<'a>,
    implied: &'a [SmallVec<[Conditions; 4]>],
    /// By target, slot and conditions: one more than the index of the last normal and important write.
    last: FxHashMap<(u32, Name, Conditions), [u32; 2]>,
}

impl<'a> Covers<'a> {
    fn new(
        writes: &'a [Write],
        shared: &'a Shared<'a>,
        implied: &'a [SmallVec<[Conditions; 4]>],
    ) -> Self {
        let mut last = FxHashMap::with_capacity_and_hasher(writes.len(), Default::default());
        for (number, write) in (1..).zip(writes) {
            let setting = shared.setting(write);
            let key = (write.target, setting.slot, write.conditions);
            last.entry(key).or_insert([0; 2])[usize::from(setting.important)] = number;
        }
        Covers { writes, shared, implied, last }
    }

    fn numbers(&self, write: &Write) -> [u32; 2] {
        let slot = self.shared.setting(write).slot;
        (self.implied[write.conditions.index()].iter())
            .filter_map(|&conditions| self.last.get(&(write.target, slot, conditions)))
            .fold([0; 2], |[a, b], &[x, y]| [a.max(x), b.max(y)])
    }

    /// The index of the cover with that importance.
    fn find(&self, write: &Write, important: bool) -> Option<usize> {
        (self.numbers(write)[usize::from(important)] as usize).checked_sub(1)
    }

    /// Whether `write` is followed, for its own target, by a write to the slot of `rival` that applies
    /// wherever both do. In `.a{-webkit-order:1;order:1}`, the first never beats the `order` of `.b`.
    fn is_shadowed(&self, write: &Write, rival: &Write) -> bool {
        let (own, other) = (self.shared.setting(write), self.shared.setting(rival));
        let implied = self.implied[write.conditions.index()].iter().copied();
        let with_rival = |it| self.shared.sets.known_union(it, other.conditions);
        let is_later = |conditions| {
            let numbers = self.last.get(&(write.target, other.slot, conditions));
            let number = numbers.map_or(0, |it| it[usize::from(own.important)]) as usize;
            number > 0 && self.writes[number - 1].position > write.position
        };
        (own.role, other.role) == (Role::Longhand, Role::Longhand)
            && implied.clone().chain(implied.filter_map(with_rival)).any(is_later)
    }

    fn can_win(&self, index: usize) -> bool {
        let (write, number) = (&self.writes[index], index as u32 + 1);
        let [normal, important] = self.numbers(write);
        if self.shared.setting(write).important {
            important == number
        } else {
            normal == number && important == 0
        }
    }
}

/// Each entry of `matched` holds a write of that stylesheet and its cover in the other, before and after.
fn swaps(
    [before, mut after]: [Vec<[&Write; 2]>; 2],
    covers: &[Covers; 2],
    shared: &Shared,
) -> Vec<Swap> {
    after.sort_by_key(|pair| pair[0].position);
    let needs_every = before.iter().any(|pair| chain_of(pair[0], shared) == UNSORTED);
    // What came earlier than the write at hand, by its chain and its position afterwards.
    let mut earlier: FxHashMap<u64, BTreeSet<(u32, usize)>> = FxHashMap::default();
    let mut waiting = after.iter().enumerate().peekable();
    let (mut swaps, mut pairs) = (Vec::new(), 0);
    for own in before {
        while let Some((index, other)) = waiting.next_if(|it| it.1[0].position < own[0].position) {
            for chain in
                [chain_of(other[1], shared)].into_iter().chain(needs_every.then_some(EVERY))
            {
                earlier.entry(chain).or_default().insert((other[1].position, index));
            }
        }
        let chains = match chain_of(own[0], shared) {
            UNSORTED => [Some(EVERY), None],
            chain => [Some(chain), Some(UNSORTED)],
        };
        let now_later = (chains.into_iter().flatten())
            .filter_map(|chain| earlier.get(&chain))
            .flat_map(|chain| chain.range((own[1].position + 1, 0)..));
        for &(_, index) in now_later {
            pairs += 1;
            let (other, is_proven) = (after[index], pairs <= MOST_PAIRS);
            let is_harmless = || {
                !compete(own[0], other[1], shared)
                    || covers[0].is_shadowed(own[0], other[1])
                    || covers[1].is_shadowed(other[1], own[0])
            };
            if is_proven && is_harmless() {
                continue;
            }
            let [winner_before, winner_after] = [own, other].map(|pair| pair.map(|it| *it));
            swaps.push(Swap { winner_before, winner_after, is_proven });
            if !is_proven {
                return swaps;
            }
            if swaps.len() > MOST_RIVALS_LISTED {
                break;
            }
        }
    }
    swaps
}

/// Writes of different chains never compete. Unlike ones may share a chain by chance.
fn chain_of(write: &Write, shared: &Shared) -> u64 {
    let (setting, target) = (shared.setting(write), shared.target(write));
    let family = setting.footprint.family;
    let hash = match setting.role {
        Role::Definition => hash_of(family),
        Role::Longhand if family == Footprint::EVERYTHING.family => return UNSORTED,
        Role::Longhand if target.animation.is_some() => hash_of((family, write.target)),
        Role::Longhand if target.specificity.is_some() => {
            hash_of((family, setting.important, target.layer, target.specificity))
        }
        _ => return UNSORTED,
    };
    hash | 2
}

/// Whether the order of the two may decide what some element gets.
fn compete(first: &Write, second: &Write, shared: &Shared) -> bool {
    let (a, b) = (shared.setting(first), shared.setting(second));
    let (of_a, of_b) = (shared.target(first), shared.target(second));
    let may_both_apply = || {
        let [a, b] = [first, second].map(|it| shared.places[it.place as usize].reach.as_ref());
        a.zip(b).is_none_or(|(a, b)| a.may_tie(b))
    };
    match (a.role, b.role) {
        _ if (a.slot, a.value, a.important) == (b.slot, b.value, b.important) => false,
        (Role::Barrier, _) | (_, Role::Barrier) => true,
        _ if !may_overlap(a.footprint, b.footprint) => false,
        (Role::Definition, Role::Definition) => true,
        (Role::Definition, _) | (_, Role::Definition) => false,
        _ if a.origin == b.origin => false,
        (Role::Longhand, Role::Longhand) if a.important != b.important => false,
        _ if of_a.animation.is_some() || of_b.animation.is_some() => first.target == second.target,
        _ => {
            of_a.layer == of_b.layer
                && of_a.specificity.zip(of_b.specificity).is_none_or(|(a, b)| a == b)
                && may_meet(of_a.subject, of_b.subject)
                && may_both_apply()
        }
    }
}

//! Estimates what an edit does to the size after gzip or brotli.
//!
//! Each item is parsed into literals and matches, as the compressor would parse it, and priced in
//! sixteenths of a bit. An edit reparses only the new items, their neighbours, and the items that
//! copied from those it removes.

use smallvec::SmallVec;

use super::CostModel;
use super::arrangement::{Arrangement, Edit, ItemId, NONE};
use super::match_finder::{MatchFinder, Spot, extend, is_anchor, lookahead, step};
use super::random::Random;
use crate::options::Measure;

const BIT: i32 = 16;
/// An edit that reaches more items than this is not worth pricing.
const MOST_REPARSED: usize = 60;
/// Brotli has short codes for distances up to this far from the last two.
const NEAR_DISTANCES: usize = 3;
/// About the length of a rule with four declarations.
const USUAL_LENGTH: usize = 140;

/// What a compressor pays, in sixteenths of a bit. These values gave the smallest real output.
#[derive(Clone, Copy)]
struct Prices {
    literal: i32,
    /// A match, before its length and its distance.
    copy: i32,
    /// A match at the distance of the last one, if the format has a short code for that.
    repeat: Option<i32>,
    /// What one more byte of a match is worth when choosing between matches.
    greed: i32,
    window: u32,
}

#[derive(Clone, Default)]
struct Parse {
    cost: i32,
    /// Where the last match would go on, and whether it reached the end of the item.
    tail: Option<(Spot, bool)>,
    sources: SmallVec<[u32; 8]>,
    /// Where its first few matches end.
    first_marks: SmallVec<[Mark; 3]>,
    /// Where the last match that does not reach the end ends, here and in its source.
    last_mark: Option<(Mark, Spot)>,
}

/// A place between two steps of a parse, and the cost up to it.
#[derive(Clone, Copy)]
struct Mark {
    at: u32,
    cost: i32,
}

/// How much of an item is parsed anew. A new neighbour seldom changes more than the side it is on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extent {
    Start,
    End,
    Whole,
}

type Queue = SmallVec<[(ItemId, Extent); 32]>;

/// The last two distances of a parse.
#[derive(Clone, Copy)]
struct Recent {
    /// Where the last match would go on.
    aligned: Option<Spot>,
    /// Where the one before would have gone on, and from which place of the item.
    older: Option<(Spot, usize)>,
}

struct Copy {
    source: Spot,
    end: Spot,
    length: usize,
    cost: i32,
    score: i32,
}

pub(super) struct CompressedCost {
    prices: Prices,
    finder: MatchFinder,
    parses: Vec<Parse>,
    /// For each item, those that have copied from it.
    dependents: Vec<Vec<u32>>,
    /// The items reparsed for the edit being tried, with the parses that they had before.
    replaced: Vec<(ItemId, Parse)>,
    work: usize,
}

impl CompressedCost {
    pub fn new(state: &Arrangement, measure: Measure) -> Self {
        let prices = match measure {
            Measure::Gzip => {
                Prices { literal: 84, copy: 7 * BIT, repeat: None, greed: 16 * BIT, window: 32_500 }
            }
            _ => Prices {
                literal: 80,
                copy: 9 * BIT,
                repeat: Some(5 * BIT),
                greed: 8 * BIT,
                window: 4 << 20,
            },
        };
        let finder = MatchFinder::new(state);
        let mut model = CompressedCost {
            prices,
            finder,
            parses: Vec::new(),
            dependents: Vec::new(),
            replaced: Vec::new(),
            work: 0,
        };
        model.refresh(state);
        model
    }

    fn parse(&mut self, id: ItemId, extent: Extent, state: &Arrangement) -> Parse {
        let (text, old) = (state.text_of(id), &self.parses[id]);
        let mut parse = Parse::default();
        let before = self.parses.get(state.slots[id].previous).and_then(|before| before.tail);
        let before = before.filter(|(spot, _)| state.slots[spot.item as usize].is_alive);
        let (mut at, mut literals, mut aligned) = (0, 0, before.map(|(spot, _)| spot));
        if let (Extent::End, Some((mark, end))) = (extent, old.last_mark) {
            (at, aligned, parse.cost) = (mark.at as usize, Some(end), mark.cost);
        } else if let Some((source, true)) = before {
            let (length, end) = extend(text, source, state);
            parse.sources.extend([source.item, end.item]);
            (at, aligned, parse.cost) = (length, Some(end), length as i32 / 2);
        }
        let offset = self.finder.offset_of(id, state);
        let mut older = None;
        while at < text.len() {
            if let Some(end) = aligned.filter(|_| literals == 0 && at > 0) {
                let mark = Mark { at: at as u32, cost: parse.cost };
                if extent == Extent::Start
                    && let Some(same) = old.first_marks.iter().find(|old| old.at == mark.at)
                {
                    return Parse {
                        cost: old.cost + mark.cost - same.cost,
                        tail: old.tail,
                        ..parse
                    };
                }
                parse.last_mark = Some((mark, end));
                if parse.first_marks.len() < parse.first_marks.inline_size() {
                    parse.first_marks.push(mark);
                }
            }
            self.work += 1;
            match self.best_copy(id, at, literals, offset, Recent { aligned, older }, state) {
                Some(copy) => {
                    if Some(copy.source) != aligned {
                        older = aligned.map(|spot| (spot, at));
                    }
                    parse.cost += copy.cost;
                    if parse.sources.last() != Some(&copy.source.item) {
                        parse.sources.push(copy.source.item);
                    }
                    parse
                        .sources
                        .extend(Some(copy.end.item).filter(|&end| end != copy.source.item));
                    (at, literals, aligned) = (at + copy.length, 0, Some(copy.end));
                }
                None => {
                    parse.cost += self.prices.literal;
                    (at, literals, aligned) =
                        (at + 1, literals + 1, aligned.and_then(|spot| step(spot, state)));
                }
            }
        }
        parse.tail = aligned
            .filter(|_| literals == 0 || self.prices.repeat.is_some())
            .map(|spot| (spot, literals == 0));
        parse.sources.extend(parse.tail.map(|(spot, _)| spot.item));
        parse.sources.dedup();
        parse
    }

    /// The best match at `at`, if it is cheaper than literals. It may take back some of the `literals` before.
    fn best_copy(
        &self,
        id: ItemId,
        at: usize,
        literals: usize,
        offset: u32,
        Recent { aligned, older }: Recent,
        state: &Arrangement,
    ) -> Option<Copy> {
        let (text, prices) = (state.text_of(id), self.prices);
        let mut best: Option<Copy> = None;
        let mut consider = |source: Spot, short_code: Option<i32>| {
            let (length, end) = extend(&text[at..], source, state);
            if length < if short_code.is_some() { 2 } else { 3 } {
                return 0;
            }
            let distance = (offset + at as u32)
                .saturating_sub(self.finder.offset_of(source.item as usize, state) + source.at);
            if distance == 0 || distance > prices.window {
                return 0;
            }
            let earlier = state.text_of(source.item as usize)[..source.at as usize].iter().rev();
            let taken_back = text[at - literals..at]
                .iter()
                .rev()
                .zip(earlier)
                .take_while(|(a, b)| a == b)
                .count();
            let reach =
                length + if at + length == text.len() { lookahead(id, end, state) } else { 0 };
            let head = short_code.unwrap_or(prices.copy + log2(distance));
            let cost =
                head + log2((length + taken_back) as u32) - taken_back as i32 * prices.literal;
            let score = reach as i32 * prices.greed - cost;
            if cost < (reach as i32) * prices.literal
                && best.as_ref().is_none_or(|best| score > best.score)
            {
                best = Some(Copy { source, end, length, cost, score });
            }
            length
        };
        if let Some(source) = aligned.filter(|_| literals > 0 && prices.repeat.is_some()) {
            consider(source, prices.repeat);
        }
        if let (Some(repeat), Some(start)) = (prices.repeat, text[at..].first_chunk::<4>()) {
            for (spot, since) in [older, aligned.map(|spot| (spot, at))].into_iter().flatten() {
                let source = state.text_of(spot.item as usize);
                let exact = spot.at as usize + at - since;
                for near in exact.saturating_sub(NEAR_DISTANCES)..=exact + NEAR_DISTANCES {
                    if source.get(near..).and_then(<[u8]>::first_chunk) == Some(start) {
                        let price = repeat + if near == exact { BIT } else { 3 * BIT };
                        consider(Spot { at: near as u32, ..spot }, Some(price));
                    }
                }
            }
        }
        if is_anchor(text, at) {
            self.finder.candidates(id, at, state, |source| consider(source, None));
        }
        best
    }

    /// Reparses the items in their order, and those after them whose first match changes. Gives the change in cost.
    fn reparse(&mut self, mut queue: Queue, of_next: Extent, state: &Arrangement) -> i32 {
        queue.retain(|&mut (id, _)| {
            id != NONE
                && state.slots[id].is_alive
                && !self.replaced.iter().any(|&(done, _)| done == id)
        });
        let mut queue: SmallVec<[_; 32]> = queue
            .into_iter()
            .map(|(id, extent)| (!self.finder.offset_of(id, state), id, extent))
            .collect();
        queue.sort_unstable();
        let mut change = 0;
        while let Some((_, id, mut extent)) = queue.pop() {
            while let Some(&(_, _, more)) = queue.last().filter(|again| again.1 == id) {
                extent = if more == extent { extent } else { Extent::Whole };
                queue.pop();
            }
            let parse = self.parse(id, extent, state);
            let next = state.slots[id].next;
            if parse.tail != self.parses[id].tail
                && next != NONE
                && self.replaced.len() < MOST_REPARSED
            {
                queue.push((0, next, of_next));
            }
            change += parse.cost - self.parses[id].cost;
            self.replaced.push((id, std::mem::replace(&mut self.parses[id], parse)));
        }
        change
    }

    fn note_sources(&mut self, id: ItemId) {
        for &source in &self.parses[id].sources {
            let dependents = &mut self.dependents[source as usize];
            if source as usize != id
                && !dependents.iter().rev().take(8).any(|&known| known as usize == id)
            {
                dependents.push(id as u32);
            }
        }
    }

    fn restore(&mut self) {
        for (id, parse) in self.replaced.drain(..).rev() {
            self.parses[id] = parse;
        }
    }

    /// The items around the edit being tried in `state`, and the part of each that it bears on most.
    fn near(&self, edit: &Edit, state: &Arrangement) -> Queue {
        let slots = &state.slots;
        let touched = edit.inserted.iter().map(|&(id, _)| id).chain(edit.removed.iter().copied());
        let around = |id: ItemId| {
            [
                (slots[id].previous, Extent::End),
                (id, Extent::Whole),
                (slots[id].next, Extent::Start),
            ]
        };
        let mut near: Queue = touched.flat_map(around).collect();
        // An item that moves ahead of its source becomes the source.
        let earliest =
            edit.inserted.iter().map(|&(_, after)| slots[after].offset).min().unwrap_or(u32::MAX);
        let sources = edit
            .removed
            .iter()
            .flat_map(|&id| &self.parses[id].sources)
            .map(|&source| source as usize);
        near.extend(
            sources
                .filter(|&source| slots[source].offset > earliest)
                .map(|source| (source, Extent::Whole)),
        );
        near
    }

    fn cost_of_removed(&self, edit: &Edit) -> i32 {
        edit.removed.iter().map(|&id| self.parses[id].cost).sum()
    }

    /// A quick and mostly hopeful guess at the change in cost, which rules out most edits.
    fn glance(&mut self, edit: &Edit, state: &Arrangement) -> i32 {
        self.finder.follow(edit, state);
        self.parses.resize(state.slots.len(), Parse::default());
        let change = self.reparse(self.near(edit, state), Extent::Start, state);
        self.restore();
        change - self.cost_of_removed(edit)
    }

    /// The change in cost, with the edit tried out in `state`. It stops early once that is above `limit`.
    fn price(&mut self, edit: &Edit, limit: i32, state: &Arrangement) -> i32 {
        let near = wholly(self.near(edit, state).into_iter().map(|(id, _)| id));
        let change = self.reparse(near, Extent::Whole, state) - self.cost_of_removed(edit);
        if change > limit {
            return change;
        }
        // Those that copied from a removed item, or across a seam that is gone.
        let seams = edit
            .inserted
            .iter()
            .filter_map(|&(_, after)| state.order.get(state.rank(after) + 1).copied());
        let changed = seams.chain(edit.removed.iter().copied());
        let far = wholly(changed.flat_map(|id| &self.dependents[id]).map(|&id| id as usize));
        if far.len() > MOST_REPARSED * 2 {
            i32::MAX
        } else {
            change + self.reparse(far, Extent::Whole, state)
        }
    }
}

fn wholly(ids: impl Iterator<Item = ItemId>) -> Queue {
    ids.map(|id| (id, Extent::Whole)).collect()
}

impl CostModel for CompressedCost {
    fn keep_if_below(&mut self, limit: i32, edit: &Edit, state: &mut Arrangement) -> bool {
        state.try_out(edit);
        let mut is_better =
            self.glance(edit, state) <= limit + 2 * BIT && self.price(edit, limit, state) <= limit;
        if is_better {
            // Parses go stale as the text around them changes. The edit must not take credit for that.
            let reparsed =
                self.replaced.iter().map(|&(id, _)| id).filter(|&id| id < state.first_new);
            let involved = wholly(reparsed.chain(edit.removed.iter().copied()));
            self.restore();
            state.take_back(edit);
            self.finder.follow(&Edit::default(), state);
            let was_stale = self.reparse(involved, Extent::Whole, state) != 0;
            std::mem::take(&mut self.replaced)
                .into_iter()
                .for_each(|(id, _)| self.note_sources(id));
            state.try_out(edit);
            self.finder.follow(edit, state);
            is_better = self.price(edit, if was_stale { limit } else { i32::MAX }, state) <= limit
                || !was_stale;
        }
        if !is_better {
            self.restore();
            state.take_back(edit);
            self.parses.truncate(state.first_new);
            return false;
        }
        edit.removed.iter().for_each(|&id| self.finder.remove(id, state));
        state.keep(edit);
        edit.inserted.iter().for_each(|&(id, _)| self.finder.add(id, state));
        self.work += edit.inserted.iter().map(|&(id, _)| state.text_of(id).len()).sum::<usize>()
            + state.order.len() / 64;
        self.dependents.resize(state.slots.len(), Vec::new());
        std::mem::take(&mut self.replaced).into_iter().for_each(|(id, _)| self.note_sources(id));
        true
    }

    fn refresh(&mut self, state: &Arrangement) {
        self.finder.follow(&Edit::default(), state);
        self.parses.resize(state.slots.len(), Parse::default());
        self.dependents.iter_mut().for_each(Vec::clear);
        self.dependents.resize(state.slots.len(), Vec::new());
        for &id in &state.order {
            self.parses[id] = self.parse(id, Extent::Whole, state);
            self.note_sources(id);
        }
    }

    fn relative(&self, id: ItemId, state: &Arrangement, random: &mut Random) -> Option<ItemId> {
        self.finder.sharer(id, state, random)
    }

    fn usual_length(&self) -> usize {
        USUAL_LENGTH
    }

    fn work(&self) -> usize {
        self.work
    }
}

/// The logarithm in sixteenths, with straight lines between powers of two.
fn log2(number: u32) -> i32 {
    let whole = number.max(1).ilog2();
    (whole * 16 + ((u64::from(number) << 4 >> whole) & 15) as u32) as i32
}

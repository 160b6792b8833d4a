//! Finds earlier text that an item repeats, in an order that is being edited.

use smallvec::SmallVec;

use super::arrangement::{Arrangement, Edit, ItemId, NONE};
use super::random::Random;
use crate::model::common_prefix;

/// The lengths of the keys that text is indexed by, longest first, and how many places are tried for each.
const KEYS: [(usize, usize); 4] = [(48, 4), (20, 6), (9, 6), (4, 4)];
const SHORTEST_KEY: usize = 4;
/// A match is followed this far into the next item, to choose between matches that reach the end.
const LOOKAHEAD: usize = 24;

/// A byte of an item's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spot {
    pub item: u32,
    pub at: u32,
}

pub(super) struct MatchFinder {
    /// The anchors of all items, by the hash of the text there and in the order of the output.
    buckets: Vec<Vec<Spot>>,
    /// The first bytes at each anchor of the items being tried, which the buckets lack.
    fresh_keys: Vec<u32>,
    fresh_spots: Vec<Spot>,
    /// Offsets after the first number are off by the second, while an edit is being tried.
    shifts: SmallVec<[(u32, i32); 16]>,
    /// The offset of each item being tried, and the offset in the kept order that it stands before.
    fresh_offsets: SmallVec<[(u32, u32); 8]>,
}

/// Matches are looked for only where a word or a punctuation mark starts, and then extended backwards.
pub(super) fn is_anchor(text: &[u8], at: usize) -> bool {
    at == 0 || !text[at].is_ascii_lowercase() || !text[at - 1].is_ascii_alphanumeric()
}

fn anchors(text: &[u8], key_length: usize) -> impl Iterator<Item = (usize, &[u8])> {
    text.windows(key_length).enumerate().filter(|&(at, _)| is_anchor(text, at))
}

fn word(bytes: &[u8]) -> u32 {
    bytes.first_chunk().map_or(0, |&chunk| u32::from_le_bytes(chunk))
}

impl MatchFinder {
    pub fn new(state: &Arrangement) -> Self {
        let size: usize = state.slots.iter().map(|slot| slot.length as usize).sum();
        let mut finder = MatchFinder {
            buckets: vec![Vec::new(); size.next_power_of_two()],
            fresh_keys: Vec::new(),
            fresh_spots: Vec::new(),
            shifts: SmallVec::new(),
            fresh_offsets: SmallVec::new(),
        };
        state.order.iter().for_each(|&id| finder.add(id, state));
        finder
    }

    fn bucket_of(&self, key: &[u8]) -> usize {
        let mix = |hash: u64, part: u32| {
            (hash.rotate_left(29) ^ u64::from(part)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let hash = key.chunks_exact(4).map(word).fold(u64::from(key[key.len() - 1]), mix);
        (hash >> 32) as usize & (self.buckets.len() - 1)
    }

    /// The index in `bucket` of the first spot at or after this offset of the kept order.
    fn position_in(bucket: &[Spot], offset: u32, state: &Arrangement) -> usize {
        bucket.partition_point(|spot| state.slots[spot.item as usize].offset + spot.at < offset)
    }

    /// Indexes an item of the kept order.
    pub fn add(&mut self, id: ItemId, state: &Arrangement) {
        for (at, key) in KEYS.into_iter().flat_map(|(length, _)| anchors(state.text_of(id), length))
        {
            let bucket = self.bucket_of(key);
            let position =
                Self::position_in(&self.buckets[bucket], state.slots[id].offset + at as u32, state);
            self.buckets[bucket].insert(position, Spot { item: id as u32, at: at as u32 });
        }
    }

    /// Forgets an item, while the offsets are still those of the order that holds it.
    pub fn remove(&mut self, id: ItemId, state: &Arrangement) {
        for (at, key) in KEYS.into_iter().flat_map(|(length, _)| anchors(state.text_of(id), length))
        {
            let bucket = self.bucket_of(key);
            let position =
                Self::position_in(&self.buckets[bucket], state.slots[id].offset + at as u32, state);
            self.buckets[bucket].remove(position);
        }
    }

    /// Takes in the edit that `state` is trying. The default edit stands for none.
    pub fn follow(&mut self, edit: &Edit, state: &Arrangement) {
        self.fresh_keys.clear();
        self.fresh_spots.clear();
        self.fresh_offsets.clear();
        let shift = |id: ItemId, after: ItemId, sign: i32| {
            (state.slots[after].offset, sign * state.slots[id].length as i32)
        };
        self.shifts = edit.removed.iter().map(|&id| shift(id, id, -1)).collect();
        self.shifts.extend(edit.inserted.iter().map(|&(id, after)| shift(id, after, 1)));
        for &(id, after) in &edit.inserted {
            let (mut before, mut between) = (state.slots[id].previous, 0);
            while before >= state.first_new {
                (before, between) =
                    (state.slots[before].previous, between + state.slots[before].length);
            }
            let offset = self.offset_of(before, state) + state.slots[before].length + between;
            self.fresh_offsets
                .push((offset, state.slots[after].offset + state.slots[after].length));
            for (at, key) in anchors(state.text_of(id), SHORTEST_KEY) {
                self.fresh_keys.push(word(key));
                self.fresh_spots.push(Spot { item: id as u32, at: at as u32 });
            }
        }
    }

    /// The item's offset in the order being tried.
    pub fn offset_of(&self, id: ItemId, state: &Arrangement) -> u32 {
        match id.checked_sub(state.first_new) {
            Some(fresh) => self.fresh_offsets[fresh].0,
            None => {
                let kept = state.slots[id].offset;
                kept.wrapping_add_signed(
                    self.shifts.iter().map(|&(after, by)| if kept > after { by } else { 0 }).sum(),
                )
            }
        }
    }

    /// Shows `consider` the places where the text at `at` may have stood before. It says if one was a match.
    pub fn candidates(
        &self,
        id: ItemId,
        at: usize,
        state: &Arrangement,
        mut consider: impl FnMut(Spot) -> usize,
    ) {
        let text = &state.text_of(id)[at..];
        if text.len() < SHORTEST_KEY {
            return;
        }
        let kept_offset = match id.checked_sub(state.first_new) {
            Some(fresh) => self.fresh_offsets[fresh].1,
            None => state.slots[id].offset + at as u32,
        };
        let first_bytes = word(text);
        if self.fresh_keys.contains(&first_bytes) {
            for (_, &spot) in self
                .fresh_keys
                .iter()
                .zip(&self.fresh_spots)
                .filter(|&(&key, _)| key == first_bytes)
            {
                consider(spot);
            }
        }
        for (length, tries) in KEYS.into_iter().filter(|&(length, _)| length <= text.len()) {
            let bucket = &self.buckets[self.bucket_of(&text[..length])];
            let earlier = bucket[..Self::position_in(bucket, kept_offset, state)].iter().rev();
            let alive = earlier.filter(|spot| state.slots[spot.item as usize].is_alive);
            if alive.take(tries).map(|&spot| consider(spot)).max() >= Some(length) {
                return;
            }
        }
    }

    /// An item near this one, in the kept order, that has some of its text.
    pub fn sharer(&self, id: ItemId, state: &Arrangement, random: &mut Random) -> Option<ItemId> {
        let (text, length) = (state.text_of(id), random.pick(&KEYS)?.0);
        let start =
            if random.one_in(4) { 0 } else { random.below(text.len().checked_sub(length)?) };
        let at = (0..=start).rev().find(|&at| is_anchor(text, at))?;
        let bucket = &self.buckets[self.bucket_of(text.get(at..at + length)?)];
        let own = Self::position_in(bucket, state.slots[id].offset + at as u32, state);
        let near = &bucket[own.saturating_sub(6)..bucket.len().min(own + 7)];
        Some(random.pick(near)?.item as usize).filter(|&other| other != id)
    }
}

/// How many bytes of `text` stand at `source`, and the spot after them. It follows links between items.
pub(super) fn extend(text: &[u8], mut source: Spot, state: &Arrangement) -> (usize, Spot) {
    let mut length = 0;
    loop {
        let rest = &state.text_of(source.item as usize)[source.at as usize..];
        let same = common_prefix(rest, &text[length..]);
        (length, source.at) = (length + same, source.at + same as u32);
        let next = state.slots[source.item as usize].next;
        if same < rest.len() || length == text.len() || next == NONE {
            return (length, source);
        }
        source = Spot { item: next as u32, at: 0 };
    }
}

/// How far a match that reaches the end of an item goes on into the next.
pub(super) fn lookahead(id: ItemId, source: Spot, state: &Arrangement) -> usize {
    match state.slots[id].next {
        NONE => 0,
        next => {
            extend(
                state.text_of(next).get(..LOOKAHEAD).unwrap_or(state.text_of(next)),
                source,
                state,
            )
            .0
        }
    }
}

/// The spot one byte on.
pub(super) fn step(source: Spot, state: &Arrangement) -> Option<Spot> {
    let slot = &state.slots[source.item as usize];
    if source.at < slot.length {
        return Some(Spot { at: source.at + 1, ..source });
    }
    (slot.next != NONE).then_some(Spot { item: slot.next as u32, at: 1 })
}

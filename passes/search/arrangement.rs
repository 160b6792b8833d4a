//! The order of pieces under search, with edits that can be tried and taken back.
//!
//! Items never change. An edit takes some out and puts new ones in.

use smallvec::SmallVec;

use super::outline::{ListId, Piece, Shape};
use crate::cascade::{Surroundings, Tables, Writes};
use crate::model::{Rule, StyleRule, Stylesheet};
use crate::syntax::{Layout, print_rules};

/// An index into [`Arrangement::items`]. Zero is the empty item that stands before all others.
pub(super) type ItemId = usize;
pub(super) const NONE: ItemId = usize::MAX;

/// A longer item stays where it is, and only this much of its text is looked at.
const LONGEST_TEXT: usize = 8000;

pub(super) struct Item {
    pub piece: Piece,
    pub writes: Writes,
    pub is_movable: bool,
}

/// What the cost models ask about an item all the time, kept apart so that it stays in the cache.
#[derive(Clone, Copy, Default)]
pub(super) struct Slot {
    pub text_start: u32,
    pub length: u32,
    /// The byte offset in the output, as of the last edit that was kept.
    pub offset: u32,
    pub rank: u32,
    pub previous: ItemId,
    pub next: ItemId,
    pub is_alive: bool,
}

#[derive(Default)]
pub(super) struct Edit {
    pub removed: SmallVec<[ItemId; 8]>,
    /// Each new item, and the old one that it comes after. Those after one item are in order.
    pub inserted: SmallVec<[(ItemId, ItemId); 8]>,
}

pub(super) struct Arrangement<'a> {
    pub sheet: &'a Stylesheet,
    lists: &'a [Surroundings],
    pub items: Vec<Item>,
    pub slots: Vec<Slot>,
    /// The items' texts. Each starts with the `}` of the rule before and lacks its own, as matches tend to.
    text: Vec<u8>,
    pub order: Vec<ItemId>,
    /// The filter of each item's writes, by rank.
    filters: Vec<u128>,
    /// The items from this one on belong to the edit being tried.
    pub first_new: ItemId,
    /// The links that the edit being tried has changed, as they were.
    undo_log: Vec<(ItemId, ItemId, ItemId)>,
    scratch: String,
}

impl<'a> Arrangement<'a> {
    pub fn new(pieces: &[Piece], lists: &'a [Surroundings], sheet: &'a Stylesheet) -> Self {
        let mut arrangement = Arrangement {
            sheet,
            lists,
            items: Vec::new(),
            slots: Vec::new(),
            text: Vec::new(),
            order: (0..=pieces.len()).collect(),
            filters: Vec::new(),
            first_new: pieces.len() + 1,
            undo_log: Vec::new(),
            scratch: String::new(),
        };
        let list = pieces.first().map_or(0, |first| first.list);
        arrangement.add(Piece::new(Shape::Close, list, list));
        for piece in pieces {
            arrangement.add(piece.clone());
        }
        for (id, slot) in arrangement.slots.iter_mut().enumerate() {
            (slot.previous, slot.next) =
                (id.wrapping_sub(1), if id == pieces.len() { NONE } else { id + 1 });
        }
        arrangement.filters = arrangement.items.iter().map(|item| item.writes.filter).collect();
        arrangement.renumber(0);
        arrangement
    }

    pub fn tables(&self) -> Tables<'a> {
        Tables { declarations: &self.sheet.declarations, selectors: &self.sheet.selectors }
    }

    pub fn text_of(&self, id: ItemId) -> &[u8] {
        let Slot { text_start, length, .. } = self.slots[id];
        &self.text[text_start as usize..(text_start + length) as usize]
    }

    pub fn rank(&self, id: ItemId) -> usize {
        self.slots[id].rank as usize
    }

    /// The item's rule, if it is a style rule with no nested ones that may be taken apart.
    pub fn plain_rule(&self, id: ItemId) -> Option<&StyleRule> {
        match &self.items[id] {
            Item {
                piece: Piece { shape: Shape::Rule(Rule::Style(rule)), .. },
                is_movable: true,
                ..
            } => rule.nested.is_empty().then_some(rule),
            _ => None,
        }
    }

    pub fn writes_of(&self, rule: &Rule, list: ListId) -> Writes {
        Writes::of(rule, &self.lists[list as usize], self.tables())
    }

    /// Whether `writes` may pass the items with these ranks.
    pub fn lets_pass(&self, writes: &Writes, ranks: std::ops::Range<usize>) -> bool {
        let conflicts = |rank: usize| {
            writes.conflict_with(&self.items[self.order[rank]].writes, &self.sheet.declarations)
        };
        writes.filter != 0
            && !ranks
                .clone()
                .zip(&self.filters[ranks])
                .any(|(rank, filter)| filter & writes.filter != 0 && conflicts(rank))
    }

    /// Makes an item that is not yet part of the order.
    pub fn add(&mut self, piece: Piece) -> ItemId {
        self.scratch.clear();
        self.scratch.push('}');
        let mut writes = Writes::default();
        if let Shape::Rule(rule) | Shape::Open(rule) = &piece.shape {
            print_rules(
                std::slice::from_ref(rule),
                self.sheet,
                Layout::default(),
                &mut self.scratch,
                None,
            );
            writes = self.writes_of(rule, piece.list);
            self.scratch.pop();
        }
        let text = &self.scratch.as_bytes()[..self.scratch.len().min(LONGEST_TEXT)];
        let is_movable = matches!(piece.shape, Shape::Rule(Rule::Style(_) | Rule::At(_)))
            && !piece.is_in_series
            && text.len() < LONGEST_TEXT;
        let (text_start, length) = (self.text.len() as u32, text.len() as u32);
        self.text.extend_from_slice(text);
        self.slots.push(Slot { text_start, length, is_alive: true, ..Slot::default() });
        self.items.push(Item { piece, writes, is_movable });
        self.items.len() - 1
    }

    /// Changes the links only. Ranks and offsets stay as they were until [`Self::keep`].
    pub fn try_out(&mut self, edit: &Edit) {
        for &(id, after) in edit.inserted.iter().rev() {
            let next = self.slots[after].next;
            self.link(after, id);
            self.link(id, next);
        }
        for &id in &edit.removed {
            self.link(self.slots[id].previous, self.slots[id].next);
            self.slots[id].is_alive = false;
        }
    }

    fn link(&mut self, first: ItemId, second: ItemId) {
        for id in [first, second].into_iter().filter(|&id| id != NONE) {
            self.undo_log.push((id, self.slots[id].previous, self.slots[id].next));
        }
        self.slots[first].next = second;
        if second != NONE {
            self.slots[second].previous = first;
        }
    }

    /// Undoes [`Self::try_out`], and leaves the new items for another try.
    pub fn take_back(&mut self, edit: &Edit) {
        for (id, previous, next) in self.undo_log.drain(..).rev() {
            (self.slots[id].previous, self.slots[id].next) = (previous, next);
        }
        edit.removed.iter().for_each(|&id| self.slots[id].is_alive = true);
    }

    pub fn discard_new_items(&mut self) {
        if let Some(slot) = self.slots.get(self.first_new) {
            self.text.truncate(slot.text_start as usize);
        }
        self.items.truncate(self.first_new);
        self.slots.truncate(self.first_new);
    }

    /// Makes the edit that is being tried part of the order.
    pub fn keep(&mut self, edit: &Edit) {
        let touched = || {
            edit.removed
                .iter()
                .map(|&id| self.rank(id) - 1)
                .chain(edit.inserted.iter().map(|&(_, after)| self.rank(after)))
        };
        let (first, last) = (touched().min().unwrap_or(0), touched().max().unwrap_or(0));
        let end = (last + 2).min(self.order.len());
        let length = end - first + edit.inserted.len() - edit.removed.len();
        let run: Vec<ItemId> = std::iter::successors(Some(self.order[first]), |&id| {
            Some(self.slots[id].next).filter(|&next| next != NONE)
        })
        .take(length)
        .collect();
        self.filters.splice(first..end, run.iter().map(|&id| self.items[id].writes.filter));
        self.order.splice(first..end, run);
        self.renumber(first);
        self.undo_log.clear();
        self.first_new = self.items.len();
        for &id in &edit.removed {
            let item = &mut self.items[id];
            (item.piece.shape, item.writes, item.is_movable) =
                (Shape::Close, Writes::default(), false);
        }
    }

    fn renumber(&mut self, from: usize) {
        let mut offset = self.slots[self.order[from]].offset;
        for (rank, &id) in self.order.iter().enumerate().skip(from) {
            let slot = &mut self.slots[id];
            (slot.rank, slot.offset) = (rank as u32, offset);
            offset += slot.length;
        }
    }

    pub fn pieces(&self) -> Vec<Piece> {
        self.order[1..].iter().map(|&id| self.items[id].piece.clone()).collect()
    }
}

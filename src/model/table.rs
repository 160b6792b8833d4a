//! Tables that keep one copy of each distinct declaration and selector.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Index;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::{Declaration, DeclarationId, Selector, SelectorId};

/// An entry of a [`Table`]. Two with equal keys are the same entry.
pub(crate) trait Interned {
    type Id: Copy;

    fn key(&self) -> (&str, u8);
    fn id(index: u32) -> Self::Id;
    fn index(id: Self::Id) -> u32;
}

/// Entries in the order of their first use.
#[derive(Clone, Debug)]
pub(crate) struct Table<T> {
    entries: Vec<T>,
    /// The low half of each entry's hash beside its index, so that growing reads no text.
    indexes: HashTable<(u32, u32)>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table { entries: Vec::new(), indexes: HashTable::new() }
    }
}

impl<T: Interned> Table<T> {
    /// The table of the distinct ones among `entries`, made in their own memory, and the id of each.
    pub fn of(entries: Vec<T>) -> (Self, Vec<T::Id>) {
        let count = entries.len();
        let mut table = Table { entries, indexes: HashTable::with_capacity(count) };
        let mut distinct = 0;
        let intern_at = |index: usize| {
            let key = table.entries[index].key();
            let known = find_or_note(&mut table.indexes, &table.entries, key, distinct);
            T::id(known.unwrap_or_else(|| {
                if distinct < index {
                    table.entries.swap(distinct, index);
                }
                distinct += 1;
                distinct as u32 - 1
            }))
        };
        let ids = (0..count).map(intern_at).collect();
        table.entries.truncate(distinct);
        (table, ids)
    }

    pub fn intern(&mut self, entry: T) -> T::Id {
        let count = self.entries.len();
        let known = find_or_note(&mut self.indexes, &self.entries, entry.key(), count);
        T::id(known.unwrap_or_else(|| {
            if count == self.entries.capacity() {
                self.entries.reserve_exact(room_to_grow(count));
            }
            self.entries.push(entry);
            count as u32
        }))
    }

    /// Every entry ever interned, whether or not a rule still uses it.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }
}

/// How many entries a table of `count` makes room for. Passes add few, so doubling would be a waste.
pub(crate) fn room_to_grow(count: usize) -> usize {
    count / 8 + 16
}

/// The index of the entry with this key. If there is none, notes that it will be `next`.
#[inline]
fn find_or_note<T: Interned>(
    indexes: &mut HashTable<(u32, u32)>,
    entries: &[T],
    key: (&str, u8),
    next: usize,
) -> Option<u32> {
    let hash = hash_of(key) as u32;
    let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
    let is_same =
        |&(other, index): &(u32, u32)| other == hash && entries[index as usize].key() == key;
    match indexes.entry(spread(hash), is_same, |&(hash, _)| spread(hash)) {
        Entry::Occupied(found) => Some(found.get().1),
        Entry::Vacant(place) => {
            place.insert((hash, next as u32));
            None
        }
    }
}

impl<T: Interned> Index<T::Id> for Table<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: T::Id) -> &T {
        &self.entries[T::index(id) as usize]
    }
}

/// A hash for looking things up. Its value may differ between machines, so it orders nothing.
pub(crate) fn hash_of(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

/// For a hash that stands for its value. It has 64 bits everywhere; [`hash_of`] has 32 in WebAssembly.
#[derive(Default)]
pub(crate) struct WideHasher(u64);

impl WideHasher {
    #[inline]
    fn mix(&mut self, word: [u8; 8]) {
        let mixed = self.0 ^ u64::from_le_bytes(word) ^ 0x243f_6a88_85a3_08d3;
        let product = u128::from(mixed) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }
}

impl Hasher for WideHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            self.mix(word);
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// A hash of the text in lowercase, which is the same on every machine.
pub(crate) fn name_hash(text: &str) -> u64 {
    let (words, rest) = text.as_bytes().as_chunks::<8>();
    let mut hasher = WideHasher::default();
    for mut word in words.iter().copied() {
        word.make_ascii_lowercase();
        hasher.mix(word);
    }
    // The leading one tells how many bytes there are.
    let last =
        rest.iter().fold(1_u64, |last, byte| last << 8 | u64::from(byte.to_ascii_lowercase()));
    hasher.mix(last.to_le_bytes());
    hasher.0
}

impl Interned for Declaration {
    type Id = DeclarationId;

    fn key(&self) -> (&str, u8) {
        (&self.text, self.scope.code() << 1 | u8::from(self.colon == 0))
    }

    fn id(index: u32) -> DeclarationId {
        DeclarationId(index)
    }

    #[inline]
    fn index(id: DeclarationId) -> u32 {
        id.0
    }
}

impl Interned for Selector {
    type Id = SelectorId;

    fn key(&self) -> (&str, u8) {
        (&self.text, self.scope as u8)
    }

    fn id(index: u32) -> SelectorId {
        SelectorId(index)
    }

    #[inline]
    fn index(id: SelectorId) -> u32 {
        id.0
    }
}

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
    pub fn with_capacity(capacity: usize) -> Self {
        Table { entries: Vec::with_capacity(capacity), indexes: HashTable::with_capacity(capacity) }
    }

    pub fn intern(&mut self, entry: T) -> T::Id {
        let hash = hash_of(entry.key()) as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_same = |&(other, index): &(u32, u32)| {
            other == hash && self.entries[index as usize].key() == entry.key()
        };
        match self.indexes.entry(spread(hash), is_same, |&(hash, _)| spread(hash)) {
            Entry::Occupied(found) => T::id(found.get().1),
            Entry::Vacant(place) => {
                let index = self.entries.len() as u32;
                place.insert((hash, index));
                self.entries.push(entry);
                T::id(index)
            }
        }
    }

    /// Every entry ever interned, whether or not a rule still uses it.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }
}

impl<T: Interned> Index<T::Id> for Table<T> {
    type Output = T;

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

impl Hasher for WideHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(8) {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            let mixed = self.0 ^ u64::from_le_bytes(word) ^ 0x243f_6a88_85a3_08d3;
            let product = u128::from(mixed) * 0x9e37_79b9_7f4a_7c15;
            self.0 = product as u64 ^ (product >> 64) as u64;
        }
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

/// FNV-1a of the text in lowercase: a hash that is the same on every machine.
pub(crate) fn name_hash(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x0100_0000_01b3)
    })
}

impl Interned for Declaration {
    type Id = DeclarationId;

    fn key(&self) -> (&str, u8) {
        (&self.text, self.scope.code() << 1 | u8::from(self.colon == 0))
    }

    fn id(index: u32) -> DeclarationId {
        DeclarationId(index)
    }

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

    fn index(id: SelectorId) -> u32 {
        id.0
    }
}

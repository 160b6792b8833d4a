//! Numbers for texts and for sets of conditions, which mean the same in both stylesheets.

use compact_str::CompactString;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::model::PropertyId;

/// A larger set is taken to imply only itself and the empty set.
const MOST_COMBINED: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Name(u32);

pub(super) struct Names(IndexSet<CompactString, FxBuildHasher>);

impl Name {
    pub const EMPTY: Name = Name(0);
}

impl Default for Names {
    fn default() -> Self {
        Names([CompactString::default()].into_iter().collect())
    }
}

impl Names {
    pub fn of(&mut self, text: &str) -> Name {
        let index = self.0.get_index_of(text).unwrap_or_else(|| self.0.insert_full(text.into()).0);
        Name(index as u32)
    }

    pub fn text(&self, name: Name) -> &str {
        &self.0[name.0 as usize]
    }
}

/// Something that must hold for a write to apply.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Condition {
    /// An at-rule with this head would apply.
    AtRule(Name),
    /// The browser accepts selectors with this [`acceptance`](crate::model::Selector::acceptance).
    AcceptsSelectors(u64),
    AcceptsSelector(Name),
    AcceptsDeclaration(Name),
    /// The shorthand writes the longhand in this browser, as `transition` may `transition-behavior`.
    IsLonghandOf(PropertyId),
}

/// Conditions that must all hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Conditions(u32);

impl Conditions {
    pub const NONE: Conditions = Conditions(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

type Members = SmallVec<[u32; 4]>;

pub(super) struct ConditionSets {
    conditions: IndexSet<Condition, FxBuildHasher>,
    /// Each is sorted.
    sets: IndexSet<Members, FxBuildHasher>,
    unions: FxHashMap<(Conditions, Conditions), Conditions>,
}

impl Default for ConditionSets {
    fn default() -> Self {
        let sets = [Members::new()].into_iter().collect();
        ConditionSets { conditions: IndexSet::default(), sets, unions: FxHashMap::default() }
    }
}

impl ConditionSets {
    pub fn with(
        &mut self,
        set: Conditions,
        more: impl IntoIterator<Item = Condition>,
    ) -> Conditions {
        let more = more.into_iter().map(|it| self.conditions.insert_full(it).0 as u32).collect();
        self.with_members(set, more)
    }

    pub fn union(&mut self, a: Conditions, b: Conditions) -> Conditions {
        if b == Conditions::NONE {
            return a;
        }
        if let Some(&union) = self.unions.get(&(a, b)) {
            return union;
        }
        let union = self.with_members(a, self.sets[b.index()].clone());
        self.unions.insert((a, b), union);
        union
    }

    /// As [`Self::union`], if that was ever asked for.
    pub fn known_union(&self, a: Conditions, b: Conditions) -> Option<Conditions> {
        self.unions.get(&(a, b)).copied()
    }

    fn with_members(&mut self, set: Conditions, mut members: Members) -> Conditions {
        if members.is_empty() {
            return set;
        }
        members.extend_from_slice(&self.sets[set.index()]);
        members.sort_unstable();
        members.dedup();
        Conditions(self.sets.insert_full(members).0 as u32)
    }

    /// For each set by its index, the sets that hold wherever it does. It is one of them.
    pub fn implied(&self) -> Vec<SmallVec<[Conditions; 4]>> {
        let subsets = |(index, members): (usize, &Members)| {
            if members.len() > MOST_COMBINED {
                return [Conditions::NONE, Conditions(index as u32)].into_iter().collect();
            }
            let subset = |mask: u32| {
                let chosen = members.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
                let chosen: Members = chosen.map(|(_, &member)| member).collect();
                Some(Conditions(self.sets.get_index_of(&chosen)? as u32))
            };
            (0..1 << members.len()).filter_map(subset).collect()
        };
        self.sets.iter().enumerate().map(subsets).collect()
    }
}

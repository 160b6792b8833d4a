//! Folds the declarations of one block into shorthands: `margin:0;margin-top:1px` becomes `margin:1px 0 0`.
//!
//! This file finds the declarations of a block that belong together, and remembers the outcome for
//! each such group. [`fold`] decides what may be folded.

mod fold;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::fold::{Shorthand, fold_group};
use crate::model::{Declaration, DeclarationId, Declarations, Footprint, Placed, Table};
use crate::passes::{Context, Pass};

/// A family with more declarations in one block is folded in runs of this many, to stay linear.
const LONGEST_GROUP: usize = 32;

/// What stands for a group, each with the index in the group of the declaration whose place it takes.
type Outcome = Box<[(usize, DeclarationId)]>;

/// What [`merge_shorthands`] keeps between the blocks of one stylesheet.
pub(crate) struct ShorthandCache {
    /// For each family of properties, the shorthands that every target supports, widest first.
    by_family: Vec<Vec<Shorthand>>,
    outcomes: FxHashMap<Box<[DeclarationId]>, Option<Outcome>>,
}

impl ShorthandCache {
    pub fn new(context: &Context) -> Self {
        let mut by_family = Vec::new();
        let usable = context.runs(Pass::Shorthands).then(|| Shorthand::all_usable(context));
        for shorthand in usable.unwrap_or_default() {
            let family = shorthand.property.footprint().family as usize;
            by_family.resize_with(by_family.len().max(family + 1), Vec::new);
            by_family[family].push(shorthand);
        }
        ShorthandCache { by_family, outcomes: FxHashMap::default() }
    }

    fn shorthands(&self, family: u32) -> &[Shorthand] {
        self.by_family.get(family as usize).map_or(&[], Vec::as_slice)
    }

    /// The outcome for a group of one family, if it changes.
    fn outcome(
        &mut self,
        ids: &[DeclarationId],
        table: &mut Table<Declaration>,
        context: &Context,
    ) -> Option<&Outcome> {
        if !self.outcomes.contains_key(ids) {
            let group: Vec<_> = ids.iter().map(|&id| &table[id]).collect();
            let folded = fold_group(&group, self.shorthands(group[0].footprint.family), context);
            let intern = |(place, declaration)| (place, table.intern(declaration));
            self.outcomes
                .insert(ids.into(), folded.map(|folded| folded.into_iter().map(intern).collect()));
        }
        self.outcomes.get(ids)?.as_ref()
    }
}

/// A declaration's place in its block. Sorting brings each group together, in the block's order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SortKey {
    /// How many comments and unknown declarations come before it. Nothing is folded across those.
    section: usize,
    family: u32,
    index: usize,
}

/// Returns whether the block changed.
pub(crate) fn merge_shorthands(
    declarations: &mut Declarations,
    table: &mut Table<Declaration>,
    context: &Context,
    cache: &mut ShorthandCache,
) -> bool {
    if declarations.len() < 2 {
        return false;
    }
    let places = places_of_relatives(declarations, table, cache);
    let mut removed = Vec::new();
    let mut added = Vec::new();
    let families = places.chunk_by(|a, b| (a.section, a.family) == (b.section, b.family));
    for group in
        families.flat_map(|family| family.chunks(LONGEST_GROUP)).filter(|group| group.len() > 1)
    {
        let ids: SmallVec<[_; 8]> =
            group.iter().map(|place| declarations[place.index].id).collect();
        let Some(outcome) = cache.outcome(&ids, table, context) else { continue };
        removed.extend(group.iter().map(|place| place.index));
        added.extend(outcome.iter().map(|&(place, id)| (group[place].index, id)));
    }
    if removed.is_empty() {
        return false;
    }
    removed.sort_unstable();
    let kept =
        declarations.iter().enumerate().filter(|(index, _)| removed.binary_search(index).is_err());
    added.extend(kept.map(|(index, placed)| (index, placed.id)));
    added.sort_by_key(|&(index, _)| index);
    *declarations =
        added.into_iter().map(|(index, id)| Placed { id, at: declarations[index].at }).collect();
    true
}

/// The sorted places of the declarations whose family has a shorthand, or none if no family repeats.
fn places_of_relatives(
    declarations: &Declarations,
    table: &Table<Declaration>,
    cache: &ShorthandCache,
) -> SmallVec<[SortKey; 16]> {
    let mut places = SmallVec::new();
    let (mut section, mut seen, mut repeats) = (0, 0_u128, false);
    for (index, placed) in declarations.iter().enumerate() {
        let family = table[placed.id].footprint.family;
        if family == Footprint::UNKNOWN.family || family == Footprint::NOTHING.family {
            section += 1;
        } else if !cache.shorthands(family).is_empty() {
            let bit = 1 << (family % u128::BITS);
            repeats |= seen & bit != 0;
            seen |= bit;
            places.push(SortKey { section, family, index });
        }
    }
    places.truncate(if repeats { places.len() } else { 0 });
    places.sort_unstable();
    places
}

//! Folds the declarations of one family, in their order, into shorthands.
//!
//! A shorthand is written only if each longhand that it may write gets the value that it had, or is
//! overridden anyway: `border-width`, `border-style` and `border-color` are not `border`, which also
//! resets `border-image`. Only values that every target accepts are folded, since one unknown part
//! voids a whole shorthand. No declaration moves past another that may write the same longhand.

use std::borrow::Cow;
use std::cmp::Reverse;

use smallvec::SmallVec;

use crate::cascade::may_overlap;
use crate::knowledge::shorthands::{
    Words, compose, expand, initial, is_composable, lists_sides, words_to_string,
};
use crate::model::{Declaration, Fact, PropertyId, Scope, Validity};
use crate::passes::values::defaults::is_quirky_in_a_target;
use crate::passes::{Context, declare};
use crate::syntax::split_words;

/// A shorthand to fold into. Its masks hold the bits of `Footprint::sets`.
pub(super) struct Shorthand {
    pub property: PropertyId,
    /// The longhands that it gives a value in every browser.
    takes: u64,
    /// Those, and all that it resets or sets in some browser.
    writes: u64,
}

impl Shorthand {
    /// Those that every target supports, widest first.
    pub fn all_usable(context: &Context) -> Vec<Shorthand> {
        let is_usable = |&property: &PropertyId| {
            is_composable(property)
                && context.targets().all_accept(property.support())
                && !is_quirky_in_a_target(property, context)
        };
        let describe = |property: PropertyId| {
            let parts = property
                .longhands()
                .iter()
                .fold(0, |mask, longhand| mask | longhand.footprint().sets);
            Shorthand {
                property,
                takes: parts & property.footprint().sets,
                writes: writes(property),
            }
        };
        let mut all: Vec<_> = PropertyId::all().filter(is_usable).map(describe).collect();
        all.sort_by_key(|shorthand| Reverse(shorthand.takes.count_ones()));
        all
    }
}

fn writes(property: PropertyId) -> u64 {
    let parts = property.longhands().iter().chain(property.reset_longhands());
    parts.fold(property.footprint().sets, |mask, &longhand| mask | writes(longhand))
}

/// A declaration, and the index in the original group of the one whose place it has.
type Entry<'a> = (usize, Cow<'a, Declaration>);
/// Indexes of entries, in order.
type Members = SmallVec<[usize; 8]>;
type Values<'a> = Vec<(PropertyId, Words<'a>)>;

/// The group once nothing more folds, if anything did.
pub(super) fn fold_group(
    group: &[&Declaration],
    shorthands: &[Shorthand],
    context: &Context,
) -> Option<Vec<(usize, Declaration)>> {
    let entries = group.iter().map(|&declaration| Cow::Borrowed(declaration)).enumerate().collect();
    let mut group = Group { entries, context };
    let mut changed = false;
    while let Some(fold) = shorthands.iter().find_map(|shorthand| group.find_fold(shorthand)) {
        group.apply(fold);
        changed = true;
    }
    changed.then(|| {
        group.entries.into_iter().map(|(place, entry)| (place, entry.into_owned())).collect()
    })
}

/// Replaces the members by shorter declarations, which go before the entry at `position`.
struct Fold {
    members: Members,
    position: usize,
    replacement: Vec<Declaration>,
}

struct Group<'a> {
    entries: Vec<Entry<'a>>,
    context: &'a Context<'a>,
}

impl Group<'_> {
    fn at(&self, index: usize) -> &Declaration {
        &self.entries[index].1
    }

    fn apply(&mut self, Fold { members, position, replacement }: Fold) {
        let place = self.entries[position].0;
        members.iter().rev().for_each(|&member| drop(self.entries.remove(member)));
        let position = position - members.partition_point(|&member| member < position);
        let new = replacement.into_iter().map(|declaration| (place, Cow::Owned(declaration)));
        self.entries.splice(position..position, new);
    }

    fn find_fold(&self, shorthand: &Shorthand) -> Option<Fold> {
        [false, true].into_iter().find_map(|important| {
            let is_member = |&index: &usize| {
                self.at(index).important == important && is_part_of(self.at(index), shorthand)
            };
            let members: Members = (0..self.entries.len()).filter(is_member).collect();
            let (&first, others) = members.split_first()?;
            self.try_fold(shorthand, &members).or_else(|| {
                // Where not all fit into a shorthand that is already there, one of them may.
                (self.at(first).property() == Some(shorthand.property) && !others.is_empty())
                    .then_some(())?;
                let pairs = others
                    .iter()
                    .filter(|_| others.len() > 1)
                    .map(|&other| Members::from_slice(&[first, other]));
                pairs
                    .chain([Members::from_slice(&[first])])
                    .find_map(|members| self.try_fold(shorthand, &members))
            })
        })
    }

    fn try_fold(&self, shorthand: &Shorthand, members: &[usize]) -> Option<Fold> {
        let (&first, &last) = (members.first()?, members.last()?);
        let is_written =
            members.iter().any(|&member| self.at(member).property() == Some(shorthand.property));
        if members.len() == 1 && !is_written {
            return None;
        }
        // `border:inherit` also inherits the border image, which any other value resets.
        let defers = |&member: &usize| self.at(member).facts.has(Fact::Defers);
        if shorthand.writes != shorthand.takes && is_written && members.iter().any(defers) {
            return None;
        }
        let covered = members.iter().fold(0, |mask, &member| mask | self.at(member).footprint.sets);
        let mut positions = Members::from_slice(&[first, last, 0]);
        positions.dedup();
        positions.into_iter().filter(|&position| self.may_gather(members, position)).find_map(
            |position| {
                let overridden = self.overridden(members, position);
                let is_safe = is_written || shorthand.writes & !(covered | overridden) == 0;
                let replacement = match () {
                    () if members.len() == 1 && shorthand.takes & overridden == 0 => return None,
                    () if is_safe => self.write(&[shorthand.property], members, overridden),
                    // Four sides can still become `border-width`, `border-style` and `border-color`.
                    () if shorthand.property == PropertyId::BORDER
                        && covered == shorthand.takes =>
                    {
                        self.write(PropertyId::BORDER.longhands(), members, 0)
                    }
                    () => return None,
                }?;
                let before = size(members.iter().map(|&member| self.at(member)));
                (size(&replacement) < before).then(|| Fold {
                    members: members.into(),
                    position,
                    replacement,
                })
            },
        )
    }

    /// Whether each member can move to `position` without passing a rival that stays.
    fn may_gather(&self, members: &[usize], position: usize) -> bool {
        members.iter().all(|&member| {
            let passed = if position <= member { position..member } else { member..position };
            let moving = self.at(member);
            passed.filter(|index| !members.contains(index)).map(|index| self.at(index)).all(
                |other| {
                    other.important != moving.important
                        || !may_overlap(moving.footprint, other.footprint)
                },
            )
        })
    }

    /// The longhands for which no target would use the value of a declaration at `position`.
    fn overridden(&self, members: &[usize], position: usize) -> u64 {
        let important = self.at(members[0]).important;
        let others = (0..self.entries.len()).filter(|index| !members.contains(index));
        others.fold(0, |mask, index| {
            let other = self.at(index);
            let wins =
                if other.important == important { index >= position } else { other.important };
            if wins && always_applies(other) { mask | other.footprint.sets } else { mask }
        })
    }

    /// One declaration for each of `properties`, with the values that the members give.
    fn write(
        &self,
        properties: &[PropertyId],
        members: &[usize],
        overridden: u64,
    ) -> Option<Vec<Declaration>> {
        let mut values = Values::new();
        for member in members.iter().map(|&member| self.at(member)) {
            values.extend(expand(member.property()?, &split_words(member.value())?)?);
        }
        let model = self.at(members[0]);
        let importance = if model.important { Declaration::IMPORTANT } else { "" };
        let write_one = |&property: &PropertyId| {
            let value = shortest_value(property, &values, overridden)? + importance;
            let declaration = declare(property.name(), &value, model.scope, self.context);
            (declaration.validity == Validity::Supported).then_some(declaration)
        };
        properties.iter().map(write_one).collect()
    }
}

fn size<'a>(declarations: impl IntoIterator<Item = &'a Declaration>) -> usize {
    declarations.into_iter().map(|declaration| declaration.text.len() + ";".len()).sum()
}

/// Keyframes ignore important declarations, and the `animation` shorthand with most of its longhands.
fn always_applies(declaration: &Declaration) -> bool {
    let is_ignored = declaration.scope == Scope::Keyframe
        && (declaration.important
            || declaration.footprint.family == PropertyId::ANIMATION.footprint().family);
    declaration.validity == Validity::Supported && !declaration.vendor_specific && !is_ignored
}

/// Whether the shorthand can stand for the declaration in every browser.
fn is_part_of(declaration: &Declaration, shorthand: &Shorthand) -> bool {
    let Some(property) = declaration.property() else { return false };
    let fits = property == shorthand.property
        || (declaration.footprint.sets & !shorthand.takes == 0
            && property.alias_of().is_none()
            && writes(property) == declaration.footprint.sets);
    fits && always_applies(declaration) && !declaration.substituted
}

/// An overridden longhand may get any value: its own, the initial one, or that of the opposite side.
fn shortest_value(shorthand: PropertyId, values: &Values, overridden: u64) -> Option<String> {
    let own = |longhand| {
        values.iter().rfind(|(other, _)| *other == longhand).map(|(_, value)| value.clone())
    };
    let opposite = |longhand| {
        let sides = shorthand.longhands();
        let index =
            sides.iter().position(|&side| side == longhand).filter(|_| lists_sides(shorthand))?;
        [2, 1, 3].into_iter().find_map(|step| own(sides[(index + step) % sides.len()]))
    };
    let fillers: [&dyn Fn(PropertyId) -> _; 3] =
        [&own, &|longhand| Some(initial(longhand)), &opposite];
    let tried = if overridden & writes(shorthand) == 0 { &fillers[..1] } else { &fillers };
    let composed = tried.iter().filter_map(|fill| {
        let is_free = |longhand: PropertyId| longhand.footprint().sets & !overridden == 0;
        compose(shorthand, &|longhand| {
            if is_free(longhand) { fill(longhand) } else { own(longhand) }
        })
    });
    composed.map(|value| words_to_string(&value)).min_by_key(String::len)
}

//! Which declarations write the same longhands.

use crate::knowledge::hacks::name_behind;
use crate::model::escapes::unescape;
use crate::model::{
    Declaration, DeclarationId, DeclarationKind, Footprint, PropertyId, Scope, Table, lowercase,
    name_hash,
};

/// What a declaration of this name may write, in any browser.
pub(crate) fn footprint_of(kind: DeclarationKind, name: &str, scope: Scope) -> Footprint {
    match (kind, scope) {
        (DeclarationKind::Property(property), _) => property.footprint(),
        (DeclarationKind::Custom, _) => footprint_of_name(&unescape(name)),
        (DeclarationKind::Other, Scope::Style | Scope::Keyframe) => {
            footprint_of_unknown(&lowercase(unescape(name)))
        }
        _ => Footprint::UNKNOWN,
    }
}

/// A hack or a prefix stands for the property behind it: `*width` and `-o-transition` do.
fn footprint_of_unknown(name: &str) -> Footprint {
    let plain = name_behind(name);
    if plain.len() == name.len() {
        return Footprint::UNKNOWN;
    }
    // `-moz-border-radius-topleft` and its like start with the name of their shorthand.
    let mut stems =
        std::iter::successors(Some(plain), |stem| stem.rsplit_once('-').map(|(stem, _)| stem));
    match stems.find_map(PropertyId::from_name) {
        Some(property) => Footprint { sets: 0, ..property.footprint() },
        None => {
            Footprint { sets: 0, ..footprint_of_name(plain.split('-').next().unwrap_or(plain)) }
        }
    }
}

/// A family that is a hash of the name. Two names may share it, as `--a` and `--A` do, which only
/// keeps their declarations in order. Nothing is dropped on its strength: `sets` is empty, and
/// `is_overridden` compares the names.
fn footprint_of_name(name: &str) -> Footprint {
    Footprint {
        family: (name_hash(name) >> 16) as u32 | Footprint::FIRST_NAMED_FAMILY,
        sets: 0,
        touches: 1,
    }
}

/// Whether the order of two declarations with these footprints may matter.
pub(crate) fn may_overlap(a: Footprint, b: Footprint) -> bool {
    let reach =
        |footprint: Footprint| if footprint.sets == 0 { footprint.touches } else { footprint.sets };
    let is_everything = |footprint: Footprint| footprint.family == Footprint::EVERYTHING.family;
    is_everything(a)
        || is_everything(b)
        || (a.family == b.family && (a.touches & reach(b) != 0 || b.touches & reach(a) != 0))
}

/// Whether their order may matter where both apply with equal rank.
pub(crate) fn may_conflict(a: DeclarationId, b: DeclarationId, table: &Table<Declaration>) -> bool {
    let (first, second) = (&table[a], &table[b]);
    // Text that was not read as a declaration does not tell its importance.
    let may_tie = first.important == second.important || first.colon == 0 || second.colon == 0;
    a != b && may_tie && may_overlap(first.footprint, second.footprint)
}

/// Whether two entries of one block may change places. A comment and text that was not read stay put.
pub(crate) fn may_swap(a: DeclarationId, b: DeclarationId, table: &Table<Declaration>) -> bool {
    table[a].colon != 0 && table[b].colon != 0 && !may_conflict(a, b, table)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn takes_names_with_one_hash_for_two_properties() {
        assert_eq!(footprint_of_name("--a"), footprint_of_name("--A"));
        assert_unchanged("a{--a:1;--A:1}");
        assert_unchanged("a{--a:1}b{--A:1}a,c{--A:2!important}");
        assert_minifies("a{--a:1}a{--A:1}", "a{--a:1;--A:1}");
    }
}

//! Merges rules with equal selectors or equal bodies: `a{top:0}b{top:0}` becomes `a,b{top:0}`.
//!
//! Rules that are apart merge only if one may move past all that stands between, which
//! `.a{top:1px}.b{top:2px}.c{top:1px}` does not allow. Selectors join only if the same targets accept
//! them, since one that a browser rejects takes the list with it.

use smallvec::SmallVec;

use super::sweep::Merge;
use crate::cascade::{Tables, acceptance_of_list, may_conflict};
use crate::model::{DeclarationKind, Footprint, Placed, Rule, StyleRule};

/// Bodies up to this long count as equal in any order that means the same.
const LONGEST_SHUFFLED_BODY: usize = 32;

pub(crate) struct EqualSelectors<'a>(pub Tables<'a>);

impl Merge for EqualSelectors<'_> {
    fn key(&self, rule: &Rule) -> Option<u64> {
        let Rule::Style(rule) = rule else { return None };
        Some(hash_in_any_order(rule.selectors.iter().map(|placed| placed.id.0)))
    }

    fn wants(&self, earlier: &Rule, later: &Rule) -> bool {
        let (Rule::Style(earlier), Rule::Style(later)) = (earlier, later) else { return false };
        let is_plain = |rule: &StyleRule| {
            let recent = rule
                .declarations
                .iter()
                .rev()
                .take(later.declarations.len().max(LONGEST_SHUFFLED_BODY));
            recent
                .map(|placed| self.0.declarations[placed.id].kind)
                .all(|kind| kind != DeclarationKind::Verbatim)
        };
        // Browsers before 2024 hoist or skip declarations that follow a nested rule. Text may hold some.
        let is_text = |rule: &Rule| matches!(rule, Rule::Text(..));
        (earlier.nested.is_empty()
            || (later.declarations.is_empty() && !later.nested.iter().any(is_text)))
            && has_same_members(&earlier.selectors, &later.selectors)
            && acceptance_of_list(&later.selectors, self.0.selectors).is_some()
            && is_plain(earlier)
            && is_plain(later)
    }

    fn merge(&self, earlier: &mut Rule, later: Rule) {
        if let (Rule::Style(earlier), Rule::Style(later)) = (earlier, later) {
            earlier.declarations.extend_from_slice(&later.declarations);
            earlier.nested.extend(later.nested);
        }
    }
}

pub(crate) struct EqualBodies<'a>(pub Tables<'a>);

impl Merge for EqualBodies<'_> {
    fn key(&self, rule: &Rule) -> Option<u64> {
        // A nested rule takes its specificity from the whole list, so that list must not grow.
        let Rule::Style(rule @ StyleRule { nested, .. }) = rule else { return None };
        let acceptance =
            acceptance_of_list(&rule.selectors, self.0.selectors).filter(|_| nested.is_empty())?;
        Some(hash_in_any_order(rule.declarations.iter().map(|placed| placed.id.0)) ^ acceptance)
    }

    fn wants(&self, earlier: &Rule, later: &Rule) -> bool {
        let (Rule::Style(earlier), Rule::Style(later)) = (earlier, later) else { return false };
        let declarations = self.0.declarations;
        // With equal bodies, equal keys mean that the same targets accept both lists.
        self.has_same_body(earlier, later)
            && later
                .declarations
                .iter()
                .all(|placed| is_understood(declarations[placed.id].footprint))
    }

    fn weight(&self, rule: &Rule) -> usize {
        let Rule::Style(rule) = rule else { return 0 };
        rule.selectors.iter().map(|it| self.0.selectors[it.id].text.len() + 1).sum()
    }

    fn merge(&self, earlier: &mut Rule, later: Rule) {
        if let (Rule::Style(earlier), Rule::Style(later)) = (earlier, later) {
            earlier.selectors.extend_from_slice(&later.selectors);
        }
    }
}

impl EqualBodies<'_> {
    fn has_same_body(&self, earlier: &StyleRule, later: &StyleRule) -> bool {
        let (a, b) = (&earlier.declarations, &later.declarations);
        let keeps_order = |(index, first): (usize, &Placed<_>)| {
            let mut rivals = a[index + 1..]
                .iter()
                .filter(|second| may_conflict(first.id, second.id, self.0.declarations));
            rivals.all(|second| {
                b.iter().rposition(|it| it == first) < b.iter().position(|it| it == second)
            })
        };
        a == b
            || (a.len() <= LONGEST_SHUFFLED_BODY
                && has_same_members(a, b)
                && a.iter().enumerate().all(keeps_order))
    }
}

/// False for an unknown property, a comment and text that was not read.
pub(crate) fn is_understood(footprint: Footprint) -> bool {
    footprint != Footprint::UNKNOWN && footprint != Footprint::NOTHING
}

fn hash_in_any_order(ids: impl Iterator<Item = u32>) -> u64 {
    let mix = |id: u32| (u64::from(id) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ids.map(mix).fold(0, |sum: u64, mixed| sum.wrapping_add(mixed ^ mixed >> 29))
}

fn has_same_members<Id: Copy + Ord>(a: &[Placed<Id>], b: &[Placed<Id>]) -> bool {
    let sorted = |list: &[Placed<Id>]| {
        let mut ids: SmallVec<[Id; 16]> = list.iter().map(|placed| placed.id).collect();
        ids.sort_unstable();
        ids
    };
    a.len() == b.len() && (a == b || sorted(a) == sorted(b))
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn merges_equal_bodies() {
        assert_minifies(
            ".btn{padding:8px 16px}.button{padding:8px 16px}",
            ".btn,.button{padding:8px 16px}",
        );
        assert_minifies(".a{top:1px}.b{left:0}.c{top:1px}", ".a,.c{top:1px}.b{left:0}");
        assert_minifies("a{top:0;color:red}b{color:red;top:0}", "a,b{top:0;color:red}");
    }

    #[test]
    fn merges_equal_selectors() {
        assert_minifies(
            "a,b{top:0}.c{color:tan}b,a{color:red}",
            "a,b{top:0;color:red}.c{color:tan}",
        );
        assert_minifies(".a{top:0}.b{color:tan}.a{color:red}", ".b{color:tan}.a{top:0;color:red}");
    }

    #[test]
    fn passes_only_what_cannot_compete() {
        assert_unchanged(".a{top:1px}.b{top:2px}.c{top:1px}");
        assert_unchanged(".a{margin-left:1px}.b{margin-inline-start:2px}.c{margin-left:1px}");
        assert_unchanged(".a{top:1px}@media print{.b{all:unset}}.c{top:1px}");
        assert_unchanged(".a.a{top:1px}.a.a:after,.b{*{top:2px}}.c.c{top:1px}");
        assert_unchanged(".a.b{top:1px}.c{&.d{top:2px}}.e.f{top:1px}");
        assert_minifies("a{top:1px}b{top:2px}i{top:1px}", "a,i{top:1px}b{top:2px}");
        assert_minifies(
            ".a{top:1px}@layer x{.b{top:2px}}.c{top:1px}",
            ".a,.c{top:1px}@layer x{.b{top:2px}}",
        );
    }

    #[test]
    fn keeps_apart_what_different_browsers_accept() {
        assert_unchanged(
            "a{top:0}:focus-visible{top:0}::-moz-a{top:0}::-webkit-a{top:0}:future{top:0}",
        );
        assert_unchanged("::scroll-marker{top:0}::scroll-marker-group{top:0}");
        assert_minifies("a::-moz-a{top:0}.b::-moz-a{top:0}", "a::-moz-a,.b::-moz-a{top:0}");
    }

    #[test]
    fn keeps_bodies_apart_whose_order_matters() {
        assert_unchanged("a{top:1px;inset-block-start:0}b{inset-block-start:0;top:1px}");
    }

    #[test]
    fn moves_nothing_past_text_that_was_not_read() {
        assert_unchanged(".a{top:0}{% if x %} b{left:0}.c{top:0}");
        assert_unchanged("a{future:1}b{future:1}");
    }
}

//! Drops repeats from a selector list, and spreads a lone `:is(a,b)` into `a,b`.
//!
//! `:is(#a,b)` stays, since its members share the highest specificity among them.

use rustc_hash::FxHashSet;

use super::shorten::members_of_sole_is;
use crate::model::{Placed, Selector, SelectorScope, Selectors, SpanKind, Table, Validity};
use crate::passes::{Context, selector_from_parts};

pub(crate) fn drop_repeated_selectors(list: &mut Selectors) {
    if list.len() > 16 {
        let mut seen = FxHashSet::with_capacity_and_hasher(list.len(), Default::default());
        list.retain(|placed| seen.insert(placed.id));
    } else {
        for index in (1..list.len()).rev() {
            if list[..index].contains(&list[index]) {
                list.remove(index);
            }
        }
    }
}

pub(crate) fn spread_lone_is(list: &mut Selectors, table: &mut Table<Selector>, context: &Context) {
    // In a nested rule, `:is(a b)` is not `a b`, which must lie wholly inside the parent.
    let may_spread = |selector: &Selector| {
        selector.outline.starts().next() == Some((SpanKind::PseudoClassFunction, 0))
            && selector.outer_spans().count() == 1
            && (selector.validity, selector.scope) == (Validity::Supported, SelectorScope::TopLevel)
    };
    if context.has_namespaces || !list.iter().any(|placed| may_spread(&table[placed.id])) {
        return;
    }
    for placed in std::mem::take(list) {
        let selector = Some(&table[placed.id]).filter(|it| may_spread(it)).cloned();
        let parts = selector.as_ref().and_then(Selector::parts).unwrap_or_default();
        match members_of_sole_is(&parts) {
            Some(members) => list.extend(members.iter().map(|member| Placed {
                id: table.intern(selector_from_parts(
                    member.clone(),
                    SelectorScope::TopLevel,
                    context,
                )),
                at: placed.at,
            })),
            None => list.push(placed),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn drops_repeats_and_spreads_a_lone_is() {
        assert_minifies("a,b,a,:is(b,i,i){top:0}", "a,b,i{top:0}");
    }

    #[test]
    fn keeps_an_is_that_matters() {
        assert_unchanged(":is(#a,b){top:0}:is(a,:future){top:1px}");
    }
}

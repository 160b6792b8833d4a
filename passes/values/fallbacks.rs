//! Keeps a value's spelling where a shorter one would take over from its fallback.
//!
//! `color:lab(0 0 0)` may become `color:#000`. In `color:red;color:lab(0 0 0)` it may not: a target
//! that lacks `lab()` shows red, and has to go on doing so.

use rustc_hash::FxHashMap;

use super::respell_declaration::keeping_fallback;
use crate::cascade::may_overlap;
use crate::model::{Declaration, DeclarationId, Table, Validity};
use crate::passes::Context;
use crate::syntax::RawDeclaration;

/// The declarations that follow a fallback, by their ids in the source, with the ids that they get there.
#[derive(Default)]
pub(crate) struct AfterFallbacks(FxHashMap<DeclarationId, DeclarationId>);

impl AfterFallbacks {
    /// What stands for `source`, whose shortest spelling is `shortest`, directly after `previous`.
    pub fn choose(
        &mut self,
        previous: DeclarationId,
        (source, raw): (DeclarationId, &RawDeclaration),
        shortest: DeclarationId,
        table: &mut Table<Declaration>,
        context: &Context,
    ) -> DeclarationId {
        let (fallback, declaration) = (&table[previous], &table[shortest]);
        let is_fallback = fallback.footprint.family == declaration.footprint.family
            && may_overlap(fallback.footprint, declaration.footprint)
            && fallback.property().is_some_and(|property| property.unprefixed().is_none())
            && declaration.validity == Validity::Supported
            && previous != shortest;
        if !is_fallback {
            return shortest;
        }
        *self.0.entry(source).or_insert_with(|| {
            let kept = keeping_fallback(raw, &table[shortest], context);
            kept.map_or(shortest, |kept| table.intern(kept))
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_respells_for, assert_stays};

    #[test]
    fn keeps_a_fallback_in_force() {
        assert_stays("color:red;color:lab(0 0 0)");
        assert_stays("display:block;display:inline flex");
        assert_respells_for("ie 11", "top:1px;top:initial", "top:1px;top:initial");
    }

    #[test]
    fn keeps_a_value_that_a_named_target_drops() {
        assert_respells_for("firefox 78", "color:lab(0 0 0)", "color:lab(0 0 0)");
        assert_respells("color:lab(0 0 0)", "color:#000");
        let beside_variable = "color:var(--a,lab(0 0 0))";
        assert_respells_for("firefox 78", beside_variable, beside_variable);
        assert_respells_for("firefox 120", beside_variable, "color:var(--a,#000)");
        let gradient = "list-style:url(a);list-style:linear-gradient(red,tan)";
        assert_respells_for("firefox 78", gradient, gradient);
    }

    #[test]
    fn shortens_where_no_target_would_notice() {
        assert_respells("color:#000;color:lab(0 0 0)", "color:#000");
        assert_respells_for("chrome 120", "color:red;color:lab(0 0 0)", "color:#000");
    }
}

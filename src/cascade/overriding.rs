//! Whether a declaration can never win, in any target.

use crate::knowledge::Targets;
use crate::model::{
    Declaration, DeclarationId, DeclarationKind, Footprint, PropertyId, Scope, Table, Validity,
};

/// Whether `rivals` always beat the declaration. They apply wherever it does, with its layer and
/// specificity, and each comes later or is important while it is not.
pub(crate) fn is_overridden(
    id: DeclarationId,
    rivals: impl Iterator<Item = DeclarationId>,
    table: &Table<Declaration>,
    targets: &Targets,
) -> bool {
    let declaration = &table[id];
    if declaration.colon == 0 || (declaration.footprint == Footprint::UNKNOWN) {
        return false;
    }
    let may_go = declaration.validity != Validity::Unproven
        && (targets.are_explicit() || !declaration.vendor_specific);
    let mut unset = declaration.footprint.sets;
    for rival_id in rivals {
        let rival = &table[rival_id];
        if rival_id == id {
            return true;
        }
        if !may_go
            || rival.footprint.family != declaration.footprint.family
            || !always_applies(rival, declaration)
        {
            continue;
        }
        match (declaration.kind, rival.kind) {
            (DeclarationKind::Custom, DeclarationKind::Custom)
                if rival.name() == declaration.name() =>
            {
                return true;
            }
            (DeclarationKind::Property(own), DeclarationKind::Property(other)) if own == other => {
                return true;
            }
            (DeclarationKind::Property(own), DeclarationKind::Property(_))
                if is_fully_known(own) =>
            {
                unset &= !rival.footprint.sets;
                if unset == 0 {
                    return true;
                }
            }
            _ => {}
        }
    }
    false
}

fn always_applies(rival: &Declaration, over: &Declaration) -> bool {
    // A keyframe ignores important declarations.
    let is_ignored = rival.important && rival.scope == Scope::Keyframe;
    rival.validity == Validity::Supported && rival.important >= over.important && !is_ignored
}

/// Whether its footprint's `sets` is all that it writes in every browser.
fn is_fully_known(property: PropertyId) -> bool {
    let sets = property.footprint().sets;
    let is_always_set = |longhand: &PropertyId| longhand.footprint().sets & !sets == 0;
    property != PropertyId::ALL
        && sets != 0
        && property.reset_longhands().is_empty()
        && property.longhands().iter().all(is_always_set)
}

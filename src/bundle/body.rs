//! Writes steps as rules, each import as the blocks that do what its conditions do.

use super::namespaces::Namespaces;
use super::splice::Splice;
use super::steps::{PartId, Step, conditions_of, part};
use super::{Note, Sheet};
use crate::limits::MAX_INPUT_BYTES;
use crate::syntax::import_blocks;

/// Writes rules inside the blocks of their imports, of which `open` were entered before.
pub(super) fn write_body(
    sheets: &[Sheet],
    open: &[PartId],
    steps: &[Step],
    namespaces: &Namespaces,
    splice: &mut Splice,
) -> Result<(), Note> {
    let with_rules =
        steps.iter().map(|step| step.id()).find(|&id| part(sheets, id).kind.has_rules());
    for (sheet, span) in namespaces.rules_for(with_rules.map(|id| id.sheet)) {
        splice.copy(sheets, sheet, span);
    }
    let mut depths = Vec::new();
    for step in open.iter().map(|&id| Step::Enter(id)).chain(steps.iter().copied()) {
        let (id, span) = (step.id(), part(sheets, step.id()).span.clone());
        match step {
            Step::Enter(_) => {
                let blocks = import_blocks(&conditions_of(sheets, id));
                splice.write(&blocks.concat(), id.sheet, span.start);
                depths.push((blocks.len(), id, span.start));
            }
            Step::Leave(_) => {
                let count = depths.pop().map_or(0, |(count, ..)| count);
                splice.write(&"}".repeat(count), id.sheet, span.start)
            }
            Step::Copy(_) => splice.copy(sheets, id.sheet, span),
            // It stands in the head.
            Step::Keep(_) => {}
        }
        // Conditions are written each time that their import is, and were not counted before.
        if splice.text.len() > MAX_INPUT_BYTES {
            return Err(Note::too_large(sheets, id));
        }
    }
    for (count, id, at) in depths {
        splice.write(&"}".repeat(count), id.sheet, at);
    }
    Ok(())
}

//! Lists the parts of all files in the order of the cascade.

use super::outline::{Part, PartKind};
use super::{Note, Sheet};
use crate::limits::MAX_INPUT_BYTES;
use crate::load::{Files, Graph, ImportId, ImportRule, Target, Visit};
use crate::model::ImportConditions;

/// What each part counts towards the size limit beyond its text, so that empty files reach it too.
const BYTES_PER_PART: usize = 256;

/// One part of one sheet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PartId {
    pub sheet: usize,
    pub part: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A part that is no import.
    Copy(PartId),
    /// An import that stays one.
    Keep(PartId),
    /// The start of the contents of an import.
    Enter(PartId),
    Leave(PartId),
}

impl Step {
    pub fn id(self) -> PartId {
        let (Step::Copy(id) | Step::Keep(id) | Step::Enter(id) | Step::Leave(id)) = self;
        id
    }
}

/// The steps through the first `entry_count` sheets. An import that cannot be read is an error.
pub(super) fn steps(
    graph: &Graph,
    entry_count: usize,
    sheets: &[Sheet],
    files: &dyn Files,
) -> Result<Vec<Step>, Note> {
    let mut list = StepList { sheets, steps: Vec::new(), size: 0, outermost: None };
    let part_of = |id: ImportId| PartId {
        sheet: id.node,
        part: sheets[id.node].outline.import_parts[id.index],
    };
    for entry in 0..entry_count {
        let mut next = PartId { sheet: entry, part: 0 };
        for visit in graph.walk(entry) {
            let (Visit::Enter(import, _) | Visit::Leave(import) | Visit::Skip(import)) = visit;
            let id = part_of(import);
            list.copy(next, (!matches!(visit, Visit::Leave(..))).then_some(id.part))?;
            next = PartId { part: id.part + 1, ..id };
            match (visit, graph.target(import)) {
                (Visit::Enter(_, sheet), _) => {
                    list.outermost.get_or_insert(id);
                    list.push(Step::Enter(id), id)?;
                    next = PartId { sheet, part: 0 };
                }
                (Visit::Leave(..), _) => {
                    list.outermost.take_if(|outermost| *outermost == id);
                    list.steps.push(Step::Leave(id));
                }
                (_, Target::External) => list.push(Step::Keep(id), id)?,
                // An import that loads nothing still declares its layer.
                (_, Target::Sheet(_) | Target::Empty) => {
                    list.push(Step::Enter(id), id)?;
                    list.steps.push(Step::Leave(id));
                }
                (_, Target::Missing(message)) => {
                    return Err(Note::at_part(sheets, id, message.clone()));
                }
                (_, Target::Unreadable { path, cause, .. }) => {
                    let message = format!("cannot import {}: {cause}", files.name(path));
                    return Err(Note::at_part(sheets, id, message));
                }
            }
        }
        list.copy(next, None)?;
    }
    Ok(list.steps)
}

struct StepList<'a> {
    sheets: &'a [Sheet],
    steps: Vec<Step>,
    size: usize,
    /// The entry's import that is being followed, which a bundle past the limit is blamed on.
    outermost: Option<PartId>,
}

impl StepList<'_> {
    /// Adds the parts from `first` up to `end`, or else to the end of their sheet.
    fn copy(&mut self, first: PartId, end: Option<usize>) -> Result<(), Note> {
        let end = end.unwrap_or(self.sheets[first.sheet].outline.parts.len());
        let mut ids = (first.part..end).map(|part| PartId { part, ..first });
        ids.try_for_each(|id| self.push(Step::Copy(id), id))
    }

    fn push(&mut self, step: Step, id: PartId) -> Result<(), Note> {
        self.size += self.sheets[id.sheet].outline.parts[id.part].span.len() + BYTES_PER_PART;
        if self.size > MAX_INPUT_BYTES {
            return Err(Note::too_large(self.sheets, self.outermost.unwrap_or(id)));
        }
        self.steps.push(step);
        Ok(())
    }
}

pub(super) fn part(sheets: &[Sheet], id: PartId) -> &Part {
    &sheets[id.sheet].outline.parts[id.part]
}

pub(super) fn import(sheets: &[Sheet], id: PartId) -> Option<&ImportRule> {
    match &part(sheets, id).kind {
        PartKind::Import(import) => Some(import),
        _ => None,
    }
}

pub(super) fn conditions_of(sheets: &[Sheet], id: PartId) -> ImportConditions {
    import(sheets, id).map(ImportRule::inlined_conditions).unwrap_or_default()
}

//! Follows the imports in the order of the cascade, reading each file once.
//!
//! As in a browser, a file counts each time it is imported, except from inside itself.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::address::Relative;
use super::outline::{Outline, PartKind};
use super::resolve::{bare_name, resolve};
use super::{Files, Note, Sheet};
use crate::limits::TooDeep;
use crate::limits::{MAX_INPUT_BYTES, MAX_NESTING};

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

#[derive(Clone, Copy)]
enum Target {
    Sheet(usize),
    /// Not a local file.
    Elsewhere,
    /// An empty URL, which loads no stylesheet.
    Nothing,
}

struct Walk<'a> {
    sheets: &'a mut Vec<Sheet>,
    files: &'a dyn Files,
    by_path: FxHashMap<PathBuf, usize>,
    targets: FxHashMap<PartId, Target>,
    steps: Vec<Step>,
    size: usize,
}

/// Walks from each of `sheets` in turn, and adds the files that they import.
pub(super) fn walk(sheets: &mut Vec<Sheet>, files: &dyn Files) -> Result<Vec<Step>, Note> {
    let entries = 0..sheets.len();
    let by_path = sheets.iter().map(|sheet| sheet.path.clone()).zip(0..).collect();
    let mut walk =
        Walk { sheets, files, by_path, targets: FxHashMap::default(), steps: Vec::new(), size: 0 };
    entries.clone().try_for_each(|entry| walk.outline(entry))?;
    entries.into_iter().try_for_each(|entry| walk.start_at(entry))?;
    Ok(walk.steps)
}

impl Walk<'_> {
    /// Without recursion, since a chain of imports can be of any length.
    fn start_at(&mut self, entry: usize) -> Result<(), Note> {
        let mut next = PartId { sheet: entry, part: 0 };
        let (mut importers, mut open) = (Vec::new(), FxHashSet::from_iter([entry]));
        loop {
            let Some(part) = self.sheets[next.sheet].outline.parts.get(next.part) else {
                open.remove(&next.sheet);
                let Some(importer) = importers.pop() else { return Ok(()) };
                self.steps.push(Step::Leave(importer));
                next = PartId { part: importer.part + 1, ..importer };
                continue;
            };
            self.size += part.span.len() + BYTES_PER_PART;
            if self.size > MAX_INPUT_BYTES {
                let blamed = importers.first().copied().unwrap_or(next);
                return Err(Note::too_large(self.sheets, blamed));
            }
            match self.target(next)? {
                None => self.steps.push(Step::Copy(next)),
                Some(Target::Elsewhere) => self.steps.push(Step::Keep(next)),
                Some(Target::Sheet(sheet)) if open.insert(sheet) => {
                    self.steps.push(Step::Enter(next));
                    importers.push(std::mem::replace(&mut next, PartId { sheet, part: 0 }));
                    continue;
                }
                // An import that loads nothing still declares its layer.
                Some(_) => self.steps.extend([Step::Enter(next), Step::Leave(next)]),
            }
            next.part += 1;
        }
    }

    /// `None` if the part is no import.
    fn target(&mut self, id: PartId) -> Result<Option<Target>, Note> {
        let importer = &self.sheets[id.sheet];
        let PartKind::Import(import) = &importer.outline.parts[id.part].kind else {
            return Ok(None);
        };
        if let Some(&known) = self.targets.get(&id) {
            return Ok(Some(known));
        }
        let target = match Relative::parse(&import.url) {
            _ if import.is_protected => Target::Elsewhere,
            None if import.url.trim().is_empty() => Target::Nothing,
            None => Target::Elsewhere,
            Some(url) => {
                let path = resolve(url, &importer.path, self.files).ok_or_else(|| {
                    let also = bare_name(url).map_or("", |_| " or in node_modules");
                    let message =
                        format!("cannot find {:?} from this file's folder{also}", url.path);
                    Note::at_part(self.sheets, id, message)
                })?;
                Target::Sheet(self.load(path, id)?)
            }
        };
        self.targets.insert(id, target);
        Ok(Some(target))
    }

    fn load(&mut self, path: PathBuf, import: PartId) -> Result<usize, Note> {
        if let Some(&known) = self.by_path.get(&path) {
            return Ok(known);
        }
        let sheet = self.files.load(&path, &self.sheets[import.sheet]).map_err(|cause| {
            let message = format!("cannot import {}: {cause}", self.files.name(&path));
            Note::at_part(self.sheets, import, message)
        })?;
        let index = self.sheets.len();
        self.by_path.insert(path, index);
        self.sheets.push(sheet);
        self.outline(index).map(|()| index)
    }

    fn outline(&mut self, index: usize) -> Result<(), Note> {
        let sheet = &mut self.sheets[index];
        sheet.outline = Outline::of(&mut sheet.text).map_err(|TooDeep(at)| Note {
            sheet: index,
            at,
            message: format!("nesting is deeper than the limit of {MAX_NESTING} levels"),
        })?;
        Ok(())
    }
}

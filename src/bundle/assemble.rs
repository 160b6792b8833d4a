//! Writes the steps of a walk as one stylesheet.
//!
//! An import that stays one must come before all rules and outside all blocks. So everything up to the
//! last of them, the head, is written flat, with the conditions of the imports around it joined in.

use rustc_hash::FxHashSet;

use super::conditions::nest;
use super::outline::{Part, PartKind};
use super::splice::Splice;
use super::steps::{PartId, Step};
use super::{Note, Sheet, namespaces};
use crate::diagnostic::Code;
use crate::limits::MAX_INPUT_BYTES;
use crate::load::ImportRule;
use crate::load::url::{Relative, folder_of};
use crate::model::{Import, ImportConditions, ImportLayer};
use crate::syntax::{import_blocks, import_to_string};

/// A stylesheet with no rules. Importing it declares a layer where a `@layer` statement may not stand.
const EMPTY_SHEET: &str = "data:text/css,";

pub(super) fn assemble(sheets: &[Sheet], steps: &[Step]) -> Result<Splice, Note> {
    let head_length =
        steps.iter().rposition(|step| matches!(step, Step::Keep(_))).map_or(0, |at| at + 1);
    let (head_steps, body_steps) = steps.split_at(head_length);
    let has_namespaces = sheets.iter().any(|sheet| !sheet.outline.namespaces.is_empty());
    let mut head = Head { sheets, has_namespaces, ..Head::default() };
    head_steps.iter().try_for_each(|&step| head.take(step))?;

    let mut splice = head.splice;
    for (sheet, span) in namespaces::shared(sheets)? {
        splice.copy(sheets, sheet, span);
    }
    let reopened = head.open.iter().map(|&(id, _)| Step::Enter(id));
    for step in reopened.chain(body_steps.iter().copied()) {
        let (Step::Copy(id) | Step::Keep(id) | Step::Enter(id) | Step::Leave(id)) = step;
        let span = part(sheets, id).span.clone();
        let blocks = import(sheets, id)
            .into_iter()
            .flat_map(|rule| import_blocks(&rule.inlined_conditions()));
        match step {
            Step::Enter(_) => splice.write(&blocks.collect::<String>(), id.sheet, span.start),
            Step::Leave(_) => splice.write(&"}".repeat(blocks.count()), id.sheet, span.start),
            Step::Copy(_) | Step::Keep(_) => splice.copy(sheets, id.sheet, span),
        }
        // Conditions are written each time that their import is, and were not counted before.
        if splice.text.len() > MAX_INPUT_BYTES {
            return Err(Note::too_large(sheets, id));
        }
    }
    Ok(splice)
}

/// A warning for each import that is inlined although some browsers ignore it.
pub(super) fn doubtful_imports(sheets: &[Sheet], steps: &[Step]) -> impl Iterator<Item = Note> {
    const MESSAGE: &str = "browsers that know an at-rule before this @import ignore the import, \
        but in the bundle it counts in all; move it above that rule";
    steps.iter().filter_map(|&step| {
        let Step::Enter(id) = step else { return None };
        let is_doubtful = import(sheets, id)?.follows_doubtful_at_rule;
        let topic = Some(Code::BundleDiffers.about("import"));
        is_doubtful.then(|| Note { topic, ..Note::at_part(sheets, id, MESSAGE.into()) })
    })
}

fn part(sheets: &[Sheet], id: PartId) -> &Part {
    &sheets[id.sheet].outline.parts[id.part]
}

fn import(sheets: &[Sheet], id: PartId) -> Option<&ImportRule> {
    match &part(sheets, id).kind {
        PartKind::Import(import) => Some(import),
        _ => None,
    }
}

/// The conditions of several imports inside one another as one set, or why there is none.
type Joined = Result<ImportConditions, &'static str>;

#[derive(Default)]
struct Head<'a> {
    sheets: &'a [Sheet],
    splice: Splice,
    /// The imports around the current step, each with the conditions so far.
    open: Vec<(PartId, Joined)>,
    /// The layers that were declared since the last kept import.
    new_layers: Vec<(PartId, Joined)>,
    /// The layers that are declared, each as an import of the empty sheet.
    declared: FxHashSet<String>,
    /// The sheet, and its depth, of the last rule in the head that only some browsers drop. It voids
    /// all later imports in the others, as it should only for those of its own sheet.
    doubtful: Option<(usize, usize)>,
    has_namespaces: bool,
    has_import: bool,
    has_rules: bool,
    /// The bytes of all joined conditions, which grow with the depth.
    size: usize,
}

impl Head<'_> {
    fn take(&mut self, step: Step) -> Result<(), Note> {
        let (Step::Copy(id) | Step::Keep(id) | Step::Enter(id) | Step::Leave(id)) = step;
        let Part { span, kind } = part(self.sheets, id);
        self.has_rules |= self.doubtful.is_some_and(|(sheet, depth)| {
            depth == self.open.len() && (sheet != id.sheet || matches!(step, Step::Leave(_)))
        });
        match (step, kind) {
            (Step::Leave(_), _) => drop(self.open.pop()),
            (Step::Keep(_), PartKind::Import(rule)) => self.keep(id, &rule.import)?,
            (_, PartKind::Import(rule)) => {
                let joined = self.join(id, &rule.inlined_conditions())?;
                if matches!(rule.import.conditions.layer, Some(ImportLayer::Named(_))) {
                    self.new_layers.push((id, joined.clone()));
                }
                self.open.push((id, joined));
            }
            (_, PartKind::Layers(names)) => {
                for name in names {
                    let layer = Some(ImportLayer::Named(name.clone()));
                    let joined =
                        self.join(id, &ImportConditions { layer, ..Default::default() })?;
                    self.new_layers.push((id, joined));
                }
            }
            (_, PartKind::Comment) => self.splice.copy(self.sheets, id.sheet, span.clone()),
            (_, PartKind::Invalid) if self.is_unconditional() => {
                self.splice.copy(self.sheets, id.sheet, span.clone())
            }
            (_, PartKind::Doubtful)
                if self.is_unconditional()
                    && !self.has_namespaces
                    && (self.new_layers.is_empty() || !self.has_import) =>
            {
                self.doubtful = Some((id.sheet, self.open.len()));
                self.splice.copy(self.sheets, id.sheet, span.clone())
            }
            (_, PartKind::Invalid | PartKind::Doubtful | PartKind::Rules) => self.has_rules = true,
        }
        Ok(())
    }

    fn is_unconditional(&self) -> bool {
        self.open.last().is_none_or(|(_, around)| *around == Ok(ImportConditions::default()))
    }

    fn join(&mut self, id: PartId, inner: &ImportConditions) -> Result<Joined, Note> {
        let joined = match self.open.last() {
            Some((_, Ok(around))) => nest(around, inner),
            Some((_, Err(reason))) => Err(*reason),
            None => Ok(inner.clone()),
        };
        self.size += joined.iter().flat_map(import_blocks).map(|head| head.len()).sum::<usize>();
        if self.size > MAX_INPUT_BYTES { Err(Note::too_large(self.sheets, id)) } else { Ok(joined) }
    }

    fn keep(&mut self, id: PartId, import: &Import) -> Result<(), Note> {
        let sheets = self.sheets;
        let refuse = |reason: &str| {
            let message = format!(
                "this import is not inlined, so it must stand at the top of the bundle, but {reason}; \
                 move it to the top of the entry file, or load it with a <link>"
            );
            Note::at_part(sheets, id, message)
        };
        if self.has_rules {
            return Err(refuse("that would put it before rules that it now follows"));
        }
        let conditions = self.join(id, &import.conditions)?.map_err(refuse)?;
        self.new_layers.pop_if(|(_, last)| last.as_ref() == Ok(&conditions));
        for (id, layer) in std::mem::take(&mut self.new_layers) {
            self.declare(
                id,
                layer.map_err(|_| refuse("a layer before it cannot be declared there"))?,
            );
        }

        let span = part(sheets, id).span.clone();
        let (folder, base) = (folder_of(&sheets[id.sheet].path), folder_of(&sheets[0].path));
        let rebased = Relative::parse(&import.url).filter(|_| folder != base);
        let rebased = rebased.map(|url| url.rebase(folder, base));
        if rebased.is_none() && conditions == import.conditions {
            self.splice.copy(sheets, id.sheet, span);
        } else {
            let rule = import_to_string(rebased.as_ref().unwrap_or(&import.url), &conditions);
            self.splice.write(&rule, id.sheet, span.start);
        }
        self.has_import = true;
        self.declared.insert(import_to_string(EMPTY_SHEET, &conditions));
        Ok(())
    }

    fn declare(&mut self, id: PartId, layer: ImportConditions) {
        let as_import = import_to_string(EMPTY_SHEET, &layer);
        if !self.declared.insert(as_import.clone()) {
            return;
        }
        let rule = match layer {
            ImportConditions { layer: Some(ImportLayer::Named(name)), supports: None, media }
                if media.is_empty() && !self.has_import =>
            {
                format!("@layer {};", name.text)
            }
            _ => {
                self.has_import = true;
                as_import
            }
        };
        self.splice.write(&rule, id.sheet, part(self.sheets, id).span.start);
    }
}

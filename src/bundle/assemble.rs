//! Writes the steps of a walk as one stylesheet.
//!
//! An import that stays one must come before all rules and outside all blocks. So everything up to the
//! last of them, the head, is written flat, with the conditions of the imports around it joined in.

use rustc_hash::FxHashSet;

use super::address::{Relative, folder_of};
use super::import::{Conditions, Import};
use super::outline::{Part, PartKind};
use super::splice::Splice;
use super::walk::{PartId, Step};
use super::{Note, Sheet, namespaces};
use crate::limits::MAX_INPUT_BYTES;

/// A stylesheet with no rules. Importing it declares a layer where a `@layer` statement may not stand.
const EMPTY_SHEET: &str = "data:text/css,";

pub(super) fn assemble(sheets: &[Sheet], steps: &[Step]) -> Result<Splice, Note> {
    let head_length =
        steps.iter().rposition(|step| matches!(step, Step::Keep(_))).map_or(0, |at| at + 1);
    let (head_steps, body_steps) = steps.split_at(head_length);
    let mut head = Head { sheets, ..Head::default() };
    head_steps.iter().try_for_each(|&step| head.take(step))?;

    let mut splice = head.splice;
    for (sheet, span) in namespaces::shared(sheets)? {
        splice.copy(sheets, sheet, span);
    }
    let reopened = head.open.iter().map(|&(id, _)| Step::Enter(id));
    for step in reopened.chain(body_steps.iter().copied()) {
        let (Step::Copy(id) | Step::Keep(id) | Step::Enter(id) | Step::Leave(id)) = step;
        let span = part(sheets, id).span.clone();
        let blocks = import(sheets, id).into_iter().flat_map(|import| import.conditions.blocks());
        match step {
            Step::Enter(_) => splice.write(&blocks.collect::<String>(), id.sheet, span.start),
            Step::Leave(_) => splice.write(&"}".repeat(blocks.count()), id.sheet, span.start),
            Step::Copy(_) | Step::Keep(_) => splice.copy(sheets, id.sheet, span),
        }
    }
    Ok(splice)
}

fn part(sheets: &[Sheet], id: PartId) -> &Part {
    &sheets[id.sheet].outline.parts[id.part]
}

fn import(sheets: &[Sheet], id: PartId) -> Option<&Import> {
    match &part(sheets, id).kind {
        PartKind::Import(import) => Some(import),
        _ => None,
    }
}

/// The conditions of several imports inside one another as one set, or why there is none.
type Joined = Result<Conditions, &'static str>;

#[derive(Default)]
struct Head<'a> {
    sheets: &'a [Sheet],
    splice: Splice,
    /// The imports around the current step, each with the conditions so far.
    open: Vec<(PartId, Joined)>,
    /// The layers that were declared since the last kept import.
    new_layers: Vec<(PartId, Joined)>,
    declared: FxHashSet<Conditions>,
    has_import: bool,
    has_rules: bool,
    /// The bytes of all joined conditions, which grow with the depth.
    size: usize,
}

impl Head<'_> {
    fn take(&mut self, step: Step) -> Result<(), Note> {
        let (Step::Copy(id) | Step::Keep(id) | Step::Enter(id) | Step::Leave(id)) = step;
        let Part { span, kind } = part(self.sheets, id);
        match (step, kind) {
            (Step::Leave(_), _) => drop(self.open.pop()),
            (Step::Keep(_), PartKind::Import(import)) => self.keep(id, import)?,
            (_, PartKind::Import(Import { conditions, .. })) => {
                let joined = self.join(id, conditions)?;
                if conditions.layer.as_ref().is_some_and(|name| !name.is_empty()) {
                    self.new_layers.push((id, joined.clone()));
                }
                self.open.push((id, joined));
            }
            (_, PartKind::Layers(names)) => {
                for name in names {
                    let layer = Conditions { layer: Some(name.clone()), ..Conditions::default() };
                    let joined = self.join(id, &layer)?;
                    self.new_layers.push((id, joined));
                }
            }
            (_, PartKind::Comment) => self.splice.copy(self.sheets, id.sheet, span.clone()),
            (_, PartKind::Unknown) if self.is_unconditional() => {
                self.splice.copy(self.sheets, id.sheet, span.clone())
            }
            (_, PartKind::Unknown | PartKind::Rules) => self.has_rules = true,
        }
        Ok(())
    }

    fn is_unconditional(&self) -> bool {
        self.open.last().is_none_or(|(_, around)| *around == Ok(Conditions::default()))
    }

    fn join(&mut self, id: PartId, inner: &Conditions) -> Result<Joined, Note> {
        let joined = match self.open.last() {
            Some((_, Ok(around))) => around.around(inner),
            Some((_, Err(reason))) => Err(*reason),
            None => Ok(inner.clone()),
        };
        self.size +=
            joined.iter().flat_map(Conditions::blocks).map(|head| head.len()).sum::<usize>();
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
            let rule = conditions.import_rule(rebased.as_ref().unwrap_or(&import.url));
            self.splice.write(&rule, id.sheet, span.start);
        }
        self.has_import = true;
        self.declared.insert(conditions);
        Ok(())
    }

    fn declare(&mut self, id: PartId, layer: Conditions) {
        let rule = match &layer {
            Conditions { layer: Some(name), supports: None, media: None } if !self.has_import => {
                format!("@layer {name};")
            }
            _ => layer.import_rule(EMPTY_SHEET),
        };
        if self.declared.insert(layer) {
            self.has_import |= rule.starts_with("@import");
            self.splice.write(&rule, id.sheet, part(self.sheets, id).span.start);
        }
    }
}

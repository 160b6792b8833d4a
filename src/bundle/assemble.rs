//! Writes the steps of a walk as one stylesheet.
//!
//! An import that stays one must come before all rules and outside all blocks. So everything up to the
//! last of them, the head, is written flat, with the conditions of the imports around it joined in.
//! Rules in the head move behind it where layers make their order irrelevant. Otherwise a `data:`
//! import carries them, as it does rules that need other `@namespace` rules than those after them.

use rustc_hash::FxHashSet;

use super::body::write_body;
use super::carry::Carrier;
use super::conditions::nest;
use super::namespaces::Namespaces;
use super::outline::{Part, PartKind};
use super::splice::Splice;
use super::steps::{PartId, Step, conditions_of, import, part};
use super::{Note, Sheet};
use crate::diagnostic::Code;
use crate::limits::MAX_INPUT_BYTES;
use crate::load::ImportRule;
use crate::load::url::{Relative, folder_of, has_scheme};
use crate::model::{AtRuleKind, ImportConditions, ImportLayer};
use crate::syntax::{Contents, Item, Scanner, import_blocks, import_to_string};

/// A stylesheet with no rules. Importing it declares a layer where a `@layer` statement may not stand.
const EMPTY_SHEET: &str = "data:text/css,";

/// How many `data:` imports may hold one another. Each escapes the text of those inside again.
const DEEPEST_CARRY: usize = 8;

pub(super) fn assemble(
    sheets: &[Sheet],
    steps: &[Step],
    carrier: &mut Carrier,
) -> Result<Splice, Note> {
    assemble_at(sheets, steps, &Namespaces::of(sheets), carrier, 0)
}

fn assemble_at(
    sheets: &[Sheet],
    steps: &[Step],
    namespaces: &Namespaces,
    carrier: &mut Carrier,
    depth: usize,
) -> Result<Splice, Note> {
    let breaks = breaks(sheets, steps, namespaces);
    let head_length = breaks.iter().rposition(|&is_break| is_break).map_or(0, |at| at + 1);
    let last_sheet = steps[..head_length].last().map(|step| step.id().sheet);
    let is_foreign = |step: &Step| !matches!(step, Step::Copy(id) | Step::Keep(id) if Some(id.sheet) == last_sheet);
    let last_run = steps[..head_length].iter().rposition(is_foreign).map_or(0, |at| at + 1);
    let mut head = Head { sheets, steps, namespaces, last_run, state: State::default() };
    let mut at = 0;
    while at < head_length {
        if breaks[at] && matches!(steps[at], Step::Copy(_)) {
            head.flush(at, carrier)?;
        }
        match head.end_of_unjoinable(at, &breaks)? {
            Some(end) => {
                head.flush(at, carrier)?;
                head.carry_import(at, end, carrier, depth)?;
                at = end;
            }
            None => head.take(at, carrier)?,
        }
        at += 1;
    }
    let Run { start, open, .. } = head.state.run.take().unwrap_or_else(|| head.run_from(at));
    let mut splice = head.state.splice;
    write_body(sheets, &open, &steps[start..], namespaces, &mut splice)?;
    Ok(splice)
}

/// For each step, whether the rules before it must end there: at an import that stays, and where
/// other namespaces are in force.
fn breaks(sheets: &[Sheet], steps: &[Step], namespaces: &Namespaces) -> Vec<bool> {
    let mut last_with_rules = None;
    let is_break = |&step: &Step| match step {
        Step::Copy(id) if part(sheets, id).kind.has_rules() => {
            last_with_rules.replace(id.sheet).is_some_and(|last| namespaces.differ(last, id.sheet))
        }
        _ => matches!(step, Step::Keep(_)),
    };
    steps.iter().map(is_break).collect()
}

/// A warning for each import that is inlined although some browsers ignore it.
pub(super) fn doubtful_imports(sheets: &[Sheet], steps: &[Step]) -> impl Iterator<Item = Note> {
    steps.iter().filter_map(|&step| match step {
        Step::Enter(id) => doubt(sheets, id),
        _ => None,
    })
}

fn doubt(sheets: &[Sheet], id: PartId) -> Option<Note> {
    const MESSAGE: &str = "browsers that know an at-rule before this @import ignore the import, \
        but in the bundle it counts in all; move it above that rule";
    let topic = Some(Code::BundleDiffers.about("import"));
    let is_doubtful = import(sheets, id)?.follows_doubtful_at_rule;
    is_doubtful.then(|| Note { topic, ..Note::at_part(sheets, id, MESSAGE.into()) })
}

fn declares_layer(css: &str) -> bool {
    let mut scanner = Scanner::new(css, Contents::Rules);
    std::iter::from_fn(|| scanner.next_item().ok()?)
        .any(|item| matches!(item, Item::AtRule { kind: AtRuleKind::Layer, .. }))
}

/// The conditions of several imports inside one another as one set, if CSS can write that.
type Joined = Option<ImportConditions>;

/// Steps of the head with rules, which are not written yet.
struct Run {
    start: usize,
    /// The imports around its first step.
    open: Vec<PartId>,
    /// How many of the new layers come before it.
    layers_before: usize,
    /// The outermost layers that hold its rules. `None` if it sets the order of any layers itself.
    layers: Option<FxHashSet<String>>,
}

impl Run {
    /// Whether its rules rank the same after an import as before it: they do if layers tell them apart.
    fn may_follow(&self, import: &ImportConditions) -> bool {
        self.layers.as_ref().zip(import.layer.as_ref()).is_some_and(|(own, layer)| match layer {
            ImportLayer::Anonymous => true,
            ImportLayer::Named(name) => !own.contains(&*name.parts[0]),
        })
    }
}

struct Head<'a> {
    sheets: &'a [Sheet],
    steps: &'a [Step],
    namespaces: &'a Namespaces<'a>,
    /// From this step on, the head comes from one sheet and enters no other.
    last_run: usize,
    state: State,
}

#[derive(Default)]
struct State {
    splice: Splice,
    /// The imports around the current step, each with the conditions so far.
    open: Vec<(PartId, Joined)>,
    /// The layers that were declared since the last import.
    new_layers: Vec<(PartId, ImportConditions)>,
    /// The layers that are declared, each as an import of the empty sheet.
    declared: FxHashSet<String>,
    run: Option<Run>,
    /// A rule that only some browsers drop stands in the head, where it voids later imports in the others.
    has_doubtful: bool,
    /// Such a rule went elsewhere, so conditions must do that.
    has_moved_doubtful: bool,
    has_import: bool,
    /// The bytes of all joined conditions, which grow with the depth.
    size: usize,
}

impl Head<'_> {
    fn take(&mut self, at: usize, carrier: &mut Carrier) -> Result<(), Note> {
        let (step, sheets) = (self.steps[at], self.sheets);
        let (id, Part { span, kind }) = (step.id(), part(sheets, step.id()));
        let is_written = self.state.run.is_none();
        match (step, kind) {
            (Step::Leave(_), _) => drop(self.state.open.pop()),
            (Step::Keep(_), PartKind::Import(rule)) => self.keep(at, rule, carrier)?,
            (_, PartKind::Import(rule)) => {
                let joined = self.join(id, self.around(), &rule.inlined_conditions())?;
                if matches!(rule.import.conditions.layer, Some(ImportLayer::Named(_))) {
                    self.add_layer(at, joined.clone());
                }
                self.state.open.push((id, joined));
            }
            (_, PartKind::Layers(names)) => {
                for name in names {
                    let layer = Some(ImportLayer::Named(name.clone()));
                    let joined = self.join(
                        id,
                        self.around(),
                        &ImportConditions { layer, ..Default::default() },
                    )?;
                    self.add_layer(at, joined);
                }
            }
            (_, PartKind::Comment) if !is_written => {}
            (_, PartKind::Comment) => self.state.splice.copy(sheets, id.sheet, span.clone()),
            (_, PartKind::Invalid) if is_written && self.is_unconditional() => {
                self.state.splice.copy(sheets, id.sheet, span.clone())
            }
            (_, PartKind::Doubtful) if is_written && self.may_hold_doubtful(at) => {
                self.state.has_doubtful = true;
                self.state.splice.copy(sheets, id.sheet, span.clone())
            }
            (_, PartKind::Invalid | PartKind::Doubtful | PartKind::Rules) => {
                self.state.has_moved_doubtful |= matches!(kind, PartKind::Doubtful);
                let around =
                    self.around().filter(|_| !declares_layer(&sheets[id.sheet].text[span.clone()]));
                let run = self.run_at(at);
                match (around.map(|it| it.layer), &mut run.layers) {
                    (Some(None), _) => {}
                    (Some(Some(ImportLayer::Named(name))), Some(layers)) => {
                        _ = layers.insert(name.parts[0].to_string())
                    }
                    _ => run.layers = None,
                }
            }
        }
        Ok(())
    }

    fn around(&self) -> Joined {
        self.state
            .open
            .last()
            .map_or(Some(ImportConditions::default()), |(_, joined)| joined.clone())
    }

    fn is_unconditional(&self) -> bool {
        self.state
            .open
            .last()
            .is_none_or(|(_, around)| *around == Some(ImportConditions::default()))
    }

    /// In some browsers the rule voids all later imports, as it should only those of its own sheet.
    fn may_hold_doubtful(&self, at: usize) -> bool {
        let State { has_doubtful, new_layers, has_import, .. } = &self.state;
        at >= self.last_run
            && self.is_unconditional()
            && self.namespaces.are_none()
            && (*has_doubtful || new_layers.is_empty() || !has_import)
    }

    fn run_from(&self, start: usize) -> Run {
        let open = self.state.open.iter().map(|&(id, _)| id).collect();
        Run {
            start,
            open,
            layers_before: self.state.new_layers.len(),
            layers: Some(FxHashSet::default()),
        }
    }

    /// The run that the step belongs to.
    fn run_at(&mut self, at: usize) -> &mut Run {
        let run = self.state.run.take().unwrap_or_else(|| self.run_from(at));
        self.state.run.insert(run)
    }

    fn add_layer(&mut self, at: usize, layer: Joined) {
        match layer {
            Some(layer) => self.state.new_layers.push((self.steps[at].id(), layer)),
            // Only blocks can declare it.
            None => self.run_at(at).layers = None,
        }
    }

    fn join(
        &mut self,
        id: PartId,
        outer: Joined,
        inner: &ImportConditions,
    ) -> Result<Joined, Note> {
        let joined = outer.and_then(|outer| nest(&outer, inner));
        self.state.size +=
            joined.iter().flat_map(import_blocks).map(|head| head.len()).sum::<usize>();
        if self.state.size > MAX_INPUT_BYTES {
            Err(Note::too_large(self.sheets, id))
        } else {
            Ok(joined)
        }
    }

    /// The end of the import that starts at `start`, if what it holds cannot be written flat: an import
    /// that stays has conditions that do not join, or a break would split an anonymous layer.
    fn end_of_unjoinable(&mut self, start: usize, breaks: &[bool]) -> Result<Option<usize>, Note> {
        let Step::Enter(id) = self.steps[start] else { return Ok(None) };
        if !self.is_unconditional() || conditions_of(self.sheets, id) == ImportConditions::default()
        {
            return Ok(None);
        }
        let (mut open, mut is_unjoinable) = (vec![Some(ImportConditions::default())], false);
        for (at, &step) in self.steps.iter().enumerate().skip(start) {
            let is_copy = matches!(step, Step::Copy(_));
            if matches!(step, Step::Enter(_)) || breaks[at] {
                let inner = if is_copy {
                    ImportConditions::default()
                } else {
                    conditions_of(self.sheets, step.id())
                };
                let joined = self.join(step.id(), open.last().cloned().flatten(), &inner)?;
                is_unjoinable |= breaks[at] && joined.is_none();
                open.extend((!breaks[at]).then_some(joined));
            } else if matches!(step, Step::Leave(_)) && open.pop().is_some() && open.len() == 1 {
                return Ok(is_unjoinable.then_some(at));
            }
        }
        Ok(None)
    }

    /// Writes the import from `start` to `end` with all that it holds as one `data:` import.
    fn carry_import(
        &mut self,
        start: usize,
        end: usize,
        carrier: &mut Carrier,
        depth: usize,
    ) -> Result<(), Note> {
        let (sheets, id, inside) =
            (self.sheets, self.steps[start].id(), &self.steps[start + 1..end]);
        if depth == DEEPEST_CARRY {
            return Err(
                carrier.refusal(id, &format!("only {DEEPEST_CARRY} of those may hold one another"))
            );
        }
        for step in inside {
            if let Step::Keep(kept) = *step
                && import(sheets, kept).is_some_and(|rule| !has_scheme(rule.import.url.trim()))
            {
                return Err(carrier.refusal(kept, "only an address with a scheme works in one"));
            }
        }
        let contents = assemble_at(sheets, inside, self.namespaces, carrier, depth + 1)?;
        let url = carrier.url_of(&contents, id)?;
        self.write_import(id, url.as_deref().unwrap_or(EMPTY_SHEET), &conditions_of(sheets, id));
        Ok(())
    }

    /// Writes all that comes before the step `end` and is not written yet.
    fn flush(&mut self, end: usize, carrier: &mut Carrier) -> Result<(), Note> {
        let run = self.state.run.take();
        self.state.new_layers.truncate(run.as_ref().map_or(usize::MAX, |run| run.layers_before));
        self.declare_new_layers();
        let Some(Run { start, open, .. }) = run else { return Ok(()) };
        let (mut contents, id) = (Splice::default(), self.steps[end].id());
        write_body(self.sheets, &open, &self.steps[start..end], self.namespaces, &mut contents)?;
        if let Some(url) = carrier.url_of(&contents, id)? {
            self.write_import(id, &url, &ImportConditions::default());
        }
        Ok(())
    }

    fn keep(&mut self, at: usize, rule: &ImportRule, carrier: &mut Carrier) -> Result<(), Note> {
        let (sheets, id, import) = (self.sheets, self.steps[at].id(), &rule.import);
        let mut own = import.conditions.clone();
        if self.state.has_moved_doubtful {
            own = rule.inlined_conditions();
            carrier.notes.extend(doubt(sheets, id));
        }
        let conditions = self.join(id, self.around(), &own)?;
        let conditions =
            conditions.ok_or_else(|| carrier.refusal(id, "its conditions cannot be joined"))?;
        match &mut self.state.run {
            Some(run) if !run.may_follow(&conditions) => self.flush(at, carrier)?,
            run => {
                run.iter_mut().for_each(|run| run.layers_before = 0);
                self.state.new_layers.pop_if(|(_, last)| *last == conditions);
                self.declare_new_layers();
            }
        }

        let (folder, base) = (folder_of(&sheets[id.sheet].path), folder_of(&sheets[0].path));
        let rebased = Relative::parse(&import.url).filter(|_| folder != base);
        let rebased = rebased.map(|url| url.rebase(folder, base));
        if rebased.is_none() && conditions == import.conditions {
            self.state.splice.copy(sheets, id.sheet, part(sheets, id).span.clone());
            self.state.has_import = true;
        } else {
            self.write_import(id, rebased.as_ref().unwrap_or(&import.url), &conditions);
        }
        self.state.declared.insert(import_to_string(EMPTY_SHEET, &conditions));
        Ok(())
    }

    fn write_import(&mut self, id: PartId, url: &str, conditions: &ImportConditions) {
        let at = part(self.sheets, id).span.start;
        self.state.splice.write(&import_to_string(url, conditions), id.sheet, at);
        self.state.has_import = true;
    }

    fn declare_new_layers(&mut self) {
        for (id, layer) in std::mem::take(&mut self.state.new_layers) {
            match &layer {
                _ if !self.state.declared.insert(import_to_string(EMPTY_SHEET, &layer)) => {}
                ImportConditions {
                    layer: Some(ImportLayer::Named(name)),
                    supports: None,
                    media,
                } if media.is_empty() && !self.state.has_import => {
                    let at = part(self.sheets, id).span.start;
                    self.state.splice.write(&format!("@layer {};", name.text), id.sheet, at);
                }
                _ => self.write_import(id, EMPTY_SHEET, &layer),
            }
        }
    }
}

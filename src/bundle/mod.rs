//! Joins stylesheets and their imports into one text, and leads from that text back to the files.
//!
//! The text is compiled like any other. Its warnings and mappings are then traced to their files.

mod assemble;
mod assets;
mod body;
mod carry;
mod conditions;
mod maps;
mod namespaces;
mod outline;
mod provided;
mod rebase;
mod references;
mod splice;
mod steps;

use std::path::PathBuf;

use assets::Asset;
pub(crate) use assets::{AssetCopy, Layout};
use carry::Carrier;
use outline::Outline;
pub use provided::{Bundled, FileProvider, bundle};
pub(crate) use references::References;
use splice::Splice;
use steps::{PartId, Step};

use crate::diagnostic::{Diagnostic, Locator, Severity, Topic};
use crate::error::Error;
use crate::knowledge::Targets;
use crate::limits::{MAX_BUNDLED_IMPORTS, MAX_INPUT_BYTES, PastLimit};
use crate::load::{self, Files, Graph, ImportRule, Location, packages};
use crate::options::Options;
use crate::passes::purge::Rejected;
use crate::pipeline::{self, Change, Compiled, Job};
use crate::syntax::DecodeOptions;

/// One file of a bundle.
struct Sheet {
    /// Absolute, without `.` and `..`.
    path: PathBuf,
    name: String,
    /// The text as it was read, and then whatever closes it.
    text: String,
    length_as_read: usize,
    /// The size of the file.
    bytes: usize,
    declares_encoding: bool,
    /// From decoding.
    warnings: Vec<Diagnostic>,
    outline: Outline,
}

impl Sheet {
    fn new(file: load::Sheet) -> Sheet {
        let load::Sheet { path, name, text, bytes, declares_encoding, warnings, .. } = file;
        let (length_as_read, outline) = (text.len(), Outline::default());
        Sheet { path, name, text, length_as_read, bytes, declares_encoding, warnings, outline }
    }

    fn as_read(&self) -> &str {
        &self.text[..self.length_as_read]
    }
}

/// A message about a byte offset in one of the sheets.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Note {
    sheet: usize,
    at: usize,
    message: String,
    /// `None` for an error.
    topic: Option<Topic>,
}

impl Note {
    fn warning(topic: impl Into<Topic>, sheet: usize, at: usize, message: String) -> Note {
        Note { sheet, at, message, topic: Some(topic.into()) }
    }

    fn at_part(sheets: &[Sheet], id: PartId, message: String) -> Note {
        let at = sheets[id.sheet].outline.parts[id.part].span.start;
        Note { sheet: id.sheet, at, message, topic: None }
    }

    fn too_large(sheets: &[Sheet], id: PartId) -> Note {
        let limit = MAX_INPUT_BYTES >> 20;
        let message =
            format!("with its imports, the bundle is larger than the limit of {limit} MiB");
        Note::at_part(sheets, id, message)
    }

    fn locate(self, sheets: &[Sheet], locator: &mut Locator, severity: Severity) -> Diagnostic {
        let file = (self.sheet > 0).then(|| sheets[self.sheet].name.clone());
        Diagnostic { file, ..locator.diagnostic(severity, self.topic, self.at, self.message) }
    }

    fn into_error(self, sheets: &[Sheet]) -> Error {
        let mut locator = Locator::new(sheets[self.sheet].as_read());
        Error::Input(Box::new(self.locate(sheets, &mut locator, Severity::Error)))
    }
}

/// The text to compile for one output.
pub(crate) struct Bundle {
    /// The first is the entry, onto which URLs are rebased.
    sheets: Vec<Sheet>,
    /// Empty for a file alone. `compile` makes the text of them, since rules in a `data:` import need the options.
    steps: Vec<Step>,
    splice: Splice,
    notes: Vec<Note>,
    assets: Vec<Asset>,
}

impl Bundle {
    /// `entry` alone, with its imports left as they are. With a layout, URLs name the assets' places.
    pub fn alone(entry: load::Sheet, layout: Option<&Layout>, files: &dyn Files) -> Bundle {
        let (mut sheets, mut notes) = (vec![Sheet::new(entry)], Vec::new());
        let mut splice = Splice::default();
        let assets = rebase::rebase(&mut sheets, layout, files, &mut notes);
        splice.copy(&sheets, 0, 0..sheets[0].text.len());
        Bundle { sheets, steps: Vec::new(), splice, notes, assets }
    }

    /// Each of `entries` in turn, with their local imports inlined.
    pub fn join(
        entries: Vec<load::Sheet>,
        decoding: &DecodeOptions,
        layout: Option<&Layout>,
        files: &dyn Files,
    ) -> Result<Bundle, Error> {
        let locate = |rule: &ImportRule, importer: &load::Sheet| match rule.is_protected {
            true => Location::External,
            false => packages::locate(&rule.import.url, &importer.path, files),
        };
        let entry_count = entries.len();
        let mut graph = Graph::load(entries, &Targets::newest(), decoding, files, &locate);
        let mut sheets = Vec::new();
        for (index, node) in graph.nodes.iter_mut().enumerate() {
            sheets.push(Sheet::new(std::mem::take(&mut node.sheet)));
            if let Some(import) = node.preamble.imports.get(MAX_BUNDLED_IMPORTS) {
                let message =
                    format!("the file is past the limit of {MAX_BUNDLED_IMPORTS} imports");
                return Err(
                    Note { sheet: index, at: import.at, message, topic: None }.into_error(&sheets)
                );
            }
            let outline = Outline::of(&mut sheets[index].text, &node.preamble);
            sheets[index].outline = outline.map_err(|limit: PastLimit| {
                let (at, message) = (limit.at(), limit.message());
                Note { sheet: index, at, message, topic: None }.into_error(&sheets)
            })?;
        }
        let steps = steps::steps(&graph, entry_count, &sheets, files)
            .map_err(|note| note.into_error(&sheets))?;
        let mut notes = Vec::new();
        for (sheet, Sheet { outline, .. }) in sheets.iter().enumerate() {
            let warnings = outline.warnings.iter();
            notes.extend(warnings.map(|(topic, at, message)| {
                Note::warning(topic.clone(), sheet, *at, (*message).into())
            }));
        }
        notes.extend(assemble::doubtful_imports(&sheets, &steps));
        let assets = rebase::rebase(&mut sheets, layout, files, &mut notes);
        Ok(Bundle { sheets, steps, splice: Splice::default(), notes, assets })
    }

    pub fn bytes_read(&self) -> u64 {
        self.sheets.iter().map(|sheet| sheet.bytes as u64).sum()
    }

    /// An error is at its place in a file. The warnings are for [`Bundle::into_warnings`].
    pub fn compile(&mut self, options: &Options, job: Job) -> Result<Compiled, Error> {
        let mut carrier = Carrier::new(&self.sheets, options);
        if !self.steps.is_empty() {
            self.splice = assemble::assemble(&self.sheets, &self.steps, &mut carrier)
                .map_err(|note| note.into_error(&self.sheets))?;
        }
        let Carrier { notes, text: carried, .. } = carrier;
        self.notes.extend(notes);
        let declares_encoding = self.sheets.iter().any(|sheet| sheet.declares_encoding);
        // What carried rules name must outlast purging.
        let mut usage = job.purge.filter(|_| !carried.is_empty()).cloned();
        usage.iter_mut().for_each(|usage| usage.add_data(&carried));
        let job = Job { declares_encoding, purge: usage.as_ref().or(job.purge), ..job };
        let mut compiled =
            pipeline::compile(&self.splice.text, options, job).map_err(|error| match error {
                Error::Input(diagnostic) => self.trace(*diagnostic).into_error(&self.sheets),
                other => other,
            })?;
        self.trace_changes(&mut compiled.changes);
        Ok(compiled)
    }

    /// Moves each change from its place in the text to its place in a file.
    fn trace_changes(&self, changes: &mut [Change]) {
        let mut locators: Vec<_> =
            self.sheets.iter().map(|it| Locator::new(it.as_read())).collect();
        for change in changes.iter_mut().filter(|change| change.line > 0) {
            let (sheet, at) = self.splice.origin(change.offset);
            (change.line, change.column) = locators[sheet].locate(at);
            change.file = (sheet > 0).then(|| self.sheets[sheet].name.clone());
        }
    }

    /// All warnings, with those from compiling the text, each once and at its place in a file.
    pub fn into_warnings(
        mut self,
        compiled: Vec<Diagnostic>,
        options: &Options,
    ) -> Vec<Diagnostic> {
        let mut notes = std::mem::take(&mut self.notes);
        notes.extend(compiled.into_iter().map(|warning| self.trace(warning)));
        for (sheet, Sheet { warnings, .. }) in self.sheets.iter_mut().enumerate() {
            let warnings = warnings.drain(..);
            notes.extend(warnings.map(|own| Note {
                sheet,
                at: own.offset,
                message: own.message,
                topic: own.topic,
            }));
        }
        notes.retain(|note| !note.topic.as_ref().is_some_and(|it| it.is_ignored(&options.ignore)));
        notes.sort();
        notes.dedup();
        let mut locators: Vec<_> =
            self.sheets.iter().map(|sheet| Locator::new(sheet.as_read())).collect();
        let locate = |note: Note| {
            let locator = &mut locators[note.sheet];
            note.locate(&self.sheets, locator, Severity::Warning)
        };
        notes.into_iter().map(locate).collect()
    }

    /// Moves what was purged from its place in the text to its place in a file.
    pub fn trace_rejected(&self, list: &mut [Rejected]) {
        let mut locators: Vec<_> =
            self.sheets.iter().map(|it| Locator::new(it.as_read())).collect();
        for rejected in list {
            let (sheet, at) = self.splice.origin(rejected.offset);
            rejected.offset = at;
            (rejected.line, rejected.column) = locators[sheet].locate(at);
            rejected.file = Some(self.sheets[sheet].name.clone());
        }
    }

    fn trace(&self, diagnostic: Diagnostic) -> Note {
        let (sheet, at) = self.splice.origin(diagnostic.offset);
        Note { sheet, at, message: diagnostic.message, topic: diagnostic.topic }
    }
}

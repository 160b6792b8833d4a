//! Finds and reads the pages, scripts and templates of `--purge`, less what the build itself wrote.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::fs;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::pins::Pins;
use super::plan::Task;
use super::produce::produce;
use super::settings::{Destination, Settings};
use crate::cli::content::{self, NOT_CONTENT};
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::cli::output::{folder_of, is_same_file};
use crate::cli::patterns::absolute;
use crate::cli::report;
use crate::cli::terminal::{self, name_of, warning_line};
use crate::diagnostic::{Code, Diagnostic};
use crate::load::url::has_extension;
use crate::options::{Options, Preset};
use crate::pipeline::Job;
use crate::site::{Purge, declared_encoding};
use crate::syntax::{DecodeOptions, decode};

pub(super) fn content_files(
    settings: &Settings,
    tasks: &[Task],
) -> Result<IndexSet<PathBuf>, Failure> {
    let outputs = LazyCell::new(|| {
        let written =
            tasks.iter().filter(|it| !settings.in_place || it.replaced_source().is_none());
        written.map(|task| absolute(&task.output)).collect::<FxHashSet<_>>()
    });
    let is_output = |path: &Path| {
        let beside = has_extension(path, &["map", "gz", "br"]).then(|| path.with_extension(""));
        outputs.contains(&absolute(beside.as_deref().unwrap_or(path)))
    };
    // These two may replace only an earlier one of their kind. Any other file stays, for the guard.
    let holds = |path: &&Path, is_kind: fn(&[u8]) -> bool| {
        path.is_file() && fs::read(path).is_ok_and(|bytes| is_kind(&bytes))
    };
    let reports = [
        settings.report_html.as_deref().filter(|path| holds(path, report::is_page)),
        settings.purge.rejected.as_deref().filter(|path| holds(path, is_rejected_list)),
    ];
    let mut files = IndexSet::new();
    for input in &settings.purge.content {
        // `--purge 'vendor/*.css'` means stylesheets.
        let is_content = |path: &Path| {
            !has_extension(path, NOT_CONTENT)
                || (path.extension() == input.extension() && !is_output(path))
        };
        let found = content::find(input, is_content)?.files;
        if found.is_empty() {
            let name = name_of(input);
            return Err(Failure::Usage(format!(
                "--purge {name} matches no page, script or template"
            )));
        }
        files.extend(found);
    }
    files.retain(|path| !reports.iter().flatten().any(|report| is_same_file(path, report)));
    Ok(files)
}

/// Each line is `file:line: text`.
fn is_rejected_list(bytes: &[u8]) -> bool {
    let names_place = |line: &str| {
        let place = line.split_once(": ").and_then(|(place, _)| place.rsplit_once(':'));
        place.is_some_and(|(_, number)| number.parse::<usize>().is_ok())
    };
    str::from_utf8(bytes).is_ok_and(|text| text.lines().all(names_place))
}

/// Adds the content to `purge`, and gives the files that it came from.
pub(super) fn read_content(
    purge: &mut Purge,
    settings: &Settings,
    tasks: &[Task],
) -> Result<IndexSet<PathBuf>, Failure> {
    let mut files = content_files(settings, tasks)?;
    if settings.copy_assets && files.iter().any(|path| may_be_copy(path, settings)) {
        let copies = asset_copies(settings, tasks);
        files.retain(|path| !copies.contains(&absolute(path)));
    }
    let (mut is_blank, mut messages, mut verdict) = (true, String::new(), Ok(()));
    let mut pins = Pins::default();
    for path in &files {
        let input = Input::read_file(path)?;
        // A run with other flags may have left it.
        if report::is_page(&input.bytes) {
            continue;
        }
        is_blank &= input.bytes.trim_ascii().is_empty();
        if settings.in_place {
            pins.note(&input);
        }
        purge.add_file(&path.to_string_lossy(), &input.bytes);
        let mut doubts = add_decoded(purge, &input.bytes, &settings.options.decoding);
        doubts.retain(|doubt| !doubt.is_ignored(&settings.options.ignore));
        let review = settings.run.review(&input.name, &doubts, doubts.len(), &mut messages);
        verdict = verdict.and(review);
    }
    terminal::print_error_text(&messages);
    verdict?;
    pins.check(tasks, settings)?;
    let message = "the files of --purge are all empty, so nearly every rule goes";
    if is_blank && let Some(message) = Code::EmptyContent.label(message, &settings.options.ignore) {
        if settings.run.strict {
            return Err(Failure::Message(message));
        }
        settings.run.say(|| warning_line(&message));
    }
    Ok(files)
}

/// Adds the names that the bytes spell in the encoding of `--encoding`, beside those of any other
/// reading: a site may mix encodings, and a name too many only keeps a rule. Gives what is in doubt.
fn add_decoded(purge: &mut Purge, bytes: &[u8], decoding: &DecodeOptions) -> Vec<Diagnostic> {
    let decoded = decode(bytes, decoding);
    if let Cow::Owned(text) = &decoded.text {
        purge.add_content(text);
    }
    let is_sure = decoded.warnings.is_empty()
        || str::from_utf8(bytes).is_ok()
        || bytes.contains(&0)
        || declared_encoding(bytes).is_some();
    if is_sure { Vec::new() } else { decoded.warnings }
}

fn may_be_copy(path: &Path, settings: &Settings) -> bool {
    let folder = match &settings.destination {
        Destination::Folder(folder) => folder,
        Destination::File(file) => folder_of(file),
        Destination::BesideSource => return true,
    };
    absolute(path).starts_with(absolute(folder))
}

/// Where `--copy-assets` writes. A stylesheet that fails here fails again in the build, which says so.
fn asset_copies(settings: &Settings, tasks: &[Task]) -> FxHashSet<PathBuf> {
    let options = Options { preset: Preset::Safe, ..settings.options.clone() };
    let product = |task| produce(task, settings, &options, Job::default(), &mut Vec::new()).ok();
    let companions = tasks.iter().filter_map(product).flat_map(|product| product.companions);
    companions.map(|(path, _)| absolute(&path)).collect()
}

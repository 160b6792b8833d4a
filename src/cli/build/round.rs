//! Builds a list of tasks side by side, and writes their files.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::plan::Task;
use super::produce::produce;
use super::protect::{LINKED, map_file};
use super::purge::Purger;
use super::settings::Settings;
use super::verify::{self, Unwritten};
use super::{link, savings};
use crate::cli::compress::Compressed;
use crate::cli::failure::Failure;
use crate::cli::guard::Guard;
use crate::cli::input::Input;
use crate::cli::original::Original;
use crate::cli::report::{Entry, Sizes};
use crate::cli::terminal::{self, name_of};
use crate::cli::{output, precompressed, progress, threads};
use crate::options::Measure;
use crate::passes::purge::Rejected;
use crate::pipeline::Job;

/// What became of one task.
#[derive(Default)]
pub(super) struct Outcome {
    /// `None` if the task failed.
    pub entry: Option<Entry>,
    /// The files that it read, or tried to.
    pub dependencies: Vec<PathBuf>,
    /// The output and the files that are named after it.
    pub written: Vec<PathBuf>,
    /// What it wrote over its own source.
    pub rewritten: Option<Original>,
    /// Nothing of its round was written, since an output would replace an input, or `--verify` could not run.
    pub is_refused: bool,
    pub rejected: Vec<Rejected>,
    /// Its warnings and errors, ready to print.
    messages: String,
}

/// An output that is made, and not yet written.
struct Made {
    code: String,
    companions: Vec<(PathBuf, Vec<u8>)>,
    compressed: Compressed,
    /// The source that it replaces.
    original: Option<Original>,
    entry: Entry,
}

fn work(task: &Task, settings: &Settings) -> u64 {
    threads::work(task.size(), &settings.options, settings.compresses(Measure::Brotli))
}

pub(super) fn total_work(tasks: &[&Task], settings: &Settings) -> u64 {
    tasks.iter().map(|task| work(task, settings)).fold(0, u64::saturating_add)
}

/// The outcomes are in the tasks' order, and so are the messages that this prints.
///
/// `guard` knows the rest of the build. It is asked only where stylesheets lead to other files.
pub(super) fn build_all(
    tasks: &[&Task],
    settings: &Settings,
    purger: Option<&Purger>,
    guard: impl FnOnce() -> Guard,
) -> Vec<Outcome> {
    let purge = purger.map(Purger::usage);
    let is_last = tasks.len() == 1 && !settings.watch;
    // Any task may turn out to read any file, so none is written before all are made.
    let writes_last = link::is_needed(settings) || settings.verify.is_some();
    let mut results = progress::show(total_work(tasks, settings), settings.run.quiet, |progress| {
        threads::map_heaviest_first(
            tasks,
            |task| task.size(),
            |task| {
                let advance = progress.part(work(task, settings));
                let mut outcome = Outcome::default();
                let job = Job { progress: Some(&advance), purge, is_last, ..Job::default() };
                let made = make(task, settings, job, &mut outcome);
                let mut made = made.map_err(|it| outcome.messages.push_str(&it.render())).ok();
                if !writes_last {
                    finish(task, settings, made.take(), &mut outcome);
                }
                advance(1.0);
                (outcome, made)
            },
        )
    });
    let refusal = writes_last.then(|| check_linked(guard(), tasks, &results, settings).err());
    let refusal = refusal.flatten().or_else(|| drop_differing(tasks, &mut results, settings).err());
    if writes_last && refusal.is_none() {
        let write = |(task, (outcome, made)): (&&Task, &mut (Outcome, Option<Made>))| {
            finish(task, settings, made.take(), outcome)
        };
        tasks.par_iter().zip(&mut results).for_each(write);
    }
    results.iter().for_each(|(outcome, _)| terminal::print_error_text(&outcome.messages));
    refusal.iter().for_each(Failure::print);
    let is_refused = refusal.is_some();
    results.into_iter().map(|(outcome, _)| Outcome { is_refused, ..outcome }).collect()
}

/// Adds the imports, input maps and assets to what the guard knows, and asks it.
fn check_linked(
    mut guard: Guard,
    tasks: &[&Task],
    results: &[(Outcome, Option<Made>)],
    settings: &Settings,
) -> Result<(), Failure> {
    for (task, (outcome, made)) in tasks.iter().zip(results) {
        guard.reads(&outcome.dependencies, LINKED);
        let map = map_file(task, settings);
        let companions = made.iter().flat_map(|made| &made.companions).map(|(path, _)| path);
        guard.writes(companions.filter(|&path| Some(path) != map.as_ref()), "--copy-assets");
    }
    guard.check()
}

/// Under `--verify`, takes away the outputs that a browser tells from their sources.
fn drop_differing(
    tasks: &[&Task],
    results: &mut [(Outcome, Option<Made>)],
    settings: &Settings,
) -> Result<(), Failure> {
    let Some(options) = &settings.verify else { return Ok(()) };
    let outputs = tasks.iter().zip(&*results).filter_map(|(task, (_, made))| {
        made.as_ref().map(|Made { code, companions, .. }| Unwritten { task, code, companions })
    });
    let differences = verify::differences(&outputs.collect::<Vec<_>>(), settings, options)?;
    let made = results.iter_mut().filter(|(_, made)| made.is_some());
    for ((outcome, made), difference) in made.zip(differences) {
        if let Some(message) = difference {
            outcome.messages.push_str(&message);
            *made = None;
        }
    }
    Ok(())
}

fn make(
    task: &Task,
    settings: &Settings,
    job: Job,
    outcome: &mut Outcome,
) -> Result<Made, Failure> {
    let replaced = settings.in_place.then(|| task.replaced_source()).flatten();
    let original = replaced.map(|source| {
        outcome.dependencies.push(source.path.clone());
        Original::of_stylesheet(&Input::read_file(&source.path)?, &settings.options.decoding)
    });
    let original = original.transpose()?;
    let options = settings.explain.options(&settings.options);
    let product = produce(task, settings, &options, job, &mut outcome.dependencies)?;
    let input = name_of(&task.source().path);
    settings.run.review(
        &input,
        &product.warnings,
        product.warnings.len(),
        &mut outcome.messages,
    )?;

    let code = product.code.as_bytes();
    let [gzip, brotli] = [Measure::Gzip, Measure::Brotli].map(|it| settings.compresses(it));
    let compressed = match settings.precompress {
        true => Compressed::for_files(code, gzip, brotli, true),
        false => Compressed::of(code, gzip, brotli),
    };
    let compressed = compressed.map_err(|error| Failure::io("compress", &task.output, &error))?;
    let sizes = Sizes::new(product.original, &product.code, &compressed);
    let (purged, savings) = savings::measure(task, settings, job.purge.is_some(), sizes)?;
    outcome.rejected = product.rejected;
    let changes = settings.explain.tell(&input, product.changes, &mut outcome.messages);
    let entry = Entry { changes, input, output: name_of(&task.output), sizes, purged, savings };
    Ok(Made { code: product.code, companions: product.companions, compressed, original, entry })
}

fn finish(task: &Task, settings: &Settings, made: Option<Made>, outcome: &mut Outcome) {
    match made.map(|made| write(task, settings, made, outcome)).transpose() {
        Ok(entry) => outcome.entry = entry,
        Err(failure) => outcome.messages.push_str(&failure.render()),
    }
}

fn write(
    task: &Task,
    settings: &Settings,
    Made { code, companions, compressed, original, entry }: Made,
    outcome: &mut Outcome,
) -> Result<Entry, Failure> {
    if !companions.is_empty() {
        output::check_unchanged(&task.output, original)?;
    }
    let mut write = |path: PathBuf, bytes: &[u8], original, is_precompressed: bool| {
        output::replace_file(&path, bytes, original)?;
        let is_ours = is_named_after(&path, &task.output);
        outcome.written.extend(is_ours.then(|| path.clone()));
        if !is_precompressed {
            let refreshed = precompressed::refresh(&path, bytes)?;
            if !settings.run.quiet {
                outcome.messages.push_str(&precompressed::news(&refreshed));
            }
            outcome.written.extend(refreshed.into_iter().filter(|_| is_ours));
        }
        Ok::<(), Failure>(())
    };
    // The stylesheet comes after the files that it names, so that a server never finds them missing.
    for (path, bytes) in companions {
        write(path, &bytes, None, false)?;
    }
    write(task.output.clone(), code.as_bytes(), original, settings.precompress)?;
    if settings.precompress {
        write(task.output.with_added_extension("gz"), &compressed.gzip, None, true)?;
        write(task.output.with_added_extension("br"), &compressed.brotli, None, true)?;
    }
    outcome.rewritten = original.map(|_| Original::of(code.as_bytes()));
    Ok(entry)
}

fn is_named_after(path: &Path, output: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().starts_with(output.as_os_str().as_encoded_bytes())
}

//! Builds a list of tasks side by side, and writes their files.

use std::path::{Path, PathBuf};

use super::plan::Task;
use super::produce::produce;
use super::purge::Purger;
use super::savings;
use super::settings::Settings;
use crate::cli::compress::Compressed;
use crate::cli::failure::Failure;
use crate::cli::report::{Entry, Sizes};
use crate::cli::terminal::{self, name_of};
use crate::cli::{output, progress, threads};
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
    pub rejected: Vec<Rejected>,
    /// Its warnings and errors, ready to print.
    messages: String,
}

fn work(task: &Task, settings: &Settings) -> u64 {
    threads::work(task.size(), &settings.options, settings.compresses(Measure::Brotli))
}

pub(super) fn total_work(tasks: &[&Task], settings: &Settings) -> u64 {
    tasks.iter().map(|task| work(task, settings)).fold(0, u64::saturating_add)
}

/// The outcomes are in the tasks' order, and so are the messages that this prints.
pub(super) fn build_all(
    tasks: &[&Task],
    settings: &Settings,
    purger: Option<&Purger>,
) -> Vec<Outcome> {
    let purge = purger.map(Purger::usage);
    let is_last = tasks.len() == 1 && !settings.watch;
    let outcomes = progress::show(total_work(tasks, settings), settings.run.quiet, |progress| {
        threads::map_heaviest_first(
            tasks,
            |task| task.size(),
            |task| {
                let advance = progress.part(work(task, settings));
                let mut outcome = Outcome::default();
                let job = Job { progress: Some(&advance), purge, is_last, ..Job::default() };
                match build(task, settings, job, &mut outcome) {
                    Ok(entry) => outcome.entry = Some(entry),
                    Err(failure) => outcome.messages.push_str(&failure.render()),
                }
                advance(1.0);
                outcome
            },
        )
    });
    outcomes.iter().for_each(|outcome| terminal::print_error_text(&outcome.messages));
    outcomes
}

fn build(
    task: &Task,
    settings: &Settings,
    job: Job,
    outcome: &mut Outcome,
) -> Result<Entry, Failure> {
    let product = produce(task, settings, &settings.options, job, &mut outcome.dependencies)?;
    let input = name_of(&task.source().path);
    settings.run.review(
        &input,
        &product.warnings,
        product.warnings.len(),
        &mut outcome.messages,
    )?;

    let code = product.code.as_bytes();
    let [gzip, brotli] = [Measure::Gzip, Measure::Brotli].map(|it| settings.compresses(it));
    let compressed = Compressed::of(code, gzip, brotli)
        .map_err(|error| Failure::io("compress", &task.output, &error))?;
    let sizes = Sizes::new(product.original, &product.code, &compressed);
    // Before the write, which under `--in-place` takes the source away.
    let (purged, savings) = savings::measure(task, settings, job.purge.is_some(), sizes)?;
    outcome.rejected = product.rejected;

    let mut write = |path: PathBuf, bytes: &[u8]| {
        output::write_file(&path, bytes)?;
        if is_named_after(&path, &task.output) {
            outcome.written.push(path);
        }
        Ok::<(), Failure>(())
    };
    // The stylesheet comes after the files that it names, so that a server never finds them missing.
    for (path, bytes) in product.companions {
        write(path, &bytes)?;
    }
    write(task.output.clone(), code)?;
    if settings.precompress {
        write(task.output.with_added_extension("gz"), &compressed.gzip)?;
        write(task.output.with_added_extension("br"), &compressed.brotli)?;
    }
    Ok(Entry { input, output: name_of(&task.output), sizes, purged, savings })
}

fn is_named_after(path: &Path, output: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().starts_with(output.as_os_str().as_encoded_bytes())
}

//! Budgets, reports and the closing table.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::args::Settings;
use super::files::File;
use super::visit::Visits;
use crate::cli::failure::Failure;
use crate::cli::guard::Guard;
use crate::cli::output;
use crate::cli::report::{self, Entry};
use crate::cli::terminal::{self, counted, name_of};

pub(super) struct Outcome {
    /// Each stylesheet's old path below the site's folder, with its sizes.
    pub entries: Vec<(PathBuf, Entry)>,
    /// The lines of `--rejected`.
    pub rejected: String,
    pub visits: Visits,
}

/// Refuses a report that would replace a file of the site, or one that the run reads.
pub(super) fn guard(settings: &Settings, files: &[File], content: &[File]) -> Result<(), Failure> {
    let args = &settings.args;
    if args.rejected.is_none() && args.report_html.is_none() {
        return Ok(());
    }
    let mut guard = Guard::default();
    guard.reads(files.iter().map(|file| &file.path), "a file of the site");
    guard.reads(content.iter().map(|file| &file.path), "read by --content");
    guard.reads(&settings.config, "the configuration");
    guard.reads(settings.report.as_ref().and_then(|it| it.compared_file()), "read by --compare");
    guard.writes(files.iter().map(|file| settings.output.join(&file.below)), "the site");
    guard.writes(&args.rejected, "--rejected");
    guard.writes(&args.report_html, "--report-html");
    guard.check()
}

/// The report comes with a failure, since it shows what grew.
pub(super) fn check_budgets(settings: &Settings, outcome: &Outcome) -> Result<(), Failure> {
    let base = settings.config.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
    let (mut faults, flags) = (Vec::new(), settings.args.run);
    for budget in &settings.args.budget {
        let is_covered = |(below, _): &&(PathBuf, Entry)| {
            let folders = [&settings.input, &settings.output];
            folders.iter().any(|folder| budget.covers_file(below, &folder.join(below), base))
        };
        let covered: Vec<_> = outcome.entries.iter().filter(is_covered).map(|it| &it.1).collect();
        let idle =
            covered.is_empty().then(|| format!("the budget {} matches no file", budget.text));
        match idle {
            Some(message) if flags.strict => faults.push(message),
            Some(message) => flags.say(|| terminal::warning_line(&message)),
            None => {}
        }
        faults.extend(covered.iter().filter_map(|it| budget.excess(it.output.as_ref(), it.sizes)));
    }
    if faults.is_empty() {
        return Ok(());
    }
    // The budget's failure is the one to tell of.
    _ = print_sizes(settings, outcome);
    faults.iter().for_each(|fault| terminal::print_error_text(&terminal::error_line(fault)));
    Err(Failure::Message(format!("nothing is written to {}", name_of(&settings.output))))
}

fn print_sizes(settings: &Settings, outcome: &Outcome) -> Result<(), Failure> {
    let entries: Vec<_> = outcome.entries.iter().map(|it| &it.1).collect();
    settings.report.iter().try_for_each(|report| output::print(&report.render(&entries)))
}

pub(super) fn report(
    settings: &Settings,
    outcome: &Outcome,
    written: usize,
    started: Instant,
) -> Result<(), Failure> {
    let args = &settings.args;
    if let Some(path) = &args.report_html {
        let entries: Vec<_> = outcome.entries.iter().map(|it| &it.1).collect();
        output::write(Some(path), report::page(&entries).as_bytes())?;
    }
    if let Some(path) = args.rejected.as_ref().filter(|_| args.purge) {
        output::write(Some(path), outcome.rejected.as_bytes())?;
    }
    print_sizes(settings, outcome)?;
    args.run.say(|| {
        let (files, seconds) = (counted(written, "file"), started.elapsed().as_secs_f64());
        format!("{files} in {}, in {seconds:.2} s\n", name_of(&settings.output))
    });
    // Standard output may be for a program to read.
    let mut files = [&args.rejected, &args.report_html].into_iter().flatten();
    if settings.report.is_some() || files.any(|path| path.as_os_str() == "-") {
        args.run.say(|| outcome.visits.table());
    } else if !args.run.quiet {
        output::print(&outcome.visits.table())?;
    }
    Ok(())
}

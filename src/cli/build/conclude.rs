//! What follows the last file of a build: reports, budgets and the closing line.

use std::time::Instant;

use super::plan::Task;
use super::purge::Purger;
use super::round::Outcome;
use super::settings::Settings;
use crate::cli::failure::Failure;
use crate::cli::output;
use crate::cli::report::{self, Entry, Sizes};
use crate::cli::terminal::{self, counted, grouped};
use crate::diagnostic::Code;

/// Prints the reports and checks the budgets. False if any of that failed, which has then been said.
pub(super) fn report_and_check(
    built: &[(&Task, &Outcome)],
    settings: &Settings,
    purger: Option<&Purger>,
) -> bool {
    // The file that the guard has refused may be a report.
    if built.iter().any(|(_, outcome)| outcome.is_refused) {
        return false;
    }
    let entries: Vec<&Entry> = built.iter().filter_map(|(_, it)| it.entry.as_ref()).collect();
    let table = settings.report.as_ref().map(|report| output::print(&report.render(&entries)));
    let write_page = |path| output::write(Some(path), report::page(&entries).as_bytes());
    let page = settings.report_html.as_deref().map(write_page);
    let lists = built.iter().map(|&(task, outcome)| (task, outcome.rejected.as_slice()));
    let rejected = purger.map(|purger| purger.write_rejected(lists));
    let mut failures: Vec<Failure> =
        [table, page, rejected].into_iter().flatten().filter_map(Result::err).collect();
    failures.retain(|failure| !matches!(failure, Failure::ClosedPipe));

    for budget in &settings.budgets {
        let mut covered = built
            .iter()
            .filter(|(task, _)| budget.covers(task.source(), &task.output, &settings.base))
            .peekable();
        let message = format!("the budget {} matches no file", budget.text);
        if covered.peek().is_none()
            && let Some(message) = Code::UnusedBudget.label(&message, &settings.options.ignore)
        {
            if settings.run.strict {
                failures.push(Failure::Message(message));
            } else if !settings.run.quiet {
                terminal::print_error_text(&terminal::warning_line(&message));
            }
        }
        let excesses =
            covered.filter_map(|(task, it)| budget.excess(&task.output, it.entry.as_ref()?.sizes));
        failures.extend(excesses.map(Failure::Message));
    }
    failures.iter().for_each(Failure::print);
    failures.is_empty()
}

/// `3 files, 20,480 → 16,000 bytes (21.9% saved) in 4 ms`, and a line end.
pub(super) fn closing_line(outcomes: &[Outcome], started: Instant) -> String {
    let entries = || outcomes.iter().filter_map(|outcome| outcome.entry.as_ref());
    let (count, total) = (entries().count(), Sizes::total(entries()));
    let time = match started.elapsed().as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.2} s"),
        seconds => format!("{:.0} ms", (seconds * 1000.0).ceil()),
    };
    let failed = match outcomes.len() - count {
        0 => String::new(),
        failed => format!("; {} failed", grouped(failed as u64)),
    };
    let (files, saving) = (counted(count, "file"), total.saving());
    let [before, after] = [total.original, total.minified].map(grouped);
    format!("{files}, {before} → {after} bytes ({saving} saved) in {time}{failed}\n")
}

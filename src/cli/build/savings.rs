//! Builds a task again, to measure what purging and each pass save.

use super::plan::Task;
use super::produce::produce;
use super::settings::Settings;
use crate::cli::failure::Failure;
use crate::cli::report::{self, Savings, Sizes};
use crate::options::Options;
use crate::pipeline::Job;

/// The bytes that purging saved, and those of each step, as far as the reports ask for them.
pub(super) fn measure(
    task: &Task,
    settings: &Settings,
    was_purged: bool,
    sizes: Sizes,
) -> Result<(Option<u64>, Savings), Failure> {
    if !settings.reports() {
        return Ok((None, Vec::new()));
    }
    let size_with = |options: &Options| {
        produce(task, settings, options, Job::default(), &mut Vec::new())
            .map(|product| product.code.len() as u64)
    };
    report::savings(&settings.options, sizes, was_purged, settings.report_html.is_some(), size_with)
}

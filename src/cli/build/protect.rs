//! Tells the guard which files a build reads and writes, as far as its plan shows them.

use std::path::PathBuf;

use super::settings::Settings;
use super::task::Task;
use crate::cli::browserslist;
use crate::cli::guard::Guard;
use crate::cli::maps::MapMode;
use crate::cli::report::Report;

/// The role of a file that is known only once the stylesheets have been read.
pub(super) const LINKED: &str = "imported or named by a stylesheet";

pub(super) fn guard_of(tasks: &[Task], settings: &Settings) -> Guard {
    let mut guard = Guard::default();
    guard.reads(tasks.iter().flat_map(|task| &task.sources).map(|it| &it.path), "a source");
    guard.reads(&settings.config, "the configuration");
    guard.reads(browserslist::possible_files(), "a source of targets");
    guard.reads(settings.report.as_ref().and_then(Report::compared_file), "the earlier report");
    guard.writes(&settings.report_html, "--report-html");
    guard.writes(&settings.purge.rejected, "--rejected");
    for task in tasks {
        let replaced = settings.in_place.then(|| task.replaced_source()).flatten();
        guard.writes_from(&task.output, &replaced.unwrap_or(task.source()).path, settings.in_place);
        match map_file(task, settings) {
            // The source's own map is read, and becomes part of the new one.
            Some(map) if replaced.is_some() => guard.writes_from(&map, &map, true),
            map => guard.writes(map, "--source-map"),
        }
        let compressed = ["gz", "br"].iter().filter(|_| settings.precompress);
        guard.writes(compressed.map(|it| task.output.with_added_extension(it)), "--precompress");
    }
    guard
}

pub(super) fn map_file(task: &Task, settings: &Settings) -> Option<PathBuf> {
    let mode = settings.source_map.filter(|&mode| mode != MapMode::Inline);
    mode.map(|_| task.output.with_added_extension("map"))
}

//! Makes the text of one output. It reads, but writes and prints nothing.

use std::path::PathBuf;

use super::link;
use super::plan::Task;
use super::product::Product;
use super::settings::Settings;
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::minify::minify_owned;
use crate::options::Options;
use crate::pipeline::Job;

/// `options` may differ from those in `settings`, when passes are measured one by one.
///
/// Each file that the result depends on goes to `dependencies`, before it is read: `--watch` must
/// also know the one that is missing or broken.
pub(super) fn produce(
    task: &Task,
    settings: &Settings,
    options: &Options,
    job: Job,
    dependencies: &mut Vec<PathBuf>,
) -> Result<Product, Failure> {
    if link::is_needed(settings) {
        return link::link(task, settings, options, job, dependencies);
    }
    let path = &task.source().path;
    dependencies.push(path.clone());
    let Input { name, bytes } = Input::read_file(path)?;
    let original = bytes.len() as u64;
    let compiled = minify_owned(bytes, options, job).map_err(|it| Failure::File(name, it))?;
    Ok(Product {
        code: compiled.code,
        original,
        warnings: compiled.warnings,
        rejected: compiled.rejected,
        changes: compiled.changes,
        companions: Vec::new(),
    })
}

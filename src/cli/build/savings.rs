//! Measures what purging and each pass save, by building again without them.

use rayon::prelude::*;

use super::plan::Task;
use super::produce::produce;
use super::settings::Settings;
use crate::cli::failure::Failure;
use crate::cli::report::{Savings, Sizes};
use crate::options::Options;
use crate::passes::{Context, PASSES};
use crate::pipeline::Job;

/// The bytes that purging saved, and those of each step, as far as the reports ask for them.
///
/// The steps add up to the difference between the original and the minified size.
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
    let unpurged = was_purged.then(|| size_with(&settings.options)).transpose()?;
    let purged = unpurged.map(|size| size.saturating_sub(sizes.minified));
    if settings.report_html.is_none() {
        return Ok((purged, Vec::new()));
    }

    let context = Context::new(&settings.options).map_err(Failure::usage)?;
    let passes: Vec<&str> =
        PASSES.iter().filter(|info| context.runs(info.pass)).map(|info| info.name).collect();
    let size_after = |count: usize| {
        let mut options = settings.options.clone();
        options.disable.extend(passes[count..].iter().map(|name| name.to_string()));
        size_with(&options)
    };
    let between: Vec<u64> =
        (1..passes.len()).into_par_iter().map(size_after).collect::<Result<_, _>>()?;
    let steps = [&[sizes.original][..], &between, unpurged.as_slice(), &[sizes.minified]].concat();
    let saved = steps.windows(2).map(|pair| pair[0] as i64 - pair[1] as i64);
    Ok((purged, passes.into_iter().chain(was_purged.then_some("purge")).zip(saved).collect()))
}

//! Measures what purging and each pass save, by building again without them.

use rayon::prelude::*;

use super::{Savings, Sizes};
use crate::cli::failure::Failure;
use crate::options::Options;
use crate::passes::{Context, PASSES};

/// The bytes that purging saved, and with `by_pass` those of each step. `size_with` does not purge.
///
/// The steps add up to the difference between the original and the minified size.
pub(crate) fn savings(
    options: &Options,
    sizes: Sizes,
    was_purged: bool,
    by_pass: bool,
    size_with: impl Fn(&Options) -> Result<u64, Failure> + Sync,
) -> Result<(Option<u64>, Savings), Failure> {
    let unpurged = was_purged.then(|| size_with(options)).transpose()?;
    let purged = unpurged.map(|size| size.saturating_sub(sizes.minified));
    if !by_pass {
        return Ok((purged, Vec::new()));
    }

    let context = Context::new(options).map_err(Failure::usage)?;
    let passes: Vec<&str> =
        PASSES.iter().filter(|info| context.runs(info.pass)).map(|info| info.name).collect();
    let size_after = |count: usize| {
        let mut options = options.clone();
        options.disable.extend(passes[count..].iter().map(|name| name.to_string()));
        size_with(&options)
    };
    let between: Vec<u64> =
        (1..passes.len()).into_par_iter().map(size_after).collect::<Result<_, _>>()?;
    let steps = [&[sizes.original][..], &between, unpurged.as_slice(), &[sizes.minified]].concat();
    let saved = steps.windows(2).map(|pair| pair[0] as i64 - pair[1] as i64);
    Ok((purged, passes.into_iter().chain(was_purged.then_some("purge")).zip(saved).collect()))
}

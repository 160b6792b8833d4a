//! The way from text to text. [`compile`] picks the route; nothing below calls back into it.

mod aggressive;
mod change;
#[cfg(test)]
mod coverage;
mod explain;
mod plan;
mod stages;

pub use change::Change;
#[cfg(feature = "cli")]
pub(crate) use explain::{LOWER, PURGE, is_part_of_lowering};
#[cfg(feature = "cli")]
pub(crate) use stages::CHARSET_RULE;
#[cfg(feature = "internals")]
pub(crate) use stages::{Compilation, print};
pub(crate) use stages::{Compiled, Job, load};

use crate::error::Error;
use crate::options::Options;
use crate::passes::{Context, Pass};

pub(crate) fn compile(source: &str, options: &Options, job: Job) -> Result<Compiled, Error> {
    let (mut compiled, choices) = match Context::new(options)?.runs(Pass::Search) {
        true => aggressive::compile(source, options, job)?,
        false => (stages::optimize(source, options, job)?.finish(source, job), Some(job.choices)),
    };
    if options.explain {
        let used =
            choices.map_or_else(|| aggressive::baseline_options(options), |_| options.clone());
        let job = Job { choices: choices.unwrap_or(job.choices), ..job };
        compiled.changes = explain::explain(source, &used, job, compiled.code.len())?;
    }
    Ok(compiled)
}

/// As [`compile`]. Where it can, it prints the output over the source, which spares that much memory.
#[cfg(feature = "cli")]
pub(crate) fn compile_owned(
    source: String,
    options: &Options,
    job: Job,
) -> Result<Compiled, Error> {
    if options.explain || Context::new(options)?.runs(Pass::Search) {
        return compile(&source, options, job);
    }
    let mut compilation = stages::optimize(&source, options, job)?;
    let warnings = compilation.take_warnings(&source);
    Ok(compilation.finish_into(source, warnings, job))
}

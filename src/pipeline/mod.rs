//! The way from text to text. [`compile`] picks the route; nothing below calls back into it.

mod aggressive;
#[cfg(test)]
mod coverage;
mod stages;

pub(crate) use stages::{CHARSET_RULE, Compiled, Job, load};
#[cfg(feature = "internals")]
pub(crate) use stages::{Compilation, print};

use crate::error::Error;
use crate::options::Options;
use crate::passes::{Context, Pass};

pub(crate) fn compile(source: &str, options: &Options, job: Job) -> Result<Compiled, Error> {
    if Context::new(options)?.runs(Pass::Search) {
        return aggressive::compile(source, options, job);
    }
    Ok(stages::optimize(source, options, job)?.finish(source, job))
}

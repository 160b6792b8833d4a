//! The stages of the pipeline, one by one, for benchmarks and fuzz targets. It promises nothing.

use crate::error::Error;
use crate::model::Stylesheet;
use crate::options::Options;
use crate::passes::{self, Context};
use crate::pipeline::{self, Compilation, Job};
use crate::syntax::{self, Contents};

/// Builds the tree of rules, and gives how many are at its top level. `None` if it nests too deeply.
pub fn parse(css: &str) -> Option<usize> {
    syntax::parse(css, Contents::Rules, &|_, _| true).ok().map(|parsed| parsed.rules.len())
}

/// A stylesheet that is parsed and respelled.
pub struct Model<'a> {
    sheet: Stylesheet,
    context: Context<'a>,
    source_length: usize,
}

impl<'a> Model<'a> {
    /// Parses, and runs the passes that respell.
    pub fn load(css: &str, options: &'a Options) -> Result<Self, Error> {
        let Compilation { sheet, context, .. } = pipeline::load(css, options, Job::default())?;
        Ok(Model { sheet, context, source_length: css.len() })
    }

    /// Runs the passes that drop, merge and move. `false` if they met a limit.
    pub fn restructure(&mut self) -> bool {
        passes::restructure(&mut self.sheet, &self.context, &mut Vec::new()).is_ok()
    }

    /// The stylesheet as text.
    pub fn print(&self) -> String {
        pipeline::print(&self.sheet, &self.context, self.source_length, None)
    }
}

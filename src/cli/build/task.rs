//! One output, and what it is made from.

use std::path::PathBuf;
use std::sync::Arc;

use crate::cli::output::is_same_file;
use crate::cli::root::Source;

#[derive(Clone, Debug)]
pub(crate) struct Task {
    /// At least one, in the order given.
    pub sources: Vec<Source>,
    pub output: PathBuf,
    /// Under `--copy-assets`, the roots of all the build's sources.
    pub input_folders: Arc<[PathBuf]>,
}

impl Task {
    pub fn source(&self) -> &Source {
        &self.sources[0]
    }

    /// The source that the output would replace.
    pub fn replaced_source(&self) -> Option<&Source> {
        let output = &self.output;
        self.sources.iter().find(|it| it.path == *output || is_same_file(&it.path, output))
    }

    pub fn size(&self) -> u64 {
        self.sources.iter().map(|source| source.stamp.size).sum()
    }
}

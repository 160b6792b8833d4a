//! The text of one output, before anything is written.

use std::path::PathBuf;

use crate::diagnostic::Diagnostic;
use crate::passes::purge::Rejected;
use crate::pipeline::Change;

pub(super) struct Product {
    pub code: String,
    /// The bytes that went into it.
    pub original: u64,
    pub warnings: Vec<Diagnostic>,
    /// What purging removed.
    pub rejected: Vec<Rejected>,
    pub changes: Vec<Change>,
    /// Other files to write with it.
    pub companions: Vec<(PathBuf, Vec<u8>)>,
}

//! Finds and reads what stylesheets import, for bundles and for pages alike.
//!
//! Every file is read through [`Files`], so nothing here depends on a real file system.

mod graph;
pub(crate) mod packages;
mod preamble;
mod sheet;
pub(crate) mod url;

use std::path::{Path, PathBuf};

pub(crate) use graph::{Graph, ImportId, Location, Target, Visit};
pub(crate) use preamble::{ImportRule, Preamble};
pub(crate) use sheet::Sheet;

/// A file system, as far as loading needs one.
pub(crate) trait Files {
    fn is_file(&self, path: &Path) -> bool;

    /// Reads a file, or says why it cannot.
    fn read(&self, path: &Path) -> Result<Vec<u8>, String>;

    /// The path with its symbolic links resolved.
    fn real_path(&self, _path: &Path) -> Option<PathBuf> {
        None
    }

    fn is_link(&self, _path: &Path) -> bool {
        false
    }

    /// What messages call the file.
    fn name(&self, path: &Path) -> String {
        path.display().to_string()
    }
}

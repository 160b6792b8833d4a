//! Lists the files in a folder, in the same way for every command.
//!
//! Symbolic links are followed, and a loop of them ends. What cannot be read is reported, and the
//! rest is still listed. `node_modules` and `.git` are skipped, unless a glob names them.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use globset::GlobMatcher;
use walkdir::{DirEntry, WalkDir};

use super::failure::Failure;

/// Whether to enter folders such as `.cache`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hidden {
    Skip,
    /// For pages and scripts, which tools also keep in folders such as `.well-known` and `.next`.
    Enter,
}

/// What to list. The two tests get a path as it is listed, and then its part below `root`.
pub(crate) struct Walk<'a> {
    /// Empty for the working folder.
    pub root: &'a Path,
    /// For the paths below `root`.
    pub glob: Option<&'a GlobMatcher>,
    pub hidden: Hidden,
    pub enters: &'a dyn Fn(&Path, &Path) -> bool,
    pub takes: &'a dyn Fn(&Path, &Path) -> bool,
}

impl Walk<'_> {
    /// The regular files, in the order of their names. What cannot be read goes to `failures`.
    pub fn files(&self, failures: &mut Vec<Failure>) -> Vec<PathBuf> {
        let start = if self.root.as_os_str().is_empty() { Path::new(".") } else { self.root };
        let pattern = self.glob.map_or("**", |glob| glob.glob().glob());
        let depth = if pattern.contains("**") { usize::MAX } else { pattern.split('/').count() };
        let may_enter = |path: &Path| {
            let name = path.strip_prefix(start).unwrap_or(path);
            let Some(last) = name.file_name() else { return true };
            (!self.is_set_aside(last) || pattern.split('/').any(|part| last == part))
                && (self.enters)(&self.root.join(name), name)
        };
        let taken = |path: &Path| {
            let name = path.strip_prefix(start).ok()?;
            let path = self.root.join(name);
            let is_taken = !name.file_name().is_some_and(is_editor_file)
                && self.glob.is_none_or(|glob| glob.is_match(name))
                && (self.takes)(&path, name);
            is_taken.then_some(path)
        };
        let is_visited = |entry: &DirEntry| !entry.file_type().is_dir() || may_enter(entry.path());

        let mut files = Vec::new();
        let entries = WalkDir::new(start).follow_links(true).max_depth(depth).sort_by_file_name();
        for entry in entries.into_iter().filter_entry(is_visited) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => files.extend(taken(entry.path())),
                Ok(_) => {}
                Err(error) => {
                    // A loop has no `io_error`, and hides no file.
                    if let (Some(path), Some(cause)) = (error.path(), error.io_error())
                        && if path.is_dir() { may_enter(path) } else { taken(path).is_some() }
                    {
                        failures.push(Failure::io("read", path, cause));
                    }
                }
            }
        }
        files
    }

    fn is_set_aside(&self, folder: &OsStr) -> bool {
        let is_hidden = folder.as_encoded_bytes().starts_with(b".");
        folder == "node_modules" || folder == ".git" || (is_hidden && self.hidden == Hidden::Skip)
    }
}

/// Emacs's locks (`.#a.css`) and the resource forks of macOS (`._a.css`) only carry a file's name.
fn is_editor_file(name: &OsStr) -> bool {
    matches!(name.as_encoded_bytes(), [b'.', b'#' | b'_', ..])
}

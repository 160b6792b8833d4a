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
        traverse(start, depth, is_visited, |path, found| match found {
            Found::File => files.extend(taken(path)),
            Found::Unreadable(cause) => {
                let is_wanted = if path.is_dir() { may_enter(path) } else { taken(path).is_some() };
                failures.extend(is_wanted.then(|| Failure::io("read", path, cause)));
            }
            Found::Special | Found::Loop => {}
        });
        files
    }

    fn is_set_aside(&self, folder: &OsStr) -> bool {
        let is_hidden = folder.as_encoded_bytes().starts_with(b".");
        folder == "node_modules" || folder == ".git" || (is_hidden && self.hidden == Hidden::Skip)
    }
}

/// What a path leads to, other than a folder that can be entered.
pub(crate) enum Found<'a> {
    File,
    /// A pipe, a socket or a device.
    Special,
    /// A link to a folder above it.
    Loop,
    Unreadable(&'a std::io::Error),
}

/// Visits what is below `start` in the order of the names, through links. [`Walk`] adds what a search
/// for sources leaves out; `site`, which copies all, calls this directly.
pub(crate) fn traverse(
    start: &Path,
    depth: usize,
    is_visited: impl Fn(&DirEntry) -> bool,
    mut visit: impl FnMut(&Path, Found),
) {
    let entries = WalkDir::new(start).follow_links(true).max_depth(depth).sort_by_file_name();
    for entry in entries.into_iter().filter_entry(|it| it.depth() == 0 || is_visited(it)) {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {}
            Ok(entry) if entry.file_type().is_file() => visit(entry.path(), Found::File),
            Ok(entry) => visit(entry.path(), Found::Special),
            Err(error) => {
                let found = error.io_error().map_or(Found::Loop, Found::Unreadable);
                visit(error.path().unwrap_or(start), found)
            }
        }
    }
}

/// Emacs's locks (`.#a.css`) and the resource forks of macOS (`._a.css`) only carry a file's name.
fn is_editor_file(name: &OsStr) -> bool {
    matches!(name.as_encoded_bytes(), [b'.', b'#' | b'_', ..])
}

//! Finds a site's pages, scripts and templates, from a file, a folder or a glob.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::failure::Failure;
use super::root::Root;

pub(crate) struct Found {
    /// In the order of their names.
    pub files: Vec<PathBuf>,
    /// The folder that was searched, unless one file was named.
    pub folder: Option<PathBuf>,
}

/// A file that is named is always taken. Those in a folder or under a glob must be `wanted`.
pub(crate) fn find(input: &Path, wanted: impl Fn(&Path) -> bool) -> Result<Found, Failure> {
    let (root, glob) = match Root::of(input)? {
        Root::File(_) => return Ok(Found { files: vec![input.into()], folder: None }),
        Root::Folder(folder) => (folder, None),
        Root::Glob { prefix, rest } => (prefix, Some(rest)),
    };
    let start = if root.as_os_str().is_empty() { Path::new(".") } else { &root };
    let pattern = glob.as_ref().map_or("**", |glob| glob.glob().glob());
    let depth = if pattern.contains("**") { usize::MAX } else { pattern.split('/').count() };
    let is_entered = |entry: &DirEntry| {
        let name = entry.file_name();
        let is_set_aside = entry.depth() > 0 && (name == ".git" || name == "node_modules");
        !is_set_aside || pattern.split('/').any(|part| name == part)
    };
    let taken = |path: &Path| {
        let name = path.strip_prefix(start).ok()?;
        Some(root.join(name))
            .filter(|it| glob.as_ref().is_none_or(|glob| glob.is_match(name)) && wanted(it))
    };
    let mut files = Vec::new();
    let entries = WalkDir::new(start).follow_links(true).max_depth(depth).sort_by_file_name();
    for entry in entries.into_iter().filter_entry(is_entered) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => files.extend(taken(entry.path())),
            Ok(_) => {}
            // A dangling link hides nothing. A folder that cannot be read may hide a page.
            Err(error) => {
                if let (Some(path), Some(cause)) = (error.path(), error.io_error())
                    && path.exists()
                {
                    return Err(Failure::io("read", path, cause));
                }
            }
        }
    }
    Ok(Found { files, folder: Some(start.into()) })
}

/// Whether the file's extension is one of the words of `extensions`, in any letter case.
pub(crate) fn has_extension(path: &Path, extensions: &str) -> bool {
    path.extension().is_some_and(|own| extensions.split(' ').any(|it| own.eq_ignore_ascii_case(it)))
}

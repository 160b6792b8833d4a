//! Finds a site's pages, scripts and templates, from a file, a folder or a glob.

use std::path::{Path, PathBuf};

use super::failure::Failure;
use super::root::Root;
use super::walk::{Hidden, Walk};

/// Files that name every class, or none.
pub(crate) const NOT_CONTENT: &[&str] = &[
    "css", "scss", "sass", "less", "styl", "pcss", "map", "png", "jpg", "jpeg", "gif", "webp",
    "avif", "ico", "woff", "woff2", "ttf", "otf", "eot", "mp3", "mp4", "webm", "pdf", "zip", "gz",
    "br",
];

pub(crate) const PAGES: &[&str] = &["html", "htm"];

pub(crate) struct Found {
    /// In the order of their names.
    pub files: Vec<PathBuf>,
    /// The folder that was searched, unless one file was named.
    pub folder: Option<PathBuf>,
}

/// A file that is named is always taken. Those in a folder or under a glob must be `wanted`.
///
/// It fails on a folder that cannot be read, for a job that needs every page, as purging does.
pub(crate) fn find(input: &Path, wanted: impl Fn(&Path) -> bool) -> Result<Found, Failure> {
    let mut failures = Vec::new();
    let found = find_readable(input, wanted, &mut failures)?;
    failures.into_iter().next().map_or(Ok(found), Err)
}

/// As [`find`], but what cannot be read goes to `failures`.
pub(crate) fn find_readable(
    input: &Path,
    wanted: impl Fn(&Path) -> bool,
    failures: &mut Vec<Failure>,
) -> Result<Found, Failure> {
    let (root, glob) = match Root::of(input)? {
        Root::File(_) => return Ok(Found { files: vec![input.into()], folder: None }),
        Root::Folder(folder) => (folder, None),
        Root::Glob { prefix, rest } => (prefix, Some(rest)),
    };
    // A link that leads to nothing hides no page.
    let takes = |path: &Path, _: &Path| wanted(path) && !matches!(path.try_exists(), Ok(false));
    let (glob, hidden) = (glob.as_ref(), Hidden::Enter);
    let files =
        Walk { root: &root, glob, hidden, enters: &|_, _| true, takes: &takes }.files(failures);
    let folder = if root.as_os_str().is_empty() { ".".into() } else { root };
    Ok(Found { files, folder: Some(folder) })
}

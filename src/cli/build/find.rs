//! Turns the folders, files and globs that the user named into a list of files.

use std::fs;
use std::path::Path;

use globset::GlobMatcher;
use walkdir::{DirEntry, WalkDir};

use super::settings::{Destination, Settings};
use crate::cli::failure::Failure;
use crate::cli::patterns::Pattern;
use crate::cli::root::{Root, Source, Stamp, has_css_extension};

impl Root {
    /// The files, in the order of their names. What cannot be looked into goes to `failures`.
    pub(super) fn sources(self, settings: &Settings, failures: &mut Vec<Failure>) -> Vec<Source> {
        let mut sources = match self {
            Root::File(source) => vec![source],
            Root::Folder(folder) => walk(&folder, None, settings, failures),
            Root::Glob { prefix, rest } => walk(&prefix, Some(&rest), settings, failures),
        };
        sources.retain(|source| is_wanted(source, settings));
        sources
    }
}

fn any_matches(patterns: &[Pattern], name: &Path, path: &Path, settings: &Settings) -> bool {
    patterns.iter().any(|pattern| pattern.matches(name, path, &settings.base))
}

fn is_wanted(Source { path, name, is_named, .. }: &Source, settings: &Settings) -> bool {
    let has_suffix = settings
        .suffix
        .as_ref()
        .zip(path.file_stem())
        .is_some_and(|(suffix, stem)| stem.as_encoded_bytes().ends_with(suffix.as_bytes()));
    let is_partial = path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"_"));
    !has_suffix
        && (*is_named || !settings.bundle || !is_partial)
        && !any_matches(&settings.exclude, name, path, settings)
        && (settings.include.is_empty() || any_matches(&settings.include, name, path, settings))
}

fn walk(
    root: &Path,
    glob: Option<&GlobMatcher>,
    settings: &Settings,
    failures: &mut Vec<Failure>,
) -> Vec<Source> {
    let start = if root.as_os_str().is_empty() { Path::new(".") } else { root };
    let pattern = glob.map_or("**", |glob| glob.glob().glob());
    let depth = if pattern.contains("**") { usize::MAX } else { pattern.split('/').count() };
    let output = match &settings.destination {
        Destination::Folder(path) | Destination::File(path) => fs::canonicalize(path).ok(),
        Destination::BesideSource => None,
    };
    let is_output = |path: &Path| output.is_some() && fs::canonicalize(path).ok() == output;
    let name_in_root = |path: &Path| path.strip_prefix(start).unwrap_or(path).to_owned();
    let is_entered = |entry: &DirEntry| {
        let name = entry.file_name();
        let is_set_aside = name.as_encoded_bytes().starts_with(b".") || name == "node_modules";
        (!is_set_aside || pattern.split('/').any(|part| name == part))
            && !is_output(entry.path())
            && !any_matches(&settings.exclude, &name_in_root(entry.path()), entry.path(), settings)
    };
    // A glob that spells out an extension means it. `src/*` means stylesheets.
    let takes_any_extension = pattern.rsplit('/').next().is_some_and(|last| last.contains('.'));
    let is_taken = |name: &Path| {
        (takes_any_extension || has_css_extension(name)) && glob.is_none_or(|it| it.is_match(name))
    };
    let output_is_file = matches!(settings.destination, Destination::File(_));

    let mut sources = Vec::new();
    let entries = WalkDir::new(start).follow_links(true).max_depth(depth).sort_by_file_name();
    let entries = entries.into_iter().filter_entry(|entry| {
        entry.depth() == 0 || !entry.file_type().is_dir() || is_entered(entry)
    });
    for entry in entries {
        let entry = match entry {
            Ok(entry) => entry,
            Err(error) => {
                if let (Some(path), Some(cause)) = (error.path(), error.io_error()) {
                    // Editors leave dangling links such as `.#a.css` as locks.
                    let is_lock = path.file_name().is_some_and(is_editor_litter);
                    if path.is_dir() || (is_taken(&name_in_root(path)) && !is_lock) {
                        failures.push(Failure::io("read", path, cause));
                    }
                }
                continue;
            }
        };
        let name = name_in_root(entry.path());
        if entry.file_type().is_file()
            && is_taken(&name)
            && !is_editor_litter(entry.file_name())
            && !(output_is_file && !settings.in_place && is_output(entry.path()))
        {
            let stamp = fs::metadata(entry.path()).map(|it| Stamp::of(&it)).unwrap_or_default();
            sources.push(Source { path: root.join(&name), name, is_named: false, stamp });
        }
    }
    sources
}

/// Emacs's locks and the resource forks of macOS carry a stylesheet's name, but are none.
fn is_editor_litter(name: &std::ffi::OsStr) -> bool {
    matches!(name.as_encoded_bytes(), [b'.', b'#' | b'_', ..])
}

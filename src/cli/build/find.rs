//! Turns the folders, files and globs that the user named into a list of files.

use std::fs;
use std::path::{Path, PathBuf};

use globset::GlobMatcher;

use super::settings::{Destination, Settings};
use crate::cli::failure::Failure;
use crate::cli::patterns::Pattern;
use crate::cli::root::{Root, Source, Stamp};
use crate::cli::walk::{Hidden, Walk};
use crate::load::url::has_extension;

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
    let output = match &settings.destination {
        Destination::Folder(path) | Destination::File(path) => fs::canonicalize(path).ok(),
        Destination::BesideSource => None,
    };
    let is_output = |path: &Path| output.is_some() && fs::canonicalize(path).ok() == output;
    let enters = |path: &Path, name: &Path| {
        !is_output(path) && !any_matches(&settings.exclude, name, path, settings)
    };
    // A glob that spells out an extension means it. `src/*` means stylesheets.
    let last_part = glob.and_then(|glob| glob.glob().glob().rsplit('/').next());
    let takes_any_extension = last_part.is_some_and(|last| last.contains('.'));
    let skips_output = matches!(settings.destination, Destination::File(_)) && !settings.in_place;
    let takes = |path: &Path, name: &Path| {
        (takes_any_extension || has_extension(name, &["css"])) && !(skips_output && is_output(path))
    };
    let source = |path: PathBuf| Source {
        name: path.strip_prefix(root).unwrap_or(&path).into(),
        is_named: false,
        stamp: fs::metadata(&path).map(|it| Stamp::of(&it)).unwrap_or_default(),
        path,
    };
    let walk = Walk { root, glob, hidden: Hidden::Skip, enters: &enters, takes: &takes };
    walk.files(failures).into_iter().map(source).collect()
}

//! Decides which source becomes which output, and refuses a plan that would lose a file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::protect::guard_of;
use super::settings::{Destination, Settings};
pub(super) use super::task::Task;
use crate::cli::failure::Failure;
use crate::cli::output::is_same_file;
use crate::cli::root::{Root, Source};
use crate::cli::terminal::name_of;

pub(super) struct Plan {
    pub tasks: Vec<Task>,
    /// The folders and links that could not be read. The rest is still built.
    pub failures: Vec<Failure>,
}

pub(super) fn plan(settings: &Settings) -> Result<Plan, Failure> {
    let mut failures = Vec::new();
    let mut outputs: IndexMap<PathBuf, Vec<Source>, FxBuildHasher> = IndexMap::default();
    let joins = settings.bundle && matches!(settings.destination, Destination::File(_));
    let mut joined = FxHashSet::default();
    for input in &settings.inputs {
        let root = Root::of(input)?;
        let is_file = matches!(root, Root::File(_));
        let sources = root.sources(settings, &mut failures);
        if sources.is_empty() && !is_file && failures.is_empty() {
            return Err(nothing_in(&name_of(input), settings));
        }
        for source in sources {
            let sharing = outputs.entry(output_of(&source, settings)).or_default();
            match sharing.first() {
                _ if joins => {
                    // A file counts each time that it is named, as an import does.
                    if joined.insert(source.path.clone()) || source.is_named {
                        sharing.push(source);
                    }
                }
                Some(first) if is_same_file(&first.path, &source.path) => {}
                Some(first) => return Err(clash(first, &source, settings)),
                None => sharing.push(source),
            }
        }
    }
    if outputs.is_empty() && failures.is_empty() {
        return Err(nothing_in("the inputs", settings));
    }
    let sources = outputs.values().flatten().filter(|_| settings.copy_assets);
    let roots: FxHashSet<&Path> = sources.map(Source::root).collect();
    let input_folders: Arc<[PathBuf]> = roots.into_iter().map(Path::to_owned).collect();
    let task = |(output, sources)| Task { sources, output, input_folders: input_folders.clone() };
    let tasks: Vec<Task> = outputs.into_iter().map(task).collect();
    guard_of(&tasks, settings).check()?;
    Ok(Plan { tasks, failures })
}

fn output_of(source: &Source, settings: &Settings) -> PathBuf {
    let path = match &settings.destination {
        Destination::File(path) => return path.clone(),
        Destination::Folder(folder) => folder.join(&source.name),
        Destination::BesideSource => source.path.clone(),
    };
    let Some(suffix) = &settings.suffix else { return path };
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(suffix);
    name.push(".");
    name.push(path.extension().unwrap_or("css".as_ref()));
    path.with_file_name(name)
}

fn nothing_in(place: &str, settings: &Settings) -> Failure {
    let is_filtered =
        !settings.include.is_empty() || !settings.exclude.is_empty() || settings.suffix.is_some();
    let filters = if is_filtered { " after --include, --exclude and --suffix" } else { "" };
    Failure::Usage(format!("no matching .css file in {place}{filters}"))
}

fn clash(first: &Source, second: &Source, settings: &Settings) -> Failure {
    let [one, other] = [first, second].map(|source| name_of(&source.path));
    let output = name_of(&output_of(second, settings));
    let is_file = matches!(settings.destination, Destination::File(_));
    let hint = if is_file { "; --bundle joins them" } else { "" };
    Failure::Usage(format!("both {one} and {other} would be written to {output}{hint}"))
}

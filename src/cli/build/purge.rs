//! `--purge`: learns what the site uses, before any stylesheet is built.

use std::fmt::Write as _;
use std::path::PathBuf;

use indexmap::IndexSet;

use super::plan::Task;
use super::produce::produce;
use super::protect::{LINKED, guard_of};
use super::purge_content::read_content;
use super::settings::{PurgeSettings, Settings};
use crate::cli::disk::Disk;
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::cli::terminal::{escape, name_of};
use crate::cli::{output, threads};
use crate::load::url::{Relative, folder_of};
use crate::load::{Files, Graph, ImportRule, Location, Sheet, Target};
use crate::options::{Comments, Options, Preset};
use crate::passes::purge::{References, Rejected, Usage};
use crate::pipeline::Job;
use crate::site::Purge;

pub(super) struct Purger {
    purge: Purge,
    rejected: Option<PathBuf>,
}

impl Purger {
    /// `None` without `--purge`. What cannot be read stops the build, since it may use anything.
    pub fn prepare(settings: &Settings, tasks: &[Task]) -> Result<Option<Purger>, Failure> {
        let PurgeSettings { content, safelist, rejected } = &settings.purge;
        if content.is_empty() {
            let is_idle = safelist.is_empty() && rejected.is_none();
            let idle_flags = || Failure::usage("--safelist and --rejected need --purge");
            return is_idle.then_some(None).ok_or_else(idle_flags);
        }
        let mut purge = Purge::default();
        safelist.iter().try_for_each(|entry| purge.safelist(entry)).map_err(Failure::usage)?;
        let mut guard = guard_of(tasks, settings);
        guard.reads(read_content(&mut purge, settings, tasks)?, "read by --purge");
        // Once it is known which classes are composed, what their rules refer to counts too.
        for round in 0..2 {
            if tasks.len() < 2 || (round == 1 && !purge.usage.references.has_compositions()) {
                break;
            }
            let of_task = |task: &Task| references_of(task, settings, &purge);
            for references in threads::map_heaviest_first(tasks, Task::size, of_task) {
                purge.usage.references.merge(references?);
            }
        }
        guard.reads(add_imported(&mut purge, tasks, settings)?, LINKED);
        guard.check()?;
        Ok(Some(Purger { purge, rejected: rejected.clone() }))
    }

    pub fn usage(&self) -> &Usage {
        &self.purge.usage
    }

    /// Writes the file of `--rejected`, if there is to be one.
    pub fn write_rejected<'a>(
        &self,
        lists: impl Iterator<Item = (&'a Task, &'a [Rejected])>,
    ) -> Result<(), Failure> {
        let Some(path) = &self.rejected else { return Ok(()) };
        let mut text = String::new();
        for (task, list) in lists {
            let source = name_of(&task.source().path);
            for rejected in list {
                let file = rejected.file.as_ref().unwrap_or(&source);
                let Rejected { line, column, .. } = rejected;
                _ = writeln!(text, "{file}:{line}:{column}: {}", escape(&rejected.text));
            }
        }
        output::write(Some(path), text.as_bytes())
    }
}

/// What the output of `task` will refer to.
fn references_of(task: &Task, settings: &Settings, purge: &Purge) -> Result<References, Failure> {
    let decoding = settings.options.decoding.clone();
    let whole =
        Options { preset: Preset::Safe, comments: Comments::All, decoding, ..Options::default() };
    let product = produce(task, settings, &whole, Job::default(), &mut Vec::new())?;
    purge.references_of(&product.code).map_err(|it| Failure::File(name_of(&task.source().path), it))
}

/// Counts the references of the local files that the sources import, which may be outside the build.
/// Gives the files that it read.
fn add_imported(
    purge: &mut Purge,
    tasks: &[Task],
    settings: &Settings,
) -> Result<Vec<PathBuf>, Failure> {
    let (decoding, mut dependencies) = (&settings.options.decoding, Vec::new());
    let disk = Disk::new(decoding, &mut dependencies)?;
    let paths: IndexSet<_> = tasks.iter().flat_map(|it| &it.sources).map(|it| &it.path).collect();
    let entries = paths.iter().map(|path| disk.entry(&Input::read_file(path)?, path));
    let locate = |rule: &ImportRule, importer: &Sheet| {
        let file = Relative::parse(&rule.import.url).map(|it| it.file(folder_of(&importer.path)));
        let file = file.filter(|file| disk.is_file(file));
        file.map_or(Location::External, |path| Location::File { path, url: String::new() })
    };
    let entries = entries.collect::<Result<_, _>>()?;
    let graph = Graph::load(entries, &settings.options.targets, decoding, &disk, &locate);
    for target in graph.nodes.iter().flat_map(|node| &node.targets) {
        if let Target::Unreadable { path, cause, .. } = target {
            return Err(Failure::Message(format!("cannot read {}: {cause}", disk.name(path))));
        }
    }
    for Sheet { name, text, .. } in graph.nodes[paths.len()..].iter().map(|node| &node.sheet) {
        purge.add_stylesheet(text).map_err(|error| Failure::File(name.clone(), error))?;
    }
    Ok(dependencies)
}

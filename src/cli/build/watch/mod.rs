//! `--watch`: builds again whatever a change has made stale.
//!
//! The system's events only say when to look. What changed is read from the disk, so a rename, an
//! editor's way of saving or a lost event cannot mislead it.

mod alarm;
mod stamps;

use std::path::{Path, PathBuf};
use std::time::{Instant, SystemTime};

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Args as Invocation;
use super::conclude::{closing_line, report_and_check};
use super::plan::{self, Plan, Task};
use super::protect::{LINKED, guard_of};
use super::purge::Purger;
use super::purge_content::content_files;
use super::round::{self, Outcome};
use super::settings::Settings;
use crate::cli::browser::end_browsers_and;
use crate::cli::failure::Failure;
use crate::cli::terminal::{self, name_of};
use crate::cli::{browserslist, output, threads};
use alarm::Alarm;
use stamps::Stamps;

/// Runs until Ctrl-C ends the process.
pub(super) fn watch(invocation: &Invocation, settings: Settings) -> Result<(), Failure> {
    ctrlc::set_handler(|| end_browsers_and(|| output::exit_between_writes()))
        .map_err(|error| Failure::Message(format!("cannot listen for Ctrl-C: {error}")))?;
    threads::start(settings.run.jobs, u64::MAX);
    let mut alarm = Alarm::new();
    let mut session = Session {
        settings,
        config: None,
        target_files: Stamps::default(),
        built: FxHashMap::default(),
        stale: FxHashSet::default(),
        content: IndexSet::new(),
        stamps: Stamps::default(),
        complaints: String::new(),
    };
    session.follow_settings();
    session.update(invocation);
    session.settings.run.say(|| "watching for changes; Ctrl-C ends\n".into());
    let mut time_to_look = None;
    loop {
        // A change may have come before its folder was listened to, so a new one means another look.
        if !alarm.listen_to(session.folders()) {
            alarm.wait(time_to_look.unwrap_or_default());
        }
        let started = Instant::now();
        if !session.update(invocation) {
            time_to_look = Some(started.elapsed());
        }
    }
}

struct Session {
    settings: Settings,
    config: Option<PathBuf>,
    /// The files that may name browsers. Their folders reach up to `/`, so they are only polled.
    target_files: Stamps,
    /// By output.
    built: FxHashMap<PathBuf, (Task, Outcome)>,
    /// The outputs that a change has touched since they were built.
    stale: FxHashSet<PathBuf>,
    /// The files that `--purge` reads.
    content: IndexSet<PathBuf>,
    stamps: Stamps,
    /// What stood in the way at the last look. It is said once.
    complaints: String,
}

impl Session {
    /// Whether anything was built.
    fn update(&mut self, invocation: &Invocation) -> bool {
        let changed = self.stamps.refresh();
        let targets_changed = !self.target_files.refresh().is_empty();
        if targets_changed || self.config.as_ref().is_some_and(|config| changed.contains(config)) {
            self.reconfigure(invocation);
        }
        let is_touched = |it: &Outcome| it.dependencies.iter().any(|path| changed.contains(path));
        let touched = self.built.iter().filter(|(_, (_, outcome))| is_touched(outcome));
        self.stale.extend(touched.map(|(output, _)| output.clone()));
        if self.content.iter().any(|path| changed.contains(path)) {
            self.make_all_stale();
        }

        let mut failures = Vec::new();
        let has_built = self.rebuild(&mut failures).map_err(|it| failures.push(it)) == Ok(true);
        let complaints: String = failures.iter().map(Failure::render).collect();
        if complaints != self.complaints {
            terminal::print_error_text(&complaints);
            self.complaints = complaints;
        }
        has_built
    }

    fn rebuild(&mut self, failures: &mut Vec<Failure>) -> Result<bool, Failure> {
        let (started, start_time) = (Instant::now(), SystemTime::now());
        let plan = plan::plan(&self.settings);
        let has_removed = self.remove_orphans(plan.as_ref().map_or(&[], |plan| &plan.tasks));
        let Plan { tasks, failures: unreadable } = plan?;
        failures.extend(unreadable);
        let content = content_files(&self.settings, &tasks)?;
        // What one stylesheet refers to decides what is purged from the others.
        let stylesheets_changed = || has_removed || tasks.iter().any(|task| self.is_stale(task));
        if !content.is_empty() && (content != self.content || stylesheets_changed()) {
            self.make_all_stale();
        }
        self.stamps
            .note(content.iter().chain(tasks.iter().flat_map(|it| &it.sources).map(|it| &it.path)));
        self.content = content;
        if !has_removed && !tasks.iter().any(|task| self.is_stale(task)) {
            return Ok(false);
        }
        let refused = self.built.iter().filter(|(_, (_, outcome))| outcome.is_refused);
        self.stale.extend(refused.map(|(output, _)| output.clone()));
        let (stale, fresh): (Vec<&Task>, _) = tasks.iter().partition(|task| self.is_stale(task));

        let purger = Purger::prepare(&self.settings, &tasks)?;
        let guard = || {
            let mut guard = guard_of(&tasks, &self.settings);
            let outcomes = fresh.iter().filter_map(|task| self.built.get(&task.output));
            guard.reads(outcomes.flat_map(|(_, outcome)| &outcome.dependencies), LINKED);
            guard
        };
        let outcomes = round::build_all(&stale, &self.settings, purger.as_ref(), guard);
        let line = match stale.as_slice() {
            [] => String::new(),
            [task] => format!("{}: {}", name_of(&task.output), closing_line(&outcomes, started)),
            _ => closing_line(&outcomes, started),
        };
        for (task, outcome) in stale.into_iter().zip(outcomes) {
            self.record(task, outcome, start_time);
        }
        let all = tasks.iter().filter_map(|task| Some((task, &self.built.get(&task.output)?.1)));
        report_and_check(&all.collect::<Vec<_>>(), &self.settings, purger.as_ref());
        self.settings.run.say(|| line);
        Ok(true)
    }

    /// A configuration that is wrong leaves the last good one in force.
    fn reconfigure(&mut self, invocation: &Invocation) {
        match Settings::of(invocation) {
            Ok(settings) => {
                self.settings = settings;
                self.follow_settings();
                self.make_all_stale();
            }
            Err(failure) => failure.print(),
        }
    }

    fn follow_settings(&mut self) {
        self.config = self.settings.config.clone().or(self.config.take());
        self.stamps.note(self.config.iter());
        self.target_files.note(browserslist::possible_files().iter());
    }

    fn make_all_stale(&mut self) {
        self.stale.extend(self.built.keys().cloned());
    }

    fn is_stale(&self, task: &Task) -> bool {
        self.built.get(&task.output).is_none_or(|(before, outcome)| {
            self.stale.contains(&task.output)
                || !sources(before).eq(sources(task))
                || (outcome.entry.is_some() && !task.output.exists())
        })
    }

    fn record(&mut self, task: &Task, mut outcome: Outcome, start_time: SystemTime) {
        self.stamps.learn(outcome.dependencies.iter(), start_time);
        self.stale.remove(&task.output);
        self.stamps.accept(&outcome.written);
        // An edit may have come between our write and that look at it.
        if outcome.rewritten.is_some_and(|ours| !ours.is_still_at(&task.output)) {
            self.stale.insert(task.output.clone());
        }
        if let Some((_, before)) = self.built.remove(&task.output) {
            // A failure leaves the earlier files in place, and they are still ours.
            outcome.written.extend(before.written);
            outcome.written.sort();
            outcome.written.dedup();
        }
        self.built.insert(task.output.clone(), (task.clone(), outcome));
    }

    /// Deletes the files that this run wrote for sources that are gone. True if there were any.
    fn remove_orphans(&mut self, tasks: &[Task]) -> bool {
        let planned: FxHashSet<&PathBuf> = tasks.iter().map(|task| &task.output).collect();
        let is_gone = |path: &Path| matches!(path.try_exists(), Ok(false));
        let orphans = self.built.extract_if(|output, (task, _)| {
            !planned.contains(output) && sources(task).all(is_gone)
        });
        let mut has_removed = false;
        for path in orphans.flat_map(|(_, (_, outcome))| outcome.written) {
            has_removed = true;
            if std::fs::remove_file(&path).is_ok() {
                self.settings.run.say(|| format!("{}: removed with its source\n", name_of(&path)));
            }
        }
        has_removed
    }

    fn folders(&self) -> FxHashSet<&Path> {
        let inputs = self.settings.inputs.iter().map(PathBuf::as_path).filter(|it| it.is_dir());
        self.stamps.paths().map(output::folder_of).chain(inputs).collect()
    }
}

fn sources(task: &Task) -> impl Iterator<Item = &Path> {
    task.sources.iter().map(|source| source.path.as_path())
}

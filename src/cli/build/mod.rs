//! `cssopt build`: many stylesheets in, a folder out.

// From arguments to a plan.
mod args;
mod find;
mod plan;
mod protect;
mod settings;
mod task;

// Carrying it out.
mod conclude;
mod link;
mod pins;
mod produce;
mod product;
mod purge;
mod purge_content;
mod round;
mod savings;
mod verify;
mod watch;

use std::time::Instant;

pub(super) use args::Args as Flags;

use super::failure::Failure;
use super::invocation::Invocation;
use super::threads;
use plan::Task;
use purge::Purger;
use settings::Settings;

pub(super) type Args = Invocation<Flags>;

pub(super) fn run(invocation: Args) -> Result<(), Failure> {
    let started = Instant::now();
    let settings = Settings::of(&invocation)?;
    let plan = plan::plan(&settings)?;
    if settings.watch {
        return watch::watch(&invocation, settings);
    }
    plan.failures.iter().for_each(Failure::print);
    let tasks: Vec<&Task> = plan.tasks.iter().collect();
    threads::start(settings.run.jobs, round::total_work(&tasks, &settings));
    let purger = Purger::prepare(&settings, &plan.tasks)?;
    let guard = || protect::guard_of(&plan.tasks, &settings);
    let outcomes = round::build_all(&tasks, &settings, purger.as_ref(), guard);
    if settings.verify.is_some() && outcomes.iter().any(|outcome| outcome.is_refused) {
        // The cause has been printed. As with `verify`, exit 1 is not for a check that could not run.
        return Err(Failure::Misconfigured(String::new()));
    }
    let built: Vec<_> = tasks.into_iter().zip(&outcomes).collect();
    let passes = conclude::report_and_check(&built, &settings, purger.as_ref());
    settings.run.say(|| conclude::closing_line(&outcomes, started));
    let all_built = plan.failures.is_empty() && outcomes.iter().all(|it| it.entry.is_some());
    if passes && all_built { Ok(()) } else { Err(Failure::Reported) }
}

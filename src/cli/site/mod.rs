//! `cssopt site`: a built site in, one that is ready to deploy out.
//!
//! Stylesheets are held in memory. Each step reads the pages anew, so that memory does not grow with them.

// What the steps share.
mod args;
mod files;
mod log;
mod run;

// The steps. `make` has their order.
mod conclude;
mod content;
mod critical;
mod hash;
mod pages;
mod sheets;
mod stage;
mod survey;
mod visit;

use std::path::Path;
use std::time::Instant;

use self::args::Settings;
use self::files::{File, Kind};
use self::log::Log;
use self::run::Run;
use self::sheets::Sheets;
use self::stage::Stage;
use self::survey::Survey;
use super::failure::Failure;
use super::flags::IgnoreFlags;
use super::invocation::Invocation;
use super::{progress, threads, verify};

pub(super) type Args = Invocation<args::Args>;

pub(super) fn run(invocation: Args) -> Result<(), Failure> {
    let started = Instant::now();
    let settings = Settings::resolve(&invocation)?;
    let (flags, log) = (settings.args.run, Log::new(&settings));
    let files = files::list(&settings, &log)?;
    let more_content = content::find(&settings)?;
    conclude::guard(&settings, &files, &more_content)?;
    let work = run::total_work(&files, &settings);
    threads::start(flags.jobs, work);
    let stage = Stage::beside(&settings.output)?;
    let made = progress::show(work, flags.quiet, |progress| {
        let run = Run { settings: &settings, files: &files, log: &log, stage: &stage, progress };
        make(&run, &more_content)
    });
    let passes = log.print();
    let outcome = made?;
    passes?;
    conclude::check_budgets(&settings, &outcome)?;
    if settings.args.verify {
        let options = verify::Options {
            base: settings.base.clone(),
            browser: settings.args.browser.clone().map(Into::into),
            ignore: IgnoreFlags { ignore: settings.options.ignore.clone() },
            quiet: flags.quiet,
            ..verify::Options::default()
        };
        verify::sites(&settings.input, stage.folder(), &options)?;
    }
    let written = stage.commit()?;
    conclude::report(&settings, &outcome, written, started)
}

/// Fills the stage.
fn make(run: &Run, more_content: &[File]) -> Result<conclude::Outcome, Failure> {
    let args = &run.settings.args;
    let mut survey = Survey::of(run)?;
    let mut sheets = Sheets::read(run, &mut survey)?;
    let purge = content::learn(run, more_content, &survey, &sheets)?;
    let usage = purge.as_ref().map(|purge| &purge.usage);
    sheets.compile(run, usage.filter(|_| args.purge))?;
    let renaming = content::shorten_names(run, &survey, &mut sheets, usage)?;
    if args.hash {
        hash::name_by_content(run, &survey, &mut sheets);
    }
    let others = run.of_kind(|kind| !matches!(kind, Kind::Page | Kind::Sheet | Kind::Compressed));
    run.each(&others, 1, |file| run.stage.copy(&file.below, &file.path))?;
    if args.hash {
        run.stage.write(Path::new(hash::MANIFEST), hash::manifest(&sheets).as_bytes())?;
    }
    let purge = usage.filter(|_| args.purge);
    let rewriter = pages::Rewriter::new(run, &survey, &sheets, purge, &renaming);
    let pages = run.of_kind(|kind| kind == Kind::Page);
    let rewritten = run.each(&pages, 1, |page| rewriter.rewrite(page))?;
    if args.critical {
        sheets.stage_for_critical(run, purge, &renaming)?;
        critical::inline(run, &pages)?;
    }
    let entries = sheets.stage(run, purge.is_some())?;
    let after = run.each(&pages, run::finishing_factor(run.settings), |it| rewriter.finish(it))?;
    let mut rejected = sheets.rejected();
    rejected.extend(rewritten.iter().map(|page| page.rejected.as_str()));
    let before = rewritten.iter().map(|page| page.visit).sum();
    let visits = visit::Visits { pages: pages.len(), before, after: after.into_iter().sum() };
    Ok(conclude::Outcome { entries, rejected, visits })
}

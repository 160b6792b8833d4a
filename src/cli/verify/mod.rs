//! `cssopt verify`: asks a browser whether two stylesheets, or two sites, compute the same styles.

mod declarations;
mod document_rules;
mod progress;
mod report;
mod verifier;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use self::progress::Progress;
pub(crate) use self::report::Report;
pub(crate) use self::verifier::{Comparison, Side, Verifier};
use super::browser::{self, Content, Site, Viewport};
use super::content;
use super::failure::Failure;
use super::flags::IgnoreFlags;
use super::input::Input;
use super::output;
use super::patterns::absolute;
use super::terminal::{self, name_of};
use crate::load::url::has_extension;
use crate::site::deploy::base_path;
use crate::syntax::DecodeOptions;

const EXAMPLES: &str = "\
Exits 0 if the two are the same, 1 if they differ, and 2 if it could not run.

Examples:
  cssopt verify site.css site.min.css
  cssopt verify old-site/ dist/ --screenshots shots/";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A stylesheet, or a folder of pages or of stylesheets
    before: PathBuf,
    /// What it became
    after: PathBuf,
    #[command(flatten)]
    options: Options,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args, Clone, Default)]
pub(crate) struct Options {
    /// Compare only at this size (repeatable; default: at each breakpoint)
    #[arg(long = "viewport", value_name = "WxH", value_parser = browser::viewport)]
    pub viewports: Vec<Viewport>,
    /// The URL path at which the sites are served, such as /docs/
    #[arg(long, value_name = "PATH", default_value = "/", hide_default_value = true)]
    pub base: String,
    /// Save both pictures of each page that differs
    #[arg(long, value_name = "DIR")]
    pub screenshots: Option<PathBuf>,
    /// The Chromium, Chrome or Edge to ask (default: the one installed)
    #[arg(long, value_name = "PROGRAM")]
    pub browser: Option<PathBuf>,
    #[command(flatten)]
    pub ignore: IgnoreFlags,
    /// Print only differences and errors
    #[arg(short, long)]
    pub quiet: bool,
}

pub(super) fn run(Args { before, after, mut options, json }: Args) -> Result<(), Failure> {
    options.base = base_path(&options.base);
    let report = compare([&before, &after], &options).map_err(could_not_run)?;
    let printed = if json {
        output::write_json(&report)
    } else {
        report.print_warnings(&options);
        output::print(&report.render(options.quiet))
    };
    match printed {
        Ok(()) | Err(Failure::ClosedPipe) => report.verdict(),
        Err(failure) => Err(could_not_run(failure)),
    }
}

/// Compares two folders, and prints the result to standard error.
pub(crate) fn sites(before: &Path, after: &Path, options: &Options) -> Result<(), Failure> {
    let report = compare([before, after], options).map_err(could_not_run)?;
    report.print_warnings(options);
    terminal::print_error_text(&report.render(options.quiet));
    report.verdict()
}

/// Exit 1 is kept for a difference.
fn could_not_run(failure: Failure) -> Failure {
    Failure::Misconfigured(failure.render())
}

fn compare(paths: [&Path; 2], options: &Options) -> Result<Report, Failure> {
    for path in paths {
        path.metadata().map_err(|error| Failure::io("read", path, &error))?;
    }
    let mut report = Report::default();
    let (files, are_pages) = match paths.map(Path::is_dir) {
        [true, true] => common_files(paths, &mut report)?,
        [false, false] => (vec![PathBuf::new()], false),
        _ => return Err(Failure::usage("give two stylesheets or two folders, not one of each")),
    };
    if options.screenshots.is_some() && !are_pages {
        return Err(Failure::usage("--screenshots needs two folders that hold pages"));
    }
    let plan = |file: &PathBuf| {
        if are_pages {
            return Ok(pages(paths, file, &options.base));
        }
        stylesheets(paths.map(|path| path.iter().chain(file).collect()))
    };
    // A wrong argument is told before a browser starts.
    let mut comparisons = files.iter().map(plan).peekable();
    if let Some(Err(failure)) = comparisons.next_if(Result::is_err) {
        return Err(failure);
    }
    if !files.is_empty() {
        let mut verifier = Verifier::start("verify", options)?;
        let mut progress = Progress::new(files.len(), options.quiet);
        for comparison in comparisons {
            verifier.compare(&comparison?, &mut report, &mut progress)?;
        }
    }
    if report.is_empty() {
        report.print_warnings(options);
        let [before, after] = paths.map(name_of);
        return Err(Failure::Usage(format!(
            "nothing to compare: no rule of {before} or {after} applies to an element"
        )));
    }
    Ok(report)
}

/// The pages that both folders have, or their stylesheets if there is no page. True for pages.
fn common_files(folders: [&Path; 2], report: &mut Report) -> Result<(Vec<PathBuf>, bool), Failure> {
    for (extensions, are_pages) in [(content::PAGES, true), (&["css"], false)] {
        let [before, after] = [0, 1].map(|side| -> Result<BTreeSet<PathBuf>, Failure> {
            let (folder, other) = (folders[side], absolute(folders[1 - side]));
            // In `verify . dist`, the second site is no part of the first.
            let holds_other = !absolute(folder).starts_with(&other);
            let is_own = |file: &Path| !(holds_other && absolute(file).starts_with(&other));
            let files =
                content::find(folder, |it| has_extension(it, extensions) && is_own(it))?.files;
            Ok(files.iter().map(|file| file.strip_prefix(folder).unwrap_or(file).into()).collect())
        });
        let (before, after) = (before?, after?);
        if before.is_empty() {
            continue;
        }
        before.difference(&after).for_each(|file| report.add_missing(name_of(file)));
        for file in after.difference(&before) {
            let file = name_of(&folders[1].join(file));
            report.warn(format!("{file} is new, so there is nothing to compare it with"));
        }
        return Ok((before.intersection(&after).cloned().collect(), are_pages));
    }
    let folder = name_of(folders[0]);
    Err(Failure::Usage(format!("nothing to compare: {folder} holds no .html or .css file")))
}

fn pages(folders: [&Path; 2], page: &Path, base: &str) -> Comparison {
    let sides = folders.map(|folder| Side {
        site: Site { base: base.into(), folders: vec![folder.into()], ..Site::default() },
        ..Side::default()
    });
    Comparison { name: name_of(page), page: Some(page.into()), sides }
}

fn stylesheets(files: [PathBuf; 2]) -> Result<Comparison, Failure> {
    let [before, after] = files.each_ref().map(|file| -> Result<Side, Failure> {
        // The bytes are kept, since the file may be a pipe. The browser decodes them.
        let input = Input::read_file(file)?;
        input.decode(&DecodeOptions::default())?;
        let content = Content { bytes: input.bytes.into(), charset: None };
        let overlay = Arc::new([(absolute(file), content)].into());
        let site = Site { overlay, serves_disk: true, ..Site::default() };
        Ok(Side { site, stylesheets: vec![file.clone()], ..Side::default() })
    });
    Ok(Comparison { name: name_of(&files[0]), page: None, sides: [before?, after?] })
}

//! `cssopt critical`: inlines the CSS that each page needs, and defers the rest.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::browser::{FirstScreen, Viewport, viewport};
use super::content;
use super::failure::Failure;
use super::flags::IgnoreFlags;
use super::guard::Guard;
use super::original::Original;
use super::output;
use super::patterns::absolute;
use super::precompressed::write_and_refresh;
use super::terminal::{self, name_of};
use crate::diagnostic::Code;
use crate::load::url::has_extension;
use crate::site::deploy::base_path;
use crate::site::{CriticalOptions, Page, Purge, SiteError};

const EXAMPLES: &str = "\
Examples:
  cssopt critical dist/ -o dist/ --root dist
  cssopt critical index.html -o out/ --viewport 375x667 --viewport 1300x900
  cssopt critical index.html --css-only";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// HTML files, folders and quoted globs
    #[arg(required = true, value_name = "PAGE")]
    pages: Vec<PathBuf>,
    /// The output folder, or a file if it ends in .html
    #[arg(short, long, value_name = "DIR", required_unless_present = "css_only")]
    output: Option<PathBuf>,
    /// Print only the critical CSS, and write no page
    #[arg(long, conflicts_with = "output")]
    css_only: bool,
    /// Where /absolute links lead (default: the page's folder)
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// The URL path at which the root is served, as in /docs/
    #[arg(long, value_name = "PATH")]
    base: Option<String>,
    /// Inline the rules for a name, or a /regex/, that a script sets
    #[arg(long, value_name = "NAME", allow_hyphen_values = true, value_parser = safelist_entry)]
    safelist: Vec<String>,
    /// The nonce of the page's Content Security Policy
    #[arg(long, value_name = "TEXT", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    nonce: Option<String>,
    /// Take only what Chromium shows at this size (repeatable)
    #[arg(long, value_name = "WxH", value_parser = viewport)]
    viewport: Vec<Viewport>,
    /// The Chromium to ask (default: the one installed)
    #[arg(long, value_name = "PROGRAM", requires = "viewport")]
    browser: Option<PathBuf>,
    #[command(flatten)]
    ignore: IgnoreFlags,
    /// Print only errors
    #[arg(short, long)]
    quiet: bool,
}

pub(super) fn safelist_entry(entry: &str) -> Result<String, SiteError> {
    Purge::default().safelist(entry).map(|()| entry.into())
}

impl From<SiteError> for Failure {
    fn from(error: SiteError) -> Failure {
        Failure::Message(error.to_string())
    }
}

/// Reads the page that the user named.
pub(super) fn read_page(path: &Path, root: Option<&Path>) -> Result<Page, Failure> {
    let page = Page::read(path)?;
    Ok(match root {
        Some(root) => page.with_root(root),
        None => page,
    })
}

pub(super) fn check_root(root: Option<&Path>) -> Result<(), Failure> {
    let wrong = root.filter(|root| !root.is_dir());
    wrong.map_or(Ok(()), |root| {
        Err(Failure::Usage(format!("--root {} is no folder", name_of(root))))
    })
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    check_root(args.root.as_deref())?;
    let mut unreadable = Vec::new();
    let pages = plan(&args, &mut unreadable)?;
    unreadable.iter().for_each(Failure::print);
    let mut browser = match args.viewport.as_slice() {
        [] => None,
        viewports => Some(FirstScreen::start(args.browser.as_deref(), viewports)?),
    };
    if let Some(browser) = &mut browser {
        browser.base = base_path(args.base.as_deref().unwrap_or_default());
        browser.is_quiet = args.quiet;
    }
    let options = CriticalOptions {
        nonce: args.nonce.clone(),
        css_only: args.css_only,
        safelist: args.safelist.clone(),
    };
    let mut verdict = if unreadable.is_empty() { Ok(()) } else { Err(Failure::Reported) };
    for (path, output) in &pages {
        let is_in_place = output::replaces(output.as_deref(), Some(path));
        let done = is_in_place.then(|| Original::at(path)).transpose().and_then(|original| {
            let page = read_page(path, args.root.as_deref())?;
            let page = page.with_base(args.base.as_deref().unwrap_or_default());
            let critical = match &mut browser {
                Some(browser) => browser.critical(&page, &options)?,
                None => page.critical(&options)?,
            };
            args.ignore.warn(Code::NotInlined, critical.warnings.iter().filter(|_| !args.quiet));
            if let Some(output) = output {
                return write_and_refresh(output, &critical.html, original, args.quiet);
            }
            let heading = (pages.len() > 1)
                .then(|| format!("/* {} */\n", name_of(path).replace("*/", "*\\/")));
            output::write_standard_output(
                (heading.unwrap_or_default() + &critical.css + "\n").as_bytes(),
            )
        });
        match done {
            Ok(()) => {}
            Err(Failure::ClosedPipe) => return verdict,
            Err(failure) => {
                terminal::print_error_text(&failure.render());
                verdict = Err(Failure::Reported);
            }
        }
        if browser.as_ref().is_some_and(FirstScreen::has_ended) && verdict.is_err() {
            break;
        }
    }
    verdict
}

/// Each page with its output. Pages keep their paths below the root, or else below their common folder.
fn plan(
    args: &Args,
    unreadable: &mut Vec<Failure>,
) -> Result<Vec<(PathBuf, Option<PathBuf>)>, Failure> {
    let mut pages: IndexMap<PathBuf, PathBuf> = IndexMap::new();
    let mut folders = Vec::new();
    for input in &args.pages {
        let is_in_output = |path: &Path| {
            let output = args.output.as_deref().map(absolute);
            output.is_some_and(|it| {
                absolute(path).starts_with(&it) && !absolute(input).starts_with(&it)
            })
        };
        let is_page = |path: &Path| has_extension(path, content::PAGES) && !is_in_output(path);
        let found = content::find_readable(input, is_page, unreadable)?;
        if found.files.is_empty() && unreadable.is_empty() {
            return Err(Failure::Usage(format!("no .html file in {}", name_of(input))));
        }
        folders.push(absolute(found.folder.as_deref().unwrap_or(output::folder_of(input))));
        pages.extend(found.files.into_iter().map(|path| (absolute(&path), path)));
    }
    let Some(destination) = &args.output else {
        return Ok(pages.into_values().map(|path| (path, None)).collect());
    };
    let is_file = has_extension(destination, content::PAGES)
        && !destination.is_dir()
        && !destination.to_string_lossy().ends_with(std::path::is_separator);
    if is_file && pages.len() > 1 {
        return Err(Failure::usage(
            "-o names one file, but there are several pages; name a folder",
        ));
    }
    if !is_file && (destination.is_file() || destination.as_os_str() == "-") {
        let name = name_of(destination);
        return Err(Failure::Usage(format!(
            "{name} is no folder, and -o names a file only if it ends in .html"
        )));
    }
    // An output folder that holds all the pages is their site, so that they are rewritten in place.
    let candidates = [args.root.as_deref(), Some(destination)].into_iter().flatten().map(absolute);
    let base = (candidates.chain(folders[0].ancestors().map(Path::to_owned)))
        .find(|base| folders.iter().all(|folder| folder.starts_with(base)))
        .unwrap_or_default();
    let (mut planned, mut guard) = (Vec::new(), Guard::default());
    guard.reads(pages.values(), "a page");
    for (whole, path) in &pages {
        let name = whole.strip_prefix(&base).unwrap_or(whole);
        let output = if is_file { destination.clone() } else { destination.join(name) };
        guard.writes_from(&output, path, true);
        planned.push((path.clone(), Some(output)));
    }
    // Finding the stylesheets takes a parse of each page, so it waits until some other file would be replaced.
    let replaces_other = |(path, output): &(PathBuf, Option<PathBuf>)| {
        output.as_deref().is_some_and(|it| it.exists() && !output::replaces(Some(it), Some(path)))
    };
    if planned.iter().any(replaces_other) {
        for page in pages.values().flat_map(|path| read_page(path, args.root.as_deref())) {
            let page = page.with_base(args.base.as_deref().unwrap_or_default());
            guard.reads(page.stylesheet_files(), "a stylesheet of a page");
        }
    }
    guard.check().map(|()| planned)
}

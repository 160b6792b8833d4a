//! `--verify`: compares each output with its source in a browser, before it is written.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::produce::produce;
use super::settings::Settings;
use super::task::Task;
use crate::cli::browser::{Content, Site, disk_url};
use crate::cli::content;
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::cli::output::folder_of;
use crate::cli::patterns::absolute;
use crate::cli::terminal::{self, error_line, name_of};
use crate::cli::verify::{Comparison, Options, Progress, Report, Side, Verifier};
use crate::load::url::has_extension;
use crate::options::{self, Preset};
use crate::pipeline::Job;

/// An output that is not written yet, and the files that will be written with it.
pub(super) struct Unwritten<'a> {
    pub task: &'a Task,
    pub code: &'a str,
    pub companions: &'a [(PathBuf, Vec<u8>)],
}

/// A page that `--purge` scanned.
struct Page {
    folder: PathBuf,
    /// Below the folder.
    path: PathBuf,
}

/// For each output, the message that says how it differs, if it does.
pub(super) fn differences(
    outputs: &[Unwritten],
    settings: &Settings,
    options: &Options,
) -> Result<Vec<Option<String>>, Failure> {
    if outputs.is_empty() {
        return Ok(Vec::new());
    }
    let pages = scanned_pages(settings)?;
    let pages_of: Vec<_> = outputs.iter().map(|it| pages_that_link(it.task, &pages)).collect();
    let total = pages_of.iter().map(|pages| pages.len().max(1)).sum();
    let mut progress = Progress::new(total, options.quiet);
    let mut verifier = Verifier::start("--verify", options)?;
    let mut compare = |task: &Task, sides: [Side; 2], pages: &[&Page]| {
        let mut report = Report::default();
        for comparison in comparisons(task, sides, pages) {
            verifier.compare(&comparison, &mut report, &mut progress)?;
        }
        Ok::<_, Failure>(report)
    };

    let files = future_files(outputs);
    let (mut messages, mut passed) = (Vec::new(), Report::default());
    for (&Unwritten { task, code, .. }, pages) in outputs.iter().zip(pages_of) {
        let after = output_side(task, code, &files, settings);
        let mut report = compare(task, [source_side(task, settings)?, after.clone()], &pages)?;
        if settings.bundle && report.has_unloaded_import() {
            // A browser cannot follow `@import "bootstrap"`, so the bundle stands for its sources.
            let before = output_side(task, &plain_bundle(task, settings)?, &files, settings);
            let alias = Some(format!("{} (bundled)", name_of(&task.source().path)).into());
            report = compare(task, [Side { alias, ..before }, after], &pages)?;
        }
        let [source, output] = [&task.source().path, &task.output].map(|it| name_of(it));
        let refusal = format!("{output} would differ from {source}, and was not written");
        messages.push((!report.is_same()).then(|| report.render(true) + &error_line(&refusal)));
        if report.is_same() {
            passed.absorb(report);
        }
    }
    drop(progress);
    passed.print_warnings(options);
    if !passed.is_empty() {
        terminal::print_error_text(&passed.render(options.quiet));
    }
    Ok(messages)
}

fn scanned_pages(settings: &Settings) -> Result<Vec<Page>, Failure> {
    let mut pages = Vec::new();
    for input in &settings.purge.content {
        let found = content::find(input, |_| true)?;
        for file in found.files.iter().filter(|file| has_extension(file, content::PAGES)) {
            let folder = found.folder.as_deref().unwrap_or(folder_of(file));
            let path = file.strip_prefix(folder).unwrap_or(file).into();
            pages.push(Page { folder: folder.into(), path });
        }
    }
    if pages.is_empty() && !settings.purge.content.is_empty() {
        return Err(Failure::usage("--verify needs a page, and --purge names no .html file"));
    }
    Ok(pages)
}

/// The names under which a page may link the task's stylesheet.
fn file_names(task: &Task) -> Vec<String> {
    let names = [&task.output, &task.source().path].map(|path| path.file_name());
    names.into_iter().flatten().map(|name| name.to_string_lossy().into()).collect()
}

/// All pages if none names the stylesheet, as when a template's placeholder stands for it.
fn pages_that_link<'a>(task: &Task, pages: &'a [Page]) -> Vec<&'a Page> {
    let names = file_names(task);
    let links = |page: &&Page| {
        let html = std::fs::read(page.folder.join(&page.path)).unwrap_or_default();
        names.iter().any(|name| memchr::memmem::find(&html, name.as_bytes()).is_some())
    };
    let linking: Vec<_> = pages.iter().filter(links).collect();
    if linking.is_empty() { pages.iter().collect() } else { linking }
}

fn comparisons(task: &Task, sides: [Side; 2], pages: &[&Page]) -> Vec<Comparison> {
    if pages.is_empty() {
        return vec![Comparison { name: name_of(&task.source().path), page: None, sides }];
    }
    let on_page = |page: &&Page| {
        let sides = sides.clone().map(|mut side| {
            let imports = side.stylesheets.iter().map(|it| format!("@import '{}';", disk_url(it)));
            side.site.substitute = Some((file_names(task), imports.collect()));
            side.site.folders = vec![page.folder.clone()];
            side
        });
        let name = name_of(&page.folder.join(&page.path));
        Comparison { name, page: Some(page.path.clone()), sides }
    };
    pages.iter().map(on_page).collect()
}

type Files = HashMap<PathBuf, Content>;

/// The output folder as it will be.
fn future_files(outputs: &[Unwritten]) -> Files {
    let sheets = outputs.iter().map(|it| (absolute(&it.task.output), Content::text(it.code)));
    let companions = outputs.iter().flat_map(|it| it.companions);
    let content = |bytes: &[u8]| Content { bytes: bytes.into(), charset: None };
    companions.map(|(path, bytes)| (absolute(path), content(bytes))).chain(sheets).collect()
}

/// The sources, decoded as the build decoded them.
fn source_side(task: &Task, settings: &Settings) -> Result<Side, Failure> {
    let stylesheets: Vec<_> = task.sources.iter().map(|source| source.path.clone()).collect();
    let mut files = Files::new();
    for path in &stylesheets {
        let input = Input::read_file(path)?;
        files
            .insert(absolute(path), Content::text(&input.decode(&settings.options.decoding)?.text));
    }
    Ok(Side { site: site_of(files), stylesheets, alias: None })
}

/// Addresses in an output lead from its source's place, unless the files that they name were copied.
fn output_side(task: &Task, code: &str, future: &Files, settings: &Settings) -> Side {
    let (place, mut files): (&Path, _) = if settings.copy_assets {
        (&task.output, future.clone())
    } else {
        (&task.source().path, Files::new())
    };
    files.insert(absolute(place), Content::text(code));
    Side { site: site_of(files), stylesheets: vec![place.into()], alias: Some(task.output.clone()) }
}

fn site_of(files: Files) -> Site {
    Site { overlay: Arc::new(files), serves_disk: true, ..Site::default() }
}

/// The task's bundle, neither purged nor restructured.
fn plain_bundle(task: &Task, settings: &Settings) -> Result<String, Failure> {
    let decoding = settings.options.decoding.clone();
    let plain = options::Options { preset: Preset::Safe, decoding, ..Default::default() };
    Ok(produce(task, settings, &plain, Job::default(), &mut Vec::new())?.code)
}

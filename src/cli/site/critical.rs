//! `--critical`: inlines into each staged page what it needs of the staged stylesheets.

use super::files::File;
use super::run::{CRITICAL_FACTOR, Run};
use crate::cli::browser::FirstScreen;
use crate::cli::failure::Failure;
use crate::cli::terminal::name_of;
use crate::diagnostic::Code;
use crate::site::{Critical, CriticalOptions, Page, SiteError};

pub(super) fn inline<'a>(run: &Run<'a>, pages: &[&'a File]) -> Result<(), Failure> {
    let args = &run.settings.args;
    let options = CriticalOptions {
        nonce: args.nonce.clone(),
        safelist: args.safelist.clone(),
        ..CriticalOptions::default()
    };
    let root = run.stage.folder();
    let read = |file: &File| {
        Page::read(root.join(&file.below))
            .map(|it| it.with_root(root).with_base(&run.settings.base))
    };
    if args.viewport.is_empty() {
        let inline = |file| finish(run, file, read(file).and_then(|page| page.critical(&options)));
        return run.each(pages, CRITICAL_FACTOR, inline).map(drop);
    }
    let mut browser = FirstScreen::start(args.browser.as_ref().map(AsRef::as_ref), &args.viewport)?;
    (browser.base, browser.is_quiet) = (run.settings.base.clone(), args.run.quiet);
    for file in pages {
        match read(file).and_then(|page| browser.critical(&page, &options)) {
            Err(error) if browser.has_ended() => return Err(error.into()),
            result => finish(run, file, result)?,
        }
        run.advance(file, CRITICAL_FACTOR);
    }
    Ok(())
}

/// A page that cannot take critical CSS still works without it.
fn finish(run: &Run, file: &File, result: Result<Critical, SiteError>) -> Result<(), Failure> {
    let staged = run.stage.folder().display().to_string();
    let page = run.stage.folder().join(&file.below).display().to_string();
    let warn = |note: &str| {
        let own = note.strip_prefix(&page).and_then(|rest| rest.split_once(": "));
        let message = own.map_or(note, |it| it.1).replace(&staged, &name_of(&run.settings.output));
        run.log.warn(Code::NotInlined, name_of(&file.path), message);
    };
    match result {
        Ok(critical) => {
            // Any site has pages without stylesheets, and fonts from elsewhere.
            let is_usual = |note: &&String| {
                note.contains("no local stylesheet") || note.contains("is not a local file")
            };
            critical.warnings.iter().filter(|it| !is_usual(it)).for_each(|note| warn(note));
            run.stage.write(&file.below, &critical.html)
        }
        Err(error) => {
            warn(&format!("{error}; the page gets no critical CSS"));
            Ok(())
        }
    }
}

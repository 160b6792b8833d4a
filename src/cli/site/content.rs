//! Learns which names the site uses, for `--purge` and `--shorten-names`.

use std::sync::{Mutex, PoisonError};

use super::args::Settings;
use super::files::{File, Kind};
use super::log::lock;
use super::run::Run;
use super::sheets::Sheets;
use super::survey::Survey;
use crate::cli::content;
use crate::cli::failure::Failure;
use crate::cli::terminal::name_of;
use crate::diagnostic::Code;
use crate::load::url::has_extension;
use crate::passes::purge::{References, Usage};
use crate::site::Purge;
use crate::site::deploy::{Names, Renaming};

/// The files of `--content`.
pub(super) fn find(settings: &Settings) -> Result<Vec<File>, Failure> {
    let mut files = Vec::new();
    for glob in settings.args.content.iter().filter(|_| settings.reads_content()) {
        let is_content = |path: &std::path::Path| {
            !has_extension(path, content::NOT_CONTENT) || path.extension() == glob.extension()
        };
        let found = content::find(glob, is_content)?.files;
        if found.is_empty() {
            let name = name_of(glob);
            return Err(Failure::Usage(format!("--content {name} matches no script or template")));
        }
        files.extend(found.into_iter().map(|path| File::new(path.clone(), path, 0, Kind::Code)));
    }
    Ok(files)
}

/// `None` if no step needs it.
pub(super) fn learn<'a>(
    run: &Run<'a>,
    more: &'a [File],
    survey: &Survey,
    sheets: &Sheets,
) -> Result<Option<Purge>, Failure> {
    let settings = run.settings;
    if !settings.reads_content() {
        return Ok(None);
    }
    if more.is_empty() && run.of_kind(|kind| kind == Kind::Page).is_empty() {
        let name = name_of(&settings.input);
        return Err(Failure::Usage(format!(
            "no page in {name}, so nothing shows which names are used"
        )));
    }
    let mut purge = Purge::default();
    settings.args.safelist.iter().try_for_each(|entry| purge.safelist(entry))?;
    sheets.0.iter().filter(|it| it.is_fixed).for_each(|it| purge.usage.add_data(&it.text));
    if survey.has_foreign_sheet {
        purge.usage.keep_definitions();
    }
    let all = Mutex::new(purge);
    let mut files = run.of_kind(|kind| matches!(kind, Kind::Page | Kind::Code | Kind::Data));
    files.extend(more);
    run.each(&files, 1, |file| {
        let mut own = Purge::default();
        match file.kind {
            Kind::Page => {
                own.add_content(&run.markup_of(file)?.rest(|it| survey.may_rewrite(it), |_| false))
            }
            Kind::Data => own.usage.add_data(&String::from_utf8_lossy(&file.read()?)),
            _ => {
                let bytes = file.read()?;
                own.add_file(&file.name, &bytes);
                // A script takes the encoding of its page.
                let labels = survey.legacy_encodings.iter().copied();
                for label in labels.chain(settings.options.decoding.environment_encoding.as_deref())
                {
                    if let Some(encoding) = encoding_rs::Encoding::for_label(label.as_bytes()) {
                        own.add_content(&encoding.decode(&bytes).0);
                    }
                }
            }
        }
        lock(&all).usage.merge(own.usage, &survey.vocabulary);
        Ok(())
    })?;
    let mut purge = all.into_inner().unwrap_or_else(PoisonError::into_inner);
    if settings.args.purge {
        let references = Mutex::new(References::default());
        let add = |file: &File, css: &str| {
            let found =
                purge.references_of(css).map_err(|it| Failure::File(name_of(&file.path), it))?;
            lock(&references).merge(found);
            Ok(())
        };
        sheets.map(|sheet| add(sheet.file, &sheet.text))?;
        each_style_element(run, survey, add)?;
        purge.usage.references = references.into_inner().unwrap_or_else(PoisonError::into_inner);
    }
    Ok(Some(purge))
}

/// Renames in the stylesheets, and gives the renaming for the pages.
pub(super) fn shorten_names(
    run: &Run,
    survey: &Survey,
    sheets: &mut Sheets,
    usage: Option<&Usage>,
) -> Result<Renaming, Failure> {
    let Some(usage) = usage.filter(|_| run.settings.args.shorten_names) else {
        return Ok(Renaming::default());
    };
    if usage.keeps_definitions() {
        let message = "no name is shortened: a stylesheet that is not in the site may share any";
        run.log.warn(Code::NotChanged, name_of(&run.settings.input), message.into());
        return Ok(Renaming::default());
    }
    let codes: Vec<&str> = sheets.0.iter().map(|sheet| &*sheet.code).collect();
    let mut names = Names::default();
    codes.iter().enumerate().for_each(|(rank, code)| names.add(code, rank));
    let names = Mutex::new(names);
    each_style_element(run, survey, |_, css| {
        lock(&names).add(css, codes.len());
        Ok(())
    })?;
    let is_taken = |name: &str| usage.has_name(name);
    let renaming = lock(&names).choose(&codes, &is_taken, run.settings.options.optimize_for);
    sheets.0.iter_mut().for_each(|sheet| sheet.code = renaming.apply(&sheet.code, false));
    Ok(renaming)
}

/// Visits each distinct `<style>` that is rewritten, once or more.
fn each_style_element(
    run: &Run,
    survey: &Survey,
    visit: impl Fn(&File, &str) -> Result<(), Failure> + Sync,
) -> Result<(), Failure> {
    let visit_page = |page: &File| {
        let styles = run.markup_of(page)?.styles;
        let mut elements = styles.iter().filter(|it| !it.is_attribute && it.is_editable());
        elements.try_for_each(|style| visit(page, &style.css))
    };
    run.each(&survey.pages_with_styles(run), 0, visit_page).map(drop)
}

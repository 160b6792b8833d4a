//! Rewrites the CSS in each page, and its links to stylesheets.

use super::files::File;
use super::run::Run;
use super::sheets::{Sheets, list_rejected};
use super::survey::Survey;
use super::visit::{Visit, Weights};
use crate::cli::failure::Failure;
use crate::cli::input::Input;
use crate::cli::terminal::name_of;
use crate::diagnostic::Diagnostic;
use crate::options::{Options, Preset};
use crate::passes::purge::{Rejected, Usage};
use crate::pipeline::{self, CHARSET_RULE, Job};
use crate::site::deploy::{Changes, InlineCss, Markup, Renaming, digests_of, with_imports};

pub(super) struct Rewriter<'a> {
    run: &'a Run<'a>,
    survey: &'a Survey,
    sheets: &'a Sheets<'a>,
    purge: Option<&'a Usage>,
    renaming: &'a Renaming,
    for_elements: Options,
    for_attributes: Options,
    /// For each stylesheet, its old digests beside its new ones.
    digests: Vec<Vec<(String, String)>>,
    before: Weights,
    after: Weights,
}

pub(super) struct Rewritten {
    /// What the page loaded before.
    pub visit: Visit,
    /// Its lines of `--rejected`.
    pub rejected: String,
}

/// What there is to say about the styles of one page.
#[derive(Default)]
struct Findings {
    warnings: Vec<Diagnostic>,
    rejected: Vec<Rejected>,
}

impl<'a> Rewriter<'a> {
    pub fn new(
        run: &'a Run<'a>,
        survey: &'a Survey,
        sheets: &'a Sheets<'a>,
        purge: Option<&'a Usage>,
        renaming: &'a Renaming,
    ) -> Rewriter<'a> {
        let mut for_elements = run.settings.options.clone();
        // The search arranges a whole file for compression, and these are compressed with their page.
        if for_elements.preset == Preset::Aggressive {
            for_elements.preset = Preset::Default;
        }
        let digests = sheets.0.iter().map(|sheet| {
            digests_of(&sheet.original).into_iter().zip(digests_of(sheet.output())).collect()
        });
        Rewriter {
            run,
            survey,
            sheets,
            purge,
            renaming,
            for_attributes: Options { style_attribute: true, ..for_elements.clone() },
            for_elements,
            digests: digests.collect(),
            before: Weights::of(sheets, |sheet| &sheet.original),
            after: Weights::of(sheets, |sheet| sheet.output()),
        }
    }

    /// Stages the page.
    pub fn rewrite(&self, page: &File) -> Result<Rewritten, Failure> {
        let markup = self.run.markup_of(page)?;
        let (mut changes, mut findings) = (Changes::default(), Findings::default());
        for style in &markup.styles {
            changes.styles.push(match style.is_attribute {
                _ if !self.survey.may_rewrite(style) => None,
                true => self.attribute(&style.css),
                false => Some(self.element(page, &markup, style, &mut findings)?),
            });
        }
        for url in markup.links.iter().map(|link| &link.href.value) {
            changes.links.push(self.sheets.hashed_url(self.survey, &markup.address, url));
            let sheet = self.survey.sheet_at(&markup.address, url);
            changes.digests.extend(sheet.iter().flat_map(|&at| &self.digests[at]).cloned());
        }
        self.run.stage.write(&page.below, &markup.apply(changes))?;
        self.run.log.add(name_of(&page.path), &findings.warnings);
        let rejected = list_rejected(page, &findings.rejected);
        Ok(Rewritten { visit: self.before.visit(&markup), rejected })
    }

    /// Compresses the staged page, and gives what it now loads.
    pub fn finish(&self, page: &File) -> Result<Visit, Failure> {
        let bytes = Input::read_file(&self.run.stage.folder().join(&page.below))?.bytes;
        self.run.stage_compressed(&page.below, &self.run.compress(page, &bytes)?)?;
        Ok(self.after.visit(&self.run.parse_markup(page, bytes)?))
    }

    /// One with a fault is left to the browser, or to the script whose template it is.
    fn attribute(&self, css: &str) -> Option<String> {
        let compiled = pipeline::compile(css, &self.for_attributes, Job::default()).ok()?;
        let code = self.renaming.apply(&compiled.code, true);
        let is_tested = self.survey.is_tested(css) || self.survey.is_tested(&code);
        (compiled.warnings.is_empty() && !is_tested).then_some(code)
    }

    fn element(
        &self,
        page: &File,
        markup: &Markup,
        style: &InlineCss,
        findings: &mut Findings,
    ) -> Result<String, Failure> {
        let mut start = None;
        let mut move_into_page = |line: &mut usize, column: &mut usize| {
            let start = *start.get_or_insert_with(|| markup.start_of(style));
            *column += if *line == 1 { start.1 - 1 } else { 0 };
            *line += start.0 - 1;
        };
        let job = Job { purge: self.purge, ..Job::default() };
        let mut compiled =
            pipeline::compile(&style.css, &self.for_elements, job).map_err(|mut error| {
                if let crate::error::Error::Input(diagnostic) = &mut error {
                    move_into_page(&mut diagnostic.line, &mut diagnostic.column);
                }
                Failure::File(name_of(&page.path), error)
            })?;
        compiled.warnings.iter_mut().for_each(|it| move_into_page(&mut it.line, &mut it.column));
        findings.warnings.append(&mut compiled.warnings);
        if self.run.settings.args.rejected.is_some() {
            compiled
                .rejected
                .iter_mut()
                .for_each(|it| move_into_page(&mut it.line, &mut it.column));
            findings.rejected.append(&mut compiled.rejected);
        }
        let code = compiled.code.strip_prefix(CHARSET_RULE).unwrap_or(&compiled.code);
        let hashed = |url: &str| self.sheets.hashed_url(self.survey, &markup.address, url);
        Ok(with_imports(&self.renaming.apply(code, false), hashed))
    }
}

//! The stages that every preset goes through: parse and respell, restructure, print.

use std::mem::take;

use super::change::Change;
use crate::diagnostic::{Diagnostic, Listing, Locator, Severity};
use crate::error::Error;
use crate::knowledge::Targets;
use crate::limits::MAX_INPUT_BYTES;
use crate::load::Preamble;
use crate::model::{ParsedPrelude, Rule, Stylesheet};
use crate::options::{AfterRule, Options};
use crate::passes::purge::{Rejected, Usage, purge};
use crate::passes::{self, Context, Notice, Pass, PassChoices};
use crate::syntax::{self, Contents, Layout, Mapping, Parsed, Problem, ProblemKind};

pub(crate) const CHARSET_RULE: &str = "@charset \"UTF-8\";";

/// What the crate's own callers know or want beyond the public options.
#[derive(Clone, Copy, Default)]
pub(crate) struct Job<'a> {
    /// The bytes declared an encoding or were not UTF-8, which the decoded text may no longer show.
    pub declares_encoding: bool,
    pub wants_mappings: bool,
    /// What the site uses, if the rest is to go.
    pub purge: Option<&'a Usage>,
    /// The process ends after this job, so freeing the model would only take time.
    pub is_last: bool,
    pub choices: PassChoices,
    /// Called with the share of the work done, from 0 to 1, during long work.
    pub progress: Option<&'a (dyn Fn(f32) + Sync)>,
}

pub(crate) struct Compiled {
    pub code: String,
    pub warnings: Vec<Diagnostic>,
    /// In the order of the output. Empty unless the job asked for them.
    pub mappings: Vec<Mapping>,
    /// What purging removed.
    pub rejected: Vec<Rejected>,
    /// Empty unless the options ask for an explanation.
    pub changes: Vec<Change>,
}

/// A stylesheet on its way through the passes.
pub(crate) struct Compilation<'a> {
    pub sheet: Stylesheet,
    pub context: Context<'a>,
    problems: Vec<Problem>,
    pub notices: Vec<Notice>,
    pub rejected: Vec<Rejected>,
}

impl Compilation<'_> {
    pub fn finish(mut self, source: &str, job: Job) -> Compiled {
        let warnings = self.take_warnings(source);
        self.finish_into(String::with_capacity(source.len()), warnings, job)
    }

    pub(super) fn take_warnings(&mut self, source: &str) -> Vec<Diagnostic> {
        let (problems, notices) = (take(&mut self.problems), take(&mut self.notices));
        locate(source, &problems, notices, &self.context.options.ignore)
    }

    /// `buffer` gives its memory to the output.
    pub(super) fn finish_into(
        self,
        buffer: String,
        warnings: Vec<Diagnostic>,
        job: Job,
    ) -> Compiled {
        let mut mappings = Vec::new();
        let wanted = job.wants_mappings.then_some(&mut mappings);
        let code = print_into(buffer, &self.sheet, &self.context, wanted);
        if job.is_last && !self.context.options.explain {
            std::mem::forget(self.sheet);
        }
        Compiled { code, warnings, mappings, rejected: self.rejected, changes: Vec::new() }
    }
}

/// The stylesheet after every pass but the search.
pub(super) fn optimize<'a>(
    source: &str,
    options: &'a Options,
    job: Job<'a>,
) -> Result<Compilation<'a>, Error> {
    let mut compilation = load(source, options, job)?;
    if let Some(usage) = job.purge {
        compilation.rejected = purge(&mut compilation.sheet, source, usage);
    }
    passes::keep_declarations_after_nested_rules(
        &mut compilation.sheet,
        source,
        &compilation.context,
    );
    passes::restructure(&mut compilation.sheet, &compilation.context, &mut compilation.notices)
        .map_err(|refusal| Error::at(source, refusal.at, refusal.message))?;
    Ok(compilation)
}

/// The stylesheet with each declaration and selector respelled, and its structure still the source's.
pub(crate) fn load<'a>(
    source: &str,
    options: &'a Options,
    job: Job<'a>,
) -> Result<Compilation<'a>, Error> {
    if source.len() > MAX_INPUT_BYTES {
        return Err(Error::TooLarge);
    }
    Error::check_ignored(&options.ignore)?;
    let mut context = Context::new(options)?;
    context.follow(job.choices);
    let contents = if options.style_attribute { Contents::Declarations } else { Contents::Rules };
    let mut parsed = syntax::parse(source, contents, &|comment, is_first| {
        context.keeps_comment(comment, is_first)
    })
    .map_err(|limit| Error::past_limit(source, limit))?;
    context.declares_encoding = job.declares_encoding || parsed.declares_encoding;
    report_ignored_imports(source, &mut parsed);
    context.learn_from(&parsed.rules);
    context.learn_about_css_modules(&parsed);
    passes::learn_about_custom_properties(&parsed, &mut context);
    let (sheet, problems) = passes::respell(parsed, &context);
    Ok(Compilation { sheet, context, problems, notices: Vec::new(), rejected: Vec::new() })
}

/// Adds a problem for each top-level `@import` that comes too late for every current browser.
fn report_ignored_imports(source: &str, parsed: &mut Parsed) {
    let mut preamble = None;
    for rule in &parsed.rules {
        if let Rule::At(rule) = rule
            && matches!(rule.prelude.parsed(), ParsedPrelude::Import(_))
        {
            let preamble = preamble.get_or_insert_with(|| Preamble::of(source, &Targets::newest()));
            let at = rule.at as usize;
            if !preamble.counts(at) {
                parsed.problems.push(Problem { kind: ProblemKind::MisplacedImport, at });
            }
        }
    }
    if preamble.is_some() {
        parsed.problems.sort_by_key(Problem::rank);
    }
}

/// The text of the stylesheet, behind `@charset` if it needs one.
pub(crate) fn print(
    sheet: &Stylesheet,
    context: &Context,
    size_hint: usize,
    mappings: Option<&mut Vec<Mapping>>,
) -> String {
    print_into(String::with_capacity(size_hint), sheet, context, mappings)
}

fn print_into(
    mut code: String,
    sheet: &Stylesheet,
    context: &Context,
    mut mappings: Option<&mut Vec<Mapping>>,
) -> String {
    let layout = layout(context);
    code.clear();
    syntax::print_rules(&sheet.rules, sheet, layout, &mut code, mappings.as_deref_mut());
    // A stray mark, as joining files leaves it, kills its rule. First in the file it would not.
    let writes_utf8 = context.declares_encoding
        || context.writes_escapes_as_utf8.get().is_some()
        || code.starts_with('\u{feff}');
    if writes_utf8 && !context.options.style_attribute && !code.is_ascii() {
        let separator = if layout.readable { Some('\n') } else { layout.rule_separator };
        let head: String = CHARSET_RULE.chars().chain(separator).collect();
        code.insert_str(0, &head);
        mappings.into_iter().flatten().for_each(|mapping| mapping.output += head.len() as u32);
    }
    code
}

fn layout(context: &Context) -> Layout {
    let readable = !context.runs(Pass::Whitespace);
    let rule_separator = match context.options.after_rule {
        AfterRule::None => None,
        AfterRule::Space => Some(' '),
        AfterRule::Newline => Some('\n'),
    };
    Layout { readable, last_semicolon: !context.runs(Pass::LastSemicolon), rule_separator }
}

fn locate(
    source: &str,
    problems: &[Problem],
    notices: Vec<Notice>,
    ignore: &[String],
) -> Vec<Diagnostic> {
    let (mut locator, mut listing) = (Locator::new(source), Listing::default());
    let of_problem =
        |&Problem { kind, at }| Notice { topic: kind.topic(), at, message: kind.message().into() };
    for Notice { topic, at, message } in problems.iter().map(of_problem).chain(notices) {
        if !topic.is_ignored(ignore) {
            listing.push(Severity::Warning, || locator.warning(topic, at, message));
        }
    }
    listing.finish()
}

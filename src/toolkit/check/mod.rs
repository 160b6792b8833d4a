//! Finds what browsers reject, and what the targets lack.

mod at_rule;
mod declaration;
mod media;
mod selector;

use std::ops::Range;

use rustc_hash::FxHashSet;

pub(super) use selector::is_keyframe_selector;

use super::{Node, NodeKind, Step, Stylesheet, TokenKind, Tokens};
use crate::diagnostic::{Code, Diagnostic, Listing, Locator, Severity, Topic};
use crate::error::Error;
use crate::knowledge::hacks::split_name_hack;
use crate::knowledge::{Support, Targets};
use crate::limits::{MAX_INPUT_BYTES, MAX_LISTED_DIAGNOSTICS};
use crate::load::Preamble;
use crate::model::{AtRuleKind, PropertyId, Token};
use crate::syntax::{self, Contents, ProblemKind, Protection, ValueNames, is_data_rule};

/// What to check. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CheckOptions {
    /// If browsers are named here, each feature that one of them lacks is a warning.
    pub targets: Targets,
    /// The input is a bare list of declarations, as in a `style` attribute.
    pub style_attribute: bool,
    /// The findings to leave out, each as a [code](Finding::code) or as `CODE:NAME`.
    pub ignore: Vec<String>,
}

/// Something that [`check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// A lasting name for its kind: `syntax`, `unknown-property`, `unknown-at-rule`, `invalid-value`,
    /// `invalid-selector`, `invalid-media-query`, `invalid-at-rule`, `misplaced-import` or
    /// `unsupported`. More may be added.
    pub code: &'static str,
    /// What is wrong, and where.
    pub diagnostic: Diagnostic,
}

/// Finds the faults of a stylesheet, in the order of the source.
///
/// Hacks, vendor prefixes and values that hold `var()` are not faults.
///
/// ```
/// let findings = cssopt::check("a { colr: red }", &cssopt::CheckOptions::default())?;
/// assert_eq!(findings[0].code, "unknown-property");
/// assert_eq!(findings[0].diagnostic.to_string(), "1:5: unknown property `colr`; did you mean `color`?");
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// If the input is past a limit, or `ignore` names a code that does not exist.
pub fn check(css: &str, options: &CheckOptions) -> Result<Vec<Finding>, Error> {
    Error::check_ignored(&options.ignore)?;
    if css.len() > MAX_INPUT_BYTES {
        return Err(Error::TooLarge);
    }
    let contents = if options.style_attribute { Contents::Declarations } else { Contents::Rules };
    // The model goes before the tree is built, so that the two are never in memory together.
    let (value_names, problems) = {
        let parsed =
            syntax::parse(css, contents, &|_, _| false).map_err(|it| Error::past_limit(css, it))?;
        (ValueNames::of(&parsed.rules), parsed.problems)
    };
    let sheet = match options.style_attribute {
        true => Stylesheet::parse_declarations(css)?,
        false => Stylesheet::parse(css)?,
    };
    let mut checker = Checker {
        value_names,
        source: sheet.source(),
        targets: Some(&options.targets).filter(|targets| targets.are_explicit()),
        ignore: &options.ignore,
        reports: Vec::new(),
        unlisted: Vec::new(),
        preamble: Preamble::of(css, &Targets::newest()),
        namespaces: FxHashSet::default(),
        unserved: Vec::new(),
        served: FxHashSet::default(),
    };
    let protected = protected_ranges(&sheet);
    let is_protected = |at: usize| {
        let after = protected.partition_point(|range| range.start <= at);
        protected[..after].last().is_some_and(|range| range.contains(&at))
    };
    for problem in problems {
        use ProblemKind::{UnclosedBlock, UnclosedBracket, UnclosedComment, UnclosedString};
        // What is never closed reaches past the item that a comment protects.
        let is_open = matches!(
            problem.kind,
            UnclosedBlock | UnclosedBracket | UnclosedComment | UnclosedString
        );
        match problem.kind {
            _ if !is_open && is_protected(problem.at) => {}
            ProblemKind::MisplacedImport => {}
            ProblemKind::NotADeclaration if is_marked_declaration(&css[problem.at..]) => {}
            ProblemKind::Template => {
                checker.warn(problem.kind.topic(), problem.at, TEMPLATE.into())
            }
            kind => checker.error(kind.topic(), problem.at, kind.message().into()),
        }
    }
    let mut walk = sheet.walk();
    while let Some(step) = walk.next() {
        if let Step::Enter(node) = step
            && (is_protected(node.range().start) || !checker.enter(node))
        {
            walk.skip_children();
        }
    }
    checker.report_unserved();

    checker.reports.sort_by_key(|report| report.at);
    checker.reports.dedup_by_key(|report| (report.at, report.severity));
    let (mut locator, mut listing) = (Locator::new(css), Listing::default());
    for Report { topic, severity, at, message } in checker.reports {
        listing.push(severity, || locator.diagnostic(severity, Some(topic), at, message));
    }
    checker.unlisted.into_iter().for_each(|severity| listing.count(severity));
    let finding = |diagnostic: Diagnostic| Finding {
        code: diagnostic.code().unwrap_or_default(),
        diagnostic,
    };
    Ok(listing.finish().into_iter().map(finding).collect())
}

/// The outermost rules and declarations that follow an ignore comment, in order.
fn protected_ranges(sheet: &Stylesheet) -> Vec<Range<usize>> {
    let (mut ranges, mut protection, mut walk) = (Vec::new(), Protection::default(), sheet.walk());
    while let Some(step) = walk.next() {
        match step {
            Step::Enter(node) if node.kind() == NodeKind::Comment => {
                protection.pass_comment(node.body())
            }
            Step::Enter(node) if protection.pass_item() => {
                ranges.push(node.range());
                walk.skip_children();
            }
            Step::Leave(node) if node.kind() != NodeKind::Comment => {
                protection = Protection::default()
            }
            _ => {}
        }
    }
    ranges
}

const TEMPLATE: &str = "this looks like a template placeholder; the text around it is not checked";

struct Report {
    topic: Topic,
    severity: Severity,
    at: usize,
    message: String,
}

/// Whether text starts with a mark and a property, as `/zoom:1` does. Old Internet Explorer skips the mark.
fn is_marked_declaration(text: &str) -> bool {
    let (mark, rest) = split_name_hack(text);
    let mut tokens = Tokens::at(rest, 0).filter(|token| !token.kind().is_blank());
    !mark.is_empty()
        && tokens.next().is_some_and(|name| PropertyId::from_name(name.raw()).is_some())
        && tokens.next().is_some_and(|colon| colon.kind() == TokenKind::Colon)
}

struct Checker<'a> {
    source: &'a str,
    targets: Option<&'a Targets>,
    ignore: &'a [String],
    reports: Vec<Report>,
    /// Of the reports past the limit, only this much is kept.
    unlisted: Vec<Severity>,
    preamble: Preamble,
    namespaces: FxHashSet<String>,
    value_names: ValueNames,
    /// Declarations that a target lacks, unless their block turns out to hold a fallback.
    unserved: Vec<declaration::Unserved<'a>>,
    /// The properties that have a fallback.
    served: FxHashSet<declaration::Slot>,
}

impl<'a> Checker<'a> {
    /// Checks the node itself, and says whether what it holds can be checked too.
    fn enter(&mut self, node: Node<'a>) -> bool {
        if node.is_flawed() {
            return node.kind() == NodeKind::Rule;
        }
        match node.kind() {
            NodeKind::AtRule => return self.at_rule(node),
            NodeKind::Rule if is_data_rule(node.body()) => return false,
            NodeKind::Rule => self.rule(node),
            NodeKind::Declaration => self.declaration(node),
            NodeKind::Comment | NodeKind::Raw => {}
        }
        true
    }

    /// Whether a report of this would be shown. The search for a suggestion is too slow to waste.
    fn would_list(&self, topic: &Topic) -> bool {
        self.reports.len() <= MAX_LISTED_DIAGNOSTICS && !topic.is_ignored(self.ignore)
    }

    fn report(&mut self, report: Report) {
        if report.topic.is_ignored(self.ignore) {
            return;
        }
        if self.reports.len() <= MAX_LISTED_DIAGNOSTICS {
            self.reports.push(report);
        } else {
            self.unlisted.push(report.severity);
        }
    }

    fn error(&mut self, topic: Topic, at: usize, message: String) {
        self.report(Report { topic, severity: Severity::Error, at, message });
    }

    fn warn(&mut self, topic: Topic, at: usize, message: String) {
        self.report(Report { topic, severity: Severity::Warning, at, message });
    }

    /// Where the first of the tokens stands, or else where the node's prelude or value does.
    fn place(&self, node: Node, tokens: &[Token]) -> usize {
        super::offset_in(self.source, tokens).unwrap_or(node.body_range().start)
    }

    /// The targets that lack something, as a list for a message. Inside `@supports` none do.
    fn lacking(&self, node: Node, support: Support) -> Option<String> {
        let targets = self.targets.filter(|targets| !targets.all_accept(support))?;
        let is_guarded = node.ancestors().any(|it| it.at_rule_kind() == Some(AtRuleKind::Supports));
        (!is_guarded).then(|| targets.lacking(support).join(", "))
    }

    /// Warns if a target lacks `what`.
    fn require(&mut self, node: Node, at: usize, support: Support, what: impl std::fmt::Display) {
        if let Some(browsers) = self.lacking(node, support) {
            // The last thing that the description quotes names the feature.
            let what = what.to_string();
            let subject =
                what.rsplit('`').nth(1).map_or_else(|| what.replace(' ', "-"), str::to_owned);
            self.warn(
                Code::Unsupported.about(&subject),
                at,
                format!("{what} is not supported by {browsers}"),
            );
        }
    }
}

//! Compares two stylesheets by meaning.
//!
//! Each is respelled and flattened, and then taken apart into writes: one longhand's value for one
//! selector under a set of conditions. Two stylesheets are the same if each write that can win has its
//! like in the other, and no two writes that compete have changed places.

mod at_rules;
mod compare;
mod layers;
mod load;
mod names;
mod report;
mod selectors;
mod settings;
#[cfg(test)]
mod tests;
mod writes;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::knowledge::Targets;
use crate::options::Preset;

/// How to compare.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct DiffOptions {
    /// The browsers in which the two must mean the same. They decide which fallbacks count.
    pub targets: Targets,
}

/// What became of a longhand or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DifferenceKind {
    /// Only the second stylesheet has it.
    Added,
    /// Only the first stylesheet has it.
    Removed,
    /// Both have it, with values that are not proven to be the same.
    Changed,
    /// It came after its [rival](Difference::rival), and now comes before it.
    Reordered,
}

/// One way in which two stylesheets may style an element differently.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Difference {
    /// What became of it.
    pub kind: DifferenceKind,
    /// The at-rules around it, outermost first: `@media print`.
    pub conditions: Vec<String>,
    /// One selector, a keyframe's offset, or the head of an at-rule that is compared as a whole.
    pub selector: String,
    /// The longhand. It is empty for a rule that is compared as a whole.
    pub property: String,
    /// Where the first stylesheet has it.
    pub before: Option<Occurrence>,
    /// Where the second stylesheet has it.
    pub after: Option<Occurrence>,
    /// Why it is listed, where the values do not show that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// After a change of order, what now wins over it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rival: Option<Box<Difference>>,
}

/// The subject of a [`Difference`] in one of the stylesheets.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Occurrence {
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The longhand's value, with `!important` if it has that. For a whole rule, its text.
    pub value: String,
    /// The shorthand that gives the longhand this value, if one does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shorthand: Option<String>,
}

/// Lists what two stylesheets may do differently. An empty list proves that they do the same.
///
/// Spelling, grouping, nesting, shorthands and harmless order are no difference. What cannot be
/// proven the same is one.
///
/// ```
/// let options = cssopt::DiffOptions::default();
/// assert!(cssopt::diff("a, b { margin: 0px }", "b{margin:0}a{margin:0 0}", &options)?.is_empty());
///
/// let differences = cssopt::diff("a { margin: 0 }", "a { margin: 1px 0 0 }", &options)?;
/// assert_eq!(differences.len(), 1);
/// assert_eq!(differences[0].property, "margin-top");
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// If a stylesheet is past a limit. The `file` of the error's diagnostic is `before` or `after`.
pub fn diff(before: &str, after: &str, options: &DiffOptions) -> Result<Vec<Difference>, Error> {
    let compare_under = |preset| differences([before, after], preset, &options.targets);
    let found = compare_under(Preset::Aggressive)?;
    // A mild respelling can hide a value from the other passes, as a hex alpha does in
    // `-o-linear-gradient()`. Either spelling makes a proof.
    let is_same = found.is_empty() || compare_under(Preset::Safe)?.is_empty();
    Ok(if is_same { Vec::new() } else { found })
}

/// What differs once the passes of `preset` have respelled both.
fn differences(
    sources: [&str; 2],
    preset: Preset,
    targets: &Targets,
) -> Result<Vec<Difference>, Error> {
    let options = load::options(preset, targets);
    let (context, sheets) = load::load(sources, &options)?;
    let mut shared = writes::Shared::new(&context, &sheets);
    let mut collect = |side: usize| {
        writes::collect(&sheets[side], sources[0].len() + sources[1].len(), &mut shared)
            .map_err(|refusal| load::on_side(side, Error::at(sources[side], refusal.0, refusal.1)))
    };
    let sides = [collect(0)?, collect(1)?];
    drop(sheets);
    let findings = compare::compare(&sides, &shared);
    Ok(report::report(&findings, &sides, &shared, sources))
}

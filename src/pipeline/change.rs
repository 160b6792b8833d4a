//! An entry of an explanation.

use serde::Serialize;

/// One thing that a pass did.
///
/// ```
/// let mut options = cssopt::Options::default();
/// options.explain = true;
/// let changes = cssopt::minify("a{top:0px}", &options)?.changes;
/// assert!(changes.iter().any(|change| change.pass == "zero-units" && change.after == "top:0"));
/// assert_eq!(changes.iter().map(|change| change.saved).sum::<i64>(), 2);
/// # Ok::<(), cssopt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The name of the pass, or `lower` or `purge`.
    pub pass: String,
    /// The file, where it is not the input itself but one that the input imports.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// The line in the source, from 1. It is 0 for an entry that sums up the rest of what a pass did,
    /// such as the space between rules or the moves of the search. That has no texts.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// The text as the earlier passes left it. It is empty for what the pass added.
    pub before: String,
    /// The text that the pass made of it. It is empty for what the pass dropped.
    pub after: String,
    /// The bytes saved. Over all changes they add up to what the decoded text lost.
    pub saved: i64,
    #[serde(skip)]
    pub(crate) offset: usize,
}

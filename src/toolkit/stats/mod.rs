//! Counts what a stylesheet is made of.

mod tally;
mod usage;

use serde::Serialize;

pub(crate) use tally::Tally;

use super::Stylesheet;
use crate::error::Error;

/// Counts the rules, selectors and declarations of a stylesheet, and what they use.
///
/// ```
/// let stats = cssopt::stats("a, #b { color: red !important } c { background: #f00 }")?;
/// assert_eq!((stats.rules, stats.selectors, stats.declarations, stats.important), (2, 3, 2, 1));
/// assert_eq!((&*stats.colors[0].value, stats.colors[0].count), ("#ff0000", 2));
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// If the input is past a limit.
pub fn stats(css: &str) -> Result<Stats, Error> {
    let mut tally = Tally::default();
    tally.add(&Stylesheet::parse(css)?, None);
    Ok(tally.finish())
}

/// What [`stats`] counted. It serializes to the JSON of `cssopt stats --json`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// The size of the text.
    pub bytes: usize,
    /// Style rules, nested ones too. Keyframes are not among them.
    pub rules: usize,
    /// The selectors in their lists.
    pub selectors: usize,
    /// Declarations, wherever they stand.
    pub declarations: usize,
    /// Those that are `!important`.
    pub important: usize,
    /// At-rules of any name.
    pub at_rules: usize,
    /// `@media` rules.
    pub media_queries: usize,
    /// Every color, most used first. An sRGB color is given in hex, however it was spelled.
    pub colors: Vec<Usage>,
    /// Every size in `font-size` and `font`, most used first.
    pub font_sizes: Vec<Usage>,
    /// The prelude of every `@media`, most used first.
    pub media: Vec<Usage>,
    /// How many selectors have each specificity, lowest first.
    pub specificity: Vec<SpecificityCount>,
    /// The ten largest style rules and at-rules other than groups such as `@media`.
    pub heaviest_rules: Vec<Weight>,
    /// The ten largest declarations.
    pub heaviest_declarations: Vec<Weight>,
    /// The ten selectors that stand most often, if more than once.
    pub repeated_selectors: Vec<Usage>,
    /// The ten declarations that stand most often, if more than once.
    pub repeated_declarations: Vec<Usage>,
}

/// Something, and how often it is used.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Usage {
    /// Its text, with the whitespace made uniform.
    pub value: String,
    /// How often.
    pub count: usize,
    /// For a color, the ways that it was written.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub spellings: Vec<String>,
}

/// One bar of the histogram of specificities.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SpecificityCount {
    /// Ids, classes and elements. A nested selector counts its parent's too.
    pub specificity: [u32; 3],
    /// How many selectors have it.
    pub count: usize,
}

/// A large rule or declaration.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Weight {
    /// The start of its text.
    pub text: String,
    /// Its size as written.
    pub bytes: usize,
    /// Its file, where several were counted together.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// Its line, from 1.
    pub line: usize,
    /// Its column, from 1.
    pub column: usize,
}

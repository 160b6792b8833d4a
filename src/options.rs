//! What a caller can ask of the minifier.

use serde::Deserialize;

use crate::knowledge::Targets;
use crate::syntax::DecodeOptions;

/// How to minify. Start from the default and set fields:
///
/// ```
/// let mut options = cssopt::Options::default();
/// options.preset = cssopt::Preset::Safe;
/// assert_eq!(cssopt::minify("a { top: 1px } a { top: 2px }", &options)?.code, "a{top:1px}a{top:2px}");
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// Options can also be deserialized. Keys are in camel case, and each may be left out:
///
/// ```
/// let json = r#"{ "afterRule": "newline", "targets": "firefox 115" }"#;
/// let options: cssopt::Options = serde_json::from_str(json)?;
/// assert_eq!(options.after_rule, cssopt::AfterRule::Newline);
/// assert_eq!(options.targets.browsers(), ["firefox 115"]);
/// assert!(serde_json::from_str::<cssopt::Options>(r#"{ "after_rule": "space" }"#).is_err());
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Options {
    /// Which passes run.
    pub preset: Preset,
    /// Names of passes to run although the preset does not.
    pub enable: Vec<String>,
    /// Names of passes not to run. This wins over `enable`.
    pub disable: Vec<String>,
    /// Which comments stay.
    pub comments: Comments,
    /// What is written after each rule.
    pub after_rule: AfterRule,
    /// The browsers that the output must work in.
    pub targets: Targets,
    /// Also rewrite syntax that a target lacks, and add the vendor prefixes that it needs.
    pub lower: bool,
    /// The size that the aggressive preset makes smallest.
    pub optimize_for: Measure,
    /// How long the aggressive preset searches, from 1 to 9. Other numbers count as the nearest of those.
    pub effort: u8,
    /// The input is a bare list of declarations, as in a `style` attribute.
    pub style_attribute: bool,
    /// How the functions that take bytes turn them into text.
    pub decoding: DecodeOptions,
    /// Also make a source map, which [`Minified::map`](crate::Minified::map) then holds.
    pub source_map: Option<SourceMapOptions>,
    /// Also list what each pass did, in [`Minified::changes`](crate::Minified::changes). That takes
    /// one more run for each pass.
    pub explain: bool,
    /// The warnings to leave out, each as a [code](crate::Diagnostic::code) or as `CODE:NAME`.
    pub ignore: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            preset: Preset::default(),
            enable: Vec::new(),
            disable: Vec::new(),
            comments: Comments::default(),
            after_rule: AfterRule::default(),
            targets: Targets::default(),
            lower: false,
            optimize_for: Measure::default(),
            effort: 5,
            style_attribute: false,
            decoding: DecodeOptions::default(),
            source_map: None,
            explain: false,
            ignore: Vec::new(),
        }
    }
}

/// What a source map needs to know about the input.
///
/// ```
/// let mut options = cssopt::Options::default();
/// options.source_map = Some(cssopt::SourceMapOptions::new("site.css"));
/// let map = cssopt::minify("a { top: 1px }", &options)?.map;
/// assert!(map.is_some_and(|json| json.contains(r#""sources":["site.css"]"#)));
/// # Ok::<(), cssopt::Error>(())
/// ```
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct SourceMapOptions {
    /// The name of the input in the map's `sources`.
    pub source_name: String,
    /// The input's own map, as JSON. The new map then leads to the sources of this one.
    ///
    /// Without it, a map that the input embeds as a `data:` URL is used. No file is ever read.
    pub input_map: Option<String>,
}

impl SourceMapOptions {
    /// A map that calls the input `source_name`.
    pub fn new(source_name: impl Into<String>) -> Self {
        SourceMapOptions { source_name: source_name.into(), input_map: None }
    }
}

/// A set of passes. Every preset keeps the styles that each element computes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Preset {
    /// Respells only. No rule or declaration moves, merges or goes.
    Safe,
    /// Also shortens values and selectors, drops what is overridden, and merges shorthands and rules.
    #[default]
    Default,
    /// Also searches for the grouping and order that compress best.
    Aggressive,
}

/// Which comments stay.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Comments {
    /// `/*! … */`, and comments that hold `@license` or `@preserve`.
    #[default]
    License,
    /// Those, and the comment that opens the file.
    First,
    /// Every comment.
    All,
    /// No comment.
    None,
}

/// What is written after each rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum AfterRule {
    /// Nothing.
    #[default]
    None,
    /// A space.
    Space,
    /// A line feed.
    Newline,
}

/// A way to count the size of a stylesheet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Measure {
    /// Bytes after brotli at quality 11.
    #[default]
    Brotli,
    /// Bytes after gzip at level 9.
    Gzip,
    /// Bytes as they are.
    Raw,
}

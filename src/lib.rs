//! A CSS minifier: the smallest stylesheet that renders the same.
//!
//! ```
//! let minified = cssopt::minify("a { color: red; }", &cssopt::Options::default())?;
//! assert_eq!(minified.code, "a{color:red}");
//! # Ok::<(), cssopt::Error>(())
//! ```

#[cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
mod bundle;
mod cascade;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod diagnostic;
mod error;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod knowledge;
mod limits;
#[cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
mod load;
mod measure;
mod minify;
mod model;
mod options;
#[path = "../passes/mod.rs"]
mod passes;
mod pipeline;
mod site;
mod source_map;
mod syntax;
mod toolkit;

pub use bundle::{Bundled, FileProvider, bundle};
pub use diagnostic::{Diagnostic, Severity};
pub use error::Error;
pub use knowledge::{Targets, TargetsError};
pub use limits::{MAX_INPUT_BYTES, MAX_NESTING};
pub use minify::{Minified, minify, minify_reader, minify_slice};
pub use options::{AfterRule, Comments, Measure, Options, Preset, SourceMapOptions};
pub use passes::purge::Rejected;
pub use passes::{PassInfo, passes};
pub use pipeline::Change;
pub use site::{
    Cascade, CascadeOptions, CascadedDeclaration, CascadedProperty, Critical, CriticalOptions,
    ElementCascade, ElementState, Page, PageElement, Purge, Purged, SiteError, Verdict,
};
pub use syntax::{DecodeOptions, Decoded, decode};
pub use toolkit::{
    CheckOptions, Color, ComponentValue, Device, DiffOptions, Difference, DifferenceKind,
    EntryPoint, Finding, FormatOptions, Formatted, Indent, Node, NodeId, NodeKind, Occurrence,
    Policy, Sanitized, SpecificityCount, Stats, Step, Stylesheet, Token, TokenKind, Tokens, Usage,
    Walk, Weight, ast_json, check, diff, format, parse_an_plus_b, parse_color, parse_unicode_range,
    parse_values, sanitize, sanitize_style_attribute, specificity, stats, tokens,
};

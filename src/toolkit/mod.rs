//! The parser as a toolkit: a lossless tree, and the jobs other than minifying that are built on it.

mod ast;
mod check;
mod diff;
mod format;
pub(crate) mod media;
mod parsers;
mod sanitize;
mod stats;
mod suggest;
mod tokens;
mod tree;
mod values;

pub use ast::{EntryPoint, ast_json};
pub use check::{CheckOptions, Finding, check};
pub use diff::{DiffOptions, Difference, DifferenceKind, Occurrence, diff};
pub use format::{FormatOptions, Formatted, Indent, format};
pub use media::Device;
pub use parsers::{Color, parse_an_plus_b, parse_color, parse_unicode_range, specificity};
pub use sanitize::{Policy, Sanitized, sanitize, sanitize_style_attribute};
pub use stats::{SpecificityCount, Stats, Usage, Weight, stats};
pub use tokens::{Token, TokenKind, Tokens, tokens};
pub use tree::{Node, NodeId, NodeKind, Step, Stylesheet, Walk};
pub use values::{ComponentValue, parse_values};
#[cfg(feature = "cli")]
pub(crate) use {
    ast::{write_ast, write_token},
    stats::Tally,
    suggest::abridged,
    tokens::BYTE_ORDER_MARK,
};

use crate::model;

/// Where the first of the tokens stands in `source`, if their text is borrowed from it.
fn offset_in(source: &str, tokens: &[model::Token]) -> Option<usize> {
    let first = tokens.first()?;
    if first.text.is_empty() {
        // Brackets have no text of their own.
        let inside = offset_in(source, &first.children)?;
        return source[..inside].trim_ascii_end().len().checked_sub(1);
    }
    first.text.as_ptr().addr().checked_sub(source.as_ptr().addr()).filter(|&at| at < source.len())
}

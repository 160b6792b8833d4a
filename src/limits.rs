//! The limits that keep time, memory and stack use bounded on any input.

/// The most bytes in one input.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

/// The most levels of blocks, functions and brackets inside one another.
pub const MAX_NESTING: usize = 128;

/// The most bytes of selectors that flattening may write for one nested rule.
pub(crate) const MAX_FLATTENED_RULE_BYTES: usize = 256 << 10;

/// The most bytes of selectors that flattening may write for a whole stylesheet.
pub(crate) const MAX_FLATTENED_SHEET_BYTES: usize = 32 << 20;

/// The most pairs of a selector and a longhand in a stylesheet that is compared with another.
pub(crate) const MAX_COMPARED_LONGHANDS: usize = 8_000_000;

/// Blocks and brackets are nested past [`MAX_NESTING`] at this byte offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TooDeep(pub usize);

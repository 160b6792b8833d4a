//! The limits that keep time, memory and stack use bounded on any input.

/// The most bytes in one input.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

/// The most levels of blocks, functions and brackets inside one another.
pub const MAX_NESTING: usize = 128;

/// The most tokens in one declaration or prelude, whitespace aside. They are all in memory at once.
pub(crate) const MAX_TOKENS: usize = 1 << 20;

/// The most warnings, findings or removals of one input that are listed one by one.
pub(crate) const MAX_LISTED_DIAGNOSTICS: usize = 100_000;

/// The most bytes of selectors that flattening may write for one nested rule.
pub(crate) const MAX_FLATTENED_RULE_BYTES: usize = 256 << 10;

/// The most bytes of selectors that flattening may write for a whole stylesheet.
pub(crate) const MAX_FLATTENED_SHEET_BYTES: usize = 32 << 20;

/// The most pairs of a selector and a longhand in a stylesheet that is compared with another.
pub(crate) const MAX_COMPARED_LONGHANDS: usize = 8_000_000;

/// The limit that a text is past, with the byte offset of the place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PastLimit {
    /// [`MAX_NESTING`].
    Nesting(usize),
    /// [`MAX_TOKENS`].
    Tokens(usize),
}

impl PastLimit {
    pub fn at(self) -> usize {
        let (PastLimit::Nesting(at) | PastLimit::Tokens(at)) = self;
        at
    }

    pub fn message(self) -> String {
        match self {
            PastLimit::Nesting(_) => {
                format!("nesting is deeper than the limit of {MAX_NESTING} levels")
            }
            PastLimit::Tokens(_) => {
                format!("this value or prelude is longer than the limit of {MAX_TOKENS} tokens")
            }
        }
    }
}

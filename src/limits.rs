//! The limits that keep time, memory and stack use bounded on any input.

/// The most bytes in one input.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

/// The most levels of blocks, functions and brackets inside one another.
pub const MAX_NESTING: usize = 128;

/// The most tokens in one declaration or prelude, whitespace aside. They are all in memory at once.
pub(crate) const MAX_TOKENS: usize = 1 << 20;

/// The most selectors in one list.
pub(crate) const MAX_LIST_SELECTORS: usize = 250_000;

/// The most style rules in a stylesheet that is compiled. `a{}` takes 30 times its size in the model alone.
pub(crate) const STYLE_RULES: Allowance = Allowance { base: 500_000, count: 1, bytes: 6 };

/// The most at-rules in a stylesheet that is compiled. `@a;` takes 60 times its size in the model alone.
pub(crate) const AT_RULES: Allowance = Allowance { base: 200_000, count: 1, bytes: 12 };

/// The most imports of one file that is bundled.
pub(crate) const MAX_BUNDLED_IMPORTS: usize = 50_000;

/// The most warnings, findings or removals of one input that are listed one by one.
pub(crate) const MAX_LISTED_DIAGNOSTICS: usize = 20_000;

/// The most bytes of selectors that flattening may write for one nested rule.
pub(crate) const MAX_FLATTENED_RULE_BYTES: usize = 256 << 10;

/// The most bytes of selectors that flattening may write for a whole stylesheet.
/// The input is its distinct selectors.
pub(crate) const FLATTENED_SHEET_BYTES: Allowance =
    Allowance { base: 8 << 20, count: 10, bytes: 1 };

/// The most pairs of a selector and a longhand in a stylesheet that is compared with another.
/// The bytes are those of both.
pub(crate) const COMPARED_LONGHANDS: Allowance = Allowance { base: 300_000, count: 1, bytes: 4 };

/// The most differences between two stylesheets that are listed one by one.
pub(crate) const MAX_LISTED_DIFFERENCES: usize = 50_000;

/// The most rules, selectors and declarations of a stylesheet whose changes are listed one by one.
pub(crate) const EXPLAINED_ITEMS: Allowance = Allowance { base: 50_000, count: 1, bytes: 20 };

/// The most bytes that `format` writes. Indentation makes 120 levels of `a{` 160 times as long.
pub(crate) const FORMATTED_BYTES: Allowance = Allowance { base: 16 << 20, count: 12, bytes: 1 };

/// A limit that grows with the input: `base`, and `count` more for every so many `bytes`.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    pub base: usize,
    pub count: usize,
    pub bytes: usize,
}

impl Allowance {
    pub fn for_input(self, size: usize) -> usize {
        (size / self.bytes).saturating_mul(self.count).saturating_add(self.base)
    }

    /// `the limit of 100 rules, and 1 for every 8 bytes`.
    pub fn describe(self, things: &str) -> String {
        let Allowance { base, count, bytes } = self;
        let unit = if bytes == 1 { "byte".into() } else { format!("{bytes} bytes") };
        format!("the limit of {base} {things}, and {count} for every {unit}")
    }
}

/// The limit that a text is past, with the byte offset of the place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PastLimit {
    /// [`MAX_NESTING`].
    Nesting(usize),
    /// [`MAX_TOKENS`].
    Tokens(usize),
    /// [`AT_RULES`].
    AtRules(usize),
    /// [`STYLE_RULES`].
    StyleRules(usize),
    /// [`MAX_LIST_SELECTORS`].
    Selectors(usize),
}

impl PastLimit {
    pub fn at(self) -> usize {
        let (PastLimit::Nesting(at)
        | PastLimit::Tokens(at)
        | PastLimit::AtRules(at)
        | PastLimit::StyleRules(at)
        | PastLimit::Selectors(at)) = self;
        at
    }

    pub fn message(self) -> String {
        match self {
            PastLimit::Nesting(_) => {
                format!("nesting is deeper than the limit of {MAX_NESTING} levels")
            }
            PastLimit::AtRules(_) => {
                format!("the stylesheet is past {}", AT_RULES.describe("at-rules"))
            }
            PastLimit::StyleRules(_) => {
                format!("the stylesheet is past {}", STYLE_RULES.describe("style rules"))
            }
            PastLimit::Selectors(_) => {
                format!("this list is longer than the limit of {MAX_LIST_SELECTORS} selectors")
            }
            PastLimit::Tokens(_) => {
                format!("this value or prelude is longer than the limit of {MAX_TOKENS} tokens")
            }
        }
    }
}

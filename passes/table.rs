//! The one table of passes: their names, their order and the presets that run them.

use crate::error::Error;
use crate::options::{Options, Preset};

/// Declares [`Pass`] and [`PASSES`] from one list, so that the two cannot disagree.
macro_rules! passes {
    ($($pass:ident $name:literal $preset:ident $summary:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Pass { $($pass),* }

        /// In the order in which they run.
        pub(crate) const PASSES: &[PassInfo] =
            &[$(PassInfo { pass: Pass::$pass, name: $name, preset: Preset::$preset, summary: $summary }),*];
    };
}

passes! {
    // Spelling: once for each distinct declaration, selector and prelude.
    Whitespace "whitespace" Safe "Drops whitespace that means nothing",
    Comments "comments" Safe "Drops the comments that --comments does not keep",
    LastSemicolon "last-semicolon" Safe "Drops the semicolon at the end of a block",
    Colors "colors" Safe "Writes a color as its shortest name or hex form",
    ZeroUnits "zero-units" Safe "Drops the unit of a zero length",
    Numbers "numbers" Safe "Writes a number with the fewest digits",

    // Lowering.
    LowerMedia "lower-media" Safe "With --lower, writes media ranges, or and not in the older syntax",
    CustomMedia "custom-media" Safe "With --lower, writes out @custom-media",
    CustomSelectors "custom-selectors" Safe "With --lower, writes out @custom-selector",
    LowerNesting "lower-nesting" Safe "With --lower, flattens nested rules",
    LowerMath "lower-math" Safe "With --lower, works out round(), pow() and other newer math",
    LowerValues "lower-values" Safe "With --lower, writes a value in an older spelling",
    LightDark "light-dark" Safe "With --lower, gives light-dark() a fallback that follows color-scheme",
    LowerColors "lower-colors" Safe "With --lower, gives newer colors a form in sRGB",
    LowerShorthands "lower-shorthands" Safe "With --lower, writes newer shorthands as longhands",
    LowerLogical "lower-logical" Safe "With --lower, gives logical properties a physical fallback",
    LowerLang "lower-lang" Safe "With --lower, writes a :lang() for each language of a list",
    LowerDir "lower-dir" Safe "With --lower, selects by the dir attribute for :dir()",
    LowerIs "lower-is" Safe "With --lower, writes :is() out, with its specificity",
    LowerNot "lower-not" Safe "With --lower, writes out a list in :not()",
    SplitLists "split-lists" Safe "With --lower, splits a selector list that a target would drop",
    AddPrefixes "add-prefixes" Safe "With --lower, adds the vendor prefixes that a target needs",

    // Values.
    LetterCase "letter-case" Default "Writes keywords, units and functions in lowercase",
    ColorFunctions "color-functions" Default "Works out color-mix(), lab() and other newer colors",
    Units "units" Default "Writes an amount in its shortest exact unit",
    Calc "calc" Default "Simplifies calc(), min(), max() and clamp()",
    Strings "strings" Default "Writes a string with the fewest escapes",
    Urls "urls" Default "Drops the quotes of url()",
    SvgUrls "svg-urls" Default "Drops needless encoding from SVG data URLs",
    Gradients "gradients" Default "Drops the directions and stops that a gradient implies",
    Transforms "transforms" Default "Writes a transform with its fewest arguments",
    Arguments "arguments" Default "Drops the arguments that a shape or a counter implies",
    Easings "easings" Default "Writes a timing function as its keyword",
    Fonts "fonts" Default "Writes the normal weight as 400, and families without quotes",
    BoldWeight "bold-weight" Default "Writes the bold weight as 700",
    Display "display" Default "Writes a display of two keywords as one",
    GridAreas "grid-areas" Default "Drops the alignment from the rows of a grid template",
    PositionAreas "position-areas" Default "Drops the keyword that a position-area implies",
    InitialValues "initial-values" Default "Writes initial or the initial value, whichever is shorter",
    UnicodeRanges "unicode-ranges" Default "Sorts and joins the ranges of unicode-range",
    CustomProperties "custom-properties" Default "Shortens whitespace, hex colors and numbers in custom properties",
    CustomColors "custom-colors" Aggressive "Shortens color functions in custom properties",
    Utf8 "utf8" Aggressive "Writes escapes in strings as UTF-8, behind @charset",
    Defaults "defaults" Default "Drops the parts of a value that go without saying",

    // Preludes.
    Conditions "conditions" Default "Drops what a media, supports or container condition implies",
    Ranges "ranges" Default "Writes min- and max- features as ranges",
    Imports "imports" Default "Writes the address of @import as a string",

    // Selectors.
    Selectors "selectors" Default "Shortens selectors and keyframe offsets",
    SelectorLists "selector-lists" Default "Drops repeats from selector lists",

    // Targets.
    OtherBrowsers "other-browsers" Default "With targets, drops hacks and prefixes that none of them reads",
    Prefixes "prefixes" Default "With targets, drops prefixed syntax beside a standard twin that serves them",
    Supports "supports" Default "With targets, drops or unwraps @supports that is the same in all of them",

    // Within a rule.
    Overridden "overridden" Default "Drops declarations that can never win",
    Shorthands "shorthands" Default "Folds longhands into shorthands",

    // Between rules.
    EmptyRules "empty-rules" Default "Drops rules with nothing in them",
    Definitions "definitions" Default "Drops repeated @font-face, @keyframes and @layer statements",
    DuplicateBlocks "duplicate-blocks" Default "Merges @media and other blocks with equal preludes",
    DuplicateRules "duplicate-rules" Default "Merges rules with equal selectors or equal bodies",
    SharedDeclarations "shared-declarations" Default "Factors out what neighbouring rules share",
    Keyframes "keyframes" Default "Merges keyframes with equal bodies or equal offsets",
    DeclarationOrder "declaration-order" Default "Gives all rules one order of properties, if they lack one",
    FoldSelectors "fold-selectors" Default "Folds selector lists into :is()",

    // Search.
    Search "search" Aggressive "Searches for the grouping and order that cost least",
    Nest "nest" Aggressive "Folds what selectors start with into nesting, if the targets have it",
}

impl Pass {
    pub fn name(self) -> &'static str {
        PASSES[self as usize].name
    }

    /// Whether it runs only with `--lower`.
    pub fn needs_lower(self) -> bool {
        (Pass::LowerMedia as usize..=Pass::AddPrefixes as usize).contains(&(self as usize))
    }
}

/// Every pass, in the order in which they run.
///
/// ```
/// let colors = cssopt::passes().iter().find(|pass| pass.name == "colors");
/// assert_eq!(colors.map(|pass| pass.preset), Some(cssopt::Preset::Safe));
/// ```
pub fn passes() -> &'static [PassInfo] {
    PASSES
}

/// One of the [`passes`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PassInfo {
    pub(crate) pass: Pass,
    /// Its name in [`Options::enable`] and [`Options::disable`].
    pub name: &'static str,
    /// The mildest preset that runs it.
    pub preset: Preset,
    /// What it does, in a line.
    pub summary: &'static str,
}

/// The passes that run.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct PassSet(u128);

impl PassSet {
    pub const NONE: PassSet = PassSet(0);

    pub fn new(options: &Options) -> Result<PassSet, Error> {
        let mut bits = PASSES
            .iter()
            .filter(|info| info.preset <= options.preset)
            .fold(0, |bits, info| bits | bit(info.pass));
        for name in &options.enable {
            bits |= bit(find(name)?);
        }
        for name in &options.disable {
            bits &= !bit(find(name)?);
        }
        if !options.lower {
            let lowering = PASSES.iter().filter(|info| info.pass.needs_lower());
            bits = lowering.fold(bits, |bits, info| bits & !bit(info.pass));
        }
        Ok(PassSet(bits))
    }

    pub fn of(pass: Pass) -> PassSet {
        PassSet(bit(pass))
    }

    pub fn union(self, other: PassSet) -> PassSet {
        PassSet(self.0 | other.0)
    }

    pub fn difference(self, other: PassSet) -> PassSet {
        PassSet(self.0 & !other.0)
    }

    pub fn contains(self, pass: Pass) -> bool {
        self.0 & bit(pass) != 0
    }
}

const _: () = assert!(PASSES.len() <= u128::BITS as usize);

fn bit(pass: Pass) -> u128 {
    1 << pass as u8
}

fn find(name: &str) -> Result<Pass, Error> {
    PASSES
        .iter()
        .find(|info| info.name == name)
        .map(|info| info.pass)
        .ok_or_else(|| Error::UnknownPass(name.into()))
}

//! Parsers for the small syntaxes: colors, `An+B`, unicode ranges and a selector's specificity.

use std::ops::RangeInclusive;

use super::parse_values;
use crate::cascade::{Grammar, has_bad_argument, specificity_of};
use crate::error::Error;
use crate::knowledge;
use crate::model::{Kind, Part, Token};
use crate::syntax::{self, parse_selector_list, tokenize};

/// A color that [`parse_color`] has read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color(Option<knowledge::Color>);

impl Color {
    /// Whether it is `currentcolor`, which has no channels of its own.
    pub fn is_current_color(&self) -> bool {
        self.0.is_none()
    }

    /// Red, green, blue and alpha in sRGB, from 0 to 1. A color of a wider gamut goes beyond that.
    pub fn to_srgb(&self) -> Option<[f64; 4]> {
        self.0.map(|color| color.to_rgba().map(|channel| channel / 255.0))
    }

    /// The same in 8 bits, rounded and clipped.
    pub fn to_rgba8(&self) -> Option<[u8; 4]> {
        // A half that arithmetic left a hair short still rounds up.
        self.0.map(|color| color.to_rgba().map(|channel| (channel + 1e-9).round() as u8))
    }
}

/// Reads a name, a hex color, a color function of CSS Color 4, `color-mix()` or `currentcolor`.
///
/// `None` for anything else, such as a system color or a color that holds `var()`.
///
/// ```
/// let color = cssopt::parse_color("hsl(120 100% 25% / 20%)").unwrap();
/// assert_eq!(color.to_rgba8(), Some([0, 128, 0, 51]));
/// ```
pub fn parse_color(css: &str) -> Option<Color> {
    let [mut token] = <[Token; 1]>::try_from(tokenize(css)).ok()?;
    if token.is_keyword("currentcolor") {
        return Some(Color(None));
    }
    if token.kind == Kind::Hash {
        token.text = format!("#{}", token.name()).into();
    }
    // The minifier leaves these alone beyond their range. Here they are clamped to it.
    if token.is_function("hsl") || token.is_function("hsla") {
        for channel in token.children.iter_mut().filter(|it| it.kind == Kind::Percentage) {
            channel.text = format!("{}%", channel.approximate()?.clamp(0.0, 100.0)).into();
        }
    }
    knowledge::Color::parse(&token).map(|color| Color(Some(color)))
}

/// Reads the formula of `:nth-child()` as its `A` and its `B`.
///
/// ```
/// assert_eq!(cssopt::parse_an_plus_b("-n + 3"), Some((-1, 3)));
/// assert_eq!(cssopt::parse_an_plus_b("odd"), Some((2, 1)));
/// ```
pub fn parse_an_plus_b(css: &str) -> Option<(i32, i32)> {
    syntax::parse_an_plus_b(css)
}

/// Reads one range of `unicode-range` as its code points.
///
/// ```
/// assert_eq!(cssopt::parse_unicode_range("U+4??"), Some(0x400..=0x4ff));
/// assert_eq!(cssopt::parse_unicode_range("U+20-10"), None);
/// ```
pub fn parse_unicode_range(css: &str) -> Option<RangeInclusive<u32>> {
    let mut parser = cssparser::Parser::new(css);
    let range = cssparser::UnicodeRange::parse(&mut parser).ok()?;
    parser.is_exhausted().then_some(range.start..=range.end)
}

/// The value of a `unicode-range` descriptor.
pub(crate) fn parse_unicode_ranges(css: &str) -> Option<Vec<RangeInclusive<u32>>> {
    let tokens = tokenize(css);
    let ranges = tokens.split(|token| token.kind == Kind::Comma);
    ranges.map(|range| parse_unicode_range(&syntax::tokens_to_string(range))).collect()
}

/// The specificity of each selector of a list: its ids, its classes and its elements. `&` adds nothing.
///
/// A member of `:is()` that a current Chromium skips does not count.
///
/// ```
/// assert_eq!(cssopt::specificity("#a > b, :is(.c, d):where(#e)")?, [[1, 0, 1], [0, 1, 0]]);
/// # Ok::<(), cssopt::Error>(())
/// ```
///
/// # Errors
///
/// If a selector is malformed, or the input is past a limit.
pub fn specificity(selectors: &str) -> Result<Vec<[u32; 3]>, Error> {
    parse_values(selectors)?;
    let tokens = tokenize(selectors);
    let is_malformed = |parts: &[Part]| {
        let kept = Grammar::CHROMIUM.without_skipped_members(parts);
        kept.iter().any(|part| part.contains(&has_bad_argument))
    };
    let of_selector = |tokens: &[Token]| match parse_selector_list(tokens).as_deref() {
        Some([parts]) if !is_malformed(parts) => Ok(specificity_of(parts, None).0.map(u32::from)),
        _ => {
            let at = super::offset_in(selectors, tokens).unwrap_or(0);
            Err(Error::at(selectors, at, "this is not a valid selector"))
        }
    };
    tokens.split(|token| token.kind == Kind::Comma).map(of_selector).collect()
}

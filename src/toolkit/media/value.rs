//! Reads the value that a media feature is compared with.

use super::{FeatureType, feature_type};
use crate::model::escapes::unescape;
use crate::model::{Comparison, FeatureTest, Kind, Token};

/// Relative lengths in a media query refer to the browser's initial font.
const FONT_SIZE: f64 = 16.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    /// In pixels, in dots per pixel, or a plain number or ratio.
    Amount(f64),
    Keyword(String),
}

/// Whether the feature exists and takes these comparisons and values.
pub(crate) fn is_well_typed(test: &FeatureTest) -> bool {
    feature_type(&test.feature).is_some_and(|kind| {
        test.comparisons.iter().all(|(comparison, value)| {
            (kind.is_range() || (*comparison == Comparison::Equal && !test.is_range_form))
                && read_value(kind, value, [0.0; 2]).is_some()
        })
    })
}

/// `tokens` as a value of the type, if they are one. `viewport` is the width and the height.
pub(super) fn read_value(kind: FeatureType, tokens: &[Token], viewport: [f64; 2]) -> Option<Value> {
    let of_unit = |token: &Token, unit| {
        term(token, viewport).filter(|it| it.unit == unit).map(|it| it.amount)
    };
    let ratio_part = |token| of_unit(token, NUMBER).filter(|&part| part >= 0.0);
    let amount = match (kind, tokens) {
        (FeatureType::Keyword(keywords), [word]) => {
            let keyword = keywords.iter().find(|keyword| word.is_keyword(keyword))?;
            return Some(Value::Keyword((*keyword).into()));
        }
        (FeatureType::Length, [zero]) if zero.kind == Kind::Number => {
            zero.approximate().filter(|&number| number == 0.0)?
        }
        (FeatureType::Length, [length]) => of_unit(length, LENGTH)?,
        (FeatureType::Resolution, [word]) if word.is_keyword("infinite") => f64::INFINITY,
        (FeatureType::Resolution, [resolution]) => of_unit(resolution, RESOLUTION)?,
        (FeatureType::Ratio, [width]) => ratio_part(width)?,
        (FeatureType::Ratio, [width, slash, height]) if slash.is_delim('/') => {
            ratio_part(width)? / ratio_part(height)?
        }
        (FeatureType::Number, [number]) => of_unit(number, NUMBER)?,
        (FeatureType::Integer | FeatureType::Flag, [number]) => {
            let is_fraction = number.digits_and_unit().0.contains(['.', 'e', 'E']);
            let number = of_unit(number, NUMBER).filter(|_| !is_fraction)?.round();
            (kind == FeatureType::Integer || number == 0.0 || number == 1.0).then_some(number)?
        }
        _ => return None,
    };
    Some(Value::Amount(amount))
}

/// The powers of length and of resolution.
type Unit = [i64; 2];
const NUMBER: Unit = [0, 0];
const LENGTH: Unit = [1, 0];
const RESOLUTION: Unit = [0, 1];

#[derive(Clone, Copy)]
struct Quantity {
    amount: f64,
    unit: Unit,
}

impl Quantity {
    fn combine(self, other: Quantity, operation: fn(f64, f64) -> f64) -> Option<Quantity> {
        (self.unit == other.unit)
            .then(|| Quantity { amount: operation(self.amount, other.amount), ..self })
    }
}

/// A number, a dimension or a math function.
fn term(token: &Token, viewport: [f64; 2]) -> Option<Quantity> {
    match token.kind {
        Kind::Number => Some(Quantity { amount: token.approximate()?, unit: NUMBER }),
        Kind::Dimension => {
            let name = unescape(token.digits_and_unit().1).to_ascii_lowercase();
            let (size, unit) = unit_size(&name, viewport)?;
            Some(Quantity { amount: token.approximate()? * size, unit })
        }
        Kind::Function => {
            let arguments = token.children.split(|token| token.kind == Kind::Comma);
            let arguments: Vec<_> = arguments.map(|it| sum(it, viewport)).collect::<Option<_>>()?;
            let fold = |first: &Quantity, pick| {
                arguments.iter().try_fold(*first, |best, next| best.combine(*next, pick))
            };
            match (&*token.name().to_ascii_lowercase(), arguments.as_slice()) {
                ("calc", [only]) => Some(*only),
                ("min", [first, ..]) => fold(first, f64::min),
                ("max", [first, ..]) => fold(first, f64::max),
                ("clamp", [low, wanted, high]) => {
                    wanted.combine(*high, f64::min)?.combine(*low, f64::max)
                }
                _ => None,
            }
        }
        _ => None,
    }
}

fn sum(mut tokens: &[Token], viewport: [f64; 2]) -> Option<Quantity> {
    let (mut total, mut sign) = (None::<Quantity>, 1.0);
    loop {
        let end = tokens.iter().position(|token| token.is_delim('+') || token.is_delim('-'));
        let (summand, rest) = tokens.split_at(end.unwrap_or(tokens.len()));
        let mut summand = product(summand, viewport)?;
        summand.amount *= sign;
        total = Some(total.map_or(Some(summand), |total| total.combine(summand, |a, b| a + b))?);
        match rest {
            [] => return total,
            [operator, next, ..] if operator.space_before && next.space_before => {
                sign = if operator.is_delim('-') { -1.0 } else { 1.0 };
                tokens = &rest[1..];
            }
            _ => return None,
        }
    }
}

fn product(tokens: &[Token], viewport: [f64; 2]) -> Option<Quantity> {
    let factor = |token: &Token| match token.kind {
        Kind::Parentheses => sum(&token.children, viewport),
        _ => term(token, viewport),
    };
    let (first, rest) = tokens.split_first()?;
    rest.chunks(2).try_fold(factor(first)?, |left, step| {
        let [operator, right] = step else { return None };
        let right = factor(right)?;
        let (amount, power) = match &*operator.text {
            "*" => (left.amount * right.amount, 1),
            "/" => (left.amount / right.amount, -1),
            _ => return None,
        };
        Some(Quantity { amount, unit: [0, 1].map(|i| left.unit[i] + power * right.unit[i]) })
    })
}

fn unit_size(name: &str, [width, height]: [f64; 2]) -> Option<(f64, Unit)> {
    let pixels = match name {
        "dppx" | "x" => return Some((1.0, RESOLUTION)),
        "dpi" => return Some((1.0 / 96.0, RESOLUTION)),
        "dpcm" => return Some((2.54 / 96.0, RESOLUTION)),
        "px" => 1.0,
        "in" => 96.0,
        "cm" => 96.0 / 2.54,
        "mm" => 9.6 / 2.54,
        "q" => 2.4 / 2.54,
        "pt" => 96.0 / 72.0,
        "pc" => 16.0,
        "em" | "rem" | "ic" | "ric" => FONT_SIZE,
        // These depend on the font. The figures are the usual stand-ins.
        "ex" | "rex" | "ch" | "rch" => FONT_SIZE * 0.5,
        "cap" | "rcap" => FONT_SIZE * 0.7,
        "lh" | "rlh" => FONT_SIZE * 1.2,
        _ => match ["v", "sv", "lv", "dv", "cq"].iter().find_map(|it| name.strip_prefix(it))? {
            "w" | "i" => width / 100.0,
            "h" | "b" => height / 100.0,
            "min" => width.min(height) / 100.0,
            "max" => width.max(height) / 100.0,
            _ => return None,
        },
    };
    Some((pixels, LENGTH))
}

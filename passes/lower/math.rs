//! Works out the math functions that a target lacks: `round(103px,10px)` becomes `100px`.
//!
//! That takes constant arguments of one unit. Without them, `abs()` and `clamp()` are written with
//! `min()` and `max()`, and the others stay.

use std::f64::consts::{E, PI};

use super::rewrite::{Lowering, replace_declarations, replace_token};
use crate::knowledge::{Function, Targets, support_of_math};
use crate::model::{Decimal, Kind, Stylesheet, Token};
use crate::syntax::tokens_to_string;

/// Browsers clamp `infinity` to the largest value that a property can hold, which is no more than this.
const LARGEST: f64 = 2_147_483_647.0;

/// `abs()` writes its argument twice, so a longer one stays.
const LONGEST_REPEATED: usize = 256;

pub(super) fn lower_math(sheet: &mut Stylesheet, lowering: &Lowering) {
    replace_declarations(sheet, |declaration| {
        let lowered =
            lowering.rewrite(declaration, |tokens| lower_tokens(tokens, false, lowering.targets));
        lowered.into_iter().collect()
    });
}

/// Returns whether any changed.
fn lower_tokens(tokens: &mut [Token], in_math: bool, targets: &Targets) -> bool {
    let mut is_changed = false;
    for token in tokens {
        let is_math = token.kind == Kind::Function && Function::of(token) == Function::Math;
        let is_lacking = ((is_math && !token.is_function("calc"))
            || (in_math && token.kind == Kind::Ident))
            && support_of_math(&token.lowercase_name()).is_some_and(|it| !targets.all_accept(it));
        let is_open_clamp =
            token.is_function("clamp") && token.children.iter().any(|it| it.is_keyword("none"));
        if let Some(result) = is_lacking.then(|| evaluate(token)?.print()).flatten() {
            // The function clamps the result to the range of its property, and rounds it for an integer.
            replace_token(token, &if in_math { result } else { format!("calc({result})") });
            is_changed = true;
            continue;
        }
        let holds_math = is_math || (in_math && token.kind == Kind::Parentheses);
        is_changed |= lower_tokens(&mut token.children, holds_math, targets);
        let has_min_and_max = || {
            let own = support_of_math(&token.lowercase_name());
            own.zip(support_of_math("max")).is_some_and(|(own, max)| targets.may_need(max, own))
        };
        if (is_open_clamp || (is_lacking && has_min_and_max()))
            && let Some(compared) = with_min_and_max(token)
        {
            replace_token(token, &compared);
            is_changed = true;
        }
    }
    is_changed
}

fn with_min_and_max(call: &Token) -> Option<String> {
    let name = call.lowercase_name();
    let arguments: Vec<_> =
        call.children.split(|it| it.kind == Kind::Comma).map(tokens_to_string).collect();
    let is_none = |argument: &str| argument.eq_ignore_ascii_case("none");
    match (&*name, &arguments[..]) {
        ("abs", [value]) if value.len() <= LONGEST_REPEATED => {
            Some(format!("max({value},-1*({value}))"))
        }
        ("clamp", [least, value, most]) => {
            let capped = if is_none(most) {
                format!("min({value})")
            } else {
                format!("min({value},{most})")
            };
            Some(if is_none(least) { capped } else { format!("max({least},{capped})") })
        }
        _ => None,
    }
}

/// A length in a fixed unit is in `px`, an angle in `deg` and a time in `s`.
#[derive(Clone)]
struct Amount {
    value: f64,
    unit: String,
}

impl Amount {
    fn new(value: f64, unit: &str) -> Amount {
        let (size, unit) = match unit {
            "in" => (96.0, "px"),
            "cm" => (96.0 / 2.54, "px"),
            "mm" => (96.0 / 25.4, "px"),
            "q" => (96.0 / 101.6, "px"),
            "pt" => (96.0 / 72.0, "px"),
            "pc" => (16.0, "px"),
            "grad" => (0.9, "deg"),
            "rad" => (180.0 / PI, "deg"),
            "turn" => (360.0, "deg"),
            "ms" => (0.001, "s"),
            _ => (1.0, unit),
        };
        Amount { value: value * size, unit: unit.to_owned() }
    }

    /// With nine digits, which is more than browsers keep. `None` for what is no number.
    fn print(&self) -> Option<String> {
        let digits = match self.value.clamp(-LARGEST, LARGEST) {
            // `cos(90deg)` misses zero by a rounding error.
            value if value.abs() < 1e-12 => "0".to_owned(),
            value if value.fract() == 0.0 => value.to_string(),
            value => format!("{value:.8e}"),
        };
        Some(format!("{}{}", Decimal::parse(&digits).filter(|_| !self.value.is_nan())?, self.unit))
    }
}

fn evaluate(token: &Token) -> Option<Amount> {
    match (token.kind, &*token.lowercase_name()) {
        (Kind::Number | Kind::Percentage | Kind::Dimension, _) => {
            Some(Amount::new(token.approximate()?, &token.digits_and_unit().1.to_ascii_lowercase()))
        }
        (Kind::Ident, "pi") => Some(Amount::new(PI, "")),
        (Kind::Ident, "e") => Some(Amount::new(E, "")),
        (Kind::Ident, "infinity") => Some(Amount::new(f64::INFINITY, "")),
        (Kind::Ident, "-infinity") => Some(Amount::new(f64::NEG_INFINITY, "")),
        (Kind::Parentheses, _) => sum(&token.children),
        (Kind::Function, name) => call(name, &token.children),
        _ => None,
    }
}

fn sum(tokens: &[Token]) -> Option<Amount> {
    let (first, rest) = tokens.split_first()?;
    let mut terms = vec![evaluate(first)?];
    for pair in rest.chunks(2) {
        let [operator, operand] = pair else { return None };
        let (last, next) = (terms.last_mut()?, evaluate(operand)?);
        match &*operator.text {
            "*" if last.unit.is_empty() || next.unit.is_empty() => {
                *last = Amount { value: last.value * next.value, unit: next.unit + &last.unit }
            }
            "/" if next.unit.is_empty() => last.value /= next.value,
            "+" | "-" if operator.space_before && operand.space_before => terms.push(Amount {
                value: if operator.text == "-" { -next.value } else { next.value },
                ..next
            }),
            _ => return None,
        }
    }
    let (values, unit) = in_one_unit(&terms)?;
    Some(Amount::new(values.iter().sum(), unit))
}

fn in_one_unit(amounts: &[Amount]) -> Option<(Vec<f64>, &str)> {
    let unit = &amounts.first()?.unit;
    amounts
        .iter()
        .all(|it| it.unit == *unit)
        .then(|| (amounts.iter().map(|it| it.value).collect(), &**unit))
}

fn call(name: &str, mut arguments: &[Token]) -> Option<Amount> {
    let mut strategy = "nearest";
    if let ("round", [word, comma, rest @ ..]) = (name, arguments)
        && let Some(named) =
            ["nearest", "up", "down", "to-zero"].into_iter().find(|it| word.is_keyword(it))
        && comma.kind == Kind::Comma
    {
        (strategy, arguments) = (named, rest);
    }
    let amounts: Vec<_> =
        arguments.split(|it| it.kind == Kind::Comma).map(sum).collect::<Option<_>>()?;
    let (values, unit) = in_one_unit(&amounts)?;
    let radians = |angle: f64| if unit == "deg" { angle.to_radians() } else { angle };
    let (value, unit) = match (name, &values[..], unit) {
        ("calc", &[value], _) => (value, unit),
        ("round", &[value], "") => (round(value, 1.0, strategy), unit),
        ("round", &[value, step], _) => (round(value, step.abs(), strategy), unit),
        ("mod", &[value, step], _) => (value - step * (value / step).floor(), unit),
        ("rem", &[value, step], _) => (value % step, unit),
        // A percentage may be of a negative size, which reverses the order.
        (_, _, "%") => return None,
        ("min", ..) => (values.iter().copied().reduce(f64::min)?, unit),
        ("max", ..) => (values.iter().copied().reduce(f64::max)?, unit),
        ("clamp", &[least, value, most], _) => (value.min(most).max(least), unit),
        ("abs", &[value], _) => (value.abs(), unit),
        ("hypot", ..) => (values.iter().map(|it| it * it).sum::<f64>().sqrt(), unit),
        // `1em` may be zero, and then has no sign.
        ("sign", &[value], "" | "px" | "deg" | "s") => {
            (if value == 0.0 { 0.0 } else { value.signum() }, "")
        }
        ("atan2", &[y, x], _) => (y.atan2(x), "rad"),
        ("sin", &[angle], "" | "deg") => (radians(angle).sin(), ""),
        ("cos", &[angle], "" | "deg") => (radians(angle).cos(), ""),
        ("tan", &[angle], "" | "deg") => (radians(angle).tan(), ""),
        ("asin", &[value], "") => (value.asin(), "rad"),
        ("acos", &[value], "") => (value.acos(), "rad"),
        ("atan", &[value], "") => (value.atan(), "rad"),
        ("pow", &[base, exponent], "") => (base.powf(exponent), ""),
        ("sqrt", &[value], "") => (value.sqrt(), ""),
        ("exp", &[value], "") => (value.exp(), ""),
        ("log", &[value], "") => (value.ln(), ""),
        ("log", &[value, base], "") => (value.ln() / base.ln(), ""),
        _ => return None,
    };
    Some(Amount::new(value, unit))
}

fn round(value: f64, step: f64, strategy: &str) -> f64 {
    // `.3/.1` is a hair short of 3.
    let steps = (value / step * 1e9).round() / 1e9;
    step * match strategy {
        "up" => steps.ceil(),
        "down" => steps.floor(),
        "to-zero" => steps.trunc(),
        _ => (steps + 0.5).floor(),
    }
}

//! Works out `round()`, `pow()` and their like where the result is exact: `mod(7px,3px)` is `1px`.
//!
//! Only where every target knows the function. In any other the declaration would come to apply.

use crate::knowledge::{Targets, support_of_math};
use crate::model::{Decimal, Token};
use crate::passes::values::tokens::{amount_of, kind_for_unit};

/// Browsers compute in single precision, which holds every whole number up to this.
const LARGEST: i32 = 1 << 24;

/// The result, if the arguments are whole numbers of one unit. With fractions, as in `mod(.3,.1)`,
/// a browser's rounding errors decide it.
pub(super) fn evaluate<'a>(
    name: &str,
    arguments: &[Vec<Token>],
    targets: &Targets,
) -> Option<Token<'a>> {
    let (strategy, arguments) = match arguments {
        [first, rest @ ..] if name == "round" && amount_of(first.first()?).is_none() => {
            let [word] = &first[..] else { return None };
            (&*word.text, rest)
        }
        _ => ("nearest", arguments),
    };
    let unit = amount_of(arguments.first()?.first()?)?.1;
    let whole = |argument: &Vec<Token>| {
        let [only] = &argument[..] else { return None };
        let value: Decimal = amount_of(only).filter(|it| it.1 == unit)?.0;
        value.to_string().parse::<i32>().ok().filter(|it| it.unsigned_abs() <= LARGEST as u32)
    };
    let values: Vec<i32> = arguments.iter().map(whole).collect::<Option<_>>()?;
    // The steps of `1em` or `1%` are fractions of a pixel again.
    let result = match (name, &values[..], unit) {
        ("abs", &[value], _) if unit != "%" => value.abs(),
        ("round", &[value, step @ 1..=LARGEST], "" | "px") => round(value, step, strategy)?,
        ("mod", &[value, step @ 1..=LARGEST], "" | "px") => value.rem_euclid(step),
        ("rem", &[value @ 0..=LARGEST, step @ 1..=LARGEST], "" | "px") => value % step,
        ("sign", &[value], "") => value.signum(),
        ("pow", &[base, exponent @ 0..=LARGEST], "") => base.checked_pow(exponent as u32)?,
        ("sqrt", &[value @ 0..=LARGEST], "") => {
            Some(value.isqrt()).filter(|root| root * root == value)?
        }
        _ => return None,
    };
    (result.unsigned_abs() <= LARGEST as u32 && targets.all_accept(support_of_math(name)?))
        .then(|| Token::new(kind_for_unit(unit), format!("{result}{unit}")))
}

fn round(value: i32, step: i32, strategy: &str) -> Option<i32> {
    let (down, rest) = (value - value.rem_euclid(step), value.rem_euclid(step));
    let goes_up = match strategy {
        "nearest" => 2 * rest >= step,
        "up" => rest > 0,
        "down" => false,
        "to-zero" => rest > 0 && value < 0,
        _ => return None,
    };
    // A negative value rounds to a negative zero, which no amount can spell.
    Some(if goes_up { down + step } else { down }).filter(|&it| it != 0 || value >= 0)
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells_for, assert_stays};

    #[test]
    fn folds_whole_numbers_where_every_target_knows_the_function() {
        for (input, expected) in [
            ("round(103px,10px)", "100px"),
            ("round(to-zero,-15px,10px)", "-10px"),
            ("round(-15px,10px)", "-10px"),
            ("mod(-7px,3px)", "2px"),
            ("calc(1px*pow(2,3) + 1px*sqrt(16))", "12px"),
            ("abs(-2em)", "2em"),
            ("calc(1px*sqrt(2))", "calc(1px*sqrt(2))"),
            ("mod(.3px,.1px)", "mod(.3px,.1px)"),
            ("round(3em,2em)", "round(3em,2em)"),
            ("mod(1px,0px)", "mod(1px,0px)"),
        ] {
            assert_respells_for("chrome 140", &format!("top:{input}"), &format!("top:{expected}"));
        }
        assert_respells_for("chrome 140", "z-index:rem(7,4)", "z-index:3");
    }

    #[test]
    fn leaves_a_function_that_a_target_lacks() {
        assert_stays("top:round(103px,10px)");
        let beside_variable = "top:calc(var(--a)*pow(2,3))";
        assert_respells_for("chrome 119", beside_variable, beside_variable);
    }
}

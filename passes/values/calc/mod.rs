//! Simplifies math functions: `calc(2*(50% - 5px))` becomes `calc(100% - 10px)`.
//!
//! Only exact arithmetic is done, so `calc(100%/3)` stays. A result leaves its `calc()` only where it is
//! in range: `padding:calc(-7px)` is zero, and `padding:-7px` is invalid.

mod exact;
mod expression;
mod fold;

use expression::{Sum, is_variable};

use super::numbers;
use super::position::TokenPosition;
use super::tokens::{amount_of, is_comma, join_with_commas, spelled_length};
use super::units::{convert, is_length_unit};
use crate::knowledge::Function;
use crate::knowledge::{Match, Targets, match_value};
use crate::model::{Decimal, Kind, PropertyId, Token};

/// A longer list is not worth comparing pair by pair.
const MOST_COMPARED: usize = 8;

/// Returns whether the token changed. It may have become a plain amount.
pub(crate) fn simplify(token: &mut Token, place: TokenPosition) -> bool {
    if token.text == "calc" && has_nothing_to_fold(&token.children) {
        return false;
    }
    let Some(mut call) = simplified(token, place.site.context.targets()) else { return false };
    if let [only] = &call.children[..]
        && call.text == "calc"
    {
        let is_math = only.kind == Kind::Function && Function::of(only) == Function::Math;
        if is_math || (only.is_numeric() && may_stand_bare(only, place)) {
            call = call.children.remove(0);
        }
    }
    let is_shorter = length(&call) < length(token);
    if is_shorter {
        *token = Token { role: token.role, space_before: token.space_before, ..call };
    }
    is_shorter
}

/// Whether it is as plain as `var(--a)*2` or `100% - 1px`, as most are.
fn has_nothing_to_fold(tokens: &[Token]) -> bool {
    let [left, operator, right] = tokens else { return false };
    let is_sum = operator.is_delim('+') || operator.is_delim('-');
    let is_plain = |amount: &Token| {
        amount.is_numeric()
            && numbers::is_shortest(amount.digits_and_unit().0.as_bytes())
            && if is_sum { !amount.text.starts_with('-') } else { amount.text != "1" }
    };
    match (is_variable(left), is_variable(right)) {
        (true, true) => true,
        (true, false) => is_plain(right) && !operator.is_delim('/'),
        (false, true) => is_plain(left),
        (false, false) => {
            is_sum
                && (left.kind, right.kind) == (Kind::Percentage, Kind::Dimension)
                && is_plain(left)
                && is_plain(right)
        }
    }
}

fn length(token: &Token) -> usize {
    let is_sign = token.is_delim('+') || token.is_delim('-');
    let own = if token.children.is_empty() {
        spelled_length(std::slice::from_ref(token))
    } else {
        token.text.len() + 2
    };
    own + 2 * usize::from(is_sign) + token.children.iter().map(length).sum::<usize>()
}

fn simplified<'a>(token: &Token<'a>, targets: &Targets) -> Option<Token<'a>> {
    let takes_list = !token.text.ends_with("calc");
    let mut arguments = Vec::new();
    for argument in token.children.split(is_comma) {
        // In a list, a variable may hold several arguments.
        if takes_list && argument.iter().any(is_variable) {
            arguments.push(argument.to_vec());
        } else {
            arguments.push(Sum::parse(argument)?.folded()?.into_tokens());
        }
    }
    // With a percentage, Firefox keeps the whole list in the computed value.
    let has_percentage = || token.contains(&|it| it.kind == Kind::Percentage);
    if matches!(&*token.text, "min" | "max")
        && arguments.len() <= MOST_COMPARED
        && !has_percentage()
    {
        drop_beaten(&token.text, &mut arguments);
    }
    let name = match &*token.text {
        "min" | "max" | "clamp" if compare(&token.text, &mut arguments) => "calc".into(),
        "calc" | "min" | "max" | "clamp" => token.text.clone(),
        name => match exact::evaluate(name, &arguments, targets) {
            Some(result) => {
                arguments = vec![vec![result]];
                "calc".into()
            }
            None => token.text.clone(),
        },
    };
    Some(Token { children: join_with_commas(arguments), ..Token::new(Kind::Function, name) })
}

/// Of each two comparable amounts among other arguments, leaves the one that the function picks.
fn drop_beaten(name: &str, arguments: &mut Vec<Vec<Token>>) {
    for argument in std::mem::take(arguments) {
        let is_absorbed = arguments.iter_mut().any(|earlier| {
            if ![&*earlier, &argument]
                .iter()
                .all(|it| matches!(&it[..], [only] if only.is_numeric()))
            {
                return false;
            }
            let mut pair = vec![earlier.clone(), argument.clone()];
            let is_comparable = compare(name, &mut pair);
            if is_comparable {
                *earlier = pair.remove(0);
            }
            is_comparable
        });
        if !is_absorbed {
            arguments.push(argument);
        }
    }
}

/// If the arguments are comparable amounts, leaves the one that the function picks and returns true.
fn compare(name: &str, arguments: &mut Vec<Vec<Token>>) -> bool {
    let pick = || {
        // A percentage may be of a negative size, which reverses the order.
        let unit = amount_of(arguments.first()?.first()?).filter(|(_, unit)| *unit != "%")?.1;
        let value_of = |argument: &Vec<Token>| match &argument[..] {
            [only] => amount_of(only).and_then(|(value, from)| convert(value, from, unit)),
            _ => None,
        };
        let values: Vec<Decimal> = arguments.iter().map(value_of).collect::<Option<_>>()?;
        let picked = match (name, &values[..]) {
            ("min", _) => values.iter().min()?,
            ("max", _) => values.iter().max()?,
            (_, [least, value, most]) => value.min(most).max(least),
            _ => return None,
        };
        values.iter().position(|value| value == picked)
    };
    let Some(at) = pick() else { return false };
    *arguments = vec![arguments.swap_remove(at)];
    true
}

/// Whether the amount is valid without the function that would clamp or round it.
fn may_stand_bare(amount: &Token, place: TokenPosition) -> bool {
    let Some((value, unit)) = amount_of(amount) else { return false };
    let (is_length, is_zero) = (is_length_unit(unit), value.is_zero());
    if place.in_math() {
        return true;
    }
    let property = place.site.property;
    if place.is_alone && !place.site.substituted && property != PropertyId::ALL {
        // Out of range for one part of a shorthand, it may be valid for another.
        let is_shorthand = !property.alias_of().unwrap_or(property).longhands().is_empty();
        let changes_part =
            (value.is_negative() && unit.ends_with('s')) || (is_zero && unit.is_empty());
        return !(is_shorthand && changes_part)
            && matches!(match_value(property, &mut [amount.clone()]), Match::Valid(_));
    }
    match place.parent {
        _ if value.is_negative() => {
            (is_length || unit == "%")
                && place.parent.is_none()
                && property.name().starts_with("margin")
        }
        Some(Function::Channels) => true,
        // A bare zero is also a length and an angle.
        Some(Function::Transform | Function::Filter) => !(is_zero && unit.is_empty()),
        Some(_) if unit == "%" => value <= Decimal::HUNDRED,
        _ => is_length || matches!(unit, "%" | "s" | "ms"),
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays};

    #[track_caller]
    fn assert_folds(input: &str, expected: &str) {
        assert_respells(&format!("width:{input}"), &format!("width:{expected}"));
    }

    #[test]
    fn does_exact_arithmetic() {
        assert_folds("calc(2 * 3 * 0.1px + 0.2px)", ".8px");
        assert_folds("calc(100% / 3 * 2)", "calc(200%/3)");
        assert_folds("calc((100% - 10px) / 2 - calc(1px - 1em))", "calc(50% - 6px + 1em)");
        assert_folds("calc(-1px + 100% + 0em)", "calc(100% - 1px)");
        assert_folds("calc(100%/(12/7) - var(--g))", "calc(700%/12 - var(--g))");
        assert_stays("width:calc(1px/(0/7))");
        assert_folds("calc(1in + 4px)", "100px");
        assert_folds("calc(100px * 0)", "0");
        assert_stays("width:calc(100%/3)");
        assert_stays("width:calc(100% + 0px)");
        assert_stays("width:calc(1px/0)");
    }

    #[test]
    fn picks_among_comparable_amounts() {
        assert_folds("min(10px, 1in, 20px)", "10px");
        assert_folds("min(20px, 5vw, 10px)", "min(10px,5vw)");
        assert_folds("clamp(3px, 1px, 2px)", "3px");
        assert_folds("calc(max(calc(1px + 1em), 2vw))", "max(1px + 1em,2vw)");
        assert_stays("background-position-x:min(10%,20%)");
    }

    #[test]
    fn keeps_the_function_that_clamps_or_rounds() {
        assert_folds("calc(2px - 9px)", "calc(-7px)");
        assert_respells("top:calc(2px - 9px)", "top:-7px");
        assert_respells("z-index:calc(1 + .5)", "z-index:calc(1.5)");
        assert_respells("line-height:calc(1px - 1px)", "line-height:0px");
        assert_stays("filter:blur(calc(-1px))");
        assert_stays("transition:calc(-1s)");
        assert_folds("-webkit-calc(1px + 1px)", "-webkit-calc(2px)");
    }

    #[test]
    fn treats_a_variable_as_any_expression() {
        assert_folds("calc(1px + (var(--a) * 2 * 3) + 2px)", "calc(3px + var(--a)*6)");
        assert_folds("calc(1px * calc(1 - var(--a)))", "calc(1px*(1 - var(--a)))");
        assert_folds("calc(var(--a) * 1 + -2px)", "calc(var(--a) - 2px)");
        assert_stays("width:calc(2*var(--a)*3)");
        assert_stays("width:calc(200px/(var(--a)))");
        assert_stays("width:calc(1px - (var(--a) + 2px))");
        assert_stays("width:calc(120px/(8/var(--a)))");
        assert_stays("width:calc(var(--a))");
    }
}

//! Writes a number with the fewest digits and the same value: `+0.50` becomes `.5`.
//!
//! It works on the source digits, so nothing is rounded. Where the type may matter, as in
//! `var(--z,1.0)`, a number does not become an integer. Only a dimension gains an exponent.

use std::borrow::Cow;

use super::position::TokenPosition;
use super::tokens::amount_of;
use crate::knowledge::Feature;
use crate::model::{Kind, Token};

pub(crate) fn shorten_in_value(token: &mut Token, place: TokenPosition) {
    let may_be_an_integer = place.site.substituted && (place.parent.is_none() || place.in_fallback);
    shorten(token, may_be_an_integer);
    let has_run_of_zeros = || token.text.len() > 5 && token.text.contains("0000");
    if token.kind == Kind::Dimension
        && has_run_of_zeros()
        && place.site.context.targets().support(Feature::ScientificNotation)
    {
        write_exponent(token);
    }
}

/// `keeps_type` says that `1.0` must not become an integer.
pub(crate) fn shorten(token: &mut Token, keeps_type: bool) {
    let (digits, unit) = token.digits_and_unit();
    // A unit with a digit could read as an exponent, and one with an escape is a hack.
    if is_shortest(digits.as_bytes())
        || !unit.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'%')
    {
        return;
    }
    if let Cow::Borrowed(text) = token.text
        && let [b'0', fraction @ ..] = digits.as_bytes()
        && fraction.first() == Some(&b'.')
        && is_shortest(fraction)
    {
        token.text = text[1..].into();
        return;
    }
    let keeps_type = keeps_type && token.kind == Kind::Number;
    if digits.contains(['e', 'E']) {
        return remove_exponent(token, keeps_type);
    }
    // Inside math, browsers tell `-0` from `0`.
    let sign = if digits.starts_with('-') { "-" } else { "" };
    let unsigned = digits.trim_start_matches(['+', '-']);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let (whole, fraction) = match (whole.trim_start_matches('0'), fraction.trim_end_matches('0')) {
        (whole, "") if keeps_type && !fraction.is_empty() => (whole, "0"),
        ("", "") => ("0", ""),
        trimmed => trimmed,
    };
    let parts = [sign, whole, if fraction.is_empty() { "" } else { "." }, fraction, unit];
    let saved = token.text.len() - parts.iter().map(|part| part.len()).sum::<usize>();
    if saved > 0 {
        token.text = parts.concat().into();
    }
}

/// Whether the digits have no `+`, no exponent and no zero to spare.
pub(crate) fn is_shortest(digits: &[u8]) -> bool {
    match if let [b'-', unsigned @ ..] = digits { unsigned } else { digits } {
        [_] => true,
        [b'0' | b'+', ..] => false,
        unsigned @ [.., b'0'] => unsigned.iter().all(u8::is_ascii_digit),
        unsigned => !unsigned.iter().any(|byte| matches!(byte, b'e' | b'E')),
    }
}

fn remove_exponent(token: &mut Token, keeps_type: bool) {
    let Some((value, unit)) = amount_of(token) else { return };
    let plain = format!("{value}{unit}");
    if plain.len() <= token.text.len() && !value.is_zero() && !(keeps_type && value.is_integer()) {
        token.text = plain.into();
    }
}

fn write_exponent(token: &mut Token) {
    let (digits, unit) = token.digits_and_unit();
    let significant = digits.trim_end_matches('0');
    let zeros = digits.len() - significant.len();
    if zeros >= 4 && !significant.contains(['.', 'e', 'E']) && significant.contains(is_digit) {
        token.text = format!("{significant}e{zeros}{unit}").into();
    }
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_respells_for, assert_stays};

    #[test]
    fn drops_needless_digits_and_signs() {
        assert_respells("margin:+0.50px -0.250em 010.0% 1.5e1px", "margin:.5px -.25em 10% 15px");
        assert_respells("z-index:007", "z-index:7");
        assert_respells("opacity:1.000", "opacity:1");
    }

    #[test]
    fn never_rounds() {
        assert_respells("top:0.12345678901234567890123450px", "top:.1234567890123456789012345px");
        assert_stays("order:16777219");
    }

    #[test]
    fn writes_an_exponent_only_in_a_dimension() {
        assert_respells("left:-100000px", "left:-1e5px");
        assert_respells_for("ie 9", "left:-100000px", "left:-100000px");
        assert_stays("z-index:3000000");
    }

    #[test]
    fn makes_no_invalid_number_valid() {
        assert_stays("z-index:1.0");
        assert_respells("z-index:var(--a,01.00)", "z-index:var(--a,1.0)");
    }
}

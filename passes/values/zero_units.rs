//! Drops the unit of a zero length or angle: `margin:0px` becomes `margin:0`.
//!
//! The unit stays where a bare `0` is a number: `calc(0px + 1em)`, `line-height:0px`, `--gap:0px`.
//! `0%` stays where a percentage may act as `auto`: `height:0%`, `left:0%`, `flex-basis:0%`.

use super::position::TokenPosition;
use super::tokens::{is_zero, replace};
use crate::knowledge::Function;
use crate::model::{Kind, Role, Scope, Token};

/// Returns whether the token is now a bare `0`.
pub(crate) fn drop_unit(token: &mut Token, place: TokenPosition) -> bool {
    let starts_as_zero = matches!(token.text.as_bytes().first(), Some(b'0' | b'.' | b'+' | b'-'));
    if !starts_as_zero || !is_zero(token) || place.in_math() || place.in_fallback {
        return false;
    }
    let role = match (token.kind, token.role) {
        (Kind::Percentage, _) if percentage_is_a_length(place) => Role::Length,
        (Kind::Dimension | Kind::Number, Role::Length) => Role::Length,
        // Some browsers lack the bare zero in a gradient's angle.
        (Kind::Dimension, Role::AngleOrZero) if place.parent != Some(Function::Gradient) => {
            Role::AngleOrZero
        }
        _ => return false,
    };
    replace(token, Kind::Number, "0");
    token.role = role;
    true
}

/// The corners of `polygon()` lie in a box that always has a size.
pub(crate) fn drop_percent_signs(coordinates: &mut [Token]) {
    for zero in coordinates.iter_mut().filter(|it| it.kind == Kind::Percentage && is_zero(it)) {
        replace(zero, Kind::Number, "0");
        zero.role = Role::Length;
    }
}

fn percentage_is_a_length(place: TokenPosition) -> bool {
    let property = place.site.property;
    let name = property.alias_of().unwrap_or(property).name();
    // Browsers round a blend of a length with a percentage in another way.
    place.parent.is_none()
        && place.site.scope != Scope::Keyframe
        && (name.starts_with("margin")
            || name.starts_with("padding")
            || name.ends_with("-radius")
            || name == "text-indent")
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays};

    #[test]
    fn drops_the_unit_of_a_length_or_angle() {
        assert_respells("margin:0.0px 1px -0em 0%", "margin:0 1px 0 0");
        assert_respells("clip-path:polygon(0% 0%,9% 0%)", "clip-path:polygon(0 0,9% 0)");
        assert_respells("transform:rotate(0deg)", "transform:rotate(0)");
    }

    #[test]
    fn keeps_the_unit_where_a_bare_zero_differs() {
        assert_stays("left:max(0px,1vw)");
        assert_stays("line-height:0px");
        assert_stays("height:0%");
        assert_stays("left:0%");
        assert_stays("flex-basis:0%");
        assert_stays("rotate:0deg");
        assert_stays("transition-delay:0s");
        assert_stays("--gap:0px");
    }
}

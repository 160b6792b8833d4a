//! Writes a transform function with its fewest arguments: `scale(2,2)` becomes `scale(2)`.
//!
//! No function goes and none becomes a matrix, since lists are animated function by function. A 3D
//! function stays 3D, since Safari paints those in another order.

use super::position::{Site, TokenPosition};
use super::tokens::{is_comma, is_zero, replace};
use super::units::write_share_as_number;
use crate::knowledge::Function;
use crate::model::{Kind, PropertyId, Role, Token};
use crate::passes::Pass;

pub(crate) fn shorten(token: &mut Token, place: TokenPosition) {
    // A variable may hold several arguments.
    let is_one_value = |it: &Token| it.kind != Kind::Function || Function::of(it) == Function::Math;
    let has_commas = token.children.iter().skip(1).step_by(2).all(is_comma);
    if !has_commas
        || token.children.len().is_multiple_of(2)
        || !token.children.iter().all(is_one_value)
    {
        return;
    }
    if token.text.starts_with("scale") && place.runs(Pass::Units) {
        token.children.iter_mut().for_each(write_share_as_number);
    }
    if token.text.starts_with("translate") {
        let across =
            token.children.iter_mut().take(if token.text.ends_with(['Z', 'z']) { 0 } else { 3 });
        for offset in across.filter(|it| it.kind == Kind::Percentage && is_zero(it)) {
            replace(offset, Kind::Number, "0");
            offset.role = Role::Length;
        }
    }
    // Before version 16, Safari blends `scale()` with `scaleX()` as matrices. That takes the same
    // path only for a lone translation.
    let may_name_axis = |is_translation: bool| {
        let targets = place.site.context.targets();
        (is_translation && place.is_alone)
            || !["safari", "ios_saf"].iter().any(|browser| targets.reach_back_to(browser, 15))
    };
    let mut arguments = [""; 4];
    let count = token.children.len().div_ceil(2);
    for (text, argument) in arguments.iter_mut().zip(token.children.iter().step_by(2)) {
        *text = &argument.text;
    }
    let (name, kept) = match (&*token.text, arguments.get(..count).unwrap_or_default()) {
        ("translate", [_, "0"]) | ("translateX" | "translatex", [_]) => ("translate", 0),
        ("translate", ["0", _]) if may_name_axis(true) => ("translateY", 1),
        ("translate3d", ["0", "0", _]) if may_name_axis(true) => ("translateZ", 2),
        ("scale", [_, _]) if token.children[0] == token.children[2] => ("scale", 0),
        ("scale", [_, "1"]) if may_name_axis(false) => ("scaleX", 0),
        ("scale", ["1", _]) if may_name_axis(false) => ("scaleY", 1),
        ("scale3d", ["1", "1", _]) if may_name_axis(false) => ("scaleZ", 2),
        ("rotate3d", ["1", "0", "0", _]) if may_name_axis(false) => ("rotateX", 3),
        ("rotate3d", ["0", "1", "0", _]) if may_name_axis(false) => ("rotateY", 3),
        ("rotate3d", ["0", "0", "1", _]) if may_name_axis(false) => ("rotateZ", 3),
        ("skew", [_, "0"]) => ("skew", 0),
        _ => return,
    };
    token.text = name.into();
    token.children.swap(0, kept * 2);
    token.children.truncate(1);
    token.children[0].space_before = false;
}

/// Drops the values of `scale`, `translate` and `rotate` that are implied.
pub(crate) fn shorten_property(tokens: &mut Vec<Token>, site: &Site) {
    let is_last_implied = |tokens: &[Token]| match (site.property, tokens) {
        (PropertyId::SCALE, [x, y]) => x == y,
        (PropertyId::SCALE, [_, _, z]) => z.text == "1",
        (PropertyId::TRANSLATE, [_, .., last]) => last.text == "0",
        _ => false,
    };
    if site.substituted {
        return;
    }
    while is_last_implied(tokens) {
        tokens.pop();
    }
    if let (PropertyId::ROTATE, [axis @ .., _]) = (site.property, &tokens[..]) {
        let name = match axis.iter().map(|it| &*it.text).collect::<Vec<_>>()[..] {
            ["1", "0", "0"] => Some("x"),
            ["0", "1", "0"] => Some("y"),
            ["0", "0", "1"] | ["z"] => None,
            _ => return,
        };
        let keyword =
            name.map(|name| Token { role: Role::Keyword, ..Token::new(Kind::Ident, name) });
        tokens.splice(..tokens.len() - 1, keyword);
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_respells_for, assert_stays};

    #[test]
    fn drops_implied_arguments() {
        assert_respells(
            "transform:scale(1.5, 1.50) translate(1px, 0%)",
            "transform:scale(1.5)translate(1px)",
        );
        assert_respells("-webkit-transform:translateX(1px)", "-webkit-transform:translate(1px)");
        assert_respells("transform:translate3d(0px, 0, 0)", "transform:translateZ(0)");
        assert_respells("scale:200% 2 1", "scale:2");
        assert_respells("translate:1px 0 0", "translate:1px");
        assert_respells("rotate:0 0 1 9deg", "rotate:9deg");
        assert_respells("rotate:0 1 0 9deg", "rotate:y 9deg");
    }

    #[test]
    fn names_an_axis_only_where_animations_stay_the_same() {
        assert_stays("transform:scale(1,0)");
        assert_stays("transform:translate(0,1px)rotate(2turn)");
        assert_respells_for("safari 16", "transform:scale(1,0)", "transform:scaleY(0)");
        assert_respells_for(
            "safari 16",
            "transform:rotate3d(0,1,0,3deg)",
            "transform:rotateY(3deg)",
        );
    }

    #[test]
    fn keeps_depth_identities_and_variables() {
        assert_stays("transform:translate3d(4px,9px,0)");
        assert_stays("transform:translate(0)rotate(0)");
        assert_stays("transform:translateX(var(--a))");
    }
}

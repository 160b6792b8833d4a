//! Shortens a color function that has to stay one: `lch(50 130 20deg/100%)` becomes `lch(50 130 20)`.
//!
//! Nothing goes beside a variable, which may hold several arguments.

use super::tokens::{amount_of, is_comma, replace};
use super::units::write_share_as_number;
use crate::model::{Decimal, Kind, Role, Token};

pub(crate) fn shorten(token: &mut Token) {
    if token.is_function("color-mix") {
        return shorten_mix(&mut token.children);
    }
    let is_open = |it: &Token| it.kind == Kind::Function || it.is_keyword("from");
    if token.children.iter().any(is_open) {
        return;
    }
    let has_only_shares = token.text == "color";
    for channel in &mut token.children {
        match amount_of(channel) {
            Some((hue, "deg")) => replace(channel, Kind::Number, hue.to_string()),
            Some((_, "%")) if has_only_shares => write_share_as_number(channel),
            _ if channel.text == "xyz-d65" => channel.text = "xyz".into(),
            _ => {}
        }
    }
    if let [.., slash, alpha] = &mut token.children[..]
        && slash.is_delim('/')
    {
        write_share_as_number(alpha);
        if alpha.text == "1" {
            token.children.truncate(token.children.len() - 2);
        }
    }
}

fn shorten_mix(arguments: &mut Vec<Token>) {
    if let [_, _, arc, hue, ..] = &arguments[..]
        && arc.is_keyword("shorter")
        && hue.is_keyword("hue")
    {
        arguments.drain(2..4);
    }
    // `in srgb,` comes before the two colors.
    let is_color = |token: &Token| token.role == Role::Color;
    if let [_, _, _, first, share, comma, second, rest] = &arguments[..]
        && is_color(first)
        && is_comma(comma)
        && is_color(second)
        && let (Some((share, "%")), Some((rest, "%"))) = (amount_of(share), amount_of(rest))
        && share.plus(rest) == Some(Decimal::HUNDRED)
    {
        arguments.pop();
    }
    if let [_, _, _, first, share, comma, second] = &arguments[..]
        && is_color(first)
        && share.text == "50%"
        && is_comma(comma)
        && is_color(second)
    {
        arguments.remove(4);
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays};

    #[test]
    fn drops_units_and_defaults() {
        assert_respells("color:lch(50% 130 20deg / 50%)", "color:lch(50% 130 20/.5)");
        assert_respells("color:color(xyz-d65 90% 0% 10% / 100%)", "color:color(xyz .9 0 .1)");
        assert_respells(
            "color:color-mix(in srgb, currentcolor 25%, red 75%)",
            "color:color-mix(in srgb,currentcolor 25%,red)",
        );
    }

    #[test]
    fn keeps_what_a_variable_or_an_origin_may_change() {
        assert_stays("color:rgb(from var(--a)r g b/1)");
        assert_stays("color:color-mix(in srgb,var(--a)50%,var(--b)50%)");
        assert_stays("color:color-mix(in srgb,currentcolor 25%,red 25%)");
    }
}

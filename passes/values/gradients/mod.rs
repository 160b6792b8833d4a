//! Drops what a gradient implies: `linear-gradient(to bottom,red 0%,tan 100%)` is `linear-gradient(red,tan)`.
//!
//! Stops stay as they are beside a variable, which may hold several of them.

mod stops;

use super::position::Site;
use super::tokens::{amount_of, is_zero, join_with_commas, replace, split_at_commas};
use crate::knowledge::Feature;
use crate::model::{Decimal, Kind, Role, Token, strip_vendor_prefix};

pub(crate) fn shorten(token: &mut Token, site: &Site) {
    if token.text == "-webkit-gradient" {
        if !site.substituted {
            token.children.iter_mut().for_each(shorten_webkit_argument);
        }
        return;
    }
    let unprefixed = strip_vendor_prefix(&token.text);
    let name = unprefixed.unwrap_or(&token.text);
    let mut arguments = split_at_commas(std::mem::take(&mut token.children));
    let is_stop = |argument: &Vec<Token>| argument.iter().any(|it| it.role == Role::Color);
    let first_stop = arguments.iter().position(is_stop).unwrap_or(arguments.len());
    let mut stops = arguments.split_off(first_stop);

    let names_space = arguments.iter().flatten().any(|it| it.is_keyword("in"));
    let is_known = arguments.iter().flatten().all(|it| it.kind != Kind::Function);
    if is_known {
        let shape = stops::Shape {
            may_merge: !names_space,
            repeats: name.starts_with("repeating-"),
            is_conic: name.ends_with("conic-gradient"),
            has_double_positions: unprefixed.is_none()
                && site.context.targets().support(Feature::DoublePositionStops),
        };
        stops::shorten(&mut stops, shape);
    }
    let may_go = arguments.len() == 1 && !stops.is_empty();
    if let Some(head) = arguments.first_mut() {
        match (name.trim_start_matches("repeating-"), unprefixed) {
            ("linear-gradient", None) => shorten_direction(head, may_go),
            ("linear-gradient", _) if may_go && matches!(&head[..], [it] if it.text == "top") => {
                head.clear();
            }
            ("radial-gradient", None) if may_go && is_known => shorten_radial_shape(head),
            ("conic-gradient", None) if may_go && is_known => shorten_conic_start(head),
            _ => {}
        }
        if head.is_empty() && may_go {
            arguments.clear();
        }
    }
    token.children = join_with_commas(arguments.into_iter().chain(stops));
}

fn shorten_direction(head: &mut Vec<Token>, may_go: bool) {
    if let [to, side] = &head[..]
        && to.text == "to"
    {
        let angle = match &*side.text {
            "top" => "0deg",
            "right" => "90deg",
            "bottom" => "180deg",
            "left" => "270deg",
            _ => return,
        };
        *head = vec![Token { role: Role::AngleOrZero, ..Token::new(Kind::Dimension, angle) }];
    }
    if may_go && matches!(&head[..], [angle] if angle.text == "180deg") {
        head.clear();
    }
}

fn shorten_center(head: &mut Vec<Token>) {
    if let Some(at) = head.iter().position(|it| it.text == "at")
        && (2..=3).contains(&(head.len() - at))
        && head[at + 1..].iter().all(|it| matches!(&*it.text, "center" | "50%"))
    {
        head.truncate(at);
    }
    if let [.., at, first, second] = &mut head[..]
        && at.text == "at"
    {
        shorten_corner(first, second);
    }
}

fn shorten_conic_start(head: &mut Vec<Token>) {
    shorten_center(head);
    if matches!(&head[..], [from, angle, ..] if from.text == "from" && is_zero(angle)) {
        head.drain(..2);
    }
}

fn shorten_radial_shape(head: &mut Vec<Token>) {
    shorten_center(head);
    // With a single radius, `ellipse` is invalid and has to stay so.
    if head.iter().take_while(|it| it.text != "at").filter(|it| it.is_numeric()).count() != 1 {
        head.retain(|it| !matches!(&*it.text, "ellipse" | "farthest-corner"));
    }
}

/// `bottom left` becomes `0 100%`.
fn shorten_corner<'a>(first: &mut Token<'a>, second: &mut Token<'a>) {
    let (x, y) = match (&*first.text, &*second.text) {
        (x @ ("left" | "right"), y @ ("top" | "bottom"))
        | (y @ ("top" | "bottom"), x @ ("left" | "right")) => (x == "right", y == "bottom"),
        _ => return,
    };
    for (token, is_far) in [(first, x), (second, y)] {
        let (kind, text) = if is_far { (Kind::Percentage, "100%") } else { (Kind::Number, "0") };
        replace(token, kind, text);
    }
}

/// A point or a stop of the first syntax that Safari had.
fn shorten_webkit_argument(token: &mut Token) {
    match (&*token.text, &token.children[..]) {
        // Firefox finds the direction by comparing the points, and cannot compare `0` with `100%`.
        ("left" | "top", _) => replace(token, Kind::Percentage, "0%"),
        ("right" | "bottom", _) => replace(token, Kind::Percentage, "100%"),
        ("center", _) => replace(token, Kind::Percentage, "50%"),
        ("color-stop", [position, _, _]) => {
            let share = amount_of(position).and_then(|(value, unit)| {
                if unit == "%" { value.divided_by(Decimal::HUNDRED) } else { Some(value) }
            });
            match share {
                Some(end @ (Decimal::ZERO | Decimal::ONE)) => {
                    token.text = if end.is_zero() { "from" } else { "to" }.into();
                    token.children.drain(..2);
                }
                Some(share) if share.to_string().len() < position.text.len() => {
                    replace(&mut token.children[0], Kind::Number, share.to_string());
                }
                _ => {}
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_respells_for};

    #[track_caller]
    fn assert_becomes(name: &str, input: &str, expected: &str) {
        let image = |arguments| format!("background-image:{name}-gradient({arguments})");
        assert_respells(&image(input), &image(expected));
    }

    #[test]
    fn shortens_the_direction_and_shape() {
        assert_becomes("linear", "to bottom, red, tan", "red,tan");
        assert_becomes("linear", "to right, var(--a)", "90deg,var(--a)");
        assert_becomes("linear", "to top left,red,tan", "to top left,red,tan");
        assert_becomes("-webkit-linear", "top, red, tan", "red,tan");
        assert_becomes("-webkit-linear", "180deg,red,tan", "180deg,red,tan");
        assert_becomes("radial", "ellipse farthest-corner at center, red, tan", "red,tan");
        assert_becomes("radial", "at bottom left, red, tan", "at 0 100%,red,tan");
        assert_becomes("conic", "from 0deg at center, red, tan", "red,tan");
        assert_becomes("radial", "circle at 50% 50%, red, tan", "circle,red,tan");
        assert_becomes(
            "-webkit",
            "linear, left top, left bottom, color-stop(0%, red), color-stop(50%, tan)",
            "linear,0% 0%,0% 100%,from(red),color-stop(.5,tan)",
        );
    }

    #[test]
    fn drops_implied_positions_and_stops() {
        assert_becomes("linear", "red 0%, tan 50%, #000 100%", "red,tan,#000");
        assert_becomes("linear", "red 0%, red 50%, tan 50%, tan 100%", "red 50%,tan 0");
        assert_becomes(
            "linear",
            "#000, red 25%, red 35%, red 50%, tan 50%, #000",
            "#000,red 25% 50%,tan 0,#000",
        );
        assert_becomes(
            "repeating-linear",
            "red, red 6px, tan 6px, tan 12px",
            "red 0 6px,tan 0 12px",
        );
    }

    #[test]
    fn keeps_stops_that_matter() {
        assert_becomes("linear", "red -10%,tan -20%,#000 90%", "red -10%,tan -20%,#000 90%");
        assert_becomes("linear", "red 5px,tan 1%,#000 100px", "red 5px,tan 1%,#000 100px");
        assert_becomes("linear", "var(--a)0%,tan 100%", "var(--a)0%,tan 100%");
        assert_becomes(
            "linear",
            "in hsl longer hue,red,red 50%,tan",
            "in hsl longer hue,red,red,tan",
        );
        let stripes = "background-image:linear-gradient(#000,red 25%,red 50%,#000)";
        assert_respells_for("ie 11", stripes, stripes);
    }
}

//! Drops the arguments that a shape or a counter implies: `inset(0 0 0 0)` becomes `inset(0)`.
//!
//! They stay beside a variable, which may hold several of them.

use super::tokens::amount_of;
use crate::model::{Kind, Token};

pub(crate) fn shorten(token: &mut Token) {
    let arguments = &mut token.children;
    if arguments.iter().any(|argument| argument.is_function("var") || argument.is_function("env")) {
        return;
    }
    match (&*token.text, &arguments[..]) {
        ("counter", [_, _, style]) | ("counters", [_, _, _, _, style])
            if style.text == "decimal" =>
        {
            arguments.truncate(arguments.len() - 2);
        }
        ("inset", _) => {
            let round =
                arguments.iter().position(|it| it.text == "round").unwrap_or(arguments.len());
            let kept = count_distinct_sides(&arguments[..round]);
            arguments.drain(kept..round);
        }
        ("image-set", _) => arguments.iter_mut().for_each(shorten_density),
        _ => {}
    }
}

fn count_distinct_sides(sides: &[Token]) -> usize {
    match sides {
        [.., right, _, left] if sides.len() == 4 && right == left => {
            count_distinct_sides(&sides[..3])
        }
        [top, _, bottom] if top == bottom => count_distinct_sides(&sides[..2]),
        [top, right] if top == right => 1,
        _ => sides.len(),
    }
}

/// `image-set()` had `x` before any other unit.
fn shorten_density(token: &mut Token) {
    if let (Kind::Dimension, Some((density, "dppx"))) = (token.kind, amount_of(token)) {
        token.text = format!("{density}x").into();
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays};

    #[test]
    fn drops_what_is_implied() {
        assert_respells(
            "content:counter(a,decimal)counters(b,'.',decimal)",
            "content:counter(a)counters(b,\".\")",
        );
        assert_respells(
            "clip-path:inset(0 1px 0 1px round 2px)",
            "clip-path:inset(0 1px round 2px)",
        );
        assert_respells("mask-image:image-set(url(a) 2dppx)", "mask-image:image-set(url(a)2x)");
    }

    #[test]
    fn keeps_the_rest() {
        assert_stays("clip-path:inset(0 0 0 1px)");
        assert_stays("clip-path:inset(var(--a)var(--a))");
        assert_stays("content:counter(decimal)");
    }
}

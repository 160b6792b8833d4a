//! Drops the keyword that a `position-area` implies: `top span-all` becomes `top`.
//!
//! `span-all` stays beside a keyword that names no axis, since that alone is repeated: `start span-all`.

use super::position::Site;
use crate::model::{PropertyId, Token};

pub(crate) fn shorten(tokens: &mut Vec<Token>, site: &Site) {
    let ([first, second], PropertyId::POSITION_AREA, false) =
        (&tokens[..], site.property, site.substituted)
    else {
        return;
    };
    let names_axis = |token: &Token| {
        let is_axis = |word| {
            matches!(word, "top" | "right" | "bottom" | "left" | "x" | "y" | "block" | "inline")
        };
        token.text.split('-').any(is_axis)
    };
    if first == second || (second.text == "span-all" && names_axis(first)) {
        tokens.pop();
    } else if first.text == "span-all" && names_axis(second) {
        tokens.remove(0);
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays};

    #[test]
    fn drops_the_implied_keyword() {
        assert_respells("position-area:center center", "position-area:center");
        assert_respells("position-area:span-all span-top", "position-area:span-top");
        assert_stays("position-area:start span-all");
        assert_stays("position-area:top center");
    }
}

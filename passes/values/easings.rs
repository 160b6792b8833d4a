//! Writes a timing function as its keyword: `cubic-bezier(0,0,1,1)` becomes `linear`.
//!
//! Beside a variable in `animation` it stays, since the keyword could be read as a name there. In a
//! keyframe it stays too: Chromium joins keyframes at one offset by how their easing is spelled.

use super::position::Site;
use super::tokens::replace;
use crate::model::{Kind, Scope, Token};

pub(crate) fn shorten(token: &mut Token, site: &Site) {
    if site.scope == Scope::Keyframe {
        return;
    }
    let is_steps = token.text == "steps";
    let keyword = match &token.children[..] {
        [x1, _, y1, _, x2, _, y2] if !is_steps => match [x1, y1, x2, y2].map(|it| &*it.text) {
            [".25", ".1", ".25", "1"] => "ease",
            [".42", "0", "1", "1"] => "ease-in",
            ["0", "0", ".58", "1"] => "ease-out",
            [".42", "0", ".58", "1"] => "ease-in-out",
            ["0", "0", "1", "1"] => "linear",
            _ => return,
        },
        [count, _, side] if is_steps && count.kind == Kind::Number => {
            match (&*count.text, &*side.text) {
                ("1", "start" | "jump-start") => "step-start",
                (_, "end" | "jump-end") => return token.children.truncate(1),
                (_, "jump-start") => return token.children[2].text = "start".into(),
                _ => return,
            }
        }
        _ => return,
    };
    if !(site.substituted && site.property.name().ends_with("animation")) {
        replace(token, Kind::Ident, keyword);
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_respells, assert_stays, assert_unchanged};

    #[test]
    fn uses_keywords_and_defaults() {
        assert_respells(
            "transition-timing-function:cubic-bezier(0.42, 0, 1.0, 1), steps(1, start), steps(4, end)",
            "transition-timing-function:ease-in,step-start,steps(4)",
        );
        assert_stays("transition-timing-function:cubic-bezier(.4,0,1,1),steps(2,jump-none)");
        assert_stays("animation:var(--a)cubic-bezier(0,0,1,1)");
        assert_unchanged("@keyframes a{to{animation-timing-function:cubic-bezier(0,0,1,1)}}");
    }
}

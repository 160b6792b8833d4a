//! Writes `initial` as the value that it stands for, where that is shorter: `opacity:1`.
//!
//! The other way round it is done only for a property that belongs to no shorthand, where `initial`
//! cannot hinder a fold. An initial value that browsers disagree on, such as that of `color`, is not used.

use super::position::Site;
use super::respell_token::respell_tokens;
use crate::knowledge::{Match, match_value};
use crate::model::{Kind, PropertyId, Role, Token};
use crate::syntax::{tokenize, tokens_to_string};

const INITIAL: &str = "initial";

/// Properties outside any shorthand whose initial value is a long keyword.
const LONG_WINDED: [PropertyId; 3] =
    [PropertyId::BOX_SIZING, PropertyId::BORDER_COLLAPSE, PropertyId::WRITING_MODE];

pub(crate) fn shorten(tokens: &mut Vec<Token>, site: &Site) {
    let [only] = &mut tokens[..] else { return };
    if only.kind != Kind::Ident {
        return;
    }
    let is_accepted = |tokens: &mut [Token]| match match_value(site.property, tokens) {
        // A target that lacks the property ignores either spelling.
        Match::Valid(support) => {
            let targets = site.context.targets();
            targets.all_accept(support) || !targets.may_need(site.property.support(), support)
        }
        _ => false,
    };
    if only.text == INITIAL {
        let Some(mut value) = initial_value(site.property).map(tokenize) else { return };
        if is_accepted(&mut value) {
            respell_tokens(&mut value, site);
            if tokens_to_string(&value).len() < INITIAL.len() {
                *tokens = value;
            }
        }
    } else if LONG_WINDED.contains(&site.property)
        && site.property.initial_value() == Some(&only.text)
    {
        let mut keyword = [Token { role: Role::Keyword, ..Token::new(Kind::Ident, INITIAL) }];
        if is_accepted(&mut keyword) {
            *tokens = keyword.into();
        }
    }
}

fn initial_value(property: PropertyId) -> Option<&'static str> {
    match property {
        PropertyId::MARGIN | PropertyId::PADDING | PropertyId::BORDER_RADIUS => Some("0"),
        PropertyId::BORDER_STYLE | PropertyId::ANIMATION | PropertyId::BACKGROUND => Some("none"),
        PropertyId::INSET => Some("auto"),
        // It is `0s` in older browsers, and `auto` in those that have scroll timelines.
        _ if property.alias_of().unwrap_or(property) == PropertyId::ANIMATION_DURATION => None,
        _ => property.initial_value(),
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{
        assert_respells, assert_respells_for, assert_stays, assert_unchanged,
    };

    #[test]
    fn writes_the_value_where_it_is_shorter() {
        assert_respells("opacity:initial", "opacity:1");
        assert_respells("margin:INITIAL", "margin:0");
        assert_respells("background-color:initial", "background-color:#0000");
        assert_respells_for("chrome 50", "background-color:initial", "background-color:initial");
        assert_stays("color:initial");
        assert_stays("animation-duration:initial");
        assert_stays("-webkit-animation-duration:initial");
        assert_unchanged("@keyframes a{to{opacity:initial!important}}");
    }

    #[test]
    fn writes_the_keyword_where_it_is_shorter() {
        assert_respells("box-sizing:content-box", "box-sizing:initial");
        assert_respells_for("ie 11", "box-sizing:content-box", "box-sizing:content-box");
    }
}

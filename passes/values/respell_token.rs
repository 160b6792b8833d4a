//! The one walk over a value's tokens, which the passes that rewrite a single token share.

use std::borrow::Cow;

use super::colors::ColorTolerance;
use super::position::{Site, TokenPosition};
use super::{
    arguments, calc, color_calls, colors, easings, gradients, letter_case, numbers, strings,
    transforms, units, urls, zero_units,
};
use crate::knowledge::{Function, Match, match_type};
use crate::model::{Kind, Role, Scope, Token};
use crate::passes::Pass;

pub(crate) fn respell_tokens(tokens: &mut [Token], site: &Site) {
    let tolerance =
        if site.scope == Scope::Keyframe { ColorTolerance::Legacy } else { ColorTolerance::Any };
    let is_alone = tokens.len() == 1;
    let place = TokenPosition { site, parent: None, is_alone, in_fallback: false, tolerance };
    tokens.iter_mut().for_each(|token| respell_token(token, place));
}

/// Whether a named target fails on the color in `var(--a,lab(0 0 0))`, and has to go on doing so.
/// Without `var()`, the whole value is judged after it is respelled.
fn fails_in_a_target(color: &Token, site: &Site) -> bool {
    let context = site.context;
    site.substituted
        && color.kind == Kind::Function
        && context.targets().are_explicit()
        && !context.options.lower
        && matches!(match_type("color", &mut [color.clone()]),
            Some(Match::Valid(support)) if !context.targets().with_data().all_accept(support))
}

fn respell_token(token: &mut Token, place: TokenPosition) {
    if token.role == Role::Color
        && !fails_in_a_target(token, place.site)
        && colors::shorten(token, place.tolerance, place.site.context)
    {
        return;
    }
    match token.kind {
        Kind::Ident if place.runs(Pass::LetterCase) => letter_case::lower_keyword(token),
        Kind::Number | Kind::Percentage | Kind::Dimension => respell_numeric(token, place),
        Kind::String if place.runs(Pass::Strings) => strings::shorten(token, place.site.context),
        Kind::Url => urls::shorten(token, place.site.context),
        Kind::Function => respell_function(token, place),
        Kind::Parentheses => respell_children(token, TokenPosition { is_alone: false, ..place }),
        _ => {}
    }
}

fn respell_children(token: &mut Token, inside: TokenPosition) {
    token.children.iter_mut().for_each(|child| respell_token(child, inside));
}

/// Whether it is an amount such as `12px` or `.5em`, as most are, which no pass would change.
fn is_settled(text: &[u8], place: &TokenPosition) -> bool {
    let unsigned = if let [b'-', rest @ ..] = text { rest } else { text };
    let length = unsigned.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'.'));
    let (digits, unit) = unsigned.split_at(length.unwrap_or(unsigned.len()));
    let has_fewest_digits = match digits {
        [b'0', ..] => text == b"0",
        [.., b'0'] => digits.len() <= 4 && digits.iter().all(u8::is_ascii_digit),
        _ => true,
    };
    has_fewest_digits
        && match unit {
            b"" | b"px" | b"em" | b"rem" | b"vw" | b"vh" | b"deg" | b"fr" => true,
            b"%" => !units::is_share(*place),
            _ => false,
        }
}

fn respell_numeric(token: &mut Token, place: TokenPosition) {
    if !place.site.context.choices.is_eager {
        if is_settled(token.text.as_bytes(), &place) {
            return;
        }
        if let Cow::Borrowed(text) = token.text
            && let [b'0', b'.', .., b'a'..=b'z'] = text.as_bytes()
            && is_settled(&text.as_bytes()[1..], &place)
            && place.runs(Pass::Numbers)
        {
            token.text = text[1..].into();
            return;
        }
    }
    if token.kind == Kind::Dimension && place.runs(Pass::LetterCase) {
        letter_case::lower(token);
    }
    if place.runs(Pass::ZeroUnits) && zero_units::drop_unit(token, place) {
        return;
    }
    if place.runs(Pass::Units) {
        units::shorten(token, place);
    }
    if place.runs(Pass::Numbers) {
        numbers::shorten_in_value(token, place);
    }
}

fn respell_function(token: &mut Token, place: TokenPosition) {
    let function = Function::of(token);
    match function {
        Function::Unknown if place.site.substituted => return,
        Function::Url => return urls::shorten(token, place.site.context),
        _ if place.runs(Pass::LetterCase) => letter_case::lower_function(token),
        _ => {}
    }
    let inside = place.inside(token, function);
    respell_children(token, inside);
    match function {
        Function::Variable | Function::Unknown => {}
        _ if !letter_case::is_plain_call(token) => {}
        Function::Math if place.runs(Pass::Calc) && calc::simplify(token, place) => {
            if token.is_numeric() {
                respell_numeric(token, place);
            } else {
                respell_children(token, inside);
            }
        }
        Function::Channels | Function::ColorMix if place.runs(Pass::ColorFunctions) => {
            color_calls::shorten(token);
        }
        Function::Gradient if place.runs(Pass::Gradients) => gradients::shorten(token, place.site),
        Function::Transform if place.runs(Pass::Transforms) => transforms::shorten(token, place),
        Function::Plain if place.runs(Pass::ZeroUnits) && token.text == "polygon" => {
            zero_units::drop_percent_signs(&mut token.children);
        }
        Function::Plain if place.runs(Pass::Arguments) => arguments::shorten(token),
        Function::Easing if place.runs(Pass::Easings) => easings::shorten(token, place.site),
        _ => {}
    }
}

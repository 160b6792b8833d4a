//! Shortens the whitespace, hex colors and numbers in a custom property's value.
//!
//! The value may be used anywhere, so each token keeps its type: `1.0`, `0px` and `#f00` stay. A value
//! stays as written if a `style()` query names it, or if it looks like data for a script.

use rustc_hash::FxHashSet;

use super::colors::{self, keeps_alpha, rounds_alike_everywhere};
use super::style_queries::{calls_custom_function, collect_dashed_names, queried_properties};
use super::{numbers, strings};
use crate::knowledge::{Color, Feature};
use crate::model::escapes::{normalize_newlines, trim_whitespace, unescape};
use crate::model::{Kind, Token};
use crate::passes::trivia::whitespace::{Tightness, tighten};
use crate::passes::{Context, Pass};
use crate::syntax::{
    Parsed, Spans, close_open_constructs, is_custom_property, print_tokens, tokenize,
};

/// Notes which custom properties of the input are queried, and which are taken in by others.
pub(crate) fn learn_about_custom_properties(parsed: &Parsed, context: &mut Context) {
    if context.runs(Pass::CustomProperties) || context.options.lower {
        context.style_queried = queried_properties(parsed);
    }
    if context.runs(Pass::CustomColors) {
        context.relayed_properties = relayed_properties(parsed);
    }
}

fn relayed_properties(parsed: &Parsed) -> FxHashSet<String> {
    let mut names = Vec::new();
    for raw in parsed.declarations.iter().filter(|raw| is_custom_property(raw.text)) {
        collect_dashed_names(tokenize(raw.text).get(1..).unwrap_or_default(), &mut names);
    }
    names.into_iter().collect()
}

/// A value as it was written.
pub(crate) struct Written<'a> {
    pub text: &'a str,
    /// The text ends in `!important`.
    pub important: bool,
    /// The text leaves no string, comment or bracket open.
    pub is_closed: bool,
}

/// Appends the value, given as it was written and as its tokens without `!important`.
pub(crate) fn print_value(
    name: &str,
    written: Written,
    tokens: &mut [Token],
    context: &Context,
    out: &mut String,
) {
    let start = out.len();
    let is_queried = context.is_style_queried(name)
        || (!context.style_queried.is_empty() && calls_custom_function(tokens));
    if context.runs(Pass::CustomProperties) && !is_queried && !looks_like_data(tokens) {
        shorten(name, tokens, context);
        print_tokens(tokens, out);
    } else {
        print_as_written(written, tokens, out);
    }
    // Older browsers drop a value with nothing in it.
    if out.len() == start {
        out.push(' ');
    }
}

/// Appends the value without `!important` and the space around it.
pub(super) fn print_as_written(written: Written, tokens: &[Token], out: &mut String) {
    let Written { text, important, is_closed } = written;
    // These need the line end after them, which trimming would take.
    let ends_a_line = |token: &Token| token.kind == Kind::BadString || token.is_delim('\\');
    if memchr::memchr3(b'\n', b'\r', b'\x0c', text.as_bytes()).is_some()
        && tokens.iter().any(|token| token.contains(&ends_a_line))
    {
        return print_tokens(tokens, out);
    }
    let value = if important { before_last_bang(text) } else { text };
    let closed =
        if is_closed { normalize_newlines(value) } else { close_open_constructs(value).into() };
    out.push_str(trim_whitespace(&closed));
}

fn before_last_bang(source: &str) -> &str {
    let bangs =
        Spans::new(source).map(|(_, range)| range).filter(|range| &source[range.clone()] == "!");
    &source[..bangs.last().map_or(source.len(), |bang| bang.start)]
}

/// JSON, an address, a date, a version or a code with leading zeros.
fn looks_like_data(tokens: &[Token]) -> bool {
    let is_glued_number = |pair: &[Token]| {
        pair[1].is_numeric()
            && !pair[1].space_before
            && (pair[0].is_numeric() || matches!(pair[0].kind, Kind::Ident | Kind::Hash))
    };
    let is_data = |token: &Token| match token.kind {
        Kind::Number | Kind::Dimension => has_leading_zero(token),
        Kind::Function | Kind::Parentheses => looks_like_data(&token.children),
        Kind::Brackets => token.children.iter().any(|child| child.kind != Kind::Ident),
        Kind::Delim => !matches!(&*token.text, "+" | "-" | "*" | "/"),
        Kind::Ident | Kind::Hash | Kind::String | Kind::Url | Kind::Percentage => false,
        Kind::Comma | Kind::Comment => false,
        _ => true,
    };
    tokens.iter().any(is_data) || tokens.windows(2).any(is_glued_number)
}

pub(super) fn has_leading_zero(token: &Token) -> bool {
    matches!(token.text.as_bytes(), [b'0', b'0'..=b'9', ..])
}

fn shorten(name: &str, tokens: &mut [Token], context: &Context) {
    let writes_hex = context.runs(Pass::CustomColors)
        && is_familiar(tokens)
        && !context.relayed_properties.contains(&*unescape(name));
    shorten_tokens(tokens, writes_hex, context);
    if context.runs(Pass::Whitespace) {
        tighten(tokens, Tightness::Operators);
    }
}

/// One color or image, a border, or shadows: a whole value of some property, and not a scrap of one.
fn is_familiar(tokens: &[Token]) -> bool {
    let is_item = |item: &[Token]| {
        let lengths = item.iter().filter(|it| matches!(it.kind, Kind::Number | Kind::Dimension));
        lengths.count() >= 2
            || item
                .iter()
                .any(|it| it.is_keyword("solid") || it.lowercase_name().ends_with("gradient"))
    };
    !tokens.iter().any(|token| token.is_function("var"))
        && (tokens.len() == 1 || tokens.split(|token| token.kind == Kind::Comma).all(is_item))
}

pub(super) fn shorten_tokens(tokens: &mut [Token], writes_hex: bool, context: &Context) {
    for token in tokens {
        match token.kind {
            _ if token.is_numeric() && context.runs(Pass::Numbers) => numbers::shorten(token, true),
            Kind::Hash if context.runs(Pass::Colors) => {
                if let Some(rgba) = Color::parse_literal(token) {
                    colors::write_hex(token, rgba);
                }
            }
            Kind::String if context.runs(Pass::Utf8) && token.text.contains('\\') => {
                strings::shorten(token, context);
            }
            Kind::Function if takes_ids_or_data(token) => {}
            Kind::Function | Kind::Parentheses => {
                // A mix would magnify what rounding to hex loses.
                let writes_inside = writes_hex && !token.is_function("color-mix");
                shorten_tokens(&mut token.children, writes_inside, context);
                if writes_hex {
                    shorten_color_function(token, context);
                }
            }
            _ => {}
        }
    }
}

/// `element(#AABBCC)` takes an element's id, and `paint()` hands its arguments to a script.
fn takes_ids_or_data(call: &Token) -> bool {
    ["element", "-moz-element", "paint"].into_iter().any(|name| call.is_function(name))
}

/// The color may come to be blended in any space, so only a legacy one with its hue intact changes.
fn shorten_color_function(token: &mut Token, context: &Context) {
    let Some(color) = Color::parse(token) else { return };
    let Some(rgba @ [.., alpha]) = color.to_rgba8() else { return };
    let has_hex_form = alpha == 255 || context.targets().support(Feature::HexAlpha);
    if colors::ColorTolerance::Rounded.allows(&color)
        && has_hex_form
        && rounds_alike_everywhere(&color, token)
        && keeps_alpha(&color, alpha, true)
    {
        colors::write_hex(token, rgba);
    }
}

#[cfg(test)]
mod tests {
    use crate::options::Preset;
    use crate::passes::testing::{
        assert_minifies_with, assert_respells, assert_stays, options, safe,
    };

    #[test]
    fn shortens_whitespace_hex_colors_and_numbers() {
        assert_respells(
            "--a: 0.50px  #FF0000 , calc( 1.50 * 2px + 1em )",
            "--a:.5px #f00,calc(1.5*2px + 1em)",
        );
        assert_respells("--a:/* b */", "--a: ");
    }

    #[test]
    fn keeps_the_type_of_each_token() {
        assert_stays("--a:1.0 0px white rgb(255 0 0) 500ms 'b' 1e3");
    }

    #[test]
    fn leaves_data_as_written() {
        assert_stays(r##"--a:{"gap": 0.50,  "tone": "#FFFFFF"}"##);
        assert_stays("--a:https://example.test/v1.0/a?b=0.50");
        assert_stays("--a:[0.5, 1]");
        assert_stays("--a:2024-01-05");
        assert_stays("--a:U+0025-00FF");
        assert_stays("--a:007");
        assert_stays(r"--a:ELEMENT(#AABBCC) elemen\74(#AABBCC)");
    }

    #[test]
    fn only_trims_under_the_safe_preset() {
        assert_minifies_with(
            &safe(),
            "a{--a:  0.50  /* ! */ b ! important }",
            "a{--a:0.50  /* ! */ b!important}",
        );
        assert_minifies_with(&safe(), "a{--a:  ;--b: ( 'c", "a{--a: ;--b:( 'c')}");
        assert_minifies_with(&safe(), "a{--a:'b\n;top:0}", "a{--a:'b\n;top:0}");
    }

    #[test]
    fn writes_color_functions_as_hex_under_the_aggressive_preset() {
        let aggressive = options(|options| options.preset = Preset::Aggressive);
        assert_minifies_with(
            &aggressive,
            "a{--a:0 0 rgb(255 0 0),0 0 lab(0 0 0)}",
            "a{--a:0 0 #f00,0 0 lab(0 0 0)}",
        );
        for css in [
            "a{--a:tan,rgb(255 0 0)}",
            "a{--a:rgb(255 0 0);--b:tan,var(--a)}",
            "a{--a:color-mix(in hsl,hwb(9 25% 25%),tan)}",
        ] {
            assert_minifies_with(&aggressive, css, css);
        }
    }
}

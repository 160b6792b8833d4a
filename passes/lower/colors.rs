//! Writes the colors that a target lacks in sRGB: `oklch(62.8% .2577 29.23)` becomes `red`.
//!
//! A color outside sRGB stays, and so does one that depends on the element, such as a mix with `var()`.

use crate::knowledge::{Color, Feature, Match, Support, Targets, is_color_function, match_type};
use crate::model::{Kind, Role, Token, lowercase};
use crate::syntax::{tokenize, tokens_to_string};

/// Returns whether any changed.
pub(super) fn lower_colors(tokens: &mut [Token], targets: &Targets) -> bool {
    let mut is_changed = false;
    for token in tokens {
        let lowered = match lacking_color(token, targets) {
            Some(_) => in_srgb(token),
            None => with_commas(token, targets),
        };
        if let Some(lowered) = lowered.and_then(|text| Some(tokenize(&text).first()?.to_static())) {
            *token = Token { space_before: token.space_before, ..lowered };
            is_changed = true;
        } else if !is_color_call(token) && !token.is_function("url") {
            is_changed |= lower_colors(&mut token.children, targets);
        }
    }
    is_changed
}

/// Who accepts the token, if it is a color that a target lacks.
pub(super) fn lacking_color(token: &Token, targets: &Targets) -> Option<Support> {
    if !is_color_call(token) && token.kind != Kind::Hash && !token.is_keyword("rebeccapurple") {
        return None;
    }
    match match_type("color", &mut [token.clone()])? {
        Match::Valid(support) if !targets.all_accept(support) => Some(support),
        _ => None,
    }
}

fn is_color_call(token: &Token) -> bool {
    token.kind == Kind::Function
        && (token.is_function("color-mix") || is_color_function(&lowercase(token.name())))
}

fn in_srgb(token: &Token) -> Option<String> {
    // The word may be a name of the author's, unless the grammar says otherwise.
    if token.kind == Kind::Ident && token.role != Role::Color {
        return None;
    }
    let color = Color::parse(token)?;
    let [red, green, blue, _] = color.to_rgba8()?;
    // Three decimals tell the 256 steps of a hex color apart.
    let scale = if token.kind == Kind::Hash { 1e3 } else { 1e5 };
    let alpha = (color.alpha.unwrap_or(0.0) * scale).round() / scale;
    Some(if alpha == 1.0 {
        format!("#{red:02x}{green:02x}{blue:02x}")
    } else {
        format!("rgba({red},{green},{blue},{alpha})")
    })
}

/// `rgb(1 2 3/var(--a))` as `rgba(1,2,3,var(--a))`.
fn with_commas(token: &Token, targets: &Targets) -> Option<String> {
    let [first, second, third, slash, alpha] = token.children.as_slice() else { return None };
    let kinds = [first, second, third].map(|channel| channel.kind);
    let name = match (&*lowercase(token.name()), kinds) {
        ("rgb" | "rgba", [Kind::Number, Kind::Number, Kind::Number]) => "rgba",
        ("hsl" | "hsla", [Kind::Number, Kind::Percentage, Kind::Percentage]) => "hsla",
        _ => return None,
    };
    (slash.is_delim('/')
        && alpha.is_function("var")
        && !targets.support(Feature::SpaceSeparatedColor))
    .then(|| {
        let alpha = tokens_to_string(std::slice::from_ref(alpha));
        format!("{name}({},{},{},{alpha})", first.text, second.text, third.text)
    })
}

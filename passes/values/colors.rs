//! Writes a color as its shortest name or hex form: `rgb(255,0,0)` becomes `red`.
//!
//! No 8-bit channel moves, and a color outside sRGB stays. Where colors are blended, the notation
//! matters too: `linear-gradient(oklch(…),red)` blends in Oklab, and would not with two hex colors.

use super::tokens::{is_comma, replace, spelled_length};
use crate::knowledge::Function;
use crate::knowledge::{Color, Feature, Space, shortest_color_name};
use crate::model::{Kind, Role, Token};
use crate::passes::{Context, Pass};
use crate::syntax::tokenize;

/// How far the new spelling may be from the old, by where the color stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ColorTolerance {
    /// Another color is worked out from its channels, so none may be rounded.
    Exact,
    /// It may be blended in any space, so a gray keeps the hue that it was written with.
    Rounded,
    /// It is blended in sRGB as long as it is a legacy color.
    Legacy,
    Any,
}

impl ColorTolerance {
    pub fn inside(self, token: &Token, function: Function) -> ColorTolerance {
        let may_name_a_space = |child: &Token| child.is_keyword("in") || child.is_function("var");
        self.min(match function {
            Function::Channels | Function::ColorMix => ColorTolerance::Exact,
            Function::Gradient if token.children.iter().any(may_name_a_space) => {
                ColorTolerance::Rounded
            }
            Function::LightDark | Function::Filter | Function::Variable => ColorTolerance::Any,
            _ => ColorTolerance::Legacy,
        })
    }

    pub fn allows(self, color: &Color) -> bool {
        let is_plain = color.is_legacy && !color.has_missing_channel();
        let keeps_hue = || color.space == Space::Srgb || !color.is_achromatic();
        match self {
            ColorTolerance::Exact => is_plain && keeps_hue() && color.is_exactly_rgba8(),
            ColorTolerance::Rounded => is_plain && keeps_hue(),
            ColorTolerance::Legacy => is_plain,
            ColorTolerance::Any => !color.is_approximate,
        }
    }
}

/// Returns whether the token is now a color in its final spelling.
pub(crate) fn shorten(token: &mut Token, tolerance: ColorTolerance, context: &Context) -> bool {
    if !context.runs(Pass::Colors) || token.text.bytes().any(|byte| byte == b'\\') {
        return false;
    }
    if let Some(rgba @ [.., alpha]) = Color::parse_literal(token)
        && (alpha == 255 || token.kind == Kind::Hash)
    {
        write_name_or_hex(token, rgba);
        return true;
    }
    let tolerance = if context.runs(Pass::ColorFunctions) {
        tolerance
    } else {
        tolerance.min(ColorTolerance::Legacy)
    };
    let Some(color) = Color::parse(token) else { return false };
    let is_function = token.kind == Kind::Function;
    if is_function && !(tolerance.allows(&color) && rounds_alike_everywhere(&color, token)) {
        return false;
    }
    let Some(rgba @ [.., alpha]) = color.to_rgba8() else { return false };
    let has_hex_alpha = || context.targets().support(Feature::HexAlpha);
    if !keeps_alpha(&color, alpha, is_function) || (alpha < 255 && !has_hex_alpha()) {
        return write_without_hex(token, &color, rgba, context);
    }
    write_name_or_hex(token, rgba);
    true
}

fn write_name_or_hex(token: &mut Token, rgba @ [red, green, blue, alpha]: [u8; 4]) {
    let hex_length = if has_short_hex(rgba) { 4 } else { 7 };
    let name = (alpha == 255).then(|| shortest_color_name([red, green, blue])).flatten();
    match name.filter(|name| name.len() < hex_length) {
        Some(name) => replace(token, Kind::Ident, name),
        None => write_hex(token, rgba),
    }
}

/// Whether no channel is so near the middle of two 8-bit steps that browsers may round it differently.
pub(crate) fn rounds_alike_everywhere(color: &Color, token: &Token) -> bool {
    let is_rgb = color.space == Space::Srgb;
    // Browsers round these as they are written, with no arithmetic before.
    let is_short_number = |it: &Token| it.kind == Kind::Number && it.text.len() <= 6;
    let mut channels = token.children.iter().filter(|it| !is_comma(it)).take(3);
    if is_rgb && color.is_legacy && channels.all(is_short_number) {
        return true;
    }
    let margin = if is_rgb || color.is_legacy { 0.001 } else { 0.05 };
    color.to_rgba()[..3].iter().all(|channel| {
        let distance = (channel.fract().abs() - 0.5).abs();
        // One half is exact in binary, and every browser rounds it up.
        let is_one_half = (channel - 127.5).abs() < 1e-9;
        distance > margin || (is_one_half && (is_rgb || color.is_achromatic() || is_round(color)))
    })
}

/// Whether it is an `hsl()` or `hwb()` such as `hsl(120 100% 25%)`, which converts with no rounding error.
fn is_round(color: &Color) -> bool {
    let steps = [60.0, 25.0, 25.0];
    color.is_legacy
        && color.channels.iter().zip(steps).all(|(it, step)| it.is_some_and(|it| it % step == 0.0))
}

/// Whether browsers read the 8-bit alpha back as the written one: `.5` from `80`, but not `.175` from `2d`.
pub(crate) fn keeps_alpha(color: &Color, alpha: u8, is_function: bool) -> bool {
    let (written, stored) = (color.alpha.unwrap_or(0.0), f64::from(alpha) / 255.0);
    let reads_back = |scale: f64| ((stored * scale).round() - written * scale).abs() < 1e-6;
    !is_function || written == stored || reads_back(100.0) || reads_back(1000.0)
}

fn has_short_hex(rgba: [u8; 4]) -> bool {
    rgba.iter().all(|channel| channel % 17 == 0)
}

pub(crate) fn write_hex(token: &mut Token, rgba: [u8; 4]) {
    let (mut hex, mut length) = ([b'#'; 9], 1);
    let shifts: &[u8] = if has_short_hex(rgba) { &[0] } else { &[4, 0] };
    for channel in &rgba[..if rgba[3] == 255 { 3 } else { 4 }] {
        for shift in shifts {
            hex[length] = b"0123456789abcdef"[usize::from(channel >> shift & 15)];
            length += 1;
        }
    }
    if token.text.as_bytes() != &hex[..length] {
        replace(token, Kind::Hash, str::from_utf8(&hex[..length]).unwrap_or_default().to_owned());
    }
}

/// `transparent` or `rgba()`, for an alpha that hex cannot carry here, if that is shorter.
fn write_without_hex(token: &mut Token, color: &Color, rgba: [u8; 4], context: &Context) -> bool {
    let alpha = color.alpha.unwrap_or(0.0);
    if rgba == [0; 4] && alpha == 0.0 {
        replace(token, Kind::Ident, "transparent");
        return true;
    }
    let thousandths = (alpha * 1000.0).round();
    if (thousandths - alpha * 1000.0).abs() > 1e-6 {
        return false;
    }
    let alpha = (thousandths / 1000.0).to_string().replacen("0.", ".", 1);
    let [red, green, blue, _] = rgba;
    // Without targets, the commas stay for the sake of older browsers: they cost one byte.
    let targets = context.targets();
    let spelled = if targets.are_explicit() && targets.support(Feature::SpaceSeparatedColor) {
        format!("rgb({red} {green} {blue}/{alpha})")
    } else {
        format!("rgba({red},{green},{blue},{alpha})")
    };
    let Some(call) = tokenize(&spelled).first().map(Token::to_static) else { return false };
    let spaces = if token.children.iter().any(is_comma) { 0 } else { 2 };
    let is_shorter = spelled.len() <= spelled_length(std::slice::from_ref(token)) + spaces;
    if is_shorter {
        *token = Token { role: Role::Color, space_before: token.space_before, ..call };
    }
    is_shorter
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{
        assert_minifies_with, assert_respells, assert_respells_for, assert_stays, assert_unchanged,
        safe,
    };

    #[test]
    fn picks_the_shortest_name_or_hex() {
        assert_respells("color:#FF0000", "color:red");
        assert_respells("color:White", "color:#fff");
        assert_respells("color:rgb(210 180 140 / 100%)", "color:tan");
        assert_respells("color:hsl(210, 50%, 40%)", "color:#369");
        assert_respells("color:rgb(133.5, 182.5, 254)", "color:#86b7fe");
        assert_respells("color:hsl(120, 100%, 25%)", "color:green");
        assert_stays("color:rgb(30%,0%,0%)");
        assert_respells("color:transparent", "color:#0000");
        assert_respells(
            "color:light-dark(#000000, rgb(1.2, 2, 3))",
            "color:light-dark(#000,#010203)",
        );
    }

    #[test]
    fn writes_a_hex_alpha_only_where_it_is_known_and_the_same() {
        assert_respells("color:rgba(0, 0, 0, 0.5)", "color:#00000080");
        assert_respells("color:rgba(0, 0, 0, 0.175)", "color:rgba(0,0,0,.175)");
        assert_respells_for("chrome 99", "color:rgba(0,0,0,.175)", "color:rgb(0 0 0/.175)");
        assert_stays("color:rgba(0,0,0,.001)");
        assert_stays("color:rgba(0,0,0,.999)");
        assert_respells_for("ie 11", "color:rgba(0%, 0%, 0%, 0.5)", "color:rgba(0,0,0,.5)");
        assert_respells_for("ie 11", "color:rgba(0,0,0,0)", "color:transparent");
    }

    #[test]
    fn folds_newer_notations_that_fit() {
        assert_respells("color:oklch(62.7955% .257683 29.2339)", "color:red");
        assert_respells("color:color-mix(in srgb, red 30%, blue 30%)", "color:#80008099");
        assert_respells("color:rgb(from #20406000 b g r)", "color:#60402000");
        assert_respells("color:color(display-p3 1.0 0 0 / 1)", "color:color(display-p3 1 0 0)");
        assert_respells(
            "color:color-mix(in oklch shorter hue, currentcolor 50%, #f00 50%)",
            "color:color-mix(in oklch,currentcolor,red)",
        );
        assert_minifies_with(&safe(), "a{color:lab(0 0 0)}", "a{color:lab(0 0 0)}");
    }

    #[test]
    fn keeps_a_notation_that_blends_differently() {
        assert_stays("background-image:linear-gradient(lab(0 0 0),red)");
        assert_stays("background-image:linear-gradient(rgb(none 0 0),red)");
        assert_stays("color:color-mix(in hsl,hsl(90 0% 20%),currentcolor)");
        assert_unchanged("@keyframes a{to{color:lab(0 0 0)}}");
    }

    #[test]
    fn leaves_names_that_are_no_colors() {
        assert_stays("grid-area:black");
        assert_stays("font-family:Harbour Black");
    }
}

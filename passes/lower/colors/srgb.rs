//! Writes the colors of a value in the notations of sRGB: `oklch(62.8% .2577 29.23)` becomes `red`.
//!
//! One that depends on the element stays, such as a mix with `var()`.

use crate::knowledge::{Color, Feature, Function, Match, Space, Support, Targets, match_type};
use crate::model::{Kind, Role, Token};
use crate::passes::lower::rewrite::replace_token;
use crate::passes::values::colors::rounds_alike_everywhere;
use crate::syntax::{tokenize, tokens_to_string};

use super::light_dark;

/// How a value in sRGB differs from its source.
#[derive(Default)]
pub(super) struct Difference {
    /// A color was outside sRGB, or something else that a current browser shows is lost.
    pub is_visible: bool,
    /// A color of a newer notation is gone, so the value blends with another in sRGB and not in Oklab.
    pub blends_otherwise: bool,
    /// Conditions of `@supports` that together hold where the source is understood.
    pub tests: Vec<String>,
}

pub(super) struct Converter<'a> {
    pub targets: &'a Targets,
    pub lowers_colors: bool,
    pub lowers_light_dark: bool,
}

impl Converter<'_> {
    pub fn convert(&self, tokens: &mut Vec<Token>, difference: &mut Difference) {
        for mut token in std::mem::take(tokens) {
            if self.lowers_light_dark && self.lowers_colors && is_color_call(&token) {
                light_dark::move_outward(&mut token);
            }
            if let Some(sides) =
                self.lowers_light_dark.then(|| light_dark::as_variables(&token)).flatten()
            {
                difference.is_visible = true;
                difference.tests.push(light_dark::TEST.to_owned());
                for mut side in sides {
                    self.convert(&mut side.children, difference);
                    tokens.push(side);
                }
                continue;
            }
            if !self.lowers_colors || !self.color(&mut token, difference) {
                self.inside(&mut token, difference);
            }
            tokens.push(token);
        }
    }

    fn inside(&self, token: &mut Token, difference: &mut Difference) {
        if token.kind != Kind::Function || is_color_call(token) {
            return;
        }
        let blended_otherwise = std::mem::take(&mut difference.blends_otherwise);
        self.convert(&mut token.children, difference);
        if Function::of(token) == Function::Gradient {
            difference.is_visible |= difference.blends_otherwise;
            self.drop_color_space(&mut token.children, difference);
        }
        difference.blends_otherwise |= blended_otherwise;
    }

    /// For the arguments of a gradient, or a custom property that holds the first: `to right in oklab`.
    pub fn drop_color_space(&self, arguments: &mut Vec<Token>, difference: &mut Difference) {
        if self.lowers_colors
            && !self.targets.support(Feature::GradientColorSpace)
            && let Some(range) = color_space_in(arguments).filter(|it| it.len() < arguments.len())
        {
            arguments.drain(range);
            if arguments.first().is_some_and(|first| first.kind == Kind::Comma) {
                arguments.remove(0);
            }
            difference.is_visible = true;
            difference.tests.push("(background:linear-gradient(in lab,red,red))".to_owned());
        }
    }

    /// Returns whether the token was a color that a target lacks, and now is none.
    fn color(&self, token: &mut Token, difference: &mut Difference) -> bool {
        // A word may be a name of the author's, unless the grammar says otherwise.
        if (token.kind == Kind::Ident && token.role != Role::Color)
            || lacking_color(token, self.targets).is_none()
        {
            return false;
        }
        let (opaque, variable_alpha) = match &token.children[..] {
            // In a relative color, the alpha may name a channel.
            [channels @ .., slash, alpha]
                if slash.is_delim('/')
                    && (alpha.is_function("var")
                        || (alpha.contains(&|it| it.is_function("var"))
                            && !channels.first().is_some_and(|it| it.is_keyword("from")))) =>
            {
                (Token { children: channels.to_vec(), ..token.clone() }, Some(alpha))
            }
            _ => (token.clone(), None),
        };
        let Some(color) = Color::parse(&opaque) else { return false };
        let [red, green, blue, _] = color.to_rgba8().unwrap_or_else(|| {
            difference.is_visible = true;
            color.mapped_into_srgb()
        });
        // The green of `hsl(none 50% 20%)` is 25.5, which is 25 in Firefox and 26 in Chromium.
        difference.is_visible |= color.is_legacy && !rounds_alike_everywhere(&color, &opaque);
        difference.blends_otherwise |= !color.is_legacy || color.has_missing_channel();
        // A plain use of the notation is the same for many colors, so their rules can share a block.
        let sample =
            plain_use(token).filter(|it| lacking(&tokenize(it)[0], self.targets).is_some());
        let sample = sample.unwrap_or_else(|| tokens_to_string(std::slice::from_ref(&opaque)));
        difference.tests.push(format!("(color:{sample})"));
        // Three decimals tell the 256 steps of a hex color apart.
        let scale = if token.kind == Kind::Hash { 1e3 } else { 1e5 };
        let alpha = (color.alpha.unwrap_or(0.0) * scale).round() / scale;
        let text = match variable_alpha {
            Some(alpha) => format!(
                "rgba({red},{green},{blue},{})",
                tokens_to_string(std::slice::from_ref(alpha))
            ),
            None if alpha == 1.0 => format!("#{red:02x}{green:02x}{blue:02x}"),
            None => format!("rgba({red},{green},{blue},{alpha})"),
        };
        replace_token(token, &text);
        true
    }
}

/// Where the arguments of a gradient say `in oklch longer hue`, if they do.
pub(crate) fn color_space_in(arguments: &[Token]) -> Option<std::ops::Range<usize>> {
    let head = arguments.split(|token| token.kind == Kind::Comma).next()?;
    let start = head.windows(2).position(|pair| {
        pair[0].is_keyword("in")
            && (pair[1].is_function("var") || Space::from_name(&pair[1].lowercase_name()).is_some())
    })?;
    let has_hue = head.get(start + 3).is_some_and(|token| token.is_keyword("hue"));
    Some(start..start + if has_hue { 4 } else { 2 })
}

/// Who accepts the token, if it is a color that a target lacks. With `var()` inside, a function is
/// judged by a plain use of it.
pub(crate) fn lacking_color(token: &Token, targets: &Targets) -> Option<Support> {
    if is_color_call(token) || token.is_function("light-dark") {
        if token.contains(&|it| it.kind == Kind::Function && Function::of(it) == Function::Variable)
        {
            return lacking(tokenize(&plain_use(token)?).first()?, targets);
        }
    } else if token.kind != Kind::Hash && !token.is_keyword("rebeccapurple") {
        return None;
    }
    lacking(token, targets)
}

fn lacking(color: &Token, targets: &Targets) -> Option<Support> {
    match match_type("color", &mut [color.clone()])? {
        Match::Valid(support) if !targets.all_accept(support) => Some(support),
        _ => None,
    }
}

/// A color that needs no more of a browser than the call's notation does. `None` for `rgb(var(--a),1)`.
fn plain_use(call: &Token) -> Option<String> {
    let is_spaced =
        call.children.len() > 1 && call.children.iter().all(|it| it.kind != Kind::Comma);
    Some(match &*call.lowercase_name() {
        _ if call.kind != Kind::Function => return None,
        _ if call.children.first()?.is_keyword("from") => "rgb(from red r g b)".to_owned(),
        "color-mix" => "color-mix(in lab,red,red)".to_owned(),
        "light-dark" => "light-dark(red,red)".to_owned(),
        "color" => "color(display-p3 0 0 0)".to_owned(),
        "hwb" => "hwb(0 0% 0%)".to_owned(),
        name @ ("lab" | "lch" | "oklab" | "oklch") => format!("{name}(0% 0 0)"),
        _ => is_spaced.then(|| "rgb(0 0 0)".to_owned())?,
    })
}

fn is_color_call(token: &Token) -> bool {
    token.kind == Kind::Function
        && matches!(Function::of(token), Function::Channels | Function::ColorMix)
}

//! Sorts functions into the families that passes tell apart.

use super::is_color_function;
use crate::model::{Token, strip_vendor_prefix};

/// The family of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Math,
    /// `rgb()` and the others that take channels.
    Channels,
    ColorMix,
    LightDark,
    Gradient,
    Transform,
    Filter,
    Easing,
    Url,
    /// `var()` and `env()`, whose fallback stands in their place.
    Variable,
    /// Another function whose arguments are plain values.
    Plain,
    /// One whose arguments may mean anything, unless the grammar matched them.
    Unknown,
}

impl Function {
    pub fn of(token: &Token) -> Function {
        match &*token.lowercase_name() {
            "var" | "env" => Function::Variable,
            "calc" | "-webkit-calc" | "-moz-calc" | "min" | "max" | "clamp" | "round" | "mod"
            | "rem" | "abs" | "sign" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan"
            | "atan2" | "pow" | "sqrt" | "hypot" | "log" | "exp" => Function::Math,
            name if is_color_function(name) => Function::Channels,
            "color-mix" => Function::ColorMix,
            "light-dark" => Function::LightDark,
            "url" => Function::Url,
            "cubic-bezier" | "steps" => Function::Easing,
            "blur" | "brightness" | "contrast" | "drop-shadow" | "grayscale" | "hue-rotate"
            | "invert" | "opacity" | "saturate" | "sepia" => Function::Filter,
            "minmax" | "repeat" | "fit-content" | "rect" | "inset" | "circle" | "ellipse"
            | "polygon" | "counter" | "counters" | "image-set" | "linear" => Function::Plain,
            name if is_transform(name) => Function::Transform,
            name => {
                match strip_vendor_prefix(name).unwrap_or(name).trim_start_matches("repeating-") {
                    "linear-gradient" | "radial-gradient" | "conic-gradient" | "gradient" => {
                        Function::Gradient
                    }
                    _ => Function::Unknown,
                }
            }
        }
    }
}

/// For a lowercase name.
fn is_transform(name: &str) -> bool {
    let stem = name.strip_suffix("3d").or(name.strip_suffix(['x', 'y', 'z'])).unwrap_or(name);
    matches!(stem, "translate" | "scale" | "rotate" | "skew")
        || matches!(name, "matrix" | "matrix3d" | "perspective")
}

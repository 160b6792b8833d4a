//! A value with a vendor's keywords and functions: `-webkit-sticky`, `-moz-linear-gradient(top,…)`.

use crate::knowledge::{Targets, Vendor};
use crate::model::{Decimal, Kind, Token, lowercase};
use crate::syntax::{tokenize, tokens_to_string};

/// `None` if no target needs anything in it from this vendor.
pub(super) fn prefixed(
    property: &str,
    value: &str,
    vendor: Vendor,
    targets: &Targets,
) -> Option<String> {
    if targets.none_accepts(vendor.readers()) {
        return None;
    }
    let mut tokens = tokenize(value);
    let mut is_changed = false;
    prefix_calls(&mut tokens, vendor, targets, &mut is_changed)?;
    if let [only] = tokens.as_mut_slice()
        && only.kind == Kind::Ident
        && let Some(keyword) = keyword(property, &lowercase(only.name()), vendor, targets)
    {
        return Some(keyword);
    }
    is_changed.then(|| tokens_to_string(&tokens))
}

fn keyword(property: &str, word: &str, vendor: Vendor, targets: &Targets) -> Option<String> {
    let is_size = ["width", "height", "inline-size", "block-size"]
        .contains(&property.trim_start_matches("min-").trim_start_matches("max-"));
    let spelling = match (property, word, vendor) {
        (_, "stretch" | "fill" | "fill-available", Vendor::Moz) if is_size => "available",
        (_, "stretch" | "fill" | "fill-available", _) if is_size => "fill-available",
        (_, "min-content" | "max-content" | "fit-content", _) if is_size => word,
        ("image-rendering", "pixelated", Vendor::Webkit) => "optimize-contrast",
        ("image-rendering", "pixelated", Vendor::Moz) => "crisp-edges",
        ("image-rendering", "pixelated", _)
        | ("cursor", "zoom-in" | "zoom-out" | "grab" | "grabbing", _)
        | ("position", "sticky", _)
        | ("unicode-bidi", "isolate" | "isolate-override" | "plaintext", _) => word,
        _ => return None,
    };
    targets.need_prefix(vendor, word).then(|| format!("{}{spelling}", vendor.prefix()))
}

/// `None` if the vendor's function cannot say the same.
fn prefix_calls(
    tokens: &mut [Token],
    vendor: Vendor,
    targets: &Targets,
    is_changed: &mut bool,
) -> Option<()> {
    for token in tokens.iter_mut().filter(|token| token.kind == Kind::Function) {
        prefix_calls(&mut token.children, vendor, targets, is_changed)?;
        let name = lowercase(token.name()).into_owned();
        let listed_as = match &*name {
            "filter" => "filter-function",
            "calc" | "element" | "image-set" | "cross-fade" => &name,
            _ if name.ends_with("-gradient") => &name,
            _ => continue,
        };
        if !targets.need_prefix(vendor, listed_as) {
            continue;
        }
        if name.ends_with("-gradient") {
            let end = token.children.iter().position(|it| it.kind == Kind::Comma)?;
            let (head, is_linear) = (&token.children[..end], name.contains("linear"));
            if head.iter().any(|it| it.is_keyword("in")) {
                return None;
            }
            let old = if is_linear { old_direction(head)? } else { old_shape(head) };
            token.children.splice(..end, tokenize(&old).iter().map(|it| it.to_static() as Token));
        }
        token.text = format!("{}{name}", vendor.prefix()).into();
        *is_changed = true;
    }
    Some(())
}

/// A prefixed gradient names the side where it starts, and counts its angle anticlockwise from the east.
fn old_direction(head: &[Token]) -> Option<String> {
    let opposite = |side: &Token| {
        let sides = ["top", "right", "bottom", "left"];
        Some(sides[(sides.iter().position(|it| side.is_keyword(it))? + 2) % 4])
    };
    match head {
        [to, sides @ ..] if to.is_keyword("to") => {
            Some(sides.iter().map(opposite).collect::<Option<Vec<_>>>()?.join(" "))
        }
        [angle] if angle.is_numeric() => {
            let (digits, unit) = angle.digits_and_unit();
            let degrees = match &*lowercase(unit.into()) {
                "" | "deg" => "1",
                "turn" => "360",
                "grad" => ".9",
                _ => "57.29578",
            };
            let degrees = Decimal::parse(digits)?.times(Decimal::parse(degrees)?)?;
            let old = Decimal::whole(90).plus(degrees.negated())?;
            Some(format!(
                "{}deg",
                if old.is_negative() { old.plus(Decimal::whole(360))? } else { old }
            ))
        }
        [math] if math.lowercase_name().ends_with("calc") => None,
        _ => Some(tokens_to_string(head)),
    }
}

/// `circle at top` was `top,circle`.
fn old_shape(head: &[Token]) -> String {
    match head.iter().position(|token| token.is_keyword("at")) {
        Some(0) => tokens_to_string(&head[1..]),
        Some(at) => {
            format!("{},{}", tokens_to_string(&head[at + 1..]), tokens_to_string(&head[..at]))
        }
        None => tokens_to_string(head),
    }
}

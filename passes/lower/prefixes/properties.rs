//! A property under a vendor's name, with the values that the vendor spells in its own way.

use super::flexbox;
use crate::knowledge::shorthands::words_to_string;
use crate::knowledge::{Prefix, Targets, Vendor};
use crate::model::{Declaration, Kind, PropertyId, Scope, Token, Validity};
use crate::passes::Context;
use crate::passes::declarations::transition_lists::TransitionLists;
use crate::passes::lower::rewrite::declare_like;
use crate::syntax::{split_words, tokens_to_string};

/// Names and values. There are none where the vendor's property cannot say the same.
pub(super) fn prefixed(
    declaration: &Declaration,
    tokens: &[Token],
    prefix: Prefix,
    targets: &Targets,
) -> Vec<(String, String)> {
    let (name, value) = (declaration.name(), &*tokens_to_string(tokens));
    let vendor = match (name, prefix.vendor) {
        // Edge read these under the prefix of WebKit.
        ("appearance" | "backdrop-filter" | "background-clip", Vendor::Ms) => Vendor::Webkit,
        (_, vendor) => vendor,
    };
    let named = |name: &str, value: String| (format!("{}{name}", vendor.prefix()), value);
    if let Some(pairs) = flexbox::in_draft(name, value, prefix) {
        return pairs.into_iter().map(|(name, value)| named(name, value)).collect();
    }
    if declaration.property().is_none() || is_of_no_use(declaration, tokens, vendor) {
        return Vec::new();
    }
    let words = split_words(value).unwrap_or_default();
    match (name, vendor) {
        ("print-color-adjust" | "color-adjust", Vendor::Moz) => {
            vec![("color-adjust".into(), value.into())]
        }
        ("text-decoration-skip-ink", _) if value == "auto" => {
            vec![named("text-decoration-skip", "ink".into())]
        }
        ("mask", _) if words.iter().any(|word| compositing(word).is_some()) => {
            let layers: Vec<_> =
                words.iter().copied().filter(|it| compositing(it).is_none()).collect();
            let operator = |layer: &[&str]| {
                layer.iter().find_map(|it| compositing(it)).unwrap_or("source-over")
            };
            let operators: Vec<_> = words.split(|&word| word == ",").map(operator).collect();
            vec![
                named(name, words_to_string(&layers)),
                named("mask-composite", operators.join(",")),
            ]
        }
        ("transition" | "transition-property", _) if !words.is_empty() => {
            let rename =
                |word: &&str| transitioned(word, vendor, targets).unwrap_or(word.to_string());
            vec![named(name, words.iter().map(rename).collect::<Vec<_>>().join(" "))]
        }
        _ => vec![named(&vendors_name(name, vendor), vendors_value(name, value, &words, vendor))],
    }
}

fn is_of_no_use(declaration: &Declaration, tokens: &[Token], vendor: Vendor) -> bool {
    let is_among =
        |token: &Token, keywords: &[&str]| keywords.iter().any(|it| token.is_keyword(it));
    let holds =
        |keywords: &[&str]| tokens.iter().any(|it| it.contains(&|it| is_among(it, keywords)));
    let is_just = |keyword| matches!(tokens, [only] if only.is_keyword(keyword));
    let is_3d = |token: &Token| {
        let name = token.lowercase_name();
        token.kind == Kind::Function
            && (name.ends_with("3d")
                || name.ends_with('z')
                || matches!(&*name, "rotatex" | "rotatey" | "perspective"))
    };
    match (declaration.name(), vendor) {
        // Prefixes do not make the grid of Internet Explorer a standard one.
        (name, _) if name.starts_with("grid") || name == "place-self" => true,
        // The data means the keyword of that name.
        ("fill", _) => true,
        ("filter", _) => declaration.validity == Validity::Unproven,
        ("background-clip", _) => !holds(&["text"]) && !declaration.substituted,
        ("text-decoration", _) => {
            let basic = [
                "none",
                "underline",
                "overline",
                "line-through",
                "blink",
                "inherit",
                "initial",
                "unset",
            ];
            tokens.iter().all(|token| is_among(token, &basic))
        }
        ("transform" | "transform-origin", Vendor::Ms) if declaration.scope == Scope::Keyframe => {
            true
        }
        ("transform", Vendor::Ms | Vendor::Opera) => tokens.iter().any(|it| it.contains(&is_3d)),
        ("break-before" | "break-after" | "break-inside", _) => {
            holds(&["page", "avoid-page", "region", "avoid-region"])
        }
        ("image-rendering", _) => !is_just("pixelated"),
        ("user-select", Vendor::Ms) => is_just("all"),
        _ => false,
    }
}

/// Without the prefix.
fn vendors_name(name: &str, vendor: Vendor) -> String {
    let corner = name.strip_prefix("border-").and_then(|rest| rest.strip_suffix("-radius"));
    match (name, corner) {
        (_, Some(corner)) if vendor == Vendor::Moz => {
            format!("border-radius-{}", corner.replace('-', ""))
        }
        ("break-before" | "break-after" | "break-inside", _) => format!("column-{name}"),
        ("color-adjust", _) => "print-color-adjust".into(),
        ("image-rendering", _) => "interpolation-mode".into(),
        ("overscroll-behavior", _) => "scroll-chaining".into(),
        _ => (name.replace("mask-border", "mask-box-image").replace("-inline-", "-"))
            .replace("block-start", "before")
            .replace("block-end", "after"),
    }
}

fn vendors_value(name: &str, value: &str, words: &[&str], vendor: Vendor) -> String {
    let without = |dropped: &[&str]| {
        words_to_string(
            &words.iter().copied().filter(|it| !dropped.contains(it)).collect::<Vec<_>>(),
        )
    };
    match (name, value, vendor) {
        ("background-size", _, Vendor::Webkit)
            if words.len() == 1 && !value.starts_with(char::is_alphabetic) =>
        {
            format!("{value} auto")
        }
        ("border-image", ..) if words.contains(&"fill") => without(&["fill"]),
        ("text-emphasis-position", ..) if words.len() > 1 => without(&["left", "right"]),
        ("mask-composite", ..) => {
            words.iter().map(|word| compositing(word).unwrap_or(word)).collect()
        }
        ("break-inside" | "break-before" | "break-after", "avoid-column", _) => "avoid".into(),
        ("break-before" | "break-after", "column", _) => "always".into(),
        ("image-rendering", ..) => "nearest-neighbor".into(),
        ("overscroll-behavior", "auto", _) => "chained".into(),
        ("overscroll-behavior", "contain" | "none", _) => "none".into(),
        ("user-select", "contain", Vendor::Ms) => "element".into(),
        ("writing-mode", "horizontal-tb", Vendor::Ms) => "lr-tb".into(),
        ("writing-mode", "vertical-rl", Vendor::Ms) => "tb-rl".into(),
        ("writing-mode", "vertical-lr", Vendor::Ms) => "tb-lr".into(),
        _ => value.into(),
    }
}

/// WebKit's name for an operator of `mask-composite`.
fn compositing(word: &str) -> Option<&'static str> {
    Some(match word {
        "add" => "source-over",
        "subtract" => "source-out",
        "intersect" => "source-in",
        "exclude" => "xor",
        _ => return None,
    })
}

/// The vendor's name for a property that a transition names, if a target needs it.
fn transitioned(word: &str, vendor: Vendor, targets: &Targets) -> Option<String> {
    // No version of Internet Explorer that needs `-ms-transform` has transitions.
    let is_plain =
        vendor != Vendor::Ms && !word.starts_with("flex") && !matches!(word, "order" | "fill");
    (is_plain && PropertyId::from_name(word).is_some() && targets.need_prefix(vendor, word))
        .then(|| format!("{}{}", vendor.prefix(), vendors_name(word, vendor)))
}

/// A list of transitions grows to at most this many entries.
const MOST_TRANSITIONS: usize = 96;

/// `transition:mask 1s` as `transition:mask 1s,-webkit-mask 1s`.
///
/// Where another declaration lists delays or the like, they pair with the entries by position, and
/// start over when they run out. Then the whole list is repeated: `top,-webkit-mask,top,mask`.
pub(super) fn with_prefixed_transitions(
    declaration: &Declaration,
    only: Option<Vendor>,
    lists: &TransitionLists,
    context: &Context,
) -> Option<Declaration> {
    if !matches!(declaration.name(), "transition" | "transition-property") {
        return None;
    }
    let words = split_words(declaration.value())?;
    let entries: Vec<_> = words.split(|&word| word == ",").take(MOST_TRANSITIONS).collect();
    let period = lists.period(declaration.name() == "transition-property", entries.len());
    let (mut before, mut after) = (Vec::new(), Vec::new());
    for vendor in Vendor::ALL.into_iter().filter(|&vendor| only.is_none_or(|only| only == vendor)) {
        let twin = |word: &&str| transitioned(word, vendor, context.targets());
        let lacks_twin = |entry: &&&[&str]| {
            entry.iter().find_map(twin).is_some_and(|name| !words.contains(&&*name))
        };
        let rename = |entry: &&[&str]| {
            entry.iter().map(|it| twin(it).unwrap_or(it.to_string())).collect::<Vec<_>>().join(" ")
        };
        match period {
            None => after.extend(entries.iter().filter(lacks_twin).map(rename)),
            Some(period) if entries.iter().any(|entry| lacks_twin(&entry)) => {
                if before.len() + entries.len() + period > MOST_TRANSITIONS {
                    return None;
                }
                before.extend(entries.iter().map(rename));
                // The last mention of a property counts, so these only hold the places.
                let fillers = entries.iter().cycle().take(period - entries.len());
                before.extend(fillers.map(|entry| entry.join(" ")));
            }
            Some(_) => {}
        }
    }
    if before.is_empty() && after.is_empty() {
        return None;
    }
    let value = [before, vec![declaration.value().to_owned()], after].concat().join(",");
    Some(declare_like(declaration, declaration.name(), &value, context))
}

#[cfg(test)]
mod tests {
    use crate::minify::minify;
    use crate::passes::testing::options;

    #[test]
    fn prefixes_a_value_by_its_tokens() {
        let options = options(|it| (it.lower, it.targets) = (true, "chrome 60".parse().unwrap()));
        let is_prefixed = |value| {
            let css = format!("a{{background-clip:{value}}}");
            minify(&css, &options).unwrap().code.contains("-webkit-background-clip")
        };
        // A variable may hold `text`.
        assert!(["text", r"t\65xt", "var(--a)"].into_iter().all(is_prefixed));
        assert!(!["padding-box", "context"].into_iter().any(is_prefixed));
    }
}

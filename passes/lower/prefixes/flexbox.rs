//! The names and keywords of the two flexbox drafts: that of 2009, and that of 2012 in Internet Explorer 10.

use crate::knowledge::{Prefix, Targets, Vendor};
use crate::syntax::split_words;

/// The prefixed values for `display:flex` and `display:inline-flex`.
pub(super) fn displays<'a>(
    value: &str,
    targets: &'a Targets,
) -> impl Iterator<Item = (Vendor, &'static str)> + use<'a> {
    let index = ["flex", "inline-flex"].iter().position(|flex| value.eq_ignore_ascii_case(flex));
    targets.prefixes_for("display-flex").filter_map(move |Prefix { vendor, is_old }| {
        let spellings = match vendor {
            Vendor::Webkit if is_old => ["-webkit-box", "-webkit-inline-box"],
            Vendor::Webkit => ["-webkit-flex", "-webkit-inline-flex"],
            Vendor::Moz => ["-moz-box", "-moz-inline-box"],
            _ => ["-ms-flexbox", "-ms-inline-flexbox"],
        };
        Some((vendor, spellings[index?]))
    })
}

/// Names, without their prefix, and values. `None` if this is no flexbox property of a draft.
pub(super) fn in_draft(
    name: &str,
    value: &str,
    prefix: Prefix,
) -> Option<Vec<(&'static str, String)>> {
    let is_flexbox = name.starts_with("flex")
        || name.starts_with("align-")
        || matches!(name, "order" | "justify-content");
    let words = split_words(value).unwrap_or_default();
    match prefix.vendor {
        _ if !is_flexbox => None,
        Vendor::Ms => Some(of_2012(name, value, &words).into_iter().collect()),
        Vendor::Webkit if !prefix.is_old => None,
        _ => Some(of_2009(name, value, &words).unwrap_or_default()),
    }
}

fn alignment(value: &str) -> String {
    match value {
        "flex-start" => "start",
        "flex-end" => "end",
        "space-between" => "justify",
        "space-around" => "distribute",
        other => other,
    }
    .to_owned()
}

fn of_2009(name: &str, value: &str, words: &[&str]) -> Option<Vec<(&'static str, String)>> {
    Some(match name {
        "flex" | "flex-grow" => {
            let factor = match *words.first()? {
                "auto" => "1",
                "none" => "0",
                factor => factor,
            };
            vec![("box-flex", factor.to_owned())]
        }
        "flex-direction" | "flex-flow" => {
            let direction =
                words.iter().find(|it| it.starts_with("row") || it.starts_with("column"))?;
            let orient = if direction.starts_with("row") { "horizontal" } else { "vertical" };
            let sense = if direction.ends_with("reverse") { "reverse" } else { "normal" };
            vec![("box-orient", orient.to_owned()), ("box-direction", sense.to_owned())]
        }
        "order" => {
            vec![("box-ordinal-group", value.parse::<i32>().ok()?.checked_add(1)?.to_string())]
        }
        "justify-content" if value != "space-around" => vec![("box-pack", alignment(value))],
        "align-items" => vec![("box-align", alignment(value))],
        _ => return None,
    })
}

fn of_2012(name: &str, value: &str, words: &[&str]) -> Option<(&'static str, String)> {
    let twin = match (name, words) {
        ("flex", [grow, shrink, "0"]) => return Some(("flex", format!("{grow} {shrink} 0px"))),
        ("flex", _) => "flex",
        ("flex-direction", _) => "flex-direction",
        ("flex-flow", _) => "flex-flow",
        ("flex-wrap", _) => "flex-wrap",
        ("flex-grow", _) => "flex-positive",
        ("flex-shrink", _) => "flex-negative",
        ("flex-basis", _) => "flex-preferred-size",
        ("order", _) => "flex-order",
        ("justify-content", _) => "flex-pack",
        ("align-items", _) => "flex-align",
        ("align-self", _) => "flex-item-align",
        ("align-content", _) => "flex-line-pack",
        _ => return None,
    };
    Some((twin, alignment(value)))
}

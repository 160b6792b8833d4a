//! Which longhands a property writes, and which physical one a logical longhand stands for.

use crate::knowledge::Targets;
use crate::model::PropertyId;

/// The shorthands with which Chromium also resets longhands that they cannot set.
const RESETTING: &[&str] = &["animation", "border", "columns", "font", "view-timeline"];

/// A longhand, and whether the declaration only resets it.
pub(super) type Written = (PropertyId, bool);

pub(super) fn longhands_of(property: PropertyId, browser: &Targets) -> Vec<Written> {
    let property = property.alias_of().unwrap_or(property);
    let is_known = |part: &&PropertyId| !browser.none_accepts(part.support());
    let is_reset = |part: &&PropertyId| {
        RESETTING.contains(&property.name()) && part.name() != "animation-trigger"
    };
    let set = property.longhands().iter().filter(is_known);
    let mut written: Vec<_> = set.flat_map(|&part| longhands_of(part, browser)).collect();
    if written.is_empty() {
        return vec![(property, false)];
    }
    for &part in property.reset_longhands().iter().filter(is_known).filter(is_reset) {
        written.extend(longhands_of(part, browser).into_iter().map(|(part, _)| (part, true)));
    }
    written
}

/// The physical sides at which an element's lines and blocks start and end.
#[derive(Clone, Copy)]
pub(super) struct Flow {
    inline: [&'static str; 2],
    block: [&'static str; 2],
}

impl Flow {
    pub fn new(writing_mode: &str, direction: &str) -> Flow {
        let (mut inline, block) = match writing_mode {
            "vertical-rl" | "sideways-rl" | "tb" | "tb-rl" => {
                (["top", "bottom"], ["right", "left"])
            }
            "vertical-lr" => (["top", "bottom"], ["left", "right"]),
            "sideways-lr" => (["bottom", "top"], ["left", "right"]),
            _ => (["left", "right"], ["top", "bottom"]),
        };
        if direction == "rtl" {
            inline.reverse();
        }
        Flow { inline, block }
    }

    /// `margin-left` for `margin-inline-start`, where lines start on the left.
    pub fn physical(self, longhand: PropertyId) -> PropertyId {
        let name = longhand.name();
        let is_horizontal = self.block[0] == "top";
        let mut spellings = Vec::new();
        for (axis, sides, is_across) in
            [("inline", self.inline, is_horizontal), ("block", self.block, !is_horizontal)]
        {
            spellings.push((format!("{axis}-start"), sides[0].to_owned()));
            spellings.push((format!("{axis}-end"), sides[1].to_owned()));
            spellings
                .push((format!("{axis}-size"), if is_across { "width" } else { "height" }.into()));
            spellings.push((axis.to_owned(), if is_across { "x" } else { "y" }.into()));
        }
        for (block_end, block) in ["start", "end"].into_iter().zip(self.block) {
            for (inline_end, inline) in ["start", "end"].into_iter().zip(self.inline) {
                let (first, second) = if is_horizontal { (block, inline) } else { (inline, block) };
                spellings.push((format!("{block_end}-{inline_end}"), format!("{first}-{second}")));
            }
        }
        (spellings.iter().filter(|(logical, _)| name.contains(logical.as_str())))
            .map(|(logical, physical)| name.replace(logical.as_str(), physical))
            .find_map(|name| PropertyId::from_name(name.strip_prefix("inset-").unwrap_or(&name)))
            .unwrap_or(longhand)
    }
}

//! Facts about each property.

use super::Support;
use super::generated::properties::{INITIAL_VALUES, LONGHANDS, NAMES, ROWS};
use crate::model::{Footprint, PropertyId};

/// A row of the table. Its fields have no names, to keep the generated file short.
pub(super) struct Row(
    /// The footprint's family,
    pub u16,
    /// what it sets
    pub u64,
    /// and what it touches.
    pub u64,
    /// The index of its support.
    pub u16,
    /// Where its longhands start, where those that it only resets start, and where they end.
    pub [u16; 3],
    /// The property that it is an alias of, or itself.
    pub u16,
    /// The index of its initial value.
    pub u8,
);

impl PropertyId {
    /// Looks up a name in any letter case. An alias or a prefixed name has a row of its own.
    pub fn from_name(name: &str) -> Option<PropertyId> {
        NAMES.find(name).map(|index| PropertyId(index as u16))
    }

    /// Every property, in the order of their names.
    pub fn all() -> impl Iterator<Item = PropertyId> {
        (0..ROWS.len() as u16).map(PropertyId)
    }

    fn row(self) -> &'static Row {
        &ROWS[usize::from(self.0)]
    }

    pub fn name(self) -> &'static str {
        NAMES.get(self.0.into())
    }

    /// Two properties of a family overlap when what either `sets` meets what the other `touches`.
    /// A vendor's alias sets only a bit of its own, so it never counts as overriding its twin.
    pub fn footprint(self) -> Footprint {
        let &Row(family, sets, touches, ..) = self.row();
        Footprint { family: family.into(), sets, touches }
    }

    /// The browsers that know the name.
    pub fn support(self) -> Support {
        *Support::row(self.row().3)
    }

    /// What a shorthand can set, in canonical order. Some may be shorthands themselves.
    /// An alias has none: ask [`Self::alias_of`].
    pub fn longhands(self) -> &'static [PropertyId] {
        let [start, end, _] = self.row().4;
        &LONGHANDS[start.into()..end.into()]
    }

    /// What it cannot set and yet resets, in some browser at least.
    pub fn reset_longhands(self) -> &'static [PropertyId] {
        let [_, start, end] = self.row().4;
        &LONGHANDS[start.into()..end.into()]
    }

    /// The standard property that this is an older or a vendor's name for: `overflow-wrap` for
    /// `word-wrap`, `margin-inline-start` for `-webkit-margin-start`. Their values may differ.
    pub fn alias_of(self) -> Option<PropertyId> {
        Some(PropertyId(self.row().5)).filter(|&standard| standard != self)
    }

    /// As [`Self::alias_of`], for a name with a vendor prefix only.
    pub fn unprefixed(self) -> Option<PropertyId> {
        self.alias_of().filter(|_| self.name().starts_with('-'))
    }

    /// Whether it is `animation`, one of its longhands or a vendor's name for one of those.
    pub fn is_of_animations(self) -> bool {
        self.name().contains("animation")
    }

    /// Whether its value may name keyframes or a font family.
    pub fn may_name_keyframes_or_fonts(self) -> bool {
        self.is_of_animations() || self.name().contains("font")
    }

    /// A longhand's initial value, where it can be written and browsers agree on it.
    /// Old browsers may lack that spelling: [`super::match_value`] tells.
    pub fn initial_value(self) -> Option<&'static str> {
        Some(INITIAL_VALUES.get(self.row().6.into())).filter(|value| !value.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn footprints(names: [&str; 2]) -> [Footprint; 2] {
        names.map(|name| PropertyId::from_name(name).expect(name).footprint())
    }

    fn overlap(first: &str, second: &str) -> bool {
        let [a, b] = footprints([first, second]);
        a.family == b.family && (a.sets & b.touches != 0 || a.touches & b.sets != 0)
    }

    fn overrides(later: &str, earlier: &str) -> bool {
        let [a, b] = footprints([later, earlier]);
        a.family == b.family && b.sets & !a.sets == 0
    }

    #[test]
    fn finds_every_name() {
        assert!(PropertyId::all().all(|id| PropertyId::from_name(id.name()) == Some(id)));
        assert_eq!(PropertyId::from_name("Margin-Top"), Some(PropertyId::MARGIN_TOP));
        assert_eq!(PropertyId::from_name("colr"), None);
        assert_eq!(PropertyId::ALL.footprint(), Footprint::EVERYTHING);
    }

    #[test]
    fn sees_overlap_through_aliases_sides_and_resets() {
        assert!(overlap("margin-inline-start", "margin-top"));
        assert!(overlap("-webkit-margin-start", "-moz-margin-start"));
        assert!(overlap("-webkit-border-radius", "border-start-end-radius"));
        assert!(overlap("inline-size", "height"));
        assert!(overlap("border", "border-image-slice"));
        assert!(overlap("font", "-webkit-font-feature-settings"));
        assert!(overlap("white-space", "text-wrap"));
        assert!(overlap("page-break-after", "break-after"));
        assert!(!overlap("margin-inline-start", "margin-block-start"));
        assert!(!overlap("margin-left", "margin-top"));
        assert!(!overlap("border", "border-radius"));
    }

    #[test]
    fn overrides_only_what_every_browser_sets() {
        assert!(overrides("border", "border-top-color"));
        assert!(overrides("gap", "grid-row-gap"));
        assert!(!overrides("-webkit-transform", "transform"));
        assert!(!overrides("transform", "-webkit-transform"));
        assert!(!overrides("background", "background-blend-mode"));
        assert!(!overrides("margin-inline", "margin-left"));
    }

    #[test]
    fn has_the_facts_of_a_property() {
        assert_eq!(PropertyId::GAP.longhands(), [PropertyId::ROW_GAP, PropertyId::COLUMN_GAP]);
        assert_eq!(PropertyId::BORDER.reset_longhands(), [PropertyId::BORDER_IMAGE]);
        assert_eq!(PropertyId::WEBKIT_TRANSFORM.unprefixed(), Some(PropertyId::TRANSFORM));
        assert_eq!(PropertyId::FLEX_SHRINK.initial_value(), Some("1"));
        assert_eq!(PropertyId::COLOR.initial_value(), None);
    }
}

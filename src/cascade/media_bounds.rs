//! Whether two media queries can hold at once.

use crate::model::{
    Comparison, Condition, FeatureTest, ListEntry, MediaQueryList, Modifier, Test, Token,
};

/// Some of what a chain of `@media` rules demands. What it does not capture is taken to hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MediaBounds {
    /// Bounds on the width, both included: in `px`, then in `em`, whose ratio is the reader's choice.
    widths: [(f32, f32); 2],
    /// A bit for each entry of [`EXCLUSIVE`] that is demanded.
    demands: u8,
}

/// Pairs of which a device has one at most.
const EXCLUSIVE: [&str; 6] = ["screen", "print", "light", "dark", "portrait", "landscape"];
/// Browsers compare widths with some slack, so bounds closer than this may both hold.
const SLACK: [f32; 2] = [0.019, 0.002];

impl Default for MediaBounds {
    fn default() -> Self {
        MediaBounds { widths: [(0.0, f32::INFINITY); 2], demands: 0 }
    }
}

impl MediaBounds {
    /// These bounds, and those of another `@media` rule as well.
    pub fn and_media(mut self, list: &MediaQueryList) -> MediaBounds {
        if let [ListEntry { query: Some(query), .. }] = &list[..]
            && query.modifier != Some(Modifier::Not)
        {
            query.media_type.iter().for_each(|name| self.demand(name));
            query.condition.iter().for_each(|condition| self.add(condition));
        }
        self
    }

    pub fn may_hold_with(&self, other: &MediaBounds) -> bool {
        let demands = self.demands | other.demands;
        let overlaps = |unit: usize| {
            let (a, b) = (self.widths[unit], other.widths[unit]);
            a.0.max(b.0) <= a.1.min(b.1) + SLACK[unit]
        };
        demands & (demands >> 1) & 0b01_0101 == 0 && overlaps(0) && overlaps(1)
    }

    fn demand(&mut self, keyword: &Token) {
        self.demands |=
            EXCLUSIVE.iter().position(|known| keyword.is_keyword(known)).map_or(0, |bit| 1 << bit);
    }

    fn add(&mut self, condition: &Condition) {
        match condition {
            Condition::Test(Test::Feature(test)) => self.add_feature(test),
            Condition::And(_) | Condition::Parenthesized(_) => {
                condition.operands().iter().for_each(|operand| self.add(operand));
            }
            Condition::Test(_) | Condition::Not(_) | Condition::Or(_) => {}
        }
    }

    fn add_feature(&mut self, test: &FeatureTest) {
        for (comparison, value) in &test.comparisons {
            match (&*test.feature, comparison, &value[..]) {
                ("prefers-color-scheme" | "orientation", Comparison::Equal, [keyword]) => {
                    self.demand(keyword);
                }
                ("width", _, [width]) if *comparison != Comparison::Equal => {
                    self.bound(width, comparison.is_lower_bound());
                }
                _ => {}
            }
        }
    }

    fn bound(&mut self, value: &Token, is_lower: bool) {
        let unit = ["px", "em"].iter().position(|&unit| unit == value.digits_and_unit().1);
        let (Some(unit), Some(width)) = (unit, value.approximate()) else { return };
        let (lower, upper) = &mut self.widths[unit];
        if is_lower { *lower = lower.max(width as f32) } else { *upper = upper.min(width as f32) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{parse_media_queries, tokenize};

    fn may_both_hold(a: &str, b: &str) -> bool {
        let bounds = |text| MediaBounds::default().and_media(&parse_media_queries(tokenize(text)));
        bounds(a).may_hold_with(&bounds(b))
    }

    #[test]
    fn sees_queries_that_exclude_each_other() {
        assert!(!may_both_hold("(max-width:767px)", "screen and (width>=768px)"));
        assert!(!may_both_hold("(1px<=width<=767px)", "(768px<=width)"));
        assert!(!may_both_hold("(767px>=width)", "(color) and ((MIN-WIDTH:768px) and (grid))"));
        assert!(!may_both_hold("print", "only screen and (color)"));
        assert!(!may_both_hold("(prefers-color-scheme:dark)", "(prefers-color-scheme:light)"));
    }

    #[test]
    fn takes_the_rest_to_overlap() {
        assert!(may_both_hold("(max-width:768px)", "(min-width:768px)"));
        assert!(may_both_hold("(width<1px) or (color)", "screen and (width>9px)"));
        assert!(may_both_hold("(max-width:40em)", "(min-width:900px)"));
        assert!(may_both_hold("not print", "screen") && may_both_hold("print,(color)", "screen"));
    }
}

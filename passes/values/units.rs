//! Writes an amount in its shortest exact unit: `500ms` becomes `.5s`, and `12pt` becomes `16px`.
//!
//! Pixels and degrees are what the rest of a stylesheet uses, and so compress best. They become
//! `1in` or `1turn` only where raw bytes count.

use super::position::TokenPosition;
use super::tokens::{amount_of, replace};
use crate::knowledge::Function;
use crate::model::{Decimal, Kind, PropertyId, Role, Token};

/// Units that convert into each other exactly, with their relative sizes. The usual one is first.
const FAMILIES: [&[(&str, i32)]; 4] = [
    &[("px", 3), ("pt", 4), ("pc", 48), ("in", 288)],
    &[("s", 1000), ("ms", 1)],
    &[("deg", 10), ("turn", 3600), ("grad", 9)],
    &[("mm", 1), ("cm", 10)],
];

pub(crate) fn is_length_unit(unit: &str) -> bool {
    matches!(
        unit,
        "px" | "em"
            | "rem"
            | "ex"
            | "ch"
            | "vw"
            | "vh"
            | "vmin"
            | "vmax"
            | "pt"
            | "pc"
            | "in"
            | "cm"
            | "mm"
    )
}

fn family_of(unit: &str) -> Option<(&'static [(&'static str, i32)], Decimal)> {
    FAMILIES.into_iter().find_map(|family| {
        let (_, size) = family.iter().find(|(name, _)| *name == unit)?;
        Some((family, Decimal::whole(*size)))
    })
}

/// The same amount in another unit, if that is exact.
pub(crate) fn convert(value: Decimal, from: &str, to: &str) -> Option<Decimal> {
    if from == to {
        return Some(value);
    }
    let (family, size) = family_of(from)?;
    let (_, new_size) = family.iter().find(|(name, _)| *name == to)?;
    value.times(size)?.divided_by(Decimal::whole(*new_size))
}

/// `96px` for `1in`, if it is a length that is exactly so many pixels.
pub(crate) fn in_pixels(token: &Token) -> Option<String> {
    let (value, unit) = amount_of(token)?;
    Some(format!("{}px", convert(value, unit, "px")?))
}

pub(crate) fn shorten(token: &mut Token, place: TokenPosition) {
    if token.kind == Kind::Percentage {
        if is_share(place) {
            write_share_as_number(token);
        }
        return;
    }
    // In math, an unusual unit may keep a quotient from coming out even.
    let tries_all = place.site.context.choices.is_eager && !place.in_math();
    let unit = token.digits_and_unit().1;
    let candidates = match unit {
        "ms" | "pt" | "pc" | "in" | "turn" | "grad" => family_of(unit),
        "s" if token.text.contains(".00") => family_of(unit),
        // These are no whole pixels in floating point: an outline of `25.4mm` is snapped to 95.
        "mm" | "cm" => None,
        _ if tries_all => family_of(unit),
        _ => None,
    };
    let Some((family, _)) = candidates else { return };
    let Some((value, unit)) = amount_of(token) else { return };
    let allowed = family.iter().enumerate().filter(|&(rank, &(name, _))| {
        let is_known_everywhere =
            name != "turn" || !place.site.context.targets().reach_back_to("safari", 9);
        rank == 0 || name == unit || name == "ms" || (tries_all && is_known_everywhere)
    });
    let spellings =
        allowed.filter_map(|(_, (name, _))| Some(format!("{}{name}", convert(value, unit, name)?)));
    if let Some(shortest) =
        spellings.min_by_key(String::len).filter(|it| it.len() <= token.text.len())
    {
        token.text = shortest.into();
    }
}

/// Whether `50%` and `.5` are the same there.
pub(crate) fn is_share(place: TokenPosition) -> bool {
    match place.parent {
        None => {
            place.site.property == PropertyId::SCALE
                || place.site.property.name().ends_with("opacity")
        }
        Some(parent) => parent == Function::Filter && !place.site.substituted,
    }
}

/// The number is the older syntax, so it is written even where it is just as long.
pub(crate) fn write_share_as_number(token: &mut Token) {
    let Some((percent, "%")) = amount_of(token) else { return };
    let number = percent.divided_by(Decimal::HUNDRED).map(|it| it.to_string());
    if let Some(number) = number.filter(|it| it.len() <= token.text.len()) {
        replace(token, Kind::Number, number);
        token.role = Role::Number;
    }
}

#[cfg(test)]
mod tests {
    use crate::options::{Measure, Preset};
    use crate::passes::testing::{assert_minifies_with, assert_respells, assert_stays, options};

    #[test]
    fn picks_the_shortest_exact_unit() {
        assert_respells(
            "transition-delay:500ms,0ms,.005s,99ms",
            "transition-delay:.5s,0s,5ms,99ms",
        );
        assert_respells("margin:12pt 3pt 75pt 13pt", "margin:16px 4px 75pt 13pt");
        assert_respells("rotate:0.25turn", "rotate:90deg");
        assert_respells("filter:invert(100%)", "filter:invert(1)");
        assert_respells("opacity:50%", "opacity:.5");
    }

    #[test]
    fn keeps_metric_units_even_where_raw_bytes_count() {
        let raw = options(|it| (it.preset, it.optimize_for) = (Preset::Aggressive, Measure::Raw));
        assert_minifies_with(&raw, "a{outline-offset:2.54cm}", "a{outline-offset:2.54cm}");
    }

    #[test]
    fn keeps_the_usual_units() {
        assert_stays("top:96px");
        assert_stays("rotate:1rad");
    }
}

//! Writes one side of a range with `min-` or `max-`: `width<9px` becomes `max-width:8.98px`.
//!
//! Those include their bound, so a strict one moves by the least that browsers notice.

use crate::knowledge::media_feature_support;
use crate::model::{Comparison, Condition, Decimal, FeatureTest, Kind, Test, Token, lowercase};
use crate::syntax::{tokenize, tokens_to_string};

/// `None` for a feature that has no range, or a value that cannot be moved.
pub(super) fn bound<'a>(
    test: &FeatureTest,
    comparison: Comparison,
    value: &[Token],
) -> Option<Condition<'a>> {
    let feature = &*test.feature;
    let (vendor, name) =
        feature.strip_prefix("-webkit-").map_or(("", feature), |rest| ("-webkit-", rest));
    media_feature_support(&format!("{vendor}min-{name}"))?;
    let (side, inclusive, step) = match comparison {
        Comparison::Equal => ("", comparison, 0),
        Comparison::GreaterOrEqual => ("min-", comparison, 0),
        Comparison::LessOrEqual => ("max-", comparison, 0),
        Comparison::Greater => ("min-", Comparison::GreaterOrEqual, 1),
        Comparison::Less => ("max-", Comparison::LessOrEqual, -1),
    };
    let value = tokenize(&moved(name, value, step)?).iter().map(Token::to_static).collect();
    Some(Condition::Test(Test::Feature(FeatureTest {
        name: Token::new(Kind::Ident, format!("{vendor}{side}{name}")),
        feature: feature.into(),
        comparisons: vec![(inclusive, value)],
        is_range_form: false,
    })))
}

/// The value, `steps` of the least noticeable amount higher.
fn moved(feature: &str, value: &[Token], steps: i32) -> Option<String> {
    let number = |token: &Token| Decimal::parse(token.digits_and_unit().0);
    let step = |size: &str| Decimal::parse(size)?.times(Decimal::whole(steps));
    match value {
        [width] | [width, _, _]
            if feature.ends_with("aspect-ratio") && width.kind == Kind::Number =>
        {
            let height = value.get(2).map_or(Some(Decimal::whole(1)), number)?;
            // Older browsers take only integers here.
            let is_plain = steps == 0 && number(width)?.is_integer() && height.is_integer();
            let scale = Decimal::whole(if is_plain { 1 } else { 10_000 });
            Some(format!(
                "{}/{}",
                number(width)?.times(scale)?.plus(step("1")?)?,
                height.times(scale)?
            ))
        }
        [] => None,
        _ if steps == 0 => Some(tokens_to_string(value)),
        [amount] if amount.is_numeric() => {
            let is_length = feature.ends_with("width") || feature.ends_with("height");
            let (unit, size) = match &*lowercase(amount.digits_and_unit().1.into()) {
                "" if is_length => (number(amount)?.is_zero().then_some("px")?, ".02"),
                "" if !feature.ends_with("ratio") => ("", "1"),
                "px" | "pt" | "mm" | "q" | "dpi" => (amount.digits_and_unit().1, ".02"),
                _ => (amount.digits_and_unit().1, ".002"),
            };
            Some(format!("{}{unit}", number(amount)?.plus(step(size)?)?))
        }
        [math] if math.kind == Kind::Function && !feature.ends_with("resolution") => {
            Some(format!("calc({} + {}px)", tokens_to_string(value), step(".02")?))
        }
        _ => None,
    }
}

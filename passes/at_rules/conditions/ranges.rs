//! Writes bounds as ranges: `(min-width:1px) and (max-width:9px)` becomes `(1px<=width<=9px)`.
//!
//! In `@media`, every target has to know the syntax. `@container` has always had it.

use crate::knowledge::Feature;
use crate::model::{
    AtRuleKind, Comparison, Condition, FeatureTest, Kind, MediaQuery, Modifier, Test, Token,
};
use crate::passes::values::units::is_length_unit;
use crate::passes::{Context, Pass};
use crate::syntax::{parse_container_queries, parse_feature, parse_media_query};

pub(super) fn may_write(kind: AtRuleKind, context: &Context) -> bool {
    context.runs(Pass::Ranges)
        && match kind {
            AtRuleKind::Media => context.targets().support(Feature::MediaRange),
            _ => kind == AtRuleKind::Container,
        }
}

fn is_range_feature(name: &str) -> bool {
    let name = name.strip_prefix("device-").unwrap_or(name);
    matches!(
        name,
        "width" | "height" | "inline-size" | "block-size" | "aspect-ratio" | "resolution"
    )
}

fn signs(text: &str) -> impl Iterator<Item = Token<'_>> {
    (0..text.len()).map(|at| Token::new(Kind::Delim, &text[at..=at]))
}

/// For `name:value` with a valid value.
pub(super) fn write_bound(tokens: &mut Vec<Token>) {
    let (sign, name) = match tokens[0].text.split_once('-') {
        Some(("min", name)) if is_range_feature(name) => (">=", name.to_owned()),
        Some(("max", name)) if is_range_feature(name) => ("<=", name.to_owned()),
        _ => return,
    };
    tokens[0].text = name.into();
    tokens.splice(1..2, signs(sign));
}

/// `(width>=1px)`, with a length that is surely valid.
struct Bound<'a> {
    name: Token<'a>,
    /// Never `=`.
    comparison: Comparison,
    length: Token<'a>,
}

impl<'a> Bound<'a> {
    fn of(test: FeatureTest<'a>) -> Option<Self> {
        let [(comparison, value)]: [_; 1] = test.comparisons.try_into().ok()?;
        let [length]: [Token; 1] = value.try_into().ok()?;
        let is_length = length.text == "0" || is_length_unit(length.digits_and_unit().1);
        (test.is_range_form
            && matches!(&*test.name.text, "width" | "height")
            && comparison != Comparison::Equal
            && is_length
            && !length.text.starts_with('-'))
        .then_some(Bound { name: test.name, comparison, length })
    }
}

pub(super) fn join_bounds(tokens: &mut Vec<Token>, kind: AtRuleKind) {
    // `not (a) and (b)` is invalid, and has to stay so.
    let is_well_formed = || match kind {
        AtRuleKind::Media => parse_media_query(tokens).is_some(),
        _ => parse_container_queries(tokens.clone()).iter().all(|entry| entry.query.is_some()),
    };
    if tokens.len() < 3 || !is_well_formed() {
        return;
    }
    let mut joined: Vec<Token> = Vec::with_capacity(tokens.len());
    for token in std::mem::take(tokens) {
        if let [.., earlier, and] = &mut joined[..]
            && and.is_keyword("and")
            && let Some(range) = range_between(earlier, &token)
        {
            earlier.children = range;
            joined.pop();
        } else {
            joined.push(token);
        }
    }
    *tokens = joined;
}

fn range_between<'a>(first: &Token<'a>, second: &Token<'a>) -> Option<Vec<Token<'a>>> {
    let (first, second) = (Bound::of(parse_feature(first)?)?, Bound::of(parse_feature(second)?)?);
    let is_lower = first.comparison.is_lower_bound();
    if first.name != second.name || is_lower == second.comparison.is_lower_bound() {
        return None;
    }
    let (lower, upper) = if is_lower { (first, second) } else { (second, first) };
    let mut range = vec![lower.length];
    range.extend(signs(lower.comparison.mirrored().as_str()));
    range.push(lower.name);
    range.extend(signs(upper.comparison.as_str()));
    range.push(upper.length);
    Some(range)
}

/// `not all and (width>=1px)` becomes `(width<1px)`.
pub(super) fn fold_negation(tokens: &mut Vec<Token>, kind: AtRuleKind) {
    if kind == AtRuleKind::Media
        && tokens.first().is_some_and(|first| first.is_keyword("not"))
        && let Some(bound) = parse_media_query(tokens).and_then(negated_bound)
        && let Some(opposite) = bound.comparison.negated()
    {
        let mut children = vec![bound.name];
        children.extend(signs(opposite.as_str()));
        children.push(bound.length);
        *tokens = vec![Token { children, ..Token::new(Kind::Parentheses, "") }];
    }
}

fn negated_bound(query: MediaQuery) -> Option<Bound> {
    let negated = match (query.modifier, query.media_type, query.condition?) {
        (None, None, Condition::Not(inner)) => *inner,
        (Some(Modifier::Not), Some(medium), condition) if medium.is_keyword("all") => condition,
        _ => return None,
    };
    if let Condition::Test(Test::Feature(test)) = negated { Bound::of(test) } else { None }
}

#[cfg(test)]
mod tests {
    use crate::passes::at_rules::conditions::tests::{assert_becomes, assert_becomes_for};

    #[test]
    fn writes_ranges_where_every_target_knows_them() {
        let between = "@media (max-width:9cm) and (min-width:1px)";
        assert_becomes_for("chrome 120", between, "@media(1px<=width<=9cm)");
        assert_becomes("@container (1px<width) and (width<9px)", "@container(1px<width<9px)");
        assert_becomes(between, "@media(max-width:9cm)and (min-width:1px)");
        assert_becomes("@container (min-height: 1px)", "@container(height>=1px)");
        assert_becomes_for("chrome 120", "@media not all and (min-width:1px)", "@media(width<1px)");
    }

    #[test]
    fn leaves_what_is_invalid() {
        assert_becomes_for("chrome 120", "@media (min-width:1)", "@media(min-width:1)");
        let mixed = "@media not (width>1px)and (width<9px)";
        assert_becomes_for("chrome 120", mixed, mixed);
    }
}

//! Writes media queries in the syntax of level 3: `(1px<=width<9px)` becomes
//! `(min-width:1px) and (max-width:8.98px)`, and `(a) or (b)` becomes `(a),(b)`.
//!
//! `min-` and `max-` include their bound, so a strict one moves by the least that browsers notice.

use crate::knowledge::{Feature, media_feature_support};
use crate::model::{
    AtRuleKind, Comparison, Condition, Decimal, FeatureTest, Kind, MediaQuery, MediaQueryList,
    Modifier, ParsedPrelude, Rule, Test, Token, lowercase, walk_mut,
};
use crate::passes::{Context, respell_prelude};
use crate::syntax::{
    ImportParts, media_query_to_string, parse_media_queries, tokenize, tokens_to_string,
};

pub(super) fn lower_queries(rules: &mut [Rule], context: &Context) {
    if [Feature::MediaRange, Feature::MediaOr].iter().all(|&it| context.targets().support(it)) {
        return;
    }
    walk_mut(rules, &mut |rule| {
        let Rule::At(rule) = rule else { return };
        let lowered = match rule.prelude.parsed() {
            ParsedPrelude::Media(queries) => lower_list(queries),
            _ if rule.kind == AtRuleKind::Import => lower_import(&tokenize(rule.prelude.text())),
            _ => None,
        };
        if let Some(lowered) = lowered {
            respell_prelude(rule, &lowered, context);
        }
    });
}

fn lower_import(tokens: &[Token]) -> Option<String> {
    let length = ImportParts::of(tokens)?.media;
    let queries = lower_list(&parse_media_queries(tokens[length..].to_vec()))?;
    Some(format!("{} {queries}", tokens_to_string(&tokens[..length])))
}

/// `None` if nothing changes.
fn lower_list(list: &MediaQueryList) -> Option<String> {
    let lowered: Vec<_> = list.iter().map(|entry| lower_query(entry.query.as_ref()?)).collect();
    lowered.iter().any(Option::is_some).then(|| {
        let texts = lowered.iter().zip(list).flat_map(|(new, old)| match new {
            Some(queries) => queries.iter().map(media_query_to_string).collect(),
            None => vec![tokens_to_string(&old.tokens)],
        });
        texts.collect::<Vec<_>>().join(",")
    })
}

/// Queries of level 3, of which one matches wherever this does. `None` if it stays.
fn lower_query<'a>(query: &MediaQuery<'a>) -> Option<Vec<MediaQuery<'a>>> {
    let is_new = |condition: &Condition| match condition {
        Condition::Test(Test::Feature(test)) => test.is_range_form,
        condition => matches!(condition, Condition::Or(_)),
    };
    let (modifier, media_type, conditions) = match query.condition.as_ref()? {
        Condition::Not(inner) if query.media_type.is_none() => {
            (Some(Modifier::Not), Some(Token::new(Kind::Ident, "all")), vec![&**inner])
        }
        condition if !condition.contains(&is_new) => return None,
        // `not a and ((b) or (c))` is not `not a and (b),not a and (c)`.
        condition if query.modifier == Some(Modifier::Not) => {
            (query.modifier, query.media_type.clone(), vec![condition])
        }
        condition => (query.modifier, query.media_type.clone(), alternatives(condition)),
    };
    let lowered = conditions.into_iter().map(|condition| {
        let mut tests = conjuncts(condition)?;
        let condition = if tests.len() == 1 { tests.pop() } else { Some(Condition::And(tests)) };
        Some(MediaQuery { modifier, media_type: media_type.clone(), condition })
    });
    lowered.collect()
}

/// The conditions that `or` joins to make this one.
fn alternatives<'c, 'a>(condition: &'c Condition<'a>) -> Vec<&'c Condition<'a>> {
    match condition {
        Condition::Or(_) | Condition::Parenthesized(_) => {
            condition.operands().iter().flat_map(alternatives).collect()
        }
        _ => vec![condition],
    }
}

/// Tests of level 3 that `and` joins to make this condition, if there are such.
fn conjuncts<'a>(condition: &Condition<'a>) -> Option<Vec<Condition<'a>>> {
    match condition {
        Condition::Test(Test::Feature(test)) if test.is_range_form => (test.comparisons.iter())
            .map(|(comparison, value)| bound(test, *comparison, value))
            .collect(),
        Condition::Test(Test::Feature(_)) => Some(vec![condition.clone()]),
        Condition::And(_) | Condition::Parenthesized(_) => {
            let parts: Option<Vec<_>> = condition.operands().iter().map(conjuncts).collect();
            Some(parts?.concat())
        }
        Condition::Test(_) | Condition::Not(_) | Condition::Or(_) => None,
    }
}

/// One side of a range, written with `min-` or `max-`.
fn bound<'a>(test: &FeatureTest, comparison: Comparison, value: &[Token]) -> Option<Condition<'a>> {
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

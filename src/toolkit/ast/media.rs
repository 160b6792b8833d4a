//! Gives the parts of a parsed media query their places.

use std::ops::Range;

use serde_json::json;

use super::{Ast, Run, extent, members, raw};
use crate::model::{Condition, Modifier, Test};
use crate::syntax::{parse_media_query, tokenize, tokens_to_string};
use crate::toolkit::ComponentValue;
use crate::toolkit::values::{significant, values_in};

pub(super) fn list<'a>(
    source: &'a str,
    range: Range<usize>,
    values: Vec<ComponentValue<'a>>,
) -> Ast<'a> {
    let is_empty = values.iter().all(|value| value.kind().is_blank());
    let ranges: Vec<_> = members(&values, range.end).filter(|_| !is_empty).map(|it| it.1).collect();
    let queries = ranges.into_iter().map(move |range| {
        let values = values_in(source, range.clone());
        query(source, range.clone(), &significant(&values)).unwrap_or_else(|| raw(source, range))
    });
    Ast::new("media-query-list", range.clone()).field("raw", &source[range]).with(queries)
}

fn query<'a>(source: &str, range: Range<usize>, run: &Run) -> Option<Ast<'a>> {
    let tokens = tokenize(&source[range.clone()]);
    let query = parse_media_query(&tokens)?;
    let before_condition =
        query.media_type.as_ref().map_or(0, |_| 2 + usize::from(query.modifier.is_some()));
    let children = match &query.condition {
        Some(it) => vec![condition(source, it, run.get(before_condition..)?)?],
        None => Vec::new(),
    };
    let ast =
        Ast::new("media-query", range).field("modifier", query.modifier.map(Modifier::as_str));
    Some(ast.field("name", query.media_type.as_ref().map(|name| name.name())).with(children))
}

fn condition<'a>(source: &str, parsed: &Condition, run: &Run) -> Option<Ast<'a>> {
    let range = extent(run)?;
    let (kind, parts, first) = match (parsed, run) {
        (Condition::Test(Test::Feature(test)), _) => {
            let comparisons = test.comparisons.iter().map(|(comparison, value)| {
                json!({ "operator": comparison.as_str(), "value": tokens_to_string(value) })
            });
            let ast = Ast::new("media-feature", range).field("name", test.name.name());
            return Some(
                ast.field("feature", &*test.feature)
                    .field("comparisons", Vec::from_iter(comparisons)),
            );
        }
        (Condition::Test(_), _) => return Some(raw(source, range)),
        (Condition::Parenthesized(inner), _) => {
            // In `((color))`, the feature spans both pairs.
            let mut innermost = &**inner;
            while let Condition::Parenthesized(inner) = innermost {
                innermost = inner;
            }
            return match innermost {
                Condition::Test(_) => condition(source, innermost, run),
                _ => condition(source, inner, &significant(run.first()?.children())),
            };
        }
        (Condition::Not(inner), _) => ("not", std::slice::from_ref(&**inner), 1),
        (Condition::And(parts), _) => ("and", &parts[..], 0),
        (Condition::Or(parts), _) => ("or", &parts[..], 0),
    };
    let parts = parts.iter().zip(run.iter().skip(first).step_by(2));
    let children = parts.map(|(part, value)| condition(source, part, &[value]));
    Some(Ast::new(kind, range).with(children.collect::<Option<Vec<_>>>()?))
}

//! Joins the conditions of imports inside one another, for an import that stays one.

use compact_str::format_compact;

use crate::model::{
    Condition, ImportConditions, ImportLayer, LayerName, MediaQuery, MediaQueryList, Modifier,
    Token,
};
use crate::syntax::{media_query_to_string, parse_media_queries, tokenize};

/// The most queries that two lists may multiply into.
const MOST_QUERIES: usize = 16;

/// One set of conditions for `inner` inside `outer`, if CSS has one.
pub(super) fn nest(outer: &ImportConditions, inner: &ImportConditions) -> Option<ImportConditions> {
    let mut joined = outer.clone();
    joined.layer = match (joined.layer, &inner.layer) {
        (Some(ImportLayer::Anonymous), _) | (Some(_), Some(ImportLayer::Anonymous)) => {
            // An anonymous layer has no name by which to enter it again.
            return None;
        }
        (Some(ImportLayer::Named(outer)), Some(ImportLayer::Named(inner))) => {
            let text = format_compact!("{}.{}", outer.text, inner.text.trim_ascii_start());
            let parts = [&outer.parts[..], &inner.parts].concat();
            Some(ImportLayer::Named(LayerName { text, parts }))
        }
        (outer, inner) => outer.or_else(|| inner.clone()),
    };
    inner.supports.iter().for_each(|condition| joined.require(condition.clone()));
    if outer.media.is_empty() {
        joined.media = inner.media.clone();
    } else if !inner.media.is_empty() && inner.media != outer.media {
        joined.media = both_lists(&outer.media, &inner.media)?;
    }
    Some(joined)
}

fn both_lists<'a>(
    first: &MediaQueryList<'a>,
    second: &MediaQueryList<'a>,
) -> Option<MediaQueryList<'static>> {
    if first.len() * second.len() > MOST_QUERIES {
        return None;
    }
    let mut texts = Vec::new();
    for (first, second) in first.iter().flat_map(|a| second.iter().map(move |b| (a, b))) {
        texts.push(match first.query.as_ref().zip(second.query.as_ref()) {
            Some((first, second)) => both(first, second)?,
            None => NEVER.into(),
        });
    }
    Some(parse_media_queries(tokenize(&texts.join(",")).iter().map(Token::to_static).collect()))
}

const NEVER: &str = "not all";

/// `screen and (a)` with `(b)`. A query that starts with `not` joins with no other.
fn both<'a>(first: &MediaQuery<'a>, second: &MediaQuery<'a>) -> Option<String> {
    if [first, second].iter().any(|query| query.modifier == Some(Modifier::Not)) {
        return None;
    }
    let type_of =
        |query: &MediaQuery<'a>| query.media_type.clone().filter(|it| !it.is_keyword("all"));
    let media_type = match (type_of(first), type_of(second)) {
        (Some(one), Some(other)) if !one.is_keyword(&other.lowercase_name()) => {
            return Some(NEVER.into());
        }
        (one, other) => one.or(other).or_else(|| first.media_type.clone()),
    };
    let mut operands: Vec<_> = (first.condition.iter().chain(&second.condition))
        .flat_map(|it| match it {
            Condition::And(operands) => operands.clone(),
            other => vec![other.clone()],
        })
        .collect();
    let condition = match operands.last() {
        // After a type, `or` needs the brackets that it gets as an operand.
        Some(Condition::Test(_)) if operands.len() == 1 => operands.pop(),
        Some(_) => Some(Condition::And(operands)),
        None => None,
    };
    let modifier = first.modifier.or(second.modifier).filter(|_| media_type.is_some());
    Some(media_query_to_string(&MediaQuery { modifier, media_type, condition }))
}

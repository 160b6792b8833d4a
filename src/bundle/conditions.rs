//! Joins the conditions of imports inside one another, for an import that stays one.

use compact_str::format_compact;

use crate::model::{
    Condition, ImportConditions, ImportLayer, LayerName, MediaQuery, MediaQueryList, Modifier,
    Token,
};
use crate::syntax::{media_query_to_string, parse_media_queries, tokenize};

/// One set of conditions for `inner` inside `outer`, or the reason why CSS has none.
pub(super) fn nest(
    outer: &ImportConditions,
    inner: &ImportConditions,
) -> Result<ImportConditions, &'static str> {
    let mut joined = outer.clone();
    joined.layer = match (joined.layer, &inner.layer) {
        (Some(ImportLayer::Anonymous), _) | (Some(_), Some(ImportLayer::Anonymous)) => {
            return Err("an anonymous layer cannot be named there");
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
        joined.media = both(&outer.media, &inner.media)
            .or_else(|| both(&inner.media, &outer.media))
            .ok_or("its media queries cannot be joined with those of the import around it")?;
    }
    Ok(joined)
}

/// `screen and (a)` with `(b)`. Lists, a negated type and a second type do not join this way.
fn both<'a>(
    first: &MediaQueryList<'a>,
    second: &MediaQueryList<'a>,
) -> Option<MediaQueryList<'static>> {
    let ([first], [second]) = (&first[..], &second[..]) else { return None };
    let (first, second) = (first.query.as_ref()?, second.query.as_ref()?);
    if first.modifier == Some(Modifier::Not) || second.media_type.is_some() {
        return None;
    }
    let operands = first.condition.iter().chain(&second.condition).flat_map(|it| match it {
        Condition::And(operands) => operands.clone(),
        other => vec![other.clone()],
    });
    let joined =
        MediaQuery { condition: Some(Condition::And(operands.collect())), ..first.clone() };
    let text = media_query_to_string(&joined);
    Some(parse_media_queries(tokenize(&text).iter().map(Token::to_static).collect()))
}

//! Reads the names of cascade layers.

use super::parse_condition::without_comments;
use super::tokens_to_string;
use crate::model::{Kind, LayerName, Token};

/// `a.b,c`, or nothing. `None` if a name is malformed.
pub(super) fn parse_layer_names(tokens: &[Token]) -> Option<Vec<LayerName>> {
    let names = tokens.split(|token| token.kind == Kind::Comma);
    collect_exactly(names.filter(|_| !tokens.is_empty()).map(parse_layer_name))
}

/// `a.b`, with no space around a dot.
pub(super) fn parse_layer_name(tokens: &[Token]) -> Option<LayerName> {
    let tokens = without_comments(tokens);
    if tokens.iter().skip(1).any(|token| token.space_before) {
        return None;
    }
    let parts = tokens.split(|token| token.is_delim('.')).map(|part| match part {
        [name] if name.kind == Kind::Ident => Some(name.name().into()),
        _ => None,
    });
    Some(LayerName { parts: collect_exactly(parts)?, text: tokens_to_string(&tokens).into() })
}

/// Most of these lists have one entry, and `collect` leaves room for four.
fn collect_exactly<T>(items: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    let mut list: Vec<T> = items.collect::<Option<_>>()?;
    list.shrink_to_fit();
    Some(list)
}

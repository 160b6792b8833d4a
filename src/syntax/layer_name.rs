//! Reads the names of cascade layers.

use super::parse_condition::without_comments;
use super::tokens_to_string;
use crate::model::{Kind, LayerName, Token};

/// `a.b,c`, or nothing. `None` if a name is malformed.
pub(super) fn parse_layer_names(tokens: &[Token]) -> Option<Vec<LayerName>> {
    let names = tokens.split(|token| token.kind == Kind::Comma);
    names.filter(|_| !tokens.is_empty()).map(parse_layer_name).collect()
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
    Some(LayerName { parts: parts.collect::<Option<_>>()?, text: tokens_to_string(&tokens).into() })
}

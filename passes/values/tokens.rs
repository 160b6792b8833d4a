//! Small operations on tokens that the value passes share.

use std::borrow::Cow;

use crate::model::{Decimal, Kind, Token};

/// Makes it another plain token in the same place, with the same role.
pub(crate) fn replace<'a>(token: &mut Token<'a>, kind: Kind, text: impl Into<Cow<'a, str>>) {
    let (role, space_before) = (token.role, token.space_before);
    *token = Token { role, space_before, ..Token::new(kind, text) };
}

pub(crate) fn spaced<'a>(kind: Kind, text: impl Into<Cow<'a, str>>) -> Token<'a> {
    Token { space_before: true, ..Token::new(kind, text) }
}

pub(crate) fn is_comma(token: &Token) -> bool {
    token.kind == Kind::Comma
}

/// The exact value of a numeric token, and its unit.
pub(crate) fn amount_of<'t>(token: &'t Token) -> Option<(Decimal, &'t str)> {
    let (digits, unit) = token.digits_and_unit();
    Some((Decimal::parse(digits)?, unit))
}

/// Whether it is a zero, with any unit or none.
pub(crate) fn is_zero(token: &Token) -> bool {
    token.is_numeric()
        && token.digits_and_unit().0.bytes().all(|byte| matches!(byte, b'0' | b'.' | b'+' | b'-'))
}

pub(crate) fn kind_for_unit(unit: &str) -> Kind {
    match unit {
        "" => Kind::Number,
        "%" => Kind::Percentage,
        _ => Kind::Dimension,
    }
}

/// The parts between commas.
pub(crate) fn split_at_commas<'a>(tokens: Vec<Token<'a>>) -> Vec<Vec<Token<'a>>> {
    let (mut parts, mut part) = (Vec::new(), Vec::new());
    for token in tokens {
        if is_comma(&token) {
            parts.push(std::mem::take(&mut part));
        } else {
            part.push(token);
        }
    }
    parts.push(part);
    parts
}

pub(crate) fn join_with_commas<'a>(
    parts: impl IntoIterator<Item = Vec<Token<'a>>>,
) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    for (index, mut part) in parts.into_iter().enumerate() {
        if index > 0 {
            tokens.push(Token::new(Kind::Comma, ","));
        }
        if let Some(first) = part.first_mut() {
            first.space_before = index > 0;
        }
        tokens.append(&mut part);
    }
    tokens
}

/// How many bytes they take, without the spaces between them.
pub(crate) fn spelled_length(tokens: &[Token]) -> usize {
    let brackets = |token: &Token| token.kind.brackets().map_or(0, |_| 2);
    tokens.iter().map(|it| it.text.len() + brackets(it) + spelled_length(&it.children)).sum()
}

//! Finds the media queries that hold only in other browsers: `(-ms-high-contrast:none)`, `\0screen`.

use super::unread::{has_foreign_escape, is_foreign};
use crate::knowledge::Targets;
use crate::model::{Kind, Token};
use crate::syntax::{tokenize, tokens_to_string};

/// The list without those queries, if it has any. Empty if it has no others.
pub(super) fn without_foreign_queries(prelude: &str, targets: &Targets) -> Option<String> {
    if !prelude.contains("(-") && !prelude.contains('\\') {
        return None;
    }
    let tokens = tokenize(prelude);
    let queries: Vec<_> = tokens.split(|token| token.kind == Kind::Comma).collect();
    let others: Vec<_> = (queries.iter())
        .filter(|query| !is_never_true(query, targets))
        .map(|query| tokens_to_string(query))
        .collect();
    (others.len() < queries.len()).then(|| others.join(","))
}

fn is_never_true(query: &[Token], targets: &Targets) -> bool {
    let is_foreign_test = |token: &Token| match (token.kind, token.children.as_slice()) {
        (Kind::Ident, _) => has_foreign_escape(&token.text, targets),
        (Kind::Parentheses, [name]) => is_foreign(&name.name(), targets),
        (Kind::Parentheses, [name, colon, .., value]) if colon.kind == Kind::Colon => {
            is_foreign(&name.name(), targets) || has_foreign_escape(&value.text, targets)
        }
        _ => false,
    };
    !query.iter().any(|token| token.is_keyword("not") || token.is_keyword("or"))
        && query.iter().any(is_foreign_test)
}

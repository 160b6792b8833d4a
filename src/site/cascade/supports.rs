//! Evaluates the condition of `@supports` for one browser, from the tables.

use crate::model::{Declaration, DeclarationKind, Kind, Scope, Token, Validity};
use crate::passes::{Context, declare};
use crate::site::matching::{Dialect, List, NestingContext};
use crate::syntax::tokens_to_string;

/// Whether the browser of `context` takes the declaration.
pub(super) fn is_accepted(declaration: &Declaration) -> bool {
    matches!(declaration.kind, DeclarationKind::Property(_) | DeclarationKind::Custom)
        && declaration.validity == Validity::Supported
}

/// `None` if the condition is malformed. It may also be a bare declaration, as in `@import`.
pub(super) fn supports(tokens: &[Token], context: &Context) -> Option<bool> {
    match tokens {
        [name, colon, value @ ..] if name.kind == Kind::Ident && colon.kind == Kind::Colon => {
            let value = tokens_to_string(value);
            Some(is_accepted(&declare(&name.text, &value, Scope::Style, context)))
        }
        [not, operand] if not.is_keyword("not") => test(operand, context).map(|holds| !holds),
        [first, rest @ ..] if rest.len() % 2 == 0 => {
            let is_and = rest.first().is_some_and(|operator| operator.is_keyword("and"));
            rest.chunks(2).try_fold(test(first, context)?, |so_far, pair| {
                let holds = test(&pair[1], context)?;
                let is_same_operator = pair[0].is_keyword(if is_and { "and" } else { "or" });
                is_same_operator.then_some(if is_and { so_far && holds } else { so_far || holds })
            })
        }
        _ => None,
    }
}

fn test(token: &Token, context: &Context) -> Option<bool> {
    match token.kind {
        Kind::Parentheses => Some(supports(&token.children, context) == Some(true)),
        Kind::Function if token.is_function("selector") => {
            let text = tokens_to_string(&token.children);
            let list =
                List::parse([&*text], &NestingContext::default(), &Dialect::of(context.targets()));
            Some(list.is_some_and(|list| list.selectors.len() == 1))
        }
        Kind::Function => Some(token.is_function("font-format") || token.is_function("font-tech")),
        _ => None,
    }
}

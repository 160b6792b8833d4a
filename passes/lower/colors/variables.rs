//! Which custom properties a value uses, and which end up in a gradient.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::knowledge::Function;
use crate::model::escapes::unescape;
use crate::model::{Declaration, DeclarationKind, Fact, Kind, Table, Token};
use crate::syntax::tokenize;

/// The names in each `var()` at any depth.
pub(super) fn variables_in(tokens: &[Token]) -> Vec<String> {
    let own = |token: &Token| {
        Some(token.children.first().filter(|_| token.is_function("var"))?.name().into_owned())
    };
    tokens
        .iter()
        .flat_map(|token| own(token).into_iter().chain(variables_in(&token.children)))
        .collect()
}

fn variables_in_gradients(tokens: &[Token]) -> Vec<String> {
    let inside = |token: &Token| match token.kind == Kind::Function
        && Function::of(token) == Function::Gradient
    {
        true => variables_in(&token.children),
        false => variables_in_gradients(&token.children),
    };
    tokens.iter().flat_map(inside).collect()
}

/// The custom properties that a gradient of the stylesheet uses, directly or through others.
pub(super) fn blended_variables(table: &Table<Declaration>) -> FxHashSet<String> {
    let (mut pending, mut uses) = (Vec::new(), FxHashMap::<_, Vec<String>>::default());
    for declaration in table.entries().iter().filter(|it| it.facts.has(Fact::DashedName)) {
        let tokens = tokenize(declaration.value());
        pending.extend(variables_in_gradients(&tokens));
        if declaration.kind == DeclarationKind::Custom {
            uses.entry(unescape(declaration.name())).or_default().extend(variables_in(&tokens));
        }
    }
    let mut blended = FxHashSet::default();
    while let Some(name) = pending.pop() {
        pending.extend(uses.remove(name.as_str()).into_iter().flatten());
        blended.insert(name);
    }
    blended
}

//! Drops the `src` of a `@font-face` that only Internet Explorer reads: the one before another `src`.
//!
//! It stays if a target may reject the later one.

use crate::knowledge::{Feature, Match, match_descriptor};
use crate::model::escapes::spells;
use crate::model::{Declaration, DeclarationKind, Declarations, Table, Token};
use crate::passes::Context;
use crate::syntax::tokenize;

pub(super) fn drop_needless_sources(
    block: &mut Declarations,
    table: &Table<Declaration>,
    context: &Context,
) {
    let is_source =
        |declaration: &Declaration| spells(declaration.name(), "src") && !declaration.important;
    let Some(last) = block.iter().rposition(|placed| is_source(&table[placed.id])) else { return };
    let winner = block[last].id;
    if block.iter().filter(|placed| is_source(&table[placed.id])).count() < 2 {
        return;
    }
    let mut tokens = tokenize(table[winner].value());
    let matched = match_descriptor("font-face", "src", &mut tokens);
    let targets = context.targets();
    if matches!(matched, Some(Match::Valid(support)) if targets.all_accept(support))
        // A browser rejects a list in which it knows no format.
        && tokens.iter().any(is_common_format)
        && targets.support(Feature::Woff2)
        && block.iter().all(|placed| table[placed.id].kind != DeclarationKind::Verbatim)
    {
        block.retain(|placed| placed.id == winner || !is_source(&table[placed.id]));
    }
}

fn is_common_format(token: &Token) -> bool {
    let [format] = token.children.as_slice() else { return false };
    let name = format.string_value().unwrap_or(format.name());
    token.is_function("format") && matches!(&*name, "woff" | "woff2" | "truetype" | "opentype")
}

//! Writes the address of `@import` as a string: `@import url(a.css) print` is `@import"a.css"print`.
//!
//! An address that holds a template's placeholder stays.

use super::conditions;
use crate::model::{AtRuleKind, Kind, Token};
use crate::passes::values::strings::{must_stay, non_ascii_count, quote};
use crate::passes::values::tokens::replace;
use crate::passes::{Context, Pass};
use crate::syntax::ImportParts;

pub(crate) fn shorten(tokens: &mut Vec<Token>, context: &Context) {
    let Some(ImportParts { media: head, .. }) = ImportParts::of(tokens) else { return };
    if context.runs(Pass::Imports) {
        write_as_string(&mut tokens[0]);
    }
    let mut media = tokens.split_off(head);
    if let Some(supports) = tokens.last_mut().filter(|last| last.is_function("supports")) {
        // Its own parentheses may stand in for those around a declaration.
        let mut operand = [Token::new(Kind::Parentheses, "")].to_vec();
        operand[0].children = std::mem::take(&mut supports.children);
        conditions::shorten(&mut operand, AtRuleKind::Supports, context);
        supports.children = match &mut operand[..] {
            [only] if only.kind == Kind::Parentheses => std::mem::take(&mut only.children),
            _ => operand,
        };
        supports.children.iter_mut().take(1).for_each(|first| first.space_before = false);
    }
    conditions::shorten_media_list(&mut media, context);
    tokens.append(&mut media);
    for at in 1..tokens.len().min(head + 1) {
        tokens[at].space_before = !context.runs(Pass::Whitespace)
            || tokens[at - 1].kind == Kind::Ident
            || context.targets().reach_back_to("ie", 11);
    }
}

fn write_as_string(token: &mut Token) {
    let Some(address) = token.string_value() else { return };
    let written = token.children.first().map_or(&token.text, |string| &string.text);
    let keeps_escapes = non_ascii_count(&address) == non_ascii_count(written);
    if keeps_escapes && !must_stay(written) && !must_stay(&address) {
        let quoted = quote(&address, true);
        replace(token, Kind::String, quoted);
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn shortens_each_part() {
        assert_minifies(
            "@import url( a.css ) all and (color), print;",
            "@import\"a.css\"(color),print;",
        );
        assert_minifies(
            "@import 'a' layer(b) supports((c: d)) print;@import 'a' layer (color);",
            "@import\"a\"layer(b)supports(c:d)print;@import\"a\"layer (color);",
        );
    }

    #[test]
    fn leaves_a_placeholder() {
        assert_unchanged("@import url(\"${base}/a.css\");");
    }
}

//! Takes the name and prelude of an at-rule from their source text to their printed text.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{conditions, imports};
use crate::model::escapes::{normalize_newlines, unescape};
use crate::model::{AtRule, AtRuleKind, Kind, Prelude, Token, lowercase};
use crate::passes::trivia::whitespace;
use crate::passes::values::style_queries::print_queries_as_written;
use crate::passes::{Context, Pass};
use crate::syntax::{parse_prelude, tokenize, tokens_to_string, would_fuse};

/// The preludes respelled so far. A stylesheet repeats a handful of them many times.
#[derive(Default)]
pub(crate) struct KnownQueries(FxHashMap<(AtRuleKind, Prelude, bool), (Prelude, bool)>);

impl KnownQueries {
    /// As [`respell_prelude`], for the name too.
    pub fn respell(&mut self, rule: &mut AtRule, context: &Context) {
        if rule.kind != AtRuleKind::Unknown
            && let Cow::Owned(name) = lowercase(unescape(&rule.name))
        {
            rule.name = name.into();
        }
        let written = (rule.kind, rule.prelude.clone(), rule.space_before_prelude);
        let respelled = self.0.entry(written).or_insert_with_key(|(_, prelude, _)| {
            respell_prelude(rule, prelude.text(), context);
            (rule.prelude.clone(), rule.space_before_prelude)
        });
        (rule.prelude, rule.space_before_prelude) = respelled.clone();
    }
}

/// Gives the rule the shortest spelling of `text` as its prelude.
pub(crate) fn respell_prelude(rule: &mut AtRule, text: &str, context: &Context) {
    let mut tokens = tokenize(text);
    // `style(--a:b  c)` is compared as text, and printing would take a space out of it.
    let may_query_style = matches!(rule.kind, AtRuleKind::Container | AtRuleKind::Unknown);
    if may_query_style && rule.body.is_some() && !print_queries_as_written(&tokens, text) {
        rule.space_before_prelude = true;
        rule.prelude = parse_prelude(rule.kind, &normalize_newlines(text));
        return;
    }
    let is_tight = context.runs(Pass::Whitespace);
    if is_tight {
        whitespace::reduce(&mut tokens);
    }
    let is_foreign = context.value_names.occur_in(text) || is_for_another_tool(rule.kind, &tokens);
    match rule.kind {
        _ if is_foreign => {}
        AtRuleKind::Media => conditions::shorten_media_list(&mut tokens, context),
        AtRuleKind::Supports | AtRuleKind::Container => {
            conditions::shorten(&mut tokens, rule.kind, context);
        }
        AtRuleKind::Import => imports::shorten(&mut tokens, context),
        AtRuleKind::Scope if is_tight => whitespace::tighten_scope(&mut tokens),
        _ => {}
    }
    let keeps_space =
        rule.space_before_prelude && (!is_tight || is_foreign || rule.kind == AtRuleKind::Unknown);
    let name = Token::new(Kind::AtKeyword, "@name");
    rule.space_before_prelude =
        tokens.first().is_some_and(|first| keeps_space || would_fuse(&name, first));
    let printed = tokens_to_string(&tokens);
    let printed = normalize_newlines(&printed);
    if printed != rule.prelude.text() {
        rule.prelude = parse_prelude(rule.kind, &printed);
    }
}

/// `@keyframes :global(a)` and `@import "a" source(none)`, which their tools split at spaces.
fn is_for_another_tool(kind: AtRuleKind, prelude: &[Token]) -> bool {
    let is_unknown_call = |token: &Token| {
        token.kind == Kind::Function
            && !matches!(
                &*token.lowercase_name(),
                "url" | "layer" | "supports" | "and" | "or" | "not"
            )
    };
    match kind {
        AtRuleKind::Keyframes => prelude.first().is_some_and(|first| first.kind == Kind::Colon),
        AtRuleKind::Import => prelude.iter().any(is_unknown_call),
        _ => false,
    }
}

//! Shortens the condition of `@media`, `@supports` and `@container`: `all and ((color))` is `(color)`.
//!
//! A declaration in `@supports` tests a spelling, and a value in `style()` is compared as text, so
//! neither is respelled. An invalid condition stays invalid.
//!
//! This rewrites tokens, so that the spaces that a preset keeps stay where they were. It asks the
//! parser what the tokens mean.

mod features;
mod ranges;

use crate::knowledge::Feature;
use crate::knowledge::hacks::has_escape;
use crate::model::{AtRuleKind, Condition, Kind, MediaQuery, Modifier, Token};
use crate::passes::trivia::whitespace;
use crate::passes::values::letter_case;
use crate::passes::values::tokens::{join_with_commas, split_at_commas};
use crate::passes::{Context, Pass};
use crate::syntax::{connective, parse_media_query};

pub(crate) fn shorten_media_list(tokens: &mut Vec<Token>, context: &Context) {
    let mut queries = split_at_commas(std::mem::take(tokens));
    for query in &mut queries {
        shorten(query, AtRuleKind::Media, context);
    }
    // An empty entry matches nothing, and an empty list everything.
    if context.runs(Pass::Conditions) && !queries.iter().any(Vec::is_empty) {
        queries.dedup_by(|later, earlier| {
            later == earlier && later.iter().all(|it| !it.contains(&|it| it.kind == Kind::Delim))
        });
    }
    *tokens = join_with_commas(queries);
    if context.runs(Pass::Whitespace) {
        whitespace::reduce(tokens);
    }
}

/// For one whole query.
pub(crate) fn shorten(query: &mut Vec<Token>, kind: AtRuleKind, context: &Context) {
    if context.runs(Pass::Conditions) && kind == AtRuleKind::Media {
        drop_implied_type(query, context);
    }
    shorten_level(query, kind, context);
    if let [only] = &mut query[..]
        && is_condition_in_parentheses(only)
        && may_unwrap(kind, context)
    {
        *query = std::mem::take(&mut only.children);
    }
}

fn shorten_level(tokens: &mut Vec<Token>, kind: AtRuleKind, context: &Context) {
    for token in tokens.iter_mut() {
        match token.kind {
            Kind::Parentheses => shorten_operand(token, kind, context),
            Kind::Function if context.runs(Pass::Whitespace) && kind == AtRuleKind::Container => {
                features::tighten_colon(&mut token.children);
            }
            // The name of a container is the author's own.
            Kind::Ident if context.runs(Pass::LetterCase) && kind != AtRuleKind::Container => {
                letter_case::lower(token);
            }
            _ => {}
        }
    }
    if ranges::may_write(kind, context) {
        ranges::join_bounds(tokens, kind);
        ranges::fold_negation(tokens, kind);
    }
    // Internet Explorer needs the space in `) and`, also where a hack singles it out.
    let is_hack = |token: &Token| has_escape(token) || token.text.starts_with("-ms-");
    if context.runs(Pass::Whitespace)
        && !context.targets().reach_back_to("ie", 11)
        && (kind != AtRuleKind::Supports
            || context.targets().support(Feature::SupportsWithoutSpace))
        && !tokens.iter().any(|token| token.contains(&is_hack))
    {
        // Until it had ranges, Chrome took the `and` of `(hover)and (color)` for the feature's value.
        let spaces_lone_names =
            kind == AtRuleKind::Media && !context.targets().support(Feature::MediaRange);
        for at in 1..tokens.len() {
            let before = &tokens[at - 1];
            if spaces_lone_names && before.children.len() == 1 {
                tokens[at].space_before |= context.options.lower;
            } else {
                tokens[at].space_before &= before.kind.brackets().is_none();
            }
        }
    }
}

fn shorten_operand(token: &mut Token, kind: AtRuleKind, context: &Context) {
    if !is_condition_in_parentheses(token) {
        return features::shorten(&mut token.children, kind, context);
    }
    shorten_level(&mut token.children, kind, context);
    if let [only] = &mut token.children[..]
        && only.kind == Kind::Parentheses
        && may_unwrap(kind, context)
    {
        token.space_at_end = only.space_at_end;
        token.children = std::mem::take(&mut only.children);
    }
}

/// A browser that lacks nested conditions would begin to match the query.
fn may_unwrap(kind: AtRuleKind, context: &Context) -> bool {
    context.runs(Pass::Conditions)
        && (kind != AtRuleKind::Media || context.targets().support(Feature::MediaNestedCondition))
}

fn is_condition_in_parentheses(token: &Token) -> bool {
    token.kind == Kind::Parentheses && connective(&token.children).is_some()
}

/// Drops `only` and `all and`. Before a feature, they hide a query from no browser.
fn drop_implied_type(query: &mut Vec<Token>, context: &Context) {
    let may_be_hack = |token: &Token| token.kind == Kind::Comment || has_escape(token);
    if !query.first().is_some_and(|first| first.is_keyword("only") || first.is_keyword("all"))
        || query.iter().any(|token| token.contains(&may_be_hack))
        || context.targets().reach_back_to("ie", 8)
    {
        return;
    }
    let Some(MediaQuery { modifier, media_type: Some(medium), condition: Some(condition) }) =
        parse_media_query(query)
    else {
        return;
    };
    if !matches!(condition, Condition::Not(_))
        && ["screen", "print", "all"].iter().any(|name| medium.is_keyword(name))
    {
        let only = usize::from(modifier == Some(Modifier::Only));
        query.drain(..only + if medium.is_keyword("all") { 2 } else { 0 });
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies_with, options};

    #[track_caller]
    pub(crate) fn assert_becomes_for(query: &str, input: &str, expected: &str) {
        let options = options(|options| options.targets = query.parse().unwrap());
        let [input, expected] = [input, expected].map(|head| format!("{head}{{a{{top:0}}}}"));
        assert_minifies_with(&options, &input, &expected);
    }

    #[track_caller]
    pub(crate) fn assert_becomes(input: &str, expected: &str) {
        assert_becomes_for("none", input, expected);
    }

    #[test]
    fn drops_what_a_media_query_implies() {
        assert_becomes("@media ALL and (color) and (hover)", "@media(color) and (hover)");
        assert_becomes(
            "@media only screen and (color), print, print",
            "@media screen and (color),print",
        );
        assert_becomes("@media only screen", "@media only screen");
    }

    #[test]
    fn drops_needless_parentheses() {
        assert_becomes("@supports (((a: b)) or (not (c: d)))", "@supports(a:b)or (not (c:d))");
        assert_becomes("@container A ((width > 1px))", "@container A (width>1px)");
        assert_becomes("@media ((color))", "@media((color))");
    }

    #[test]
    fn makes_no_invalid_query_valid() {
        assert_becomes("@media all and (color) or (hover)", "@media all and (color) or (hover)");
        assert_becomes("@media only (color)", "@media only (color)");
        assert_becomes("@media ,", "@media,");
    }

    #[test]
    fn keeps_the_space_after_a_feature_without_a_value_for_old_chrome() {
        let query = "@media (hover) and (min-width: 1px) and (grid)";
        assert_becomes(query, "@media(hover) and (min-width:1px)and (grid)");
        assert_becomes_for("chrome 104", query, "@media(hover)and (width>=1px)and (grid)");
    }

    #[test]
    fn keeps_the_spaces_that_internet_explorer_needs() {
        assert_becomes_for("ie 11", "@media (color) and (grid)", "@media(color) and (grid)");
        assert_becomes(
            r"@media all and (min-width: 0\0) and (color)",
            r"@media all and (min-width:0\0) and (color)",
        );
    }
}

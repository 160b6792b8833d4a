//! Finds the custom properties that a `style()` query reads, in `@container` or in `if()`.
//!
//! A query compares its value as text: `style(--a:0.50)` does not hold for `--a:.5`. So both stay as
//! written, and so does each custom property that `--a` takes in.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Kind, Rule, TextKind, Token, walk};
use crate::syntax::{Parsed, may_call, tokenize, tokens_to_string};

/// Their names, without escapes.
pub(crate) fn queried_properties(parsed: &Parsed) -> FxHashSet<String> {
    let (mut pending, mut protected_rules) = (Vec::new(), Vec::new());
    let mut look_at = |text: &str| {
        if may_call(text, "style") {
            for query in queries_in(&tokenize(text)) {
                collect_dashed_names(&query.children, &mut pending);
            }
        }
    };
    if parsed.may_call_style {
        parsed.declarations.iter().for_each(|raw| look_at(raw.text));
    }
    walk(&parsed.rules, &mut |rule| match rule {
        // Of any kind, since `@container` counts as unknown inside `@function`.
        Rule::At(rule) => look_at(rule.prelude.text()),
        Rule::Text(TextKind::Verbatim, text, _) => {
            look_at(text);
            protected_rules.push(text.clone());
        }
        _ => {}
    });
    if pending.is_empty() {
        return FxHashSet::default();
    }
    // These were not parsed, so any name in them may be taken in by a queried property.
    protected_rules.iter().for_each(|text| collect_dashed_names(&tokenize(text), &mut pending));
    let mut taken_in: FxHashMap<String, Vec<String>> = FxHashMap::default();
    for raw in &parsed.declarations {
        if let [name, value @ ..] = tokenize(raw.text).as_slice()
            && name.is_dashed_name()
        {
            collect_dashed_names(value, taken_in.entry(name.name().into_owned()).or_default());
        }
    }
    let mut queried = FxHashSet::default();
    while let Some(name) = pending.pop() {
        pending.extend(taken_in.remove(&name).unwrap_or_default());
        queried.insert(name);
    }
    queried
}

/// Whether printing `tokens` spells each query as `text` does. It does not for `style(--a:b  c)`.
pub(crate) fn print_queries_as_written(tokens: &[Token], text: &str) -> bool {
    let mut rest = text;
    let compares = |query: &&Token| query.contains(&|token| token.kind == Kind::Colon);
    queries_in(tokens).into_iter().filter(compares).all(|query| {
        let printed = tokens_to_string(std::slice::from_ref(query));
        rest.split_once(&printed).map(|(_, after)| rest = after).is_some()
    })
}

fn queries_in<'t, 'a>(tokens: &'t [Token<'a>]) -> Vec<&'t Token<'a>> {
    let inside = |token: &'t Token<'a>| {
        if token.is_function("style") { vec![token] } else { queries_in(&token.children) }
    };
    tokens.iter().filter(|token| token.kind.brackets().is_some()).flat_map(inside).collect()
}

pub(super) fn collect_dashed_names(tokens: &[Token], names: &mut Vec<String>) {
    for token in tokens {
        if token.is_dashed_name() {
            names.push(token.name().into_owned());
        }
        collect_dashed_names(&token.children, names);
    }
}

/// Whether the value calls a function of the author's, which may query its arguments: `--f(0.50)`.
pub(super) fn calls_custom_function(tokens: &[Token]) -> bool {
    let is_call = |token: &Token| token.kind == Kind::Function && token.name().starts_with("--");
    tokens.iter().any(|token| token.contains(&is_call))
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{
        assert_minifies, assert_minifies_with, assert_unchanged, options,
    };

    #[test]
    fn leaves_a_queried_value_as_written() {
        assert_unchanged("a{--a:0.50  b}@container style(--a){b{top:0}}");
        assert_unchanged("a{--a:var(--b);--b:0.50, c;top:if(style(--a: 0.50, c): 0px)}");
    }

    #[test]
    fn finds_a_query_however_it_is_spelled() {
        assert_unchanged(r"a{--a:0.50;color:if(st\79le(--a:0.50):red;else:blue)}");
        assert_unchanged(r"a{--a:0.50;color:var(--b,if(STYLE(\2d-a:0.50):red))}");
        assert_unchanged(r"a{--\61:0.50;--b:if(not (styl\65 (--a:0.50)):red)}");
        assert_unchanged(r"a{--a:0.50}@container \73tyle(--a:0.50){b{top:0}}");
    }

    #[test]
    fn finds_a_query_in_a_function_or_a_protected_rule() {
        assert_unchanged("a{--a:0.50}@function --f(){@container style(--a:0.50){result:1}}");
        assert_unchanged("@function --f(--x){result:if(style(--x:0.50):red)}a{--a:--f(0.50)}");
        let rules = "@container style(--a:0.50){b{--a:var(--b)}}a{--a:0.50;--b:0.50}";
        assert_minifies(&format!("/* cssopt-ignore */{rules}"), rules);
    }

    #[test]
    fn follows_a_name_with_a_comment_or_an_escaped_colon() {
        assert_minifies(
            "a{--a/**/:var(--b);--b:0.50;--c:0.50;top:if(style(--a):0)}",
            "a{--a:var(--b);--b:0.50;--c:.5;top:if(style(--a):0)}",
        );
        assert_unchanged(r"a{--a\:b:var(--c);--c:0.50;top:if(style(--a\:b):0)}");
    }

    #[test]
    fn keeps_the_spaces_and_comments_of_a_query() {
        assert_unchanged("a{--a:b  c;color:if(style(--a:b  c):red)}");
        assert_unchanged("a{--a:b/*x*/,c;color:if(style(--a:b/*x*/,c):red)!important}");
    }

    #[test]
    fn lowers_neither_side() {
        let lower = options(|options| options.lower = true);
        let css = r"a{--\61:lab(0 0 0);color:if(style(--a:lab(0 0 0)):red)}";
        assert_minifies_with(&lower, css, css);
    }
}

//! Writes out `@custom-media`, and writes media queries in the syntax of level 3.
//!
//! `(1px<=width)` becomes `(min-width:1px)`, and `(a) or (b)` becomes `(a),(b)`. What no single list
//! can say becomes nested rules: `(a) and (not (b))` is `@media (a){@media not all and (b){…}}`.

mod bounds;
mod formula;

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::rewrite::{Lowering, take_definitions};
use crate::knowledge::{Feature, media_feature_support};
use crate::model::{
    AtRule, AtRuleKind, Comparison, Condition, FeatureTest, Kind, MediaQuery, MediaQueryList,
    Modifier, ParsedPrelude, Rule, Stylesheet, Test, Token, walk_mut,
};
use crate::passes::{Pass, respell_prelude};
use crate::syntax::{
    ImportParts, media_query_to_string, parse_media_queries, tokenize, tokens_to_string,
};
use bounds::bound;
use formula::{Atom, Formula, Literal};

/// A query with more parts than this, once its custom queries are written out, stays. So does a circle of them.
const MOST_PARTS: usize = 256;

/// One `@media` rule becomes at most this many, one inside the other.
const DEEPEST: usize = 8;

pub(super) fn lower_queries(sheet: &mut Stylesheet, lowering: &Lowering) {
    let mut custom = FxHashMap::default();
    if lowering.context.runs(Pass::CustomMedia) {
        take_definitions(&mut sheet.rules, "custom-media", &mut |tokens| {
            let (name, queries) = tokens
                .split_first()
                .filter(|(name, rest)| name.is_dashed_name() && !rest.is_empty())?;
            custom.insert(
                name.name().into_owned(),
                parse_media_queries(queries.iter().map(Token::to_static).collect()),
            );
            Some(())
        });
    }
    let lacks =
        |feature| lowering.context.runs(Pass::LowerMedia) && !lowering.targets.support(feature);
    let rewriter = Rewriter {
        custom,
        lowers_ranges: lacks(Feature::MediaRange),
        lowers_logic: lacks(Feature::MediaOr),
        may_write_ranges: lowering.context.targets().support(Feature::MediaRange),
        parts_left: Cell::new(0),
    };
    if rewriter.custom.is_empty() && !rewriter.lowers_ranges && !rewriter.lowers_logic {
        return;
    }
    walk_mut(&mut sheet.rules, &mut |rule| {
        if let Rule::At(rule) = rule {
            rewriter.rule(rule, lowering);
        }
    });
}

struct Rewriter {
    custom: FxHashMap<String, MediaQueryList<'static>>,
    lowers_ranges: bool,
    lowers_logic: bool,
    may_write_ranges: bool,
    parts_left: Cell<usize>,
}

impl Rewriter {
    fn rule(&self, rule: &mut AtRule, lowering: &Lowering) -> Option<()> {
        let prelude = rule.prelude.clone();
        if rule.kind == AtRuleKind::Import {
            let tokens: Vec<_> = tokenize(prelude.text()).iter().map(Token::to_static).collect();
            let (head, queries) = tokens.split_at(ImportParts::of(&tokens)?.media);
            let list =
                Some(parse_media_queries(queries.to_vec())).filter(|it| self.has_new_syntax(it))?;
            let lowered = format!("{} {}", tokens_to_string(head), self.as_one_list(&list)?);
            respell_prelude(rule, &lowered, lowering.context);
            return Some(());
        }
        let ParsedPrelude::Media(list) = prelude.parsed() else { return None };
        if !self.has_new_syntax(list) {
            return None;
        }
        let mut lists = match self.as_one_list(list) {
            Some(one) => vec![one],
            // Internet Explorer has no `@media` inside another.
            None if lowering.targets.reach_back_to("ie", 11) => return None,
            None => self.as_nested_lists(list)?,
        };
        for inner in lists.drain(1..).rev() {
            rule.body = Some(vec![lowering.group("media", &inner, rule.body.take()?)]);
        }
        respell_prelude(rule, &lists[0], lowering.context);
        Some(())
    }

    fn has_new_syntax(&self, list: &MediaQueryList) -> bool {
        list.iter().any(|entry| entry.query.as_ref().is_some_and(|query| self.is_new(query)))
    }

    fn is_new(&self, query: &MediaQuery) -> bool {
        let is_new = |condition: &Condition| match condition {
            Condition::Test(Test::Feature(test)) => {
                (test.is_range_form && self.lowers_ranges) || self.definition(test).is_some()
            }
            Condition::Not(_) | Condition::Or(_) | Condition::Parenthesized(_) => self.lowers_logic,
            Condition::Test(_) | Condition::And(_) => false,
        };
        query.condition.as_ref().is_some_and(|condition| condition.contains(&is_new))
    }

    fn definition(&self, test: &FeatureTest) -> Option<&MediaQueryList<'static>> {
        self.custom.get(&*test.name.name()).filter(|_| test.comparisons.is_empty())
    }

    fn as_one_list(&self, list: &MediaQueryList<'static>) -> Option<String> {
        let mut texts = Vec::new();
        for entry in list {
            let Some(query) = entry.query.as_ref().filter(|query| self.is_new(query)) else {
                texts.push(tokens_to_string(&entry.tokens));
                continue;
            };
            self.parts_left.set(MOST_PARTS);
            for mut lowered in self.as_queries(self.query(query)?)? {
                if query.modifier == Some(Modifier::Only) && lowered.media_type.is_some() {
                    lowered.modifier.get_or_insert(Modifier::Only);
                }
                texts.push(media_query_to_string(&lowered));
            }
        }
        Some(if texts.is_empty() { "not all".to_owned() } else { texts.join(",") })
    }

    /// Queries of level 3, of which one matches wherever the formula holds.
    fn as_queries(&self, formula: Formula) -> Option<Vec<MediaQuery<'static>>> {
        if let Some([opposite]) = formula.clone().negated().alternatives().as_deref()
            && opposite.iter().all(|literal| !literal.is_negated)
            && let Some(Some(query)) = conjunction(opposite)
        {
            return Some(vec![negation(query)]);
        }
        let mut queries = Vec::new();
        for term in formula.alternatives()? {
            queries.extend(match &term[..] {
                [only] => Some(alone(only.clone())),
                _ => conjunction(
                    &term.into_iter().map(|it| self.without_negation(it)).collect::<Vec<_>>(),
                )?,
            });
        }
        Some(queries)
    }

    /// Lists that must all match.
    fn as_nested_lists(&self, list: &MediaQueryList<'static>) -> Option<Vec<String>> {
        self.parts_left.set(MOST_PARTS);
        let print = |literals: Vec<Literal>| {
            let queries =
                literals.into_iter().map(|literal| media_query_to_string(&alone(literal)));
            Some(queries.collect::<Vec<_>>().join(",")).filter(|text| !text.is_empty())
        };
        let lists: Vec<_> =
            self.list(list)?.requirements()?.into_iter().map(print).collect::<Option<_>>()?;
        (1..=DEEPEST).contains(&lists.len()).then_some(lists)
    }

    /// `not (min-width:9px)` as `(max-width:8.98px)`.
    fn without_negation(&self, literal: Literal) -> Literal {
        if literal.is_negated
            && let Atom::Test(Condition::Test(Test::Feature(test))) = &literal.atom
            && let [(comparison, value)] = &test.comparisons[..]
            && let Some(opposite) =
                comparison.negated().and_then(|it| self.comparison(test, it, value))
        {
            return Literal { atom: Atom::Test(opposite), is_negated: false };
        }
        literal
    }

    fn comparison(
        &self,
        test: &FeatureTest,
        comparison: Comparison,
        value: &[Token<'static>],
    ) -> Option<Condition<'static>> {
        if self.may_write_ranges
            && media_feature_support(&format!("min-{}", test.feature)).is_some()
        {
            Some(range(test, comparison, value))
        } else {
            bound(test, comparison, value)
        }
    }

    fn list(&self, list: &MediaQueryList<'static>) -> Option<Formula> {
        let queries = list.iter().filter_map(|entry| entry.query.as_ref());
        queries.map(|query| self.query(query)).collect::<Option<_>>().map(Formula::Any)
    }

    fn query(&self, query: &MediaQuery<'static>) -> Option<Formula> {
        self.parts_left.set(self.parts_left.get().checked_sub(1)?);
        let mut parts = Vec::new();
        match &query.media_type {
            // `true` and `false` may define a custom query.
            Some(name) if name.is_keyword("false") => parts.push(Formula::Any(Vec::new())),
            Some(name) if !name.is_keyword("all") && !name.is_keyword("true") => {
                parts.push(Atom::Type(name.clone()).into())
            }
            _ => {}
        }
        if let Some(condition) = &query.condition {
            parts.push(self.condition(condition)?);
        }
        let formula = Formula::All(parts);
        Some(if query.modifier == Some(Modifier::Not) { formula.negated() } else { formula })
    }

    fn condition(&self, condition: &Condition<'static>) -> Option<Formula> {
        self.parts_left.set(self.parts_left.get().checked_sub(1)?);
        let operands =
            || condition.operands().iter().map(|it| self.condition(it)).collect::<Option<Vec<_>>>();
        Some(match condition {
            Condition::And(_) | Condition::Parenthesized(_) => Formula::All(operands()?),
            Condition::Or(_) => Formula::Any(operands()?),
            Condition::Not(inner) => self.condition(inner)?.negated(),
            Condition::Test(Test::Feature(test)) if test.is_range_form => {
                let side = |(comparison, value): &(Comparison, Vec<Token<'static>>)| {
                    let lowered = bound(test, *comparison, value).filter(|_| self.lowers_ranges);
                    Atom::Test(lowered.unwrap_or_else(|| range(test, *comparison, value))).into()
                };
                Formula::All(test.comparisons.iter().map(side).collect())
            }
            Condition::Test(Test::Feature(test)) if self.definition(test).is_some() => {
                self.list(self.definition(test)?)?
            }
            Condition::Test(_) => Atom::Test(condition.clone()).into(),
        })
    }
}

fn range(
    test: &FeatureTest,
    comparison: Comparison,
    value: &[Token<'static>],
) -> Condition<'static> {
    Condition::Test(Test::Feature(FeatureTest {
        name: if test.is_range_form {
            test.name.to_static()
        } else {
            Token::new(Kind::Ident, test.feature.to_string())
        },
        feature: test.feature.clone(),
        comparisons: vec![(comparison, value.to_vec())],
        is_range_form: true,
    }))
}

fn alone(literal: Literal) -> MediaQuery<'static> {
    let query = match literal.atom {
        Atom::Type(name) => MediaQuery { modifier: None, media_type: Some(name), condition: None },
        Atom::Test(test) => MediaQuery { modifier: None, media_type: None, condition: Some(test) },
    };
    if literal.is_negated { negation(query) } else { query }
}

fn negation(query: MediaQuery<'static>) -> MediaQuery<'static> {
    let media_type = query.media_type.or_else(|| Some(Token::new(Kind::Ident, "all")));
    MediaQuery { modifier: Some(Modifier::Not), media_type, condition: query.condition }
}

/// The query that joins the literals with `and`. `None` if level 3 has none, and `Some(None)` if it never matches.
fn conjunction(literals: &[Literal]) -> Option<Option<MediaQuery<'static>>> {
    let media_type = literals.iter().find_map(|literal| match &literal.atom {
        Atom::Type(name) if !literal.is_negated => Some(name.clone()),
        _ => None,
    });
    let mut tests = Vec::new();
    for literal in literals {
        match &literal.atom {
            Atom::Type(name) => {
                let is_same = name.lowercase_name() == media_type.as_ref()?.lowercase_name();
                if is_same == literal.is_negated {
                    return Some(None);
                }
            }
            Atom::Test(_) if literal.is_negated => return None,
            Atom::Test(test) => tests.push(test.clone()),
        }
    }
    let condition = if tests.len() > 1 { Some(Condition::And(tests)) } else { tests.pop() };
    let media_type =
        media_type.or_else(|| condition.is_none().then(|| Token::new(Kind::Ident, "all")));
    Some(Some(MediaQuery { modifier: None, media_type, condition }))
}

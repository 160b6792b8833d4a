//! Drops the rules that no target applies, and unwraps an `@supports` that holds in all of them.

use super::media::without_foreign_queries;
use super::selectors::is_rejected;
use super::supports::holds;
use crate::cascade::Truth;
use crate::knowledge::at_rule_support;
use crate::knowledge::hacks::is_foreign;
use crate::model::{
    AtRule, AtRuleKind, ParsedPrelude, Rule, Selector, Span, SpanKind, Table, TextKind,
};
use crate::passes::{Context, Pass, respell_prelude};

pub(super) fn drop_settled_rules(
    rules: &mut Vec<Rule>,
    selectors: &Table<Selector>,
    context: &Context,
) {
    let is_rejected =
        |selector| context.runs(Pass::OtherBrowsers) && is_rejected(selector, context.targets());
    let rejected = selectors.entries().iter().map(is_rejected).collect();
    Settler { selectors, rejected, context }.settle(rules);
}

struct Settler<'a> {
    selectors: &'a Table<Selector>,
    /// For each selector, whether every target rejects it.
    rejected: Vec<bool>,
    context: &'a Context<'a>,
}

impl Settler<'_> {
    fn settle(&self, rules: &mut Vec<Rule>) {
        let mut always_true = Vec::new();
        let mut kept = 0;
        rules.retain_mut(|rule| {
            let applies = match rule {
                Rule::Style(rule)
                    if rule.selectors.iter().any(|it| self.rejected[it.id.0 as usize]) =>
                {
                    Truth::No
                }
                Rule::At(rule) => self.applies(rule),
                _ => Truth::Unknown,
            };
            if applies == Truth::No {
                return false;
            }
            let holds_rules = !matches!(rule, Rule::At(rule) if !rule.kind.is_group());
            if let Some(children) = rule.children_mut().filter(|it| holds_rules && !it.is_empty()) {
                self.settle(children);
            }
            if applies == Truth::Yes && rule.children().iter().all(|it| self.may_be_lifted(it)) {
                always_true.push(kept);
            }
            kept += 1;
            true
        });
        if !always_true.is_empty() {
            for (index, rule) in std::mem::take(rules).into_iter().enumerate() {
                match rule {
                    Rule::At(rule) if always_true.binary_search(&index).is_ok() => {
                        rules.extend(rule.body.unwrap_or_default())
                    }
                    rule => rules.push(rule),
                }
            }
        }
    }

    /// Whether the rule applies in every target or in none. Media queries that none reads go.
    fn applies(&self, rule: &mut AtRule) -> Truth {
        let (context, targets) = (self.context, self.context.targets());
        let is_unread = match rule.prelude.parsed() {
            _ if rule.body.is_none() => false,
            ParsedPrelude::Supports(condition) if context.runs(Pass::Supports) => {
                return holds(condition, context);
            }
            _ if !context.runs(Pass::OtherBrowsers) => false,
            ParsedPrelude::Media(queries) => {
                let Some(others) = without_foreign_queries(queries, targets) else {
                    return Truth::Unknown;
                };
                respell_prelude(rule, &others, context);
                others.is_empty()
            }
            _ => {
                is_foreign(&rule.name, targets)
                    && at_rule_support(&rule.name).is_none_or(|it| targets.none_accepts(it))
            }
        };
        if is_unread { Truth::No } else { Truth::Unknown }
    }

    /// Whether the rule means the same outside the block that holds it.
    fn may_be_lifted(&self, rule: &Rule) -> bool {
        match rule {
            // Only the top level skips `<!--` and `-->`, and Firefox skips `;` only in a block.
            // And `--a:hover{}` may be read as a custom property.
            Rule::Style(rule) => rule.selectors.iter().map(|it| &self.selectors[it.id]).all(|it| {
                let is_dashed = |span: Span| {
                    span.kind == SpanKind::Element && it.name_of(span).starts_with("--")
                };
                it.spans().next().is_some_and(|first| !is_dashed(first))
            }),
            Rule::At(rule) => rule.body.is_some() || rule.kind == AtRuleKind::Layer,
            Rule::Text(kind, ..) => *kind == TextKind::Comment,
            Rule::Declarations(_) => false,
        }
    }
}

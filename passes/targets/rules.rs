//! Drops the rules that no target applies, and unwraps an `@supports` that holds in all of them.

use super::media::without_foreign_queries;
use super::selectors::is_rejected;
use super::supports::holds;
use super::unread::is_foreign;
use crate::knowledge::at_rule_support;
use crate::model::{AtRule, AtRuleKind, Rule, Selector, Table, TextKind};
use crate::passes::{Context, Pass};
use crate::syntax::parse_prelude;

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
                Rule::Style(rule) => {
                    rule.selectors.iter().any(|it| self.rejected[it.id.0 as usize]).then_some(false)
                }
                Rule::At(rule) => self.applies(rule),
                _ => None,
            };
            if applies == Some(false) {
                return false;
            }
            let holds_rules = !matches!(rule, Rule::At(rule) if !rule.kind.is_group());
            if let Some(children) = rule.children_mut().filter(|it| holds_rules && !it.is_empty()) {
                self.settle(children);
            }
            if applies == Some(true) && rule.children().iter().all(|it| self.may_be_lifted(it)) {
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

    /// `Some` if the answer is the same in every target. Media queries that none reads go.
    fn applies(&self, rule: &mut AtRule) -> Option<bool> {
        let (context, targets) = (self.context, self.context.targets());
        rule.body.as_ref()?;
        match rule.kind {
            AtRuleKind::Supports if context.runs(Pass::Supports) => holds(&rule.prelude, context),
            _ if !context.runs(Pass::OtherBrowsers) => None,
            AtRuleKind::Media => {
                let others = without_foreign_queries(&rule.prelude, targets)?;
                rule.space_before_prelude |= !others.starts_with('(');
                rule.prelude = parse_prelude(rule.kind, &others);
                rule.prelude.is_empty().then_some(false)
            }
            _ => (is_foreign(&rule.name, targets)
                && at_rule_support(&rule.name).is_none_or(|it| targets.none_accepts(it)))
            .then_some(false),
        }
    }

    /// Whether the rule means the same outside the block that holds it.
    fn may_be_lifted(&self, rule: &Rule) -> bool {
        match rule {
            // Only the top level skips `<!--` and `-->`, and Firefox skips `;` only in a block.
            Rule::Style(rule) => !rule
                .selectors
                .iter()
                .any(|it| self.selectors[it.id].text.starts_with(['<', '-', ';'])),
            Rule::At(rule) => rule.body.is_some() || rule.kind == AtRuleKind::Layer,
            Rule::Text(kind, ..) => *kind == TextKind::Comment,
            Rule::Declarations(_) => false,
        }
    }
}

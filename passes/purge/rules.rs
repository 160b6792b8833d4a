//! Drops the selectors that cannot match, and the rules that are left with none.
//!
//! An unused selector stays while its list depends on it: `.a,.unused:-moz-any(b){…}` is void
//! outside Firefox, and in `.a,#unused{.b{…}}` the id gives `.b` its specificity.

use super::{Ignored, Rejected};
use crate::model::{
    AtRule, AtRuleKind, Placed, Rule, Selector, SelectorId, StyleRule, Stylesheet, Table, TextKind,
    Validity, walk,
};
use crate::passes::at_rules::import_order::rules_that_order_imports;
use crate::syntax::PurgeDirective;

/// Says whether a selector may match, given whether its parent rule's may.
type Judge<'a> = &'a mut dyn FnMut(Placed<SelectorId>, &Selector, bool) -> bool;

pub(crate) fn drop_rules(sheet: &mut Stylesheet, ignored: &Ignored, judge: Judge) -> Vec<Rejected> {
    let count = rules_that_order_imports(sheet);
    let head: Vec<_> = sheet.rules.drain(..count).collect();
    let mut dropper = Dropper { selectors: &sheet.selectors, ignored, judge, rejected: Vec::new() };
    dropper.rules(&mut sheet.rules, true);
    sheet.rules.splice(..0, head);
    dropper.rejected
}

/// Whether a group rule with nothing in it means nothing. An empty layer still takes its rank.
pub(super) fn is_emptied(rule: &AtRule) -> bool {
    let names_layer = rule.kind == AtRuleKind::Layer && !rule.prelude.is_empty();
    !names_layer && rule.body.as_ref().is_some_and(Vec::is_empty)
}

struct Dropper<'a, 'j> {
    selectors: &'a Table<Selector>,
    ignored: &'a Ignored,
    judge: Judge<'j>,
    rejected: Vec<Rejected>,
}

impl Dropper<'_, '_> {
    fn rules(&mut self, rules: &mut Vec<Rule>, parent_may_match: bool) {
        rules.retain_mut(|rule| match rule {
            Rule::Style(rule) => self.style_rule(rule, parent_may_match),
            Rule::Declarations(_) => parent_may_match,
            Rule::At(rule) if rule.kind.is_group() => {
                // Inside `@scope`, `&` is the scope's root.
                let may_match = parent_may_match || rule.kind == AtRuleKind::Scope;
                if let Some(body) = &mut rule.body {
                    self.rules(body, may_match);
                }
                !is_emptied(rule)
            }
            Rule::Text(TextKind::Comment, text, _) => PurgeDirective::of(text).is_none(),
            Rule::At(_) | Rule::Text(..) => true,
        });
    }

    /// Whether the rule stays.
    fn style_rule(&mut self, rule: &mut StyleRule, parent_may_match: bool) -> bool {
        let mut stays: Vec<bool> = (rule.selectors.iter())
            .map(|&placed| {
                self.ignored.contains(placed.at)
                    || (self.judge)(placed, &self.selectors[placed.id], parent_may_match)
            })
            .collect();
        let may_match = stays.contains(&true);
        self.rules(&mut rule.nested, may_match);
        if may_match {
            self.keep_what_the_list_needs(rule, &mut stays);
        } else if !rule.nested.is_empty() {
            // Something inside matches all the same, as `:not(&)` does.
            rule.declarations.clear();
            return true;
        }
        let mut stays = stays.into_iter();
        rule.selectors.retain(|placed| {
            let stays = stays.next() == Some(true);
            if !stays {
                let text = self.selectors[placed.id].text.to_string();
                self.rejected.push(Rejected::new(text, placed.at));
            }
            stays
        });
        may_match
    }

    fn keep_what_the_list_needs(&self, rule: &StyleRule, stays: &mut [bool]) {
        if !stays.contains(&false) {
            return;
        }
        let list: Vec<_> = rule.selectors.iter().map(|it| &self.selectors[it.id]).collect();
        let kept = || list.iter().zip(stays.iter()).filter(|it| *it.1).map(|it| *it.0);
        let mut acceptances: rustc_hash::FxHashSet<_> =
            kept().map(|selector| selector.acceptance).chain([0]).collect();
        let rank = |selector: &Selector| Some((selector.specificity?, selector.parent_references));
        let ranks: Vec<_> = kept().filter_map(rank).take(16).collect();
        let mut lends_specificity = false;
        walk(&rule.nested, &mut |nested| {
            lends_specificity |= match nested {
                Rule::At(nested) => nested.kind == AtRuleKind::Scope,
                other => matches!(other, Rule::Style(_) | Rule::Text(TextKind::Verbatim, ..)),
            }
        });
        for (selector, stays) in list.iter().zip(stays) {
            let is_outranked = rank(selector).is_some_and(|(specificity, parents)| {
                ranks.iter().any(|other| other.0 >= specificity && other.1 >= parents)
            });
            *stays |= selector.validity == Validity::Unproven
                || acceptances.insert(selector.acceptance)
                || (lends_specificity && !is_outranked);
        }
    }
}

//! Drops a prefixed rule beside its standard twin: `::-moz-selection{…}` beside `::selection{…}`, and
//! `@-webkit-keyframes` beside `@keyframes` of that name.
//!
//! A style rule stays if its twin lacks one of its declarations, or if a target rejects the twin.

use rustc_hash::FxHashMap;

use super::selectors::standard_twin;
use crate::knowledge::{Targets, Vendor, at_rule_support};
use crate::model::{
    AtRule, AtRuleKind, Declaration, Rule, Selector, StyleRule, Stylesheet, Table, TextKind,
    Validity, strip_vendor_prefix,
};
use crate::passes::Context;

/// How many rules after a prefixed one its twin may stand. That keeps the time linear.
const REACH: usize = 16;

pub(super) fn drop_prefixed_twins(sheet: &mut Stylesheet, context: &Context) {
    let targets = context.targets();
    let standard = sheet.selectors.entries().iter().map(|it| standard_twin(it, targets)).collect();
    let Stylesheet { rules, declarations, selectors } = sheet;
    Twins { declarations, selectors, standard, targets }.drop_from(rules);
}

struct Twins<'a> {
    declarations: &'a Table<Declaration>,
    selectors: &'a Table<Selector>,
    /// For each selector with a needless prefix, its text without it.
    standard: Vec<Option<String>>,
    targets: &'a Targets,
}

impl Twins<'_> {
    fn drop_from(&self, rules: &mut Vec<Rule>) {
        // The condition of a template may stand between two rules.
        if !rules.iter().any(|rule| matches!(rule, Rule::Text(TextKind::Verbatim, ..))) {
            let mut needless = self.needless_keyframes(rules);
            needless.extend((0..rules.len()).filter(|&index| self.is_needless(rules, index)));
            needless.sort_unstable();
            let mut indexes = 0..;
            rules.retain(|_| indexes.next().is_none_or(|at| needless.binary_search(&at).is_err()));
        }
        for rule in rules {
            match rule {
                Rule::Style(rule) if !rule.nested.is_empty() => self.drop_from(&mut rule.nested),
                Rule::At(rule) if rule.kind.is_group() => {
                    rule.body.iter_mut().for_each(|body| self.drop_from(body))
                }
                _ => {}
            }
        }
    }

    fn is_prefixed(&self, rule: &Rule) -> bool {
        matches!(rule, Rule::Style(rule)
            if rule.selectors.iter().any(|placed| self.standard[placed.id.0 as usize].is_some()))
    }

    fn is_needless(&self, rules: &[Rule], index: usize) -> bool {
        let Rule::Style(own) = &rules[index] else { return false };
        if !self.is_prefixed(&rules[index]) || !own.nested.is_empty() {
            return false;
        }
        let mut later = rules[index + 1..].iter().take(REACH);
        // An earlier twin must say the same, with no other declaration between the two.
        let mut earlier = (rules[..index].iter().rev().take(REACH)).take_while(|rule| {
            rule.children().is_empty() && *rule.declarations() == *own.declarations
        });
        let is_twin =
            |rule: &Rule| matches!(rule, Rule::Style(twin) if self.stands_in_for(twin, own));
        later.any(is_twin) || earlier.any(is_twin)
    }

    fn stands_in_for(&self, twin: &StyleRule, own: &StyleRule) -> bool {
        let listed = || twin.selectors.iter().map(|placed| &self.selectors[placed.id]);
        let is_short = |rule: &StyleRule| rule.selectors.len().max(rule.declarations.len()) <= 200;
        is_short(twin)
            && is_short(own)
            && listed().all(|selector| selector.validity == Validity::Supported)
            && own.declarations.iter().all(|placed| twin.declarations.contains(placed))
            && own.selectors.iter().all(|placed| {
                let standard = self.standard[placed.id.0 as usize].as_deref();
                let text = standard.unwrap_or(&self.selectors[placed.id].text);
                listed().any(|selector| selector.text == text)
            })
    }

    fn needless_keyframes(&self, rules: &[Rule]) -> Vec<usize> {
        let keyframes = || {
            rules.iter().enumerate().filter_map(|(index, rule)| match rule {
                Rule::At(rule) if rule.kind == AtRuleKind::Keyframes && rule.body.is_some() => {
                    Some((index, &**rule, Vendor::split(&rule.name)))
                }
                _ => None,
            })
        };
        // For each name, the last standard rule and how many `-webkit-` rules follow it.
        let mut standard: FxHashMap<&str, (usize, &AtRule, usize)> = FxHashMap::default();
        for (index, rule, prefix) in keyframes() {
            match prefix {
                None => {
                    standard.insert(rule.prelude.text(), (index, rule, 0));
                }
                Some((Vendor::Webkit, _)) => {
                    standard.entry(rule.prelude.text()).and_modify(|it| it.2 += 1);
                }
                Some(_) => {}
            }
        }
        let is_needless = |&(index, rule, prefix): &(usize, &AtRule, Option<(Vendor, &str)>)| {
            let (Some((vendor, _)), Some(&(twin_index, twin, followers))) =
                (prefix, standard.get(rule.prelude.text()))
            else {
                return false;
            };
            let supports = at_rule_support(&rule.name).zip(at_rule_support("keyframes"));
            // Safari lets a later prefixed rule win; other browsers never do.
            let may_win = vendor == Vendor::Webkit && index > twin_index;
            supports.is_some_and(|(own, twin)| !self.targets.may_need(own, twin))
                && (!may_win || (followers == 1 && self.has_same_frames(rule, twin)))
        };
        keyframes().filter(is_needless).map(|(index, ..)| index).collect()
    }

    /// Whether `own` differs from `twin` only in prefixes on properties.
    fn has_same_frames(&self, own: &AtRule, twin: &AtRule) -> bool {
        let (own, twin) =
            (own.body.as_deref().unwrap_or_default(), twin.body.as_deref().unwrap_or_default());
        let is_same = |frames: (&Rule, &Rule)| {
            let (Rule::Style(own), Rule::Style(twin)) = frames else { return false };
            own.selectors == twin.selectors
                && own.declarations.len() == twin.declarations.len()
                && own.declarations.iter().zip(&twin.declarations).all(|(own, twin)| {
                    let (own, twin) = (&self.declarations[own.id], &self.declarations[twin.id]);
                    own.text == twin.text
                        || (twin.validity == Validity::Supported
                            && strip_vendor_prefix(&own.text) == Some(&twin.text))
                })
        };
        own.len() == twin.len() && own.iter().zip(twin).all(is_same)
    }
}

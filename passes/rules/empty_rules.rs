//! Drops rules with nothing in them.
//!
//! A named `@layer` stays, since it takes its place in the order of layers, and so does `@keyframes`,
//! since its animation still fires events.

use rustc_hash::FxHashSet;

use crate::model::{AtRuleKind, Rule, StyleRule};

pub(crate) fn drop_empty_rules(rules: &mut Vec<Rule>) {
    rules.retain_mut(|rule| match rule {
        Rule::Style(rule) => {
            if !rule.nested.is_empty() {
                drop_empty_rules(&mut rule.nested);
                lift_leading_run(rule);
            }
            let is_empty = rule.declarations.is_empty() && rule.nested.is_empty();
            !is_empty && !rule.selectors.is_empty()
        }
        Rule::Declarations(run) => !run.is_empty(),
        Rule::At(rule) => {
            let Some(body) = &mut rule.body else { return true };
            if rule.kind.is_group()
                || (rule.kind == AtRuleKind::Keyframes && !repeats_an_offset(body))
            {
                drop_empty_rules(body);
            }
            let means_nothing = match rule.kind {
                AtRuleKind::Layer => rule.prelude.is_empty(),
                AtRuleKind::Scope | AtRuleKind::FontFace | AtRuleKind::Page => true,
                AtRuleKind::Property | AtRuleKind::CounterStyle => true,
                kind => kind.is_conditional(),
            };
            !(body.is_empty() && means_nothing)
        }
        Rule::Text(..) => true,
    });
}

/// Among keyframes at one offset, even an empty one decides which of the others comes first.
fn repeats_an_offset(frames: &[Rule]) -> bool {
    let mut seen = FxHashSet::default();
    frames.iter().any(|frame| {
        matches!(frame, Rule::Style(frame) if frame.selectors.iter().any(|it| !seen.insert(it.id)))
    })
}

/// Declarations that no nested rule comes before any more join the rule's own.
fn lift_leading_run(rule: &mut StyleRule) {
    let runs =
        rule.nested.iter().take_while(|nested| matches!(nested, Rule::Declarations(_))).count();
    for run in rule.nested.drain(..runs) {
        rule.declarations.extend_from_slice(run.declarations());
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn drops_empty_rules_from_the_inside_out() {
        assert_minifies("a{}@media print{b{c{}}}@font-face{}@layer{}d{e{}top:0}", "d{top:0}");
    }

    #[test]
    fn keeps_what_defines_a_name() {
        assert_unchanged("@layer a{}@keyframes b{}@position-try --c{}@future{d{}}");
    }

    #[test]
    fn keeps_an_empty_keyframe_that_orders_others() {
        assert_unchanged("@keyframes a{to{top:0}0%,to{animation-timing-function:ease}to{}}");
    }

    #[test]
    fn keeps_the_rule_that_makes_an_import_dead() {
        assert_unchanged("a{}@import\"b.css\";");
    }
}

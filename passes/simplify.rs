//! Runs the passes that drop and merge what a rule holds, and then those that merge sibling rules.

use rayon::prelude::*;

use super::at_rules::definitions::drop_repeated_definitions;
use super::at_rules::duplicate_blocks::EqualPreludes;
use super::at_rules::keyframes::merge_keyframes;
use super::declarations::consistent_order::order_consistently;
use super::declarations::order::sort_declarations;
use super::declarations::overridden::{drop_overridden_across_rules, drop_overridden_in_block};
use super::declarations::shorthands::{ShorthandCache, merge_shorthands};
use super::rules::duplicate_rules::{EqualBodies, EqualSelectors};
use super::rules::empty_rules::drop_empty_rules;
use super::rules::shared_declarations::factor_shared_declarations;
use super::rules::sweep::Sweeper;
use super::selectors::selector_lists::{drop_repeated_selectors, spread_lone_is};
use super::{Context, Pass};
use crate::cascade::{Surroundings, Tables, acceptance_of_list};
use crate::model::{
    AtRuleKind, Declaration, Fact, Rule, Selector, SelectorScope, Stylesheet, Table, walk, walk_mut,
};

const MERGING_PASSES: [Pass; 5] = [
    Pass::Definitions,
    Pass::DuplicateBlocks,
    Pass::DuplicateRules,
    Pass::SharedDeclarations,
    Pass::Keyframes,
];
const FEWEST_RULES_FOR_THREADS: usize = 2000;
const MOST_ROUNDS: usize = 4;
/// In a larger stylesheet, a second round takes a quarter more time for a thousandth of the bytes.
const MOST_SELECTORS_FOR_ROUNDS: usize = 2000;

pub(super) fn simplify(sheet: &mut Stylesheet, context: &Context) {
    let rules_may_merge = rules_may_merge(sheet);
    let Stylesheet { rules, declarations, selectors } = sheet;
    let mut simplifier = Simplifier {
        context,
        declarations,
        selectors,
        sweeper: Sweeper::default(),
        shorthands: ShorthandCache::new(context),
    };

    if simplifier.selectors.entries().len() > MOST_SELECTORS_FOR_ROUNDS {
        simplifier.round(rules, rules_may_merge);
    } else {
        simplifier.rounds(rules, rules_may_merge);
    }
    if context.runs(Pass::DeclarationOrder) {
        order_consistently(rules, declarations);
    }
    sort_declarations(rules, declarations, context.choices);
}

/// Its rules and declarations, at any depth.
fn count_entries(rules: &[Rule]) -> usize {
    let mut count = 0;
    walk(rules, &mut |rule| count += 1 + rule.declarations().len());
    count
}

/// `revert-rule` makes it matter which rule a declaration stands in: `a{color:red}a{color:revert-rule}`
/// is red, and the two declarations in one rule are not.
pub(super) fn rules_may_merge(sheet: &Stylesheet) -> bool {
    !sheet.declarations.entries().iter().any(|it| it.facts.has(Fact::RevertRule))
}

struct Simplifier<'a> {
    context: &'a Context<'a>,
    declarations: &'a mut Table<Declaration>,
    selectors: &'a mut Table<Selector>,
    sweeper: Sweeper,
    shorthands: ShorthandCache,
}

impl Simplifier<'_> {
    fn tables(&self) -> Tables<'_> {
        Tables { declarations: self.declarations, selectors: self.selectors }
    }

    /// A merge can make way for a drop, so it goes on while a round removes half a percent.
    fn rounds(&mut self, rules: &mut Vec<Rule>, rules_may_merge: bool) {
        let mut size = count_entries(rules);
        for _ in 0..MOST_ROUNDS {
            self.round(rules, rules_may_merge);
            let before = std::mem::replace(&mut size, count_entries(rules));
            if size >= before - before / 200 {
                return;
            }
        }
    }

    /// Runs each pass once.
    fn round(&mut self, rules: &mut Vec<Rule>, rules_may_merge: bool) {
        let context = self.context;
        if [Pass::SelectorLists, Pass::Overridden, Pass::Shorthands]
            .into_iter()
            .any(|pass| context.runs(pass))
        {
            walk_mut(rules, &mut |rule| self.tidy(rule));
        }
        if context.runs(Pass::Overridden) && rules_may_merge {
            drop_overridden_across_rules(rules, self.tables(), context.targets());
        }
        // Without `b{}`, the declarations of `a{color:red;b{}color:revert-rule}` would be in one rule.
        if context.runs(Pass::EmptyRules) && rules_may_merge {
            drop_empty_rules(rules);
        }
        if rules_may_merge && MERGING_PASSES.into_iter().any(|pass| context.runs(pass)) {
            self.merge_rules(rules);
        }
    }

    /// The passes that look at one rule alone.
    fn tidy(&mut self, rule: &mut Rule) {
        let context = self.context;
        if let Rule::Style(rule) = rule
            && context.runs(Pass::SelectorLists)
            && rule
                .selectors
                .first()
                .is_some_and(|first| self.selectors[first.id].scope != SelectorScope::Unknown)
        {
            spread_lone_is(&mut rule.selectors, self.selectors, context);
            drop_repeated_selectors(&mut rule.selectors);
            if context.choices.sorts_selectors
                && acceptance_of_list(&rule.selectors, self.selectors).is_some()
            {
                rule.selectors.sort_by_key(|placed| &self.selectors[placed.id].text);
            }
        }
        let Some(block) = rule.declarations_mut() else { return };
        if context.runs(Pass::Overridden) {
            drop_overridden_in_block(block, self.declarations, context.targets());
        }
        if context.runs(Pass::Shorthands) {
            merge_shorthands(block, self.declarations, context, &mut self.shorthands);
        }
    }

    /// The passes that look at a list of rules, depth by depth from the outside.
    fn merge_rules(&mut self, rules: &mut Vec<Rule>) {
        let mut lists = vec![List::new(rules, Surroundings::default())];
        while !lists.is_empty() {
            self.merge_siblings(&mut lists);
            for List { rules, around, .. } in std::mem::take(&mut lists) {
                lists.extend(rules.iter_mut().filter_map(|rule| self.list_inside(rule, &around)));
            }
        }
    }

    /// Keyframes are no such list, and are merged on the spot.
    fn list_inside<'r>(&mut self, rule: &'r mut Rule, around: &Surroundings) -> Option<List<'r>> {
        match rule {
            Rule::Style(rule) if !rule.nested.is_empty() => {
                let inside = around.inside_style_rule(&rule.selectors, self.selectors);
                Some(List::new(&mut rule.nested, inside))
            }
            Rule::At(rule) => {
                if rule.kind == AtRuleKind::Keyframes {
                    self.merge_frames(rule.body.as_mut()?);
                }
                let inside = rule.kind.is_group().then(|| around.inside_at_rule(rule))?;
                Some(List::new(rule.body.as_mut()?, inside))
            }
            _ => None,
        }
    }

    fn merge_frames(&mut self, frames: &mut Vec<Rule>) {
        if self.context.runs(Pass::Keyframes) && merge_keyframes(frames, self.tables()) {
            frames.iter_mut().for_each(|frame| self.tidy(frame));
        }
    }

    /// Merging only reads the tables, so the lists go side by side. Tidying adds to them, in between.
    fn merge_siblings(&mut self, lists: &mut [List]) {
        let context = self.context;
        let mut unfinished: Vec<_> = lists.iter_mut().filter(|list| list.rules.len() > 1).collect();
        for round in 0.. {
            let tables = Tables { declarations: self.declarations, selectors: self.selectors };
            let merge = |sweeper: &mut Sweeper, list: &mut &mut List| {
                list.merge(round, sweeper, tables, context);
            };
            let count: usize = unfinished.iter().map(|list| list.rules.len()).sum();
            if unfinished.len() > 1 && count >= FEWEST_RULES_FOR_THREADS {
                unfinished.par_iter_mut().for_each_init(Sweeper::default, merge);
            } else {
                unfinished.iter_mut().for_each(|list| merge(&mut self.sweeper, list));
            }
            unfinished.retain(|list| !list.is_finished);
            if unfinished.is_empty() {
                return;
            }
            for list in &mut unfinished {
                list.grown.iter().for_each(|&index| self.tidy(&mut list.rules[index]));
            }
        }
    }
}

/// Sibling rules on their way through the merging passes.
struct List<'a> {
    rules: &'a mut Vec<Rule>,
    around: Surroundings,
    /// Each kind of merge can make way for the other. In a long list that seldom repays the time.
    sweeps: usize,
    /// The rules that the last round added to, which want tidying.
    grown: Vec<usize>,
    is_finished: bool,
}

impl<'a> List<'a> {
    fn new(rules: &'a mut Vec<Rule>, around: Surroundings) -> Self {
        List { rules, around, sweeps: 0, grown: Vec::new(), is_finished: false }
    }

    fn merge(&mut self, round: usize, sweeper: &mut Sweeper, tables: Tables, context: &Context) {
        if round == 0 {
            self.merge_at_rules(sweeper, tables, context);
            if context.runs(Pass::DuplicateRules) {
                self.sweeps = if self.rules.len() > 256 { 2 } else { 4 };
            }
        }
        if round < self.sweeps {
            self.grown = match round % 2 {
                0 => sweeper.sweep(self.rules, &EqualSelectors(tables), &self.around, tables),
                _ => sweeper.sweep(self.rules, &EqualBodies(tables), &self.around, tables),
            };
            if round == 0 || !self.grown.is_empty() {
                return;
            }
        }
        if context.runs(Pass::SharedDeclarations) {
            factor_shared_declarations(self.rules, tables, context.choices.is_eager);
        }
        self.is_finished = true;
    }

    fn merge_at_rules(&mut self, sweeper: &mut Sweeper, tables: Tables, context: &Context) {
        if !self.rules.iter().any(|rule| matches!(rule, Rule::At(_))) {
            return;
        }
        if context.runs(Pass::Definitions) {
            drop_repeated_definitions(self.rules);
        }
        if context.runs(Pass::DuplicateBlocks) {
            sweeper.sweep(self.rules, &EqualPreludes, &self.around, tables);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{
        assert_minifies, assert_minifies_with, assert_unchanged, options,
    };

    #[test]
    fn keeps_rules_apart_for_revert_rule_in_any_spelling() {
        assert_unchanged(r".a{color:red}.a{color:revert-rul\65}");
        assert_unchanged(".a{color:red}.a{color:revert-rule/*! why */}");
        assert_unchanged(".a{color:red}.a{color:if(media(print):REVERT-RULE;else:tan)}");
        assert_unchanged(".a{--b:red}.a{--b:var(--c,revert-rule)!important}");
        assert_minifies(
            ".a{color:red}.a{/* cssopt-ignore */color:revert-rule !important}",
            ".a{color:red}.a{color:revert-rule !important}",
        );
    }

    #[test]
    fn keeps_the_nested_rule_that_parts_revert_rule_from_its_fallback() {
        assert_unchanged("a{color:red;b{}color:revert-rule}");
        let chrome = options(|options| options.targets = "chrome 130".parse().unwrap());
        let css = "a{color:red;@supports not (top:0){top:0}color:revert-rule}";
        assert_minifies_with(&chrome, css, css);
    }

    #[test]
    fn merges_where_revert_rule_is_no_keyword() {
        assert_minifies("a{top:0}a{--b:no-revert-rule}", "a{top:0;--b:no-revert-rule}");
    }
}

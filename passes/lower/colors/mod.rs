//! Gives each color that a target lacks a form in sRGB.
//!
//! That takes the place of the source if no browser shows a difference. If one would, as for a color
//! outside sRGB, the source follows it. A browser accepts any value beside `var()` and in a custom
//! property, and fails later, so there the source moves into `@supports`.

mod light_dark;
mod srgb;
mod variables;

use rustc_hash::FxHashSet;

use super::rewrite::{Lowering, push_with, style_rule};
use crate::knowledge::{Feature, Targets};
use crate::model::escapes::unescape;
use crate::model::{
    AtRule, AtRuleKind, Condition, Declaration, DeclarationId, DeclarationKind, Declarations,
    Footprint, ParsedPrelude, Placed, Rule, Scope, Stylesheet, Table, Test, Token, walk_mut,
};
use crate::passes::Pass;
use crate::syntax::tokenize;
use srgb::{Converter, Difference};
pub(super) use srgb::{color_space_in, lacking_color};

/// What becomes of a declaration. Each has the id of its form in sRGB.
enum Plan {
    Replace(DeclarationId),
    PutBefore(DeclarationId),
    /// With the conditions under which the source applies.
    Guard(DeclarationId, Vec<String>),
}

pub(super) fn lower_colors(sheet: &mut Stylesheet, lowering: &mut Lowering) {
    let (context, targets) = (lowering.context, lowering.targets);
    let lowers_light_dark = context.runs(Pass::LightDark)
        && !context.options.style_attribute
        && targets.support(Feature::CustomProperties)
        && lacking_color(&tokenize("light-dark(red,red)")[0], targets).is_some();
    if lowers_light_dark {
        light_dark::follow_color_scheme(sheet, lowering);
    }
    let converter =
        Converter { targets, lowers_colors: context.runs(Pass::LowerColors), lowers_light_dark };
    let table = &mut sheet.declarations;
    let convert = |declaration: &Declaration| {
        let (mut tokens, mut difference) =
            (lowering.tokens_to_lower(declaration)?, Difference::default());
        converter.convert(&mut tokens, &mut difference);
        if declaration.kind == DeclarationKind::Custom {
            converter.drop_color_space(&mut tokens, &mut difference);
        }
        (!difference.tests.is_empty())
            .then(|| (lowering.with_value(declaration, &tokens), difference))
    };
    let converted: Vec<_> = table.entries().iter().map(convert).collect();
    if converted.iter().all(Option::is_none) {
        return;
    }
    let blended = variables::blended_variables(table);
    let plan = |(index, converted): (usize, Option<(Declaration, Difference)>)| {
        let (fallback, difference) = converted?;
        let source = &table.entries()[index];
        let is_blended =
            source.scope == Scope::Keyframe || blended.contains(&*unescape(source.name()));
        let is_checked = source.property().is_some() && !source.substituted;
        let id = table.intern(fallback);
        Some(match difference.is_visible || (difference.blends_otherwise && is_blended) {
            false => Plan::Replace(id),
            true if is_checked => Plan::PutBefore(id),
            true => Plan::Guard(id, difference.tests),
        })
    };
    let plans = converted.into_iter().enumerate().map(plan).collect();
    Placer { plans, table, lowering }.rules(&mut sheet.rules);
}

struct Placer<'a> {
    plans: Vec<Option<Plan>>,
    table: &'a Table<Declaration>,
    lowering: &'a Lowering<'a>,
}

impl Placer<'_> {
    fn plan(&self, placed: &Placed<DeclarationId>) -> Option<&Plan> {
        self.plans.get(placed.id.0 as usize)?.as_ref()
    }

    fn rules(&self, rules: &mut Vec<Rule>) {
        for mut rule in std::mem::replace(rules, Vec::with_capacity(rules.len())) {
            rule.declarations_mut().into_iter().for_each(|block| self.lower_in_place(block));
            match rule {
                Rule::Style(mut rule) => {
                    self.rules(&mut rule.nested);
                    let selectors = rule.selectors.clone();
                    match self
                        .take_guarded(&mut rule.declarations, |block| style_rule(selectors, block))
                    {
                        Some(guarded) => push_with(rule, [guarded], rules),
                        None => rules.push(Rule::Style(rule)),
                    }
                }
                Rule::Declarations(mut block) if !self.lowering.context.options.style_attribute => {
                    let guarded = self.take_guarded(&mut block, Rule::Declarations);
                    rules.extend([Rule::Declarations(block)].into_iter().chain(guarded));
                }
                Rule::At(rule) => self.at_rule(*rule, rules),
                other => rules.push(other),
            }
        }
    }

    fn at_rule(&self, mut rule: AtRule, out: &mut Vec<Rule>) {
        let (kind, prelude) = (rule.kind, rule.prelude.clone());
        let Some(body) = &mut rule.body else { return out.push(Rule::At(rule.into())) };
        let mut guarded = None;
        match prelude.parsed() {
            ParsedPrelude::Supports(condition)
                if tests_a_color(condition, self.lowering.targets) =>
            {
                // The block is either for browsers that know the colors, or for those that do not.
                if matches!(condition, Condition::Not(_)) {
                    each_block(body, |block| self.replace_all(block));
                }
            }
            _ if kind.is_group() => self.rules(body),
            _ => {
                each_block(body, |block| self.lower_in_place(block));
                // A later `@keyframes` or `@property` takes the place of an earlier one, so the whole rule is repeated.
                if kind != AtRuleKind::Unknown {
                    let (source, mut tests) = (body.clone(), Vec::new());
                    each_block(body, |block| self.replace_guarded(block, &mut tests));
                    guarded = self.guard(tests, || {
                        Rule::At(Box::new(AtRule { body: Some(source), ..rule.clone() }))
                    });
                }
            }
        }
        out.extend([Rule::At(rule.into())].into_iter().chain(guarded));
    }

    /// Carries out the plans that need no rule of their own.
    fn lower_in_place(&self, block: &mut Declarations) {
        let mut previous = None;
        for placed in std::mem::take(block) {
            let earlier = previous.replace(placed.id).map(|id| &self.table[id]);
            let has_fallback =
                || earlier.is_some_and(|it| self.lowering.is_fallback(it, &self.table[placed.id]));
            match self.plan(&placed) {
                Some(&Plan::Replace(id)) => block.push(Placed { id, ..placed }),
                Some(&Plan::PutBefore(id)) if !has_fallback() => {
                    block.extend([Placed { id, ..placed }, placed])
                }
                _ => block.push(placed),
            }
        }
    }

    /// Puts each fallback that needs `@supports` in the place of its source, and adds its conditions to `tests`.
    fn replace_guarded(&self, block: &mut Declarations, tests: &mut Vec<String>) {
        for placed in block {
            if let Some(Plan::Guard(id, own)) = self.plan(placed) {
                placed.id = *id;
                tests.extend_from_slice(own);
            }
        }
    }

    fn replace_all(&self, block: &mut Declarations) {
        for placed in block {
            if let Some(&(Plan::Replace(id) | Plan::PutBefore(id) | Plan::Guard(id, _))) =
                self.plan(placed)
            {
                placed.id = id;
            }
        }
    }

    /// The `@supports` rule with the block's sources, and with what comes later in it and beats one.
    fn take_guarded(
        &self,
        block: &mut Declarations,
        into_rule: impl FnOnce(Declarations) -> Rule,
    ) -> Option<Rule> {
        let (mut sources, mut families) = (Declarations::new(), FxHashSet::default());
        for placed in block.iter() {
            let Declaration { footprint, colon, .. } = self.table[placed.id];
            let is_all = footprint == Footprint::EVERYTHING;
            if matches!(self.plan(placed), Some(Plan::Guard(..))) {
                families.insert(footprint.family);
                sources.push(*placed);
            } else if colon != 0
                && !sources.is_empty()
                && (is_all || families.contains(&footprint.family))
            {
                sources.push(*placed);
            }
        }
        let mut tests = Vec::new();
        self.replace_guarded(block, &mut tests);
        self.guard(tests, || into_rule(sources))
    }

    fn guard(&self, mut tests: Vec<String>, rule: impl FnOnce() -> Rule) -> Option<Rule> {
        tests.sort_unstable();
        tests.dedup();
        (!tests.is_empty())
            .then(|| self.lowering.group("supports", &tests.join(" and "), vec![rule()]))
    }
}

fn each_block(rules: &mut [Rule], mut visit: impl FnMut(&mut Declarations)) {
    walk_mut(rules, &mut |rule| rule.declarations_mut().into_iter().for_each(&mut visit));
}

fn tests_a_color(condition: &Condition, targets: &Targets) -> bool {
    let is_lacking = |token: &Token| {
        lacking_color(token, targets).is_some() || color_space_in(&token.children).is_some()
    };
    condition.contains(&|part| {
        matches!(part, Condition::Test(Test::Declaration { value, .. }) if value.iter().any(|it| it.contains(&is_lacking)))
    })
}

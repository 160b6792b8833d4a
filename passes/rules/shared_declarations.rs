//! Factors out the declarations that neighbouring rules share: `a{x;y}b{x;z}` becomes `a,b{x}a{y}b{z}`.
//!
//! A declaration stays in its rule if another one there, or in a rule it would pass, competes with it:
//! `a{font:9px b;line-height:2}c{font:8px b;line-height:2}`.

use smallvec::SmallVec;

use super::duplicate_rules::is_understood;
use crate::cascade::{Tables, acceptance_of_list, may_conflict};
use crate::model::{DeclarationId, Rule, StyleRule};

/// Longer runs and bodies are not searched, which keeps the time linear.
const LONGEST_RUN: usize = 64;
const LONGEST_BODY: usize = 48;
/// What a repeated selector and a split rule cost after compression, in bytes of repeated declarations.
const SELECTOR_WEIGHT: usize = 4;
const RULE_WEIGHT: usize = 80;

pub(crate) type Shared = SmallVec<[DeclarationId; 8]>;

pub(crate) fn factor_shared_declarations(rules: &mut Vec<Rule>, tables: Tables, is_eager: bool) {
    let (mut plans, mut start) = (Vec::new(), 0);
    while start + 1 < rules.len() {
        match best_run(&rules[start..], tables, is_eager) {
            Some((length, shared)) => {
                plans.push((start, length, shared));
                start += length;
            }
            None => start += 1,
        }
    }
    if plans.is_empty() {
        return;
    }
    let mut old =
        std::mem::replace(rules, Vec::with_capacity(rules.len() + plans.len())).into_iter();
    let mut done = 0;
    for (start, length, shared) in plans {
        rules.extend(old.by_ref().take(start - done));
        done = start + length;
        factor(old.by_ref().take(length), &shared, rules);
    }
    rules.extend(old);
}

fn factor(run: impl Iterator<Item = Rule>, shared: &Shared, out: &mut Vec<Rule>) {
    let (mut joint, place) = (StyleRule::default(), out.len());
    for rule in run {
        let Rule::Style(mut rule) = rule else { continue };
        if joint.declarations.is_empty() {
            joint.declarations.extend(
                rule.declarations.iter().filter(|placed| shared.contains(&placed.id)).copied(),
            );
        }
        joint.selectors.extend_from_slice(&rule.selectors);
        rule.declarations.retain(|placed| !shared.contains(&placed.id));
        out.extend((!rule.declarations.is_empty()).then_some(Rule::Style(rule)));
    }
    out.insert(place, Rule::Style(joint));
}

fn plain(rule: &Rule) -> Option<&StyleRule> {
    let Rule::Style(rule) = rule else { return None };
    (rule.nested.is_empty() && rule.declarations.len() <= LONGEST_BODY).then_some(rule)
}

/// How many rules at the start of `rules` to factor, and what they share, if that pays.
fn best_run(rules: &[Rule], tables: Tables, is_eager: bool) -> Option<(usize, Shared)> {
    let first = plain(rules.first()?)?;
    let mut shared: Shared = first.declarations.iter().map(|placed| placed.id).collect();
    let mut run: SmallVec<[&StyleRule; 8]> = smallvec::smallvec![first];
    let mut best: Option<(isize, usize, Shared)> = None;
    for rule in rules[1..].iter().take(LONGEST_RUN).map_while(plain) {
        shared.retain(|id| rule.declarations.iter().any(|placed| placed.id == *id));
        // A rule that costs more than it saves ends the run.
        if shared.is_empty()
            || cost_of(rule, &shared, tables, is_eager) >= length_of(&shared, tables)
        {
            break;
        }
        let acceptance = acceptance_of_list(&rule.selectors, tables.selectors);
        if acceptance.is_none()
            || acceptance != acceptance_of_list(&first.selectors, tables.selectors)
        {
            break;
        }
        run.push(rule);
        let gain = gain_of(&run, &shared, tables, is_eager);
        if gain > best.as_ref().map_or(0, |best| best.0) {
            best = Some((gain, run.len(), shared.clone()));
        }
    }
    let (_, length, mut shared) = best?;
    keep_movable(&mut shared, &run[..length], tables);
    (!shared.is_empty() && gain_of(&run[..length], &shared, tables, is_eager) > 0)
        .then_some((length, shared))
}

/// Keeps what may move ahead of all that stays behind, and is in one order in every rule.
pub(crate) fn keep_movable(shared: &mut Shared, run: &[&StyleRule], tables: Tables) {
    let conflict = |a, b| may_conflict(a, b, tables.declarations);
    let first_place =
        |rule: &StyleRule, id| rule.declarations.iter().position(|placed| placed.id == id);
    loop {
        let is_stuck = |&id: &DeclarationId| {
            let is_obstacle = |rule: &StyleRule, other: DeclarationId| {
                let is_before = |rule| first_place(rule, other) < first_place(rule, id);
                conflict(id, other)
                    && (!shared.contains(&other) || is_before(rule) != is_before(run[0]))
            };
            !is_understood(tables.declarations[id].footprint)
                || run.iter().any(|rule| {
                    rule.declarations.iter().filter(|placed| placed.id == id).count() > 1
                        || rule.declarations.iter().any(|other| is_obstacle(rule, other.id))
                })
        };
        let Some(stuck) = shared.iter().position(is_stuck) else { return };
        shared.remove(stuck);
    }
}

/// The bytes saved, less what the change is expected to cost after compression.
fn gain_of(run: &[&StyleRule], shared: &Shared, tables: Tables, is_eager: bool) -> isize {
    let cost: usize = run.iter().map(|rule| cost_of(rule, shared, tables, is_eager)).sum();
    ((run.len() - 1) * length_of(shared, tables)) as isize - 1 - cost as isize
}

fn length_of(shared: &Shared, tables: Tables) -> usize {
    shared.iter().map(|&id| tables.declarations[id].text.len() + 1).sum()
}

/// What it costs to write the rule's selectors twice.
fn cost_of(rule: &StyleRule, shared: &Shared, tables: Tables, is_eager: bool) -> usize {
    if rule.declarations.len() == shared.len() {
        return 0;
    }
    let length = rule.selectors.iter().map(|it| tables.selectors[it.id].text.len() + 1).sum();
    if is_eager { length } else { length * SELECTOR_WEIGHT + RULE_WEIGHT }
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::assert_minifies;

    #[track_caller]
    fn assert_factors(input: &str, expected: &str) {
        let lengthen = |css: &str| css.replace('X', &format!("--x:{}", "x".repeat(200)));
        assert_minifies(&lengthen(input), &lengthen(expected));
    }

    #[test]
    fn factors_a_run_of_rules() {
        assert_factors("a{X;top:0}b{left:0;X}i{X}", "a,b,i{X}a{top:0}b{left:0}");
    }

    #[test]
    fn leaves_what_has_to_keep_its_order() {
        assert_factors(
            "a{X;top:1px;inset-block-end:0}i{X;top:2px;inset-block-end:0}",
            "a,i{X}a{top:1px;inset-block-end:0}i{top:2px;inset-block-end:0}",
        );
        assert_factors("a{X;top:0}:focus-visible{X;left:0}", "a{X;top:0}:focus-visible{X;left:0}");
    }
}

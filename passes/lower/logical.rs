//! Gives the logical properties that a target lacks a physical fallback for each direction:
//! `inset-inline-start` is `left` in text that runs from left to right, and `right` in the other.
//!
//! It takes the text to be horizontal, so `@supports` keeps it from the browsers that need none.

use super::rewrite::{Lowering, declare_like, push_with, replace_style_rules, style_rule};
use super::selectors::{Direction, in_direction};
use crate::cascade::may_overlap;
use crate::knowledge::Feature;
use crate::model::{
    Declaration, DeclarationId, Declarations, Placed, PropertyId, Rule, Scope, StyleRule,
    Stylesheet, Table, Validity,
};

/// A block with more logical declarations than this stays, so that the time stays linear.
const MOST_IN_A_BLOCK: usize = 64;

struct Physical {
    /// By [`Direction`].
    forms: [DeclarationId; 2],
    /// The initial value for the property of the first form.
    reset: DeclarationId,
    /// `(name:value)`, which holds in a browser that needs no fallback.
    test: String,
}

pub(super) fn lower_logical(sheet: &mut Stylesheet, lowering: &mut Lowering) {
    let Stylesheet { rules, declarations: table, selectors } = sheet;
    let count = table.entries().len() as u32;
    let physical: Vec<_> =
        (0..count).map(|id| Physical::of(DeclarationId(id), table, lowering)).collect();
    if physical.iter().all(Option::is_none) {
        return;
    }
    let physical_of = |placed: &Placed<DeclarationId>| physical[placed.id.0 as usize].as_ref();
    replace_style_rules(rules, &mut |mut rule: StyleRule, out| {
        let logical: Vec<_> =
            rule.declarations.iter().copied().filter(|it| physical_of(it).is_some()).collect();
        if !(1..=MOST_IN_A_BLOCK).contains(&logical.len()) {
            return out.push(Rule::Style(rule));
        }
        // What competes with them in the block comes along, so that the same declaration wins.
        let competes = |placed: &&Placed<DeclarationId>| {
            table[placed.id].colon != 0
                && logical
                    .iter()
                    .any(|it| may_overlap(table[it.id].footprint, table[placed.id].footprint))
        };
        let [ltr, rtl]: [Declarations; 2] = [Direction::Ltr, Direction::Rtl].map(|direction| {
            let turn = |placed: &Placed<_>| Placed {
                id: physical_of(placed).map_or(placed.id, |it| it.forms[direction as usize]),
                at: placed.at,
            };
            rule.declarations.iter().filter(competes).map(turn).collect()
        });
        let is_symmetric =
            ltr == rtl || (ltr.len() == logical.len() && ltr.iter().all(|it| rtl.contains(it)));
        let mut directed =
            |direction| in_direction(&rule.selectors, direction, selectors, lowering);
        let fallbacks = if is_symmetric {
            Some(vec![style_rule(rule.selectors.clone(), ltr)])
        } else if lowering.targets.support(Feature::IsSelector) {
            let both = directed(Direction::Ltr).zip(directed(Direction::Rtl));
            both.map(|(left, right)| vec![style_rule(left, ltr), style_rule(right, rtl)])
        } else {
            // No selector says "not inside `[dir=rtl]`" here, so the second rule undoes the first.
            let is_set = |reset: &Placed<_>| {
                rtl.iter().any(|it| table[it.id].name() == table[reset.id].name())
            };
            let resets = logical
                .iter()
                .filter_map(|it| Some(Placed { id: physical_of(it)?.reset, at: it.at }));
            let rtl = resets.filter(|it| !is_set(it)).chain(rtl.iter().copied()).collect();
            directed(Direction::Rtl)
                .map(|right| vec![style_rule(rule.selectors.clone(), ltr), style_rule(right, rtl)])
        };
        let Some(fallbacks) = fallbacks else { return out.push(Rule::Style(rule)) };
        if !lowering.may_guard() {
            rule.declarations.retain(|placed| physical_of(placed).is_none());
            return push_with(rule, fallbacks, out);
        }
        let mut tests: Vec<_> =
            logical.iter().filter_map(physical_of).map(|it| it.test.as_str()).collect();
        tests.sort_unstable();
        tests.dedup();
        let all = if let [only] = tests[..] {
            only.to_owned()
        } else {
            format!("({})", tests.join(" and "))
        };
        lowering.gaps.served_declarations.extend(logical.iter().map(|placed| placed.id));
        push_with(rule, [lowering.group("supports", &format!("not {all}"), fallbacks)], out);
    });
}

impl Physical {
    fn of(
        id: DeclarationId,
        table: &mut Table<Declaration>,
        lowering: &Lowering,
    ) -> Option<Physical> {
        let declaration = Some(&table[id])
            .filter(|it| it.validity == Validity::Valid && it.scope == Scope::Style)?;
        let (property, targets) = (declaration.property()?, lowering.targets);
        let (name, value) = (property.name(), declaration.value());
        let write =
            |name: &str, value: &str| declare_like(declaration, name, value, lowering.context);
        let [ltr, rtl] = [["left", "right"], ["right", "left"]].map(|[start, end]| {
            match (name, &*value.to_ascii_lowercase()) {
                ("float" | "clear", "inline-start") | ("text-align", "start") => {
                    Some(write(name, start))
                }
                ("float" | "clear", "inline-end") | ("text-align", "end") => Some(write(name, end)),
                _ => Some(write(physical_property(name, start, end)?.name(), value)),
            }
        });
        let (ltr, rtl) = (ltr?, rtl?);
        let is_renamed = ltr.name() != name;
        let is_needed = if is_renamed {
            !targets.all_accept(targets.with_prefixes(property.support(), name))
                && targets.all_accept(ltr.property()?.support())
        } else {
            lowering.lacks(declaration)
        };
        if !is_needed {
            return None;
        }
        let initial = ltr.property()?.initial_value().unwrap_or(if ltr.name().ends_with("color") {
            "currentcolor"
        } else {
            "0"
        });
        let reset = write(ltr.name(), initial);
        let test = format!("({name}:{})", if is_renamed { "inherit" } else { value });
        Some(Physical {
            forms: [ltr, rtl].map(|it| table.intern(it)),
            reset: table.intern(reset),
            test,
        })
    }
}

/// `start` and `end` are the sides at which a line starts and ends.
fn physical_property(name: &str, start: &str, end: &str) -> Option<PropertyId> {
    let corners = [
        ("start-start", format!("top-{start}")),
        ("start-end", format!("top-{end}")),
        ("end-start", format!("bottom-{start}")),
        ("end-end", format!("bottom-{end}")),
    ];
    let others = [
        ("inline-start", start),
        ("inline-end", end),
        ("block-start", "top"),
        ("block-end", "bottom"),
        ("inline-size", "width"),
        ("block-size", "height"),
        ("overflow-inline", "overflow-x"),
        ("overflow-block", "overflow-y"),
        ("behavior-inline", "behavior-x"),
        ("behavior-block", "behavior-y"),
    ];
    let mut all =
        corners.iter().map(|(logical, physical)| (*logical, physical.as_str())).chain(others);
    let (logical, physical) = all.find(|(logical, _)| name.contains(logical))?;
    PropertyId::from_name(name.replace(logical, physical).trim_start_matches("inset-"))
}

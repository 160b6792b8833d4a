//! Drops declarations that can never win: `color:red;color:blue` becomes `color:blue`.
//!
//! The winner may stand in the same rule, or in a later one with the same selector. An earlier
//! declaration stays as a fallback unless every target accepts the later one: `height:9vh;height:9dvh`.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::cascade::{Tables, acceptance_of_list, is_overridden};
use crate::knowledge::Targets;
use crate::model::{
    AtRuleKind, Declaration, DeclarationId, DeclarationKind, Declarations, Prelude, Rule,
    StyleRule, Table, TextKind, Validity, walk,
};

/// How many later declarations or rules are tried as rivals. That keeps the time linear.
const MOST_RIVALS: usize = 32;
/// Longer blocks are no rivals to other rules, for the same reason.
const LONGEST_RIVAL_BLOCK: usize = 200;

/// Within one block.
pub(crate) fn drop_overridden_in_block(
    block: &mut Declarations,
    table: &Table<Declaration>,
    targets: &Targets,
) {
    if block.len() < 2 || !may_write_twice(block, table) {
        return;
    }
    // The condition of a template may stand between two declarations.
    if block.iter().any(|placed| table[placed.id].kind == DeclarationKind::Verbatim) {
        return;
    }
    // By family; in each, the important ones first, then from the last to the first.
    let mut order: SmallVec<[(u32, bool, u32); 32]> = (block.iter().zip(0..))
        .map(|(placed, index): (_, u32)| {
            (table[placed.id].footprint.family, !table[placed.id].important, !index)
        })
        .collect();
    order.sort_unstable();
    let mut is_dead: SmallVec<[bool; 32]> = smallvec::smallvec![false; block.len()];
    let mut winners: SmallVec<[DeclarationId; 8]> = SmallVec::new();
    for family in order.chunk_by(|a, b| a.0 == b.0).filter(|family| family.len() > 1) {
        winners.clear();
        for index in family.iter().map(|&(_, _, reversed)| !reversed as usize) {
            is_dead[index] = is_overridden(
                block[index].id,
                winners.iter().rev().take(MOST_RIVALS).copied(),
                table,
                targets,
            );
            if !is_dead[index] {
                winners.push(block[index].id);
            }
        }
    }
    let mut verdicts = is_dead.into_iter();
    block.retain(|_| verdicts.next() != Some(true));
}

/// A quick test that is false for most blocks.
fn may_write_twice(block: &Declarations, table: &Table<Declaration>) -> bool {
    let mut written = [0_u64; 64];
    block.iter().any(|placed| {
        let footprint = table[placed.id].footprint;
        // A name of its own sets no bit, so more of its hash stands in for one.
        let bits =
            if footprint.sets == 0 { 1 << (footprint.family / 64 % 64) } else { footprint.sets };
        let seen = &mut written[footprint.family as usize % 64];
        std::mem::replace(seen, *seen | bits) & bits != 0
    })
}

/// Between rules that share a selector.
pub(crate) fn drop_overridden_across_rules(rules: &mut [Rule], tables: Tables, targets: &Targets) {
    let mut uses = vec![0_u8; tables.selectors.entries().len()];
    walk(rules, &mut |rule| {
        if let Rule::Style(rule) = rule {
            for placed in &rule.selectors {
                uses[placed.id.0 as usize] = uses[placed.id.0 as usize].saturating_add(1);
            }
        }
    });
    let nearest = vec![None; uses.len()];
    let mut sweep = Sweep { tables, targets, uses, nearest, ..Sweep::empty(tables, targets) };
    sweep.list(rules, &mut vec![0]);
}

/// A rule that comes later than the one in hand.
struct LaterRule {
    place: u32,
    acceptance: u64,
    declarations: std::ops::Range<usize>,
    /// A bit for each family that it writes, to skip most rules at once.
    families: u64,
}

/// Goes from the last rule to the first.
struct Sweep<'a> {
    tables: Tables<'a>,
    targets: &'a Targets,
    /// For each selector, how many rules list it, and the start of its chain in `links`.
    uses: Vec<u8>,
    nearest: Vec<Option<u32>>,
    /// An index into `later_rules`, and the next link.
    links: Vec<(u32, Option<u32>)>,
    later_rules: Vec<LaterRule>,
    declarations: Vec<DeclarationId>,
    /// A number for each distinct chain of at-rules. The top level is zero.
    places: FxHashMap<(u32, AtRuleKind, Prelude), u32>,
    /// Rules below this index are behind text that was not read, such as a template's `else`.
    first_in_sight: u32,
}

impl<'a> Sweep<'a> {
    fn empty(tables: Tables<'a>, targets: &'a Targets) -> Self {
        Sweep {
            tables,
            targets,
            uses: Vec::new(),
            nearest: Vec::new(),
            links: Vec::new(),
            later_rules: Vec::new(),
            declarations: Vec::new(),
            places: FxHashMap::default(),
            first_in_sight: 0,
        }
    }

    /// `places` are those whose rules apply wherever this list's do, in the same layer. The last is its own.
    fn list(&mut self, rules: &mut [Rule], places: &mut Vec<u32>) {
        for rule in rules.iter_mut().rev() {
            match rule {
                Rule::Style(rule) => self.style_rule(rule, places),
                Rule::At(group)
                    if group.kind.is_conditional()
                        || (group.kind == AtRuleKind::Layer && !group.prelude.is_empty()) =>
                {
                    let next = self.places.len() as u32 + 1;
                    let key = (places[places.len() - 1], group.kind, group.prelude.clone());
                    let place = *self.places.entry(key).or_insert(next);
                    let body = group.body.as_deref_mut().unwrap_or_default();
                    // Browsers differ on how `@starting-style` ranks against the rules outside it.
                    if matches!(group.kind, AtRuleKind::Layer | AtRuleKind::StartingStyle) {
                        self.list(body, &mut vec![place]);
                    } else {
                        places.push(place);
                        self.list(body, places);
                        places.pop();
                    }
                }
                Rule::Text(TextKind::Verbatim, ..) => {
                    self.first_in_sight = self.later_rules.len() as u32
                }
                _ => {}
            }
        }
    }

    fn style_rule(&mut self, rule: &mut StyleRule, places: &[u32]) {
        let Tables { declarations, selectors } = self.tables;
        if rule.selectors.iter().all(|placed| self.uses[placed.id.0 as usize] < 2) {
            return;
        }
        let Some(acceptance) = acceptance_of_list(&rule.selectors, selectors) else { return };
        let is_verbatim = |id: DeclarationId| declarations[id].kind == DeclarationKind::Verbatim;
        if rule.declarations.len() > LONGEST_RIVAL_BLOCK
            || rule.declarations.iter().any(|placed| is_verbatim(placed.id))
        {
            return;
        }
        let is_beaten = |selector: u32, id: DeclarationId| {
            let family = family_bit(&declarations[id]);
            let links = std::iter::successors(self.nearest[selector as usize], |&link| {
                self.links[link as usize].1
            });
            let rivals = (links.take(MOST_RIVALS).map(|link| self.links[link as usize].0))
                .take_while(|&later| later >= self.first_in_sight)
                .map(|later| &self.later_rules[later as usize])
                .filter(|later| later.families & family != 0 && places.contains(&later.place))
                .filter(|later| later.acceptance == 0 || later.acceptance == acceptance)
                .flat_map(|later| self.declarations[later.declarations.clone()].iter().copied());
            self.nearest[selector as usize].is_some()
                && is_overridden(id, rivals, declarations, self.targets)
        };
        rule.declarations.retain(|placed| {
            !rule.selectors.iter().all(|selector| is_beaten(selector.id.0, placed.id))
        });
        if rule.selectors.len() > 1 && rule.nested.is_empty() && !rule.declarations.is_empty() {
            // One that a target rejects holds the others back, so it stays.
            rule.selectors.retain(|selector| {
                selectors[selector.id].validity != Validity::Supported
                    || !rule.declarations.iter().all(|placed| is_beaten(selector.id.0, placed.id))
            });
        }
        self.remember(rule, places[places.len() - 1], acceptance);
    }

    fn remember(&mut self, rule: &StyleRule, place: u32, acceptance: u64) {
        let start = self.declarations.len();
        self.declarations.extend(rule.declarations.iter().map(|placed| placed.id));
        let families = self.declarations[start..]
            .iter()
            .fold(0, |bits, &id| bits | family_bit(&self.tables.declarations[id]));
        for selector in &rule.selectors {
            let next = self.nearest[selector.id.0 as usize].replace(self.links.len() as u32);
            self.links.push((self.later_rules.len() as u32, next));
        }
        self.later_rules.push(LaterRule {
            place,
            acceptance,
            declarations: start..self.declarations.len(),
            families,
        });
    }
}

fn family_bit(declaration: &Declaration) -> u64 {
    1 << (declaration.footprint.family % 64)
}

#[cfg(test)]
mod tests {
    use crate::passes::testing::{assert_minifies, assert_unchanged};

    #[test]
    fn keeps_the_fallback_of_an_old_gradient_that_chromium_rejects() {
        assert_unchanged(
            "a{background:red;background:-webkit-gradient(linear,0 0,0 1,to(currentcolor))}",
        );
    }

    #[test]
    fn drops_what_a_later_declaration_beats() {
        assert_minifies("a{top:1px;left:0;top:2px}", "a{left:0;top:2px}");
        assert_minifies("a{margin-top:1px;margin:0}", "a{margin:0}");
        assert_minifies("a{--x:1;--X:2;--x:3}", "a{--X:2;--x:3}");
    }

    #[test]
    fn follows_importance() {
        assert_minifies("a{top:1px!important;top:2px}", "a{top:1px!important}");
        assert_unchanged("@keyframes a{to{top:1px;top:2px!important}}");
        assert_unchanged("a{text-decoration-line:none!important;text-decoration:none}");
    }

    #[test]
    fn keeps_fallbacks_hacks_and_what_is_invalid() {
        assert_unchanged("a{height:9vh;height:9dvh}");
        assert_unchanged("a{width:1px;width:-1px}");
        assert_unchanged("a{display:-webkit-box;display:flex}");
        assert_unchanged("a{--x:1;--x:!}");
    }

    #[test]
    fn looks_at_later_rules_with_the_same_selector() {
        assert_minifies(
            "a{top:1px;left:0}.b a{left:1px}b,a{top:2px}",
            "a{left:0}.b a{left:1px}b,a{top:2px}",
        );
        assert_minifies("a,b{top:1px}a{top:2px}", "b{top:1px}a{top:2px}");
        assert_minifies("@media print{a{top:1px}}a{top:2px}", "a{top:2px}");
    }

    #[test]
    fn keeps_what_a_later_rule_may_not_reach() {
        assert_unchanged("a{top:1px}@media print{a{top:2px}}");
        assert_unchanged("a{top:1px}a,:focus-visible{top:2px}");
        assert_unchanged("@layer x{a{top:1px!important}}a{top:2px!important}");
    }
}

//! Brings together the rules of one list that share a key, wherever the cascade lets one of them move.

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::cascade::{Ledger, Surroundings, Tables};
use crate::model::{AtRuleKind, Declarations, Rule};

/// Chromium has ignored selectors past the 8,192nd simple selector of a list. Each takes two bytes or more.
pub(crate) const LONGEST_LIST: usize = 16_000;
/// An earlier rule moves down only up to this size, so that one rule cannot be carried along forever.
const LARGEST_MOVED_DOWN: usize = 64;
/// How far back the neighbour of a rule that has moved is looked for, past gaps and comments.
const FARTHEST_FOLLOWER: usize = 32;

/// One way for two rules to become one.
pub(crate) trait Merge {
    /// Whether a rule that could not move down tries again once its neighbour has. It must have no weight.
    const RETRIES: bool = false;

    /// Equal for rules that may merge. `None` for a rule that takes no part.
    fn key(&self, rule: &Rule) -> Option<u64>;

    /// Whether the two merge, if they can be brought together.
    fn wants(&self, earlier: &Rule, later: &Rule) -> bool;

    /// The bytes that the rule adds to a selector list, which must not grow without bound.
    fn weight(&self, _: &Rule) -> usize {
        0
    }

    fn merge(&self, earlier: &mut Rule, later: Rule);
}

/// Holds the tables of a sweep, so that the next one need not allocate.
#[derive(Default)]
pub(crate) struct Sweeper {
    ledger: Ledger,
    /// Each rule that repeats a key, with the first that has it.
    repeats: Vec<(u32, u32)>,
    /// For a rule that may try again, the index of the later one that it wants to join.
    waiting: FxHashMap<usize, usize>,
}

impl Sweeper {
    /// Merges what it can. Gives the indexes, in the shortened list, of the rules that grew.
    pub fn sweep<M: Merge>(
        &mut self,
        rules: &mut Vec<Rule>,
        how: &M,
        around: &Surroundings,
        tables: Tables,
    ) -> Vec<usize> {
        self.find_repeats(rules, how);
        if self.repeats.is_empty() {
            return Vec::new();
        }
        self.ledger.clear();
        self.waiting = FxHashMap::default();
        // By the first rule with a key, the latest one, and its weight if that is known.
        let mut last_with_key = vec![None; rules.len()];
        for &(index, first) in &self.repeats {
            self.ledger.expect(&rules[index as usize], tables);
            if last_with_key[first as usize].replace((first, 0)).is_none() {
                self.ledger.expect(&rules[first as usize], tables);
            }
        }
        let mut grown = Vec::new();
        // The ledger is filled only once a question is asked, which many lists never come to.
        let mut recorded = 0;
        // The last rule that moved up, and the one that was before it.
        let mut moved_up = (usize::MAX, 0);
        for repeat in 0..self.repeats.len() {
            let (index, first) = self.repeats[repeat];
            let (index, Some(last)) = (index as usize, &mut last_with_key[first as usize]) else {
                continue;
            };
            let before = rules[..index].iter().rposition(|rule| !rule.is_comment()).unwrap_or(0);
            let neighbour = if before == moved_up.0 { moved_up.1 } else { before };
            let weight = how.weight(&rules[index]);
            let (earlier, known) = std::mem::replace(last, (index as u32, weight as u32));
            let earlier = earlier as usize;
            let weight =
                weight + if known > 0 { known as usize } else { how.weight(&rules[earlier]) };
            let is_adjacent = earlier == neighbour;
            if weight > LONGEST_LIST || !how.wants(&rules[earlier], &rules[index]) {
                continue;
            }
            while !is_adjacent && recorded < index {
                self.ledger.record(&rules[recorded], recorded, around, tables);
                recorded += 1;
            }
            let between = || earlier + 1..index;
            let may_move = |rule: &Rule| match rule {
                // The first block of a layer fixes its rank. What a later block holds is free to move.
                Rule::At(layer) if layer.kind == AtRuleKind::Layer => {
                    let inside = around.inside_at_rule(layer);
                    rule.children()
                        .iter()
                        .all(|child| self.ledger.lets_pass(child, between(), &inside, tables))
                }
                _ => self.ledger.lets_pass(rule, between(), around, tables),
            };
            if is_adjacent || may_move(&rules[index]) {
                let later = std::mem::replace(&mut rules[index], gap());
                if earlier < recorded {
                    self.ledger.record(&later, earlier, around, tables);
                }
                how.merge(&mut rules[earlier], later);
                (*last, moved_up) = ((earlier as u32, weight as u32), (index, neighbour));
                grown.push(earlier);
            } else if is_small(&rules[earlier])
                && self.ledger.lets_pass(&rules[earlier], between(), around, tables)
            {
                last.1 = weight as u32;
                self.move_down(rules, earlier, index, how);
                grown.push(index);
                let mut vacated = earlier;
                while M::RETRIES
                    && let Some((from, to)) = self.next_to_follow(rules, vacated, how)
                    && self.ledger.lets_pass(&rules[from], from + 1..to, around, tables)
                {
                    self.ledger.record(&rules[from], to, around, tables);
                    self.move_down(rules, from, to, how);
                    grown.push(to);
                    vacated = from;
                }
            } else if M::RETRIES {
                self.waiting.insert(earlier, index);
            }
        }
        if grown.is_empty() { grown } else { close_gaps(rules, grown) }
    }

    fn find_repeats(&mut self, rules: &[Rule], how: &impl Merge) {
        self.repeats.clear();
        let mut first_with_key =
            hashbrown::HashMap::with_capacity_and_hasher(rules.len(), FxBuildHasher);
        for (rule, index) in rules.iter().zip(0..) {
            let Some(key) = how.key(rule) else { continue };
            let first = *first_with_key.entry(key).or_insert(index);
            if first != index {
                self.repeats.push((index, first));
            }
        }
    }

    fn move_down(&mut self, rules: &mut [Rule], from: usize, to: usize, how: &impl Merge) {
        let later = std::mem::replace(&mut rules[to], gap());
        rules.swap(from, to);
        how.merge(&mut rules[to], later);
        self.ledger.vacate(from);
    }

    /// The rule before the one that has left, and the later one that it waits to join.
    ///
    /// In `sm{a} lg{a} b sm{b} lg{b}`, the first `sm` can move down only after the first `lg` has.
    fn next_to_follow(
        &mut self,
        rules: &[Rule],
        vacated: usize,
        how: &impl Merge,
    ) -> Option<(usize, usize)> {
        let mut before = (0..vacated).rev().take(FARTHEST_FOLLOWER);
        let from = before.find(|&at| !is_gap(&rules[at]) && !rules[at].is_comment())?;
        let to = self.waiting.remove(&from)?;
        (is_small(&rules[from]) && how.wants(&rules[from], &rules[to])).then_some((from, to))
    }
}

/// Stands where a rule was, until the sweep ends.
fn gap() -> Rule {
    Rule::Declarations(Declarations::new())
}

fn is_gap(rule: &Rule) -> bool {
    matches!(rule, Rule::Declarations(run) if run.is_empty())
}

fn close_gaps(rules: &mut Vec<Rule>, mut grown: Vec<usize>) -> Vec<usize> {
    grown.sort_unstable();
    grown.dedup();
    let (mut old_indexes, mut new_indexes) = (grown.into_iter().peekable(), Vec::new());
    let (mut old, mut new) = (0, 0);
    rules.retain(|rule| {
        let stays = !is_gap(rule);
        if old_indexes.next_if_eq(&old).is_some() && stays {
            new_indexes.push(new);
        }
        (old, new) = (old + 1, new + usize::from(stays));
        stays
    });
    new_indexes
}

fn is_small(rule: &Rule) -> bool {
    fn room_left(rule: &Rule, room: usize) -> Option<usize> {
        let selectors = if let Rule::Style(rule) = rule { rule.selectors.len() } else { 1 };
        let room = room.checked_sub(selectors + rule.declarations().len())?;
        rule.children().iter().try_fold(room, |room, child| room_left(child, room))
    }
    room_left(rule, LARGEST_MOVED_DOWN).is_some()
}

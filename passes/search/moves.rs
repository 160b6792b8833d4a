//! Proposes edits that keep the cascade: moving, reordering, joining and splitting rules.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::CostModel;
use super::arrangement::{Arrangement, Edit, ItemId};
use super::outline::{ListId, Piece, Shape};
use super::random::Random;
use crate::cascade::{acceptance_of_list, may_conflict, may_swap};
use crate::model::{
    DeclarationId, Declarations, Placed, Rule, SelectorId, Selectors, StyleRule, name_hash,
};
use crate::passes::rules::duplicate_rules::is_understood;
use crate::passes::rules::shared_declarations::{Shared, keep_movable};
use crate::passes::rules::sweep::LONGEST_LIST;
use crate::passes::selectors::selector_lists::drop_repeated_selectors;

const LONGEST_RUN: usize = 8;
const MOST_GATHERED: usize = 32;
/// Longer bodies and lists are not searched for what they share.
const LONGEST_COMPARED: usize = 64;

/// Something that rules may have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trait {
    Declaration(DeclarationId),
    Selector(SelectorId),
    /// A hash of a selector's first simple selector.
    Stem(u64),
}

/// How often each kind of edit is proposed, in the order of [`Proposer::propose`].
pub(super) type Odds = [usize; 8];

pub(super) struct Proposer {
    pub random: Random,
    odds: Odds,
    /// The items with each trait. Those that are gone are dropped when they are drawn.
    holders: FxHashMap<Trait, Vec<ItemId>>,
}

impl Proposer {
    pub fn new(state: &Arrangement, odds: Odds, seed: u64) -> Self {
        let mut proposer = Proposer { random: Random(seed), odds, holders: FxHashMap::default() };
        state.order.iter().for_each(|&id| proposer.register(id, state));
        proposer
    }

    pub fn register(&mut self, id: ItemId, state: &Arrangement) {
        let Some(rule) = state.plain_rule(id) else { return };
        let declarations = rule.declarations.iter().map(|placed| Trait::Declaration(placed.id));
        let selectors = rule
            .selectors
            .iter()
            .flat_map(|placed| [Trait::Selector(placed.id), stem_of(placed.id, state)]);
        declarations.chain(selectors).for_each(|key| self.holders.entry(key).or_default().push(id));
    }

    /// An edit whose new items are added to `state`, or `None` if the one drawn is not allowed.
    pub fn propose(&mut self, state: &mut Arrangement, model: &impl CostModel) -> Option<Edit> {
        let id = *self.random.pick(&state.order).filter(|&&id| state.items[id].is_movable)?;
        if self.random.below(state.slots[id].length as usize) > model.usual_length() {
            return None;
        }
        let mut draw = self.random.below(self.odds.iter().sum());
        let kind = self
            .odds
            .iter()
            .position(|&odds| draw.checked_sub(odds).map(|rest| draw = rest).is_none())?;
        match kind {
            0 => self.relocate(id, state, model),
            1 => self.shift_declarations(id, state),
            2 => self.imitate_order(id, state, model),
            3 => self.shift_selectors(id, state),
            4 => self.join_on_declarations(id, state),
            5 => self.join_on_selectors(id, state),
            6 => self.gather_declaration(id, state),
            _ => self.split_off_selector(id, state),
        }
    }

    /// Another item with the trait, more likely a near one.
    fn other_holder(&mut self, key: Trait, id: ItemId, state: &Arrangement) -> Option<ItemId> {
        let holders = self.holders.get_mut(&key)?;
        let mut nearest: Option<ItemId> = None;
        let mut draws = 1 << self.random.below(4);
        while draws > 0 && !holders.is_empty() {
            let index = self.random.below(holders.len());
            let other = holders[index];
            if !state.slots[other].is_alive {
                holders.swap_remove(index);
                continue;
            }
            let distance = |other: ItemId| state.rank(other).abs_diff(state.rank(id));
            if other != id && nearest.is_none_or(|nearest| distance(other) < distance(nearest)) {
                nearest = Some(other);
            }
            draws -= 1;
        }
        nearest
    }

    fn relative(
        &mut self,
        id: ItemId,
        state: &Arrangement,
        model: &impl CostModel,
    ) -> Option<ItemId> {
        let key = match (state.plain_rule(id), self.random.below(4)) {
            (Some(rule), 0) => Trait::Declaration(self.random.pick(&rule.declarations)?.id),
            (Some(rule), 1) => stem_of(self.random.pick(&rule.selectors)?.id, state),
            _ => return model.relative(id, state, &mut self.random),
        };
        self.other_holder(key, id, state)
    }

    /// The rank of the item before or at `neighbour`, if a rule of `list` may stand after it.
    fn place_beside(
        &mut self,
        neighbour: ItemId,
        list: ListId,
        state: &Arrangement,
    ) -> Option<usize> {
        let rank = state.rank(neighbour).checked_sub(self.random.below(2))?;
        let piece_at = |rank: usize| Some(&state.items[*state.order.get(rank)?].piece);
        let splits_series =
            (rank..rank + 2).all(|at| piece_at(at).is_some_and(|it| it.is_in_series));
        (piece_at(rank)?.list_after == list && !splits_series).then_some(rank)
    }

    /// Moves a short run of rules next to one that resembles its first or last.
    fn relocate(
        &mut self,
        id: ItemId,
        state: &mut Arrangement,
        model: &impl CostModel,
    ) -> Option<Edit> {
        let extra = if self.random.one_in(3) { self.random.below(LONGEST_RUN) } else { 0 };
        let first = state.rank(id).checked_sub(extra * self.random.below(2))?;
        let run: SmallVec<[ItemId; 8]> = state.order.get(first..=first + extra)?.into();
        let neighbour = match self.random.one_in(8) {
            true => *state.order.get((first + self.random.below(12)).checked_sub(5)?)?,
            false => self.relative(id, state, model)?,
        };
        let place = self.place_beside(neighbour, state.items[id].piece.list, state)?;
        let passed = if place < first { place + 1..first } else { first + extra + 1..place + 1 };
        let may_move = |&id: &ItemId| {
            state.items[id].is_movable && state.lets_pass(&state.items[id].writes, passed.clone())
        };
        if passed.is_empty() || !run.iter().all(may_move) {
            return None;
        }
        let inserted = run
            .iter()
            .map(|&id| (state.add(state.items[id].piece.clone()), state.order[place]))
            .collect();
        Some(Edit { removed: run, inserted })
    }

    /// Two neighbouring stretches of a list of `length`, as three bounds. They are to swap.
    fn stretches(&mut self, length: usize) -> Option<[usize; 3]> {
        let mut bounds = [0; 3].map(|_| self.random.below(length + 1));
        bounds.sort_unstable();
        match self.random.below(3) {
            0 => bounds[1] = bounds[0] + 1,
            1 => bounds[1] = bounds[2].checked_sub(1)?,
            _ => {}
        }
        (bounds[0] < bounds[1] && bounds[1] < bounds[2]).then_some(bounds)
    }

    fn shift_declarations(&mut self, id: ItemId, state: &mut Arrangement) -> Option<Edit> {
        let rule = state.plain_rule(id)?;
        let [start, middle, end] = self.stretches(rule.declarations.len())?;
        let (first, second) = rule.declarations[start..end].split_at(middle - start);
        if !first
            .iter()
            .all(|a| second.iter().all(|b| may_swap(a.id, b.id, &state.sheet.declarations)))
        {
            return None;
        }
        let mut rule = rule.clone();
        rule.declarations[start..end].rotate_left(middle - start);
        Some(replace(id, rule, state))
    }

    /// Puts the declarations in the order that a similar rule has them in, as far as they may go.
    fn imitate_order(
        &mut self,
        id: ItemId,
        state: &mut Arrangement,
        model: &impl CostModel,
    ) -> Option<Edit> {
        let own = state
            .plain_rule(id)
            .filter(|rule| (3..=LONGEST_COMPARED).contains(&rule.declarations.len()))?;
        let other = state.plain_rule(self.relative(id, state, model)?)?;
        let table = &state.sheet.declarations;
        let needs_equal_values = self.random.one_in(2);
        let is_like = |a: DeclarationId, b| {
            a == b || (!needs_equal_values && table[a].name() == table[b].name())
        };
        let rank_of_others = self.random.one_in(2).then_some(usize::MAX);
        let rank_of =
            |id| other.declarations.iter().position(|it| is_like(id, it.id)).or(rank_of_others);
        let mut ranked: SmallVec<[_; 16]> =
            own.declarations.iter().map(|&placed| (rank_of(placed.id), placed)).collect();
        for unsorted in 1..ranked.len() {
            for at in (1..=unsorted).rev() {
                if ranked[at - 1].0 <= ranked[at].0
                    || !may_swap(ranked[at - 1].1.id, ranked[at].1.id, table)
                {
                    break;
                }
                ranked.swap(at - 1, at);
            }
        }
        let declarations: Declarations = ranked.iter().map(|&(_, placed)| placed).collect();
        let rule = (declarations != own.declarations)
            .then(|| style_rule(own.selectors.clone(), declarations))?;
        Some(replace(id, rule, state))
    }

    fn shift_selectors(&mut self, id: ItemId, state: &mut Arrangement) -> Option<Edit> {
        let own = state.plain_rule(id).filter(|rule| rule.selectors.len() > 1)?;
        acceptance_of_list(&own.selectors, &state.sheet.selectors)?;
        let mut rule = own.clone();
        let text = |placed: &Placed<SelectorId>| state.sheet.selectors[placed.id].text.bytes();
        match self.random.below(8) {
            0 => rule.selectors.sort_by(|a, b| text(a).cmp(text(b))),
            1 => rule.selectors.sort_by(|a, b| text(a).rev().cmp(text(b).rev())),
            _ => {
                let [start, middle, end] = self.stretches(rule.selectors.len())?;
                rule.selectors[start..end].rotate_left(middle - start);
            }
        }
        (rule != *own).then(|| replace(id, rule, state))
    }

    /// `a{x;y}` and `b{x;z}` become `a{y}`, `b{z}` and, beside one of them, `a,b{x}`.
    fn join_on_declarations(&mut self, id: ItemId, state: &mut Arrangement) -> Option<Edit> {
        let key = self.random.pick(&state.plain_rule(id)?.declarations)?.id;
        let host = self.other_holder(Trait::Declaration(key), id, state)?;
        let (list, [guest_rule, host_rule]) = joinable([id, host], state)?;
        let tables = state.tables();
        let mut shared: Shared = host_rule
            .declarations
            .iter()
            .filter(|it| guest_rule.declarations.contains(it))
            .map(|it| it.id)
            .collect();
        if self.random.one_in(6) {
            shared
                .retain(|&mut other| may_conflict(key, other, tables.declarations) || other == key);
        }
        keep_movable(&mut shared, &[host_rule, guest_rule], tables);
        let is_shared = |placed: &&Placed<DeclarationId>| shared.contains(&placed.id);
        let body: Declarations = host_rule.declarations.iter().filter(is_shared).copied().collect();
        let mut selectors = host_rule.selectors.clone();
        let is_first = state.rank(id) < state.rank(host);
        let joining =
            guest_rule.selectors.iter().filter(|it| !host_rule.selectors.contains(it)).copied();
        selectors.insert_many(if is_first { 0 } else { selectors.len() }, joining);
        let list_length: usize =
            selectors.iter().map(|it| tables.selectors[it.id].text.len() + 1).sum();
        if body.is_empty()
            || list_length > LONGEST_LIST
            || !may_travel(
                style_rule(guest_rule.selectors.clone(), body.clone()),
                list,
                [id, host],
                state,
            )
        {
            return None;
        }
        let rest = |rule: &StyleRule| {
            style_rule(
                rule.selectors.clone(),
                rule.declarations.iter().filter(|it| !is_shared(it)).copied().collect(),
            )
        };
        let mut rules =
            [(rest(guest_rule), id), (style_rule(selectors, body), host), (rest(host_rule), host)];
        rules[1..].rotate_left(self.random.below(2));
        Some(edit_of(&[id, host], rules, list, state))
    }

    /// `a{x;y}`, `b{x;z}` and `c{x;w}` give `x` to one rule. That may pay where no two of them would.
    fn gather_declaration(&mut self, host: ItemId, state: &mut Arrangement) -> Option<Edit> {
        let (host_rule, tables) = (state.plain_rule(host)?, state.tables());
        let placed = *self.random.pick(&host_rule.declarations)?;
        let length_of = |list: &Selectors| {
            list.iter().map(|it| tables.selectors[it.id].text.len() + 1).sum::<usize>()
        };
        let longest_list = tables.declarations[placed.id].text.len() * (1 + self.random.below(3));
        let holders = self.holders.get(&Trait::Declaration(placed.id))?;
        let start = self.random.below(holders.len().saturating_sub(MOST_GATHERED) + 1);
        let mut guests: SmallVec<[ItemId; 8]> =
            holders[start..].iter().take(MOST_GATHERED).copied().collect();
        let list = state.items[host].piece.list;
        guests.retain(|&mut guest| {
            let Some((_, rules @ [guest_rule, _])) =
                joinable([guest, host], state).filter(|_| guest != host)
            else {
                return false;
            };
            let mut shared: Shared = smallvec![placed.id];
            (guest_rule.declarations.len() == 1 || length_of(&guest_rule.selectors) <= longest_list)
                && {
                    keep_movable(&mut shared, &rules, tables);
                    !shared.is_empty()
                        && may_travel(
                            style_rule(guest_rule.selectors.clone(), smallvec![placed]),
                            list,
                            [guest, host],
                            state,
                        )
                }
        });
        guests.push(host);
        guests.sort_unstable_by_key(|&id| state.rank(id));
        guests.dedup();
        let mut joint = style_rule(Selectors::new(), smallvec![placed]);
        let mut rules = Vec::new();
        for &id in &guests {
            let mut rest = state.plain_rule(id)?.clone();
            joint.selectors.extend_from_slice(&rest.selectors);
            rest.declarations.retain(|it| *it != placed);
            rules.push((rest, id));
        }
        drop_repeated_selectors(&mut joint.selectors);
        if guests.len() < 3 || length_of(&joint.selectors) > LONGEST_LIST {
            return None;
        }
        joint.selectors.sort_by_key(|it| &tables.selectors[it.id].text);
        rules.push((joint, host));
        Some(edit_of(&guests, rules, list, state))
    }

    /// `a,b{x}` and `a,c{y}` become `b{x}`, `c{y}` and, beside one of them, `a{x;y}`.
    fn join_on_selectors(&mut self, id: ItemId, state: &mut Arrangement) -> Option<Edit> {
        let key = self.random.pick(&state.plain_rule(id)?.selectors)?.id;
        let host = self.other_holder(Trait::Selector(key), id, state)?;
        let (list, [guest_rule, host_rule]) = joinable([id, host], state)?;
        let (shared, guest_rest): (Vec<_>, Vec<_>) =
            guest_rule.selectors.iter().copied().partition(|it| host_rule.selectors.contains(it));
        let host_rest: Selectors =
            host_rule.selectors.iter().filter(|it| !shared.contains(it)).copied().collect();
        let acceptance = |list: &[_]| acceptance_of_list(list, &state.sheet.selectors);
        let keeps_acceptance =
            |part: &[_]| part.is_empty() || acceptance(part) == acceptance(&host_rule.selectors);
        if ![&shared[..], &guest_rest, &host_rest].into_iter().all(keeps_acceptance)
            || !may_travel(
                style_rule(shared[..].into(), guest_rule.declarations.clone()),
                list,
                [id, host],
                state,
            )
        {
            return None;
        }
        let is_first = state.rank(id) < state.rank(host);
        let mut body = host_rule.declarations.clone();
        body.insert_from_slice(if is_first { 0 } else { body.len() }, &guest_rule.declarations);
        let mut rules = [
            (style_rule(guest_rest.into(), guest_rule.declarations.clone()), id),
            (style_rule(shared.into(), body), host),
            (style_rule(host_rest, host_rule.declarations.clone()), host),
        ];
        // The joint rule stands on the side that the guest came from, so the guest passes nothing more.
        rules[1..].rotate_left(usize::from(!is_first));
        Some(edit_of(&[id, host], rules, list, state))
    }

    /// Gives one selector a rule of its own, beside a rule whose selector starts the same.
    fn split_off_selector(&mut self, id: ItemId, state: &mut Arrangement) -> Option<Edit> {
        let whole = state.plain_rule(id).filter(|rule| rule.selectors.len() > 1)?;
        let (mut rest, list) = (whole.clone(), state.items[id].piece.list);
        let selector = rest.selectors.remove(self.random.below(whole.selectors.len()));
        let acceptance = |list: &[_]| acceptance_of_list(list, &state.sheet.selectors);
        if acceptance(&[selector]).is_none()
            || acceptance(&[selector]) != acceptance(&rest.selectors)
        {
            return None;
        }
        let neighbour = self
            .other_holder(stem_of(selector.id, state), id, state)
            .filter(|_| !self.random.one_in(3));
        let (place, rank) =
            (self.place_beside(neighbour.unwrap_or(id), list, state)?, state.rank(id));
        let single = Rule::Style(style_rule(smallvec![selector], whole.declarations.clone()));
        let passed = if place < rank { place + 1..rank } else { rank + 1..place + 1 };
        let (true, Rule::Style(single)) =
            (state.lets_pass(&state.writes_of(&single, list), passed), single)
        else {
            return None;
        };
        Some(edit_of(&[id], [(rest, id), (single, state.order[place])], list, state))
    }
}

fn stem_of(selector: SelectorId, state: &Arrangement) -> Trait {
    let text = &state.sheet.selectors[selector].text;
    let length = text
        .bytes()
        .skip(1)
        .take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte))
        .count()
        + 1;
    Trait::Stem(name_hash(text.get(..length).unwrap_or(text)))
}

/// The list and the rules of two items, if parts of them may stand in one rule.
fn joinable<'s>(ids: [ItemId; 2], state: &'s Arrangement) -> Option<(ListId, [&'s StyleRule; 2])> {
    let rules = [state.plain_rule(ids[0])?, state.plain_rule(ids[1])?];
    let tables = state.tables();
    let is_plain = |rule: &&StyleRule| {
        rule.declarations.len() <= LONGEST_COMPARED
            && rule
                .declarations
                .iter()
                .all(|it| is_understood(tables.declarations[it.id].footprint))
    };
    let [first_list, second_list] = ids.map(|id| state.items[id].piece.list);
    let [first, second] = rules.map(|rule| acceptance_of_list(&rule.selectors, tables.selectors));
    (first_list == second_list && first.is_some() && first == second && rules.iter().all(is_plain))
        .then_some((first_list, rules))
}

/// Whether `rule` may pass all that stands between two items.
fn may_travel(rule: StyleRule, list: ListId, ends: [ItemId; 2], state: &Arrangement) -> bool {
    let [a, b] = ends.map(|id| state.rank(id));
    state.lets_pass(&state.writes_of(&Rule::Style(rule), list), a.min(b) + 1..a.max(b))
}

fn style_rule(selectors: Selectors, declarations: Declarations) -> StyleRule {
    StyleRule { selectors, declarations, nested: Vec::new() }
}

fn replace(id: ItemId, rule: StyleRule, state: &mut Arrangement) -> Edit {
    edit_of(&[id], [(rule, id)], state.items[id].piece.list, state)
}

/// Removes items, and puts each rule that is not empty after the item beside it.
fn edit_of(
    removed: &[ItemId],
    rules: impl IntoIterator<Item = (StyleRule, ItemId)>,
    list: ListId,
    state: &mut Arrangement,
) -> Edit {
    let inserted = (rules.into_iter())
        .filter(|(rule, _)| !rule.selectors.is_empty() && !rule.declarations.is_empty())
        .map(|(rule, after)| {
            (state.add(Piece::new(Shape::Rule(Rule::Style(rule)), list, list)), after)
        });
    Edit { removed: removed.into(), inserted: inserted.collect() }
}

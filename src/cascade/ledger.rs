//! Whether a rule may move past others: an index of what each rule of a list writes.
//!
//! Writes are chained by property family, specificity and importance, latest first. A question walks
//! only the chains of the rule that moves, and only as far back as the move goes. A write is left out
//! if no rule that may move has its family, as with most custom properties.

use std::ops::{ControlFlow, Range};

use hashbrown::HashMap;
use rustc_hash::FxBuildHasher;

use super::reach::Reaches;
use super::{Content, Reach, Surroundings, may_conflict};
use crate::model::{
    Declaration, DeclarationId, DeclarationKind, Footprint, Placed, Rule, Selector, Specificity,
    Table,
};

/// A question gives up, and says no, after this many writes of one chain. That keeps the time linear.
const LONGEST_WALK: usize = 200;
const END: u32 = u32::MAX;

/// The tables that the ids in a list of rules refer to.
#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub declarations: &'a Table<Declaration>,
    pub selectors: &'a Table<Selector>,
}

/// Family, importance and specificity in one number, or [`UNSORTED`].
type Chain = u64;
/// The chain of writes with no one family or specificity, which every question walks.
pub(super) const UNSORTED: Chain = 0;

struct Write {
    position: u32,
    declaration: DeclarationId,
    reach: u32,
    earlier: u32,
}

/// The writes of the rules of one list, by their positions in it.
#[derive(Default)]
pub(crate) struct Ledger {
    latest: HashMap<Chain, u32, FxBuildHasher>,
    latest_unsorted: Option<u32>,
    writes: Vec<Write>,
    reaches: Reaches,
    last_barrier: Option<usize>,
    /// By position, whether its rule has moved away. Missing ones have not.
    is_vacated: Vec<bool>,
    expected: Families,
}

/// A set of families, which may hold some that were never added.
struct Families([u64; 128]);

impl Default for Families {
    fn default() -> Self {
        Families([0; 128])
    }
}

impl Families {
    fn add(&mut self, family: u32) {
        self.0[family as usize / 64 % 128] |= 1 << (family % 64);
    }

    fn may_hold(&self, family: u32) -> bool {
        self.0[family as usize / 64 % 128] >> (family % 64) & 1 == 1
    }
}

impl Ledger {
    pub fn clear(&mut self) {
        // Clearing takes as long as the table is large, and most lists are short.
        if self.latest.capacity() > 256 {
            self.latest = HashMap::default();
        }
        self.latest.clear();
        self.writes.clear();
        self.reaches.clear();
        self.is_vacated.clear();
        (self.latest_unsorted, self.last_barrier) = (None, None);
        self.expected = Families::default();
        self.expected.add(Footprint::EVERYTHING.family);
    }

    /// Announces that [`Self::lets_pass`] may be asked about what `rule` holds. That comes before all records.
    pub fn expect(&mut self, rule: &Rule, tables: Tables) {
        for placed in rule.declarations() {
            self.expected.add(tables.declarations[placed.id].footprint.family);
        }
        rule.children().iter().for_each(|child| self.expect(child, tables));
    }

    #[inline]
    fn matters(&self, declaration: &Declaration) -> bool {
        self.expected.may_hold(declaration.footprint.family)
            || declaration.kind == DeclarationKind::Verbatim
    }

    /// Notes that what `rule` holds stands at `position`. That may be before others already noted.
    pub fn record(
        &mut self,
        rule: &Rule,
        position: usize,
        surroundings: &Surroundings,
        tables: Tables,
    ) {
        // Most rules are of these two kinds, and need no copy of their reaches.
        match rule {
            Rule::Style(rule) if rule.nested.is_empty() => {
                let matters = |it: &Placed<_>| self.matters(&tables.declarations[it.id]);
                let Some(start) = rule.declarations.iter().position(matters) else { return };
                let mut first = self.reaches.len();
                match (&rule.selectors[..], self.reaches.last()) {
                    ([only], Some(last))
                        if surroundings.gives(&tables.selectors[only.id], last) =>
                    {
                        first -= 1
                    }
                    (list, _) => {
                        surroundings.add_reaches(list, tables.selectors, &mut self.reaches)
                    }
                }
                for reach in first..self.reaches.len() {
                    self.record_run(&rule.declarations[start..], reach, position, tables);
                }
                return;
            }
            Rule::At(group) if group.kind.is_group() && group.body.is_some() => {
                let inside = surroundings.inside_at_rule(group);
                let children = rule.children().iter();
                return children.for_each(|child| self.record(child, position, &inside, tables));
            }
            _ => {}
        }
        let _ = surroundings.visit(rule, tables.selectors, &mut |content| {
            match content {
                Content::Declarations(reach, run) => {
                    self.reaches.push(reach.clone());
                    self.record_run(run, self.reaches.len() - 1, position, tables);
                }
                Content::Barrier => self.last_barrier = self.last_barrier.max(Some(position)),
                Content::Definition(_) => {}
            }
            ControlFlow::Continue(())
        });
    }

    fn record_run(
        &mut self,
        run: &[Placed<DeclarationId>],
        reach: usize,
        position: usize,
        tables: Tables,
    ) {
        let specificity = self.reaches[reach].specificity;
        for &Placed { id, .. } in run {
            let declaration = &tables.declarations[id];
            let write = Write {
                position: position as u32,
                declaration: id,
                reach: reach as u32,
                earlier: END,
            };
            match declaration.kind {
                DeclarationKind::Verbatim => {
                    self.last_barrier = self.last_barrier.max(Some(position));
                }
                DeclarationKind::Comment => {}
                _ if !self.matters(declaration) => {}
                _ => self.link(write, chain_of(declaration, specificity)),
            }
        }
    }

    #[inline]
    fn link(&mut self, write: Write, chain: Chain) {
        let (new, position) = (self.writes.len() as u32, write.position);
        let latest = match chain {
            UNSORTED => self.latest_unsorted.get_or_insert(END),
            chain => self.latest.entry(chain).or_insert(END),
        };
        let (mut later, mut earlier) = (END, *latest);
        while let Some(write) =
            self.writes.get(earlier as usize).filter(|write| write.position > position)
        {
            (later, earlier) = (earlier, write.earlier);
        }
        *self.writes.get_mut(later as usize).map_or(latest, |write| &mut write.earlier) = new;
        self.writes.push(Write { earlier, ..write });
    }

    /// Forgets what was noted at `position`. Nothing may be noted there again.
    pub fn vacate(&mut self, position: usize) {
        self.is_vacated.resize(self.is_vacated.len().max(position + 1), false);
        self.is_vacated[position] = true;
    }

    /// Whether `rule` may change places with everything noted at these positions.
    pub fn lets_pass(
        &self,
        rule: &Rule,
        passed: Range<usize>,
        surroundings: &Surroundings,
        tables: Tables,
    ) -> bool {
        if self.last_barrier >= Some(passed.start) {
            return false;
        }
        let mut check = |content: Content| match content {
            Content::Declarations(reach, run)
                if run.iter().all(|it| self.is_clear(it.id, reach, &passed, tables)) =>
            {
                ControlFlow::Continue(())
            }
            _ => ControlFlow::Break(()),
        };
        surroundings.visit(rule, tables.selectors, &mut check).is_continue()
    }

    /// Whether nothing at these positions competes with the declaration.
    fn is_clear(
        &self,
        id: DeclarationId,
        reach: &Reach,
        passed: &Range<usize>,
        tables: Tables,
    ) -> bool {
        let declaration = &tables.declarations[id];
        let chain = chain_of(declaration, reach.specificity);
        let is_passed =
            |position: usize| position < passed.end && self.is_vacated.get(position) != Some(&true);
        let is_chain_clear = |latest: Option<u32>| {
            let write_at = |index: u32| self.writes.get(index as usize);
            let writes =
                std::iter::successors(latest.and_then(write_at), |write| write_at(write.earlier));
            writes.take_while(|write| write.position as usize >= passed.start).enumerate().all(
                |(walked, write)| {
                    walked < LONGEST_WALK
                        && !(is_passed(write.position as usize)
                            && may_conflict(id, write.declaration, tables.declarations)
                            && reach.may_tie(&self.reaches[write.reach as usize]))
                },
            )
        };
        chain != UNSORTED
            && self.matters(declaration)
            && is_chain_clear(self.latest.get(&chain).copied())
            && is_chain_clear(self.latest_unsorted)
    }
}

/// Unlike writes may share a chain by chance, which only makes it longer.
pub(super) fn chain_of(declaration: &Declaration, specificity: Option<Specificity>) -> Chain {
    match specificity {
        Some(Specificity([ids, classes, elements]))
            if declaration.footprint.family != Footprint::EVERYTHING.family =>
        {
            let rank = u64::from(ids) << 21 ^ u64::from(classes) << 11 ^ u64::from(elements) << 1;
            u64::from(declaration.footprint.family) << 32
                | (rank & 0xffff_ffff)
                | u64::from(declaration.important)
        }
        _ => UNSORTED,
    }
}

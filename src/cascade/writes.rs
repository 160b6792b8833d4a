//! What one rule writes, kept so that it can be compared with another rule's directly.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::ledger::{UNSORTED, chain_of};
use super::reach::Definition;
use super::{Content, Reach, Surroundings, Tables, may_conflict};
use crate::model::{Declaration, DeclarationId, DeclarationKind, Rule, Table, name_hash};

/// Rules with more pairs of declarations than this between them are taken to conflict.
const MOST_COMPARED: usize = 20_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Writes {
    /// Two rules whose filters share no bit never conflict.
    pub filter: u128,
    blocks: SmallVec<[(Reach, SmallVec<[DeclarationId; 6]>); 1]>,
    definitions: Vec<Definition>,
    count: usize,
    is_barrier: bool,
}

impl Writes {
    pub fn of(rule: &Rule, around: &Surroundings, tables: Tables) -> Writes {
        let mut writes = Writes::default();
        let _ = around.visit(rule, tables.selectors, &mut |content| {
            writes.add(content, tables.declarations);
            ControlFlow::Continue(())
        });
        writes
    }

    fn add(&mut self, content: Content, table: &Table<Declaration>) {
        let bit = |key: u64| 1 << (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 57);
        match content {
            Content::Declarations(reach, run) => {
                for declaration in run.iter().map(|placed| &table[placed.id]) {
                    let chain = chain_of(declaration, reach.specificity);
                    self.filter |= if chain == UNSORTED { u128::MAX } else { bit(chain) };
                    self.is_barrier |= declaration.kind == DeclarationKind::Verbatim;
                }
                self.count += run.len();
                self.blocks.push((reach.clone(), run.iter().map(|placed| placed.id).collect()));
            }
            Content::Definition(definition) => {
                self.filter |= bit(match &definition {
                    Definition::Name(name) => name_hash(name),
                    Definition::Kind(kind) => *kind as u64,
                });
                self.count += 1;
                self.definitions.push(definition);
            }
            Content::Barrier => (self.filter, self.is_barrier) = (u128::MAX, true),
        }
    }

    /// Whether the two rules must keep their order.
    pub fn conflict_with(&self, other: &Writes, table: &Table<Declaration>) -> bool {
        let blocks_conflict = |(reach, own): &(Reach, SmallVec<_>)| {
            other.blocks.iter().any(|(other_reach, others)| {
                reach.may_tie(other_reach)
                    && own
                        .iter()
                        .any(|&a: &DeclarationId| others.iter().any(|&b| may_conflict(a, b, table)))
            })
        };
        self.is_barrier
            || other.is_barrier
            || self.count.saturating_mul(other.count) > MOST_COMPARED
            || self.definitions.iter().any(|it| other.definitions.contains(it))
            || self.blocks.iter().any(blocks_conflict)
    }
}

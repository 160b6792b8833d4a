//! The tree of rules as a flat run of pieces, and back.

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::cascade::Surroundings;
use crate::model::{AtRule, AtRuleKind, Prelude, Rule};

/// A number for the chain of at-rules around a rule. A rule may move to any place with its number.
pub(super) type ListId = u32;

#[derive(Clone, Debug)]
pub(super) enum Shape {
    /// A rule that moves as a whole.
    Rule(Rule),
    /// The head of a group rule, with an empty block. The pieces up to its `Close` are inside it.
    Open(Rule),
    Close,
}

#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub shape: Shape,
    /// The list that it stands in, and the one that a piece right after it would.
    pub list: ListId,
    pub list_after: ListId,
    /// It is part of a [series](super::series), and stays as it is.
    pub is_in_series: bool,
}

impl Piece {
    pub fn new(shape: Shape, list: ListId, list_after: ListId) -> Piece {
        Piece { shape, list, list_after, is_in_series: false }
    }
}

pub(super) struct Outline {
    pub pieces: Vec<Piece>,
    pub lists: Vec<Surroundings>,
    numbers: FxHashMap<(ListId, AtRuleKind, CompactString, Prelude), ListId>,
    /// Group rules with up to this many declarations stay whole.
    largest_whole_group: usize,
}

impl Outline {
    pub fn new(rules: Vec<Rule>, largest_whole_group: usize) -> Outline {
        let lists = vec![Surroundings::default()];
        let mut outline = Outline {
            pieces: Vec::new(),
            lists,
            numbers: FxHashMap::default(),
            largest_whole_group,
        };
        outline.add(rules, 0);
        outline
    }

    fn add(&mut self, rules: Vec<Rule>, list: ListId) {
        for rule in rules {
            let is_small = rule
                .children()
                .iter()
                .map(|child| child.declarations().len() + child.children().len() * 4)
                .sum::<usize>()
                <= self.largest_whole_group;
            match rule {
                Rule::At(mut group) if group.kind.is_group() && !is_small => {
                    let (body, inside) =
                        (group.body.replace(Vec::new()), self.number_inside(&group, list));
                    self.pieces.push(Piece::new(Shape::Open(Rule::At(group)), list, inside));
                    self.add(body.unwrap_or_default(), inside);
                    self.pieces.push(Piece::new(Shape::Close, inside, list));
                }
                rule => self.pieces.push(Piece::new(Shape::Rule(rule), list, list)),
            }
        }
    }

    fn number_inside(&mut self, group: &AtRule, around: ListId) -> ListId {
        let fresh = self.lists.len() as ListId;
        let is_shared = group.kind.is_conditional()
            || (group.kind == AtRuleKind::Layer && !group.prelude.is_empty());
        let key = (around, group.kind, group.name.clone(), group.prelude.clone());
        let number = if is_shared { *self.numbers.entry(key).or_insert(fresh) } else { fresh };
        if number == fresh {
            self.lists.push(self.lists[around as usize].inside_at_rule(group));
        }
        number
    }
}

/// The tree that `pieces` describe.
pub(super) fn assemble(pieces: &mut impl Iterator<Item = Piece>) -> Vec<Rule> {
    let mut rules = Vec::new();
    while let Some(piece) = pieces.next() {
        match piece.shape {
            Shape::Rule(rule) => rules.push(rule),
            Shape::Open(mut group) => {
                group.children_mut().into_iter().for_each(|body| *body = assemble(pieces));
                rules.push(group);
            }
            Shape::Close => break,
        }
    }
    rules
}

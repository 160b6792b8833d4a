//! A media query as `and` and `or` over plain tests, with each `not` moved down to a test.

use crate::model::{Condition, Token};

/// A normal form with more terms than this is not written.
const MOST_TERMS: usize = 64;

#[derive(Clone, PartialEq)]
pub(super) enum Atom {
    /// A media type other than `all`.
    Type(Token<'static>),
    Test(Condition<'static>),
}

#[derive(Clone, PartialEq)]
pub(super) struct Literal {
    pub atom: Atom,
    pub is_negated: bool,
}

#[derive(Clone)]
pub(super) enum Formula {
    Literal(Literal),
    /// True if it is empty.
    All(Vec<Formula>),
    /// False if it is empty.
    Any(Vec<Formula>),
}

impl Literal {
    pub fn negated(self) -> Literal {
        Literal { is_negated: !self.is_negated, ..self }
    }
}

impl From<Atom> for Formula {
    fn from(atom: Atom) -> Formula {
        Formula::Literal(Literal { atom, is_negated: false })
    }
}

impl Formula {
    /// De Morgan's laws also hold where a test is unknown to the browser.
    pub fn negated(self) -> Formula {
        let negate = |operands: Vec<Formula>| operands.into_iter().map(Formula::negated).collect();
        match self {
            Formula::Literal(literal) => Formula::Literal(literal.negated()),
            Formula::All(operands) => Formula::Any(negate(operands)),
            Formula::Any(operands) => Formula::All(negate(operands)),
        }
    }

    /// It holds if all literals of one of these lists do.
    pub fn alternatives(&self) -> Option<Vec<Vec<Literal>>> {
        let is_short = |terms: &Vec<Vec<Literal>>| terms.len() <= MOST_TERMS;
        match self {
            Formula::Literal(literal) => Some(vec![vec![literal.clone()]]),
            Formula::Any(operands) => operands.iter().try_fold(Vec::new(), |mut terms, operand| {
                terms.extend(operand.alternatives()?);
                Some(terms).filter(is_short)
            }),
            Formula::All(operands) => {
                operands.iter().try_fold(vec![Vec::new()], |terms, operand| {
                    let ends = operand.alternatives()?;
                    let joined = terms
                        .iter()
                        .flat_map(|start| ends.iter().map(move |end| [&start[..], end].concat()));
                    Some(joined.take(MOST_TERMS + 1).collect()).filter(is_short)
                })
            }
        }
    }

    /// It holds if one literal of each of these lists does.
    pub fn requirements(self) -> Option<Vec<Vec<Literal>>> {
        let negate = |term: Vec<Literal>| term.into_iter().map(Literal::negated).collect();
        Some(self.negated().alternatives()?.into_iter().map(negate).collect())
    }
}

//! Writes "matches both selectors" without `:is()`: `a c` and `b c` give `a b c,b a c`, and `.a.b c` for classes.

use std::cell::Cell;

use super::parts::{is_type, last_compound};
use crate::model::{Combinator, ComplexSelector, Part};

/// How many parts may be written for one selector, those of the steps on the way included.
const MOST_PARTS: usize = 20_000;

/// The ways to interleave two selectors multiply with their lengths, so longer ones stay.
const LONGEST: usize = 128;

pub(super) struct Intersector {
    parts_left: Cell<usize>,
}

impl Default for Intersector {
    fn default() -> Self {
        Intersector { parts_left: Cell::new(MOST_PARTS) }
    }
}

impl Intersector {
    /// Each of `left` with each of `right`. `None` if the result is too large.
    pub fn all<'a>(
        &self,
        left: &[ComplexSelector<'a>],
        right: &[ComplexSelector<'a>],
    ) -> Option<Vec<ComplexSelector<'a>>> {
        let mut results = Vec::new();
        for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
            results.extend((a.len() + b.len() <= LONGEST).then(|| self.intersect(a, b))??);
        }
        Some(results)
    }

    fn intersect<'a>(&self, a: &[Part<'a>], b: &[Part<'a>]) -> Option<Vec<ComplexSelector<'a>>> {
        self.parts_left.set(self.parts_left.get().checked_sub(1)?);
        let ((before_a, a), (before_b, b)) = (split(a), split(b));
        match unify(a, b) {
            Some(compound) => self.append(self.interleave(before_a, before_b)?, &compound),
            None => Some(Vec::new()),
        }
    }

    /// `a` and `b` are empty or end in a combinator, and lead to one element.
    fn interleave<'a>(&self, a: &[Part<'a>], b: &[Part<'a>]) -> Option<Vec<ComplexSelector<'a>>> {
        use Combinator::{Descendant, LaterSibling, NextSibling};
        let ([last_a @ .., Part::Combinator(step_a)], [last_b @ .., Part::Combinator(step_b)]) =
            (a, b)
        else {
            return Some(vec![[a, b].concat()]);
        };
        let is_sideways = |step| matches!(step, NextSibling | LaterSibling);
        let may_skip = |step| matches!(step, Descendant | LaterSibling);
        // `near` takes the last step, and `far` leads to the element from which that starts.
        let through = |far: &[Part<'a>], near: &[Part<'a>], step| {
            let (before, compound) = split(near);
            self.append(
                self.interleave(far, before)?,
                &[compound, &[Part::Combinator(step)]].concat(),
            )
        };
        match (is_sideways(*step_a), is_sideways(*step_b)) {
            // Siblings have the same ancestors.
            (false, true) => through(a, last_b, *step_b),
            (true, false) => through(b, last_a, *step_a),
            _ => {
                let step = if may_skip(*step_a) { step_b } else { step_a };
                let mut results =
                    self.append(self.intersect(last_a, last_b)?, &[Part::Combinator(*step)])?;
                if may_skip(*step_a) {
                    results.extend(through(a, last_b, *step_b)?);
                }
                if may_skip(*step_b) {
                    results.extend(through(b, last_a, *step_a)?);
                }
                Some(results)
            }
        }
    }

    pub fn append<'a>(
        &self,
        mut starts: Vec<ComplexSelector<'a>>,
        end: &[Part<'a>],
    ) -> Option<Vec<ComplexSelector<'a>>> {
        for start in &mut starts {
            start.extend_from_slice(end);
            self.parts_left.set(self.parts_left.get().checked_sub(start.len())?);
        }
        Some(starts)
    }
}

/// What comes before the last compound, and that.
fn split<'p, 'a>(parts: &'p [Part<'a>]) -> (&'p [Part<'a>], &'p [Part<'a>]) {
    parts.split_at(parts.len() - last_compound(parts).len())
}

/// One compound for two. `None` if they name different elements.
fn unify<'a>(a: &[Part<'a>], b: &[Part<'a>]) -> Option<Vec<Part<'a>>> {
    let element = match (a.first(), b.first()) {
        (Some(Part::Element(a)), Some(Part::Element(b))) if !a.eq_ignore_ascii_case(b) => {
            return None;
        }
        (Some(element @ Part::Element(_)), _) | (_, Some(element @ Part::Element(_))) => {
            Some(element)
        }
        _ => None,
    };
    let others = a.iter().chain(b).filter(|part| !is_type(part));
    let compound: Vec<_> = element.into_iter().chain(others).cloned().collect();
    Some(if compound.is_empty() { vec![Part::Universal] } else { compound })
}

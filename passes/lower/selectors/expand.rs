//! Writes `:is()`, `:not()` with a list and `:dir()` as lists of older selectors that match the same elements.

use std::cell::Cell;

use super::direction::Direction;
use super::intersect::Intersector;
use super::parts::{arguments_of, call, is_valid_member};
use crate::cascade::is_supported_everywhere;
use crate::knowledge::Targets;
use crate::model::{Argument, ComplexSelector, Part};

/// Which of the three are written out.
#[derive(Clone, Copy)]
pub(super) struct Lacking {
    pub is: bool,
    pub not: bool,
    pub dir: bool,
}

impl Lacking {
    pub fn includes(self, part: &Part) -> bool {
        (self.is && arguments_of(part, "is").is_some())
            || (self.dir && Direction::of(part).is_some())
            || (self.not && needs_list_in_not(part))
            || arguments_of(part, "not")
                .into_iter()
                .flatten()
                .flatten()
                .any(|inner| self.includes(inner))
    }
}

/// Whether it is a `:not()` of more than one simple selector.
pub(super) fn needs_list_in_not(part: &Part) -> bool {
    let is_list = |list: &[ComplexSelector]| !matches!(list, [only] if only.len() == 1);
    matches!(part.argument(), Some(Argument::Selectors(_)))
        && (arguments_of(part, "not").is_some_and(is_list) || has_nested_not(part))
}

pub(crate) fn has_nested_not(part: &Part) -> bool {
    let mut inside = arguments_of(part, "not").into_iter().flatten().flatten();
    inside.any(|inner| inner.contains(&|it| arguments_of(it, "not").is_some()))
}

pub(super) struct Expander<'t> {
    lacking: Lacking,
    targets: &'t Targets,
    intersector: Intersector,
    /// `:is()` forgives a member that some browser rejects, which a list would not.
    pub has_unsure_member: Cell<bool>,
}

impl<'t> Expander<'t> {
    pub fn new(lacking: Lacking, targets: &'t Targets) -> Self {
        Expander {
            lacking,
            targets,
            intersector: Intersector::default(),
            has_unsure_member: Cell::new(false),
        }
    }

    /// For parts without a pseudo-element. `None` if no list of a reasonable size says the same.
    pub fn expand<'a>(&self, parts: &[Part<'a>]) -> Option<Vec<ComplexSelector<'a>>> {
        let mut results = vec![ComplexSelector::new()];
        for piece in parts.chunk_by(|a, b| !a.is_combinator() && !b.is_combinator()) {
            let (new, plain): (Vec<_>, Vec<_>) =
                piece.iter().cloned().partition(|part| self.lacking.includes(part));
            results = self.intersector.append(results, &plain)?;
            for part in &new {
                results = self.intersector.all(&results, &self.alternatives(part)?)?;
            }
        }
        Some(results)
    }

    /// The parts with a vendor's `:any()`, which takes compounds, forgives none, and counts as one class.
    pub fn with_any<'a>(&self, parts: &[Part<'a>], any: &'a str) -> Option<ComplexSelector<'a>> {
        let rewrite = |part: &Part<'a>| {
            if !self.lacking.includes(part) {
                return Some(part.clone());
            }
            let members = self
                .alternatives(part)
                .filter(|it| !it.is_empty() && !self.has_unsure_member.get())?;
            (!members.iter().flatten().any(Part::is_combinator)).then(|| call(any, members))
        };
        parts.iter().map(rewrite).collect()
    }

    fn alternatives<'a>(&self, part: &Part<'a>) -> Option<Vec<ComplexSelector<'a>>> {
        if let Some(direction) = Direction::of(part) {
            return Some(direction.by_ancestor());
        }
        let Some(members) = arguments_of(part, "is") else {
            let mut members = arguments_of(part, "not")?.iter();
            return members.try_fold(vec![vec![Part::Universal]], |all, it| {
                self.intersector.all(&all, &self.complement(it)?)
            });
        };
        let mut results = Vec::new();
        for member in members {
            let is_valid = is_valid_member(member);
            let expanded = if is_valid { self.expand(member)? } else { Vec::new() };
            if !is_valid || !expanded.iter().all(|it| is_supported_everywhere(it, self.targets)) {
                self.has_unsure_member.set(true);
            }
            results.extend(expanded);
        }
        Some(results)
    }

    /// What matches where a compound does not: `:not(a.b)` is `:not(a),:not(.b)`.
    fn complement<'a>(&self, compound: &[Part<'a>]) -> Option<Vec<ComplexSelector<'a>>> {
        let mut results = Vec::new();
        for part in compound {
            if part.is_combinator() || part.is_pseudo_element() {
                return None;
            }
            if let Some(direction) = Direction::of(part).filter(|_| self.lacking.dir) {
                results.extend(direction.opposite().by_ancestor());
            } else if let Some(members) = arguments_of(part, "not") {
                for member in members {
                    results.extend(self.expand(member)?);
                }
            } else if let Some(members) = arguments_of(part, "is") {
                let is_sure = |it: &ComplexSelector| is_supported_everywhere(it, self.targets);
                self.has_unsure_member
                    .set(self.has_unsure_member.get() || !members.iter().all(is_sure));
                results.extend(self.alternatives(&call("not", members.to_vec()))?);
            } else {
                results.push(vec![call("not", vec![vec![part.clone()]])]);
            }
        }
        Some(results)
    }
}

//! Matches `~` in time that is linear in the number of siblings.
//!
//! Servo walks the siblings anew for each element. So `.x~li` is handed to it as `li:-cssopt-sibling-0`,
//! and `li:has(~.y)` likewise. For that pseudo-class, one walk finds a parent's first `.x` or last `.y`.

use crate::model::{Argument, Combinator, ComplexSelector, Part, Pseudo};

/// Followed by an index into the tests of the selector's list.
pub(super) const SIBLING: &str = "-cssopt-sibling-";

const LATER_SIBLING: Part = Part::Combinator(Combinator::LaterSibling);

/// Some sibling on one side of the element matches one of the selectors.
pub(super) struct SiblingTest<S> {
    pub looks_ahead: bool,
    pub selectors: Vec<S>,
}

pub(super) fn has_later_sibling(parts: &[Part]) -> bool {
    parts.iter().any(|part| part.contains(&|part| *part == LATER_SIBLING))
}

/// Takes `~` out of selectors.
pub(super) struct Rewriter<'a> {
    /// The index of the first of `tests`.
    pub first_index: usize,
    pub tests: Vec<SiblingTest<ComplexSelector<'a>>>,
}

impl<'a> Rewriter<'a> {
    /// For a selector that starts with no combinator.
    pub fn selector(&mut self, parts: &[Part<'a>]) -> ComplexSelector<'a> {
        let mut done: Option<ComplexSelector> = None;
        for piece in parts.split(|part| *part == LATER_SIBLING) {
            let mut piece: ComplexSelector = piece.iter().map(|part| self.part(part)).collect();
            if let Some(left) = done {
                let end = piece.iter().position(|it| it.is_combinator() || it.is_pseudo_element());
                piece.insert(end.unwrap_or(piece.len()), self.test(false, vec![left]));
            }
            done = Some(piece);
        }
        done.unwrap_or_default()
    }

    fn part(&mut self, part: &Part<'a>) -> Part<'a> {
        let (Part::PseudoClass(pseudo), Some(Argument::Selectors(list))) = (part, part.argument())
        else {
            return part.clone();
        };
        match &*pseudo.plain_name() {
            "is" | "where" | "not" => {
                function(&pseudo.name, list.iter().map(|it| self.selector(it)).collect())
            }
            "has"
                if !list.is_empty() && list.iter().all(|it| it.first() == Some(&LATER_SIBLING)) =>
            {
                let selectors = list.iter().map(|it| self.later_sibling(&it[1..])).collect();
                self.test(true, selectors)
            }
            _ => part.clone(),
        }
    }

    /// What the sibling must match for `:has(~a>b)`: `a:has(>b)`.
    fn later_sibling(&mut self, parts: &[Part<'a>]) -> ComplexSelector<'a> {
        let end = parts.iter().position(Part::is_combinator).unwrap_or(parts.len());
        let (compound, rest) = parts.split_at(end);
        let rest = rest.strip_prefix(&[Part::Combinator(Combinator::Descendant)]).unwrap_or(rest);
        let has = (!rest.is_empty()).then(|| function("has", vec![rest.to_vec()]));
        compound.iter().chain(&has).map(|part| self.part(part)).collect()
    }

    fn test(&mut self, looks_ahead: bool, selectors: Vec<ComplexSelector<'a>>) -> Part<'a> {
        let name = format!("{SIBLING}{}", self.first_index + self.tests.len()).into();
        self.tests.push(SiblingTest { looks_ahead, selectors });
        Part::PseudoClass(Pseudo { name, single_colon: true, argument: None })
    }
}

fn function<'a>(name: &str, list: Vec<ComplexSelector<'a>>) -> Part<'a> {
    let (name, argument) = (name.to_owned().into(), Some(Box::new(Argument::Selectors(list))));
    Part::PseudoClass(Pseudo { name, single_colon: true, argument })
}

//! Bounds the work of matching. A step is one move from an element to another.

use std::cell::Cell;

use crate::site::document::Document;

/// What one selector may take on a page, however small.
const BASE_STEPS: u64 = 10_000_000;
/// What it may take besides, for each element.
const STEPS_PER_ELEMENT: u64 = 200;

/// The steps that are left. Once they are spent, matching ends early, and its answers mean nothing.
pub(in crate::site) struct Steps(Cell<u64>);

impl Steps {
    pub fn for_one_selector(document: &Document) -> Steps {
        Steps(Cell::new(BASE_STEPS + STEPS_PER_ELEMENT * document.elements.len() as u64))
    }

    /// Allows for so many more pairs of a selector and an element, unless it is too late.
    pub fn allow(&self, pairs: usize) {
        if !self.are_spent() {
            self.0.set(self.left() + STEPS_PER_ELEMENT * pairs as u64);
        }
    }

    pub fn left(&self) -> u64 {
        self.0.get()
    }

    pub fn are_spent(&self) -> bool {
        self.left() == 0
    }

    /// Whether any are left after these.
    pub fn take(&self, steps: u64) -> bool {
        self.0.set(self.left().saturating_sub(steps));
        !self.are_spent()
    }

    /// The message, if they are spent.
    pub fn check(&self) -> Result<(), String> {
        if !self.are_spent() {
            return Ok(());
        }
        Err(format!(
            "matching the selectors is past the limit of {BASE_STEPS} steps and {STEPS_PER_ELEMENT} \
             for each element; select fewer elements, or simplify the selectors"
        ))
    }
}

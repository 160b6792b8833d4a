//! Prices an edit with the real compressor, which only a small stylesheet can afford.
//!
//! It sees what the model cannot: brotli's dictionary, and the codes that each symbol gets.

use super::CostModel;
use super::arrangement::{Arrangement, Edit, ItemId, NONE};
use crate::options::Measure;

/// The work of compressing one byte, in steps of the model's parse.
pub(super) const WORK_PER_BYTE: usize = 10;

pub(super) struct ExactCost {
    measure: Measure,
    size: usize,
    work: usize,
}

impl ExactCost {
    pub fn new(state: &Arrangement, measure: Measure) -> Self {
        ExactCost { measure, size: measure.size_of(&text_of(state)), work: 0 }
    }
}

fn text_of(state: &Arrangement) -> String {
    let next = |id: &ItemId| Some(state.slots[*id].next).filter(|&next| next != NONE);
    let bytes = std::iter::successors(next(&0), next).flat_map(|id| state.text_of(id));
    // Each item starts with the brace that ends the one before.
    String::from_utf8_lossy(&bytes.skip(1).chain(b"}").copied().collect::<Vec<u8>>()).into_owned()
}

impl CostModel for ExactCost {
    fn keep_if_below(&mut self, _: i32, edit: &Edit, state: &mut Arrangement) -> bool {
        state.try_out(edit);
        let text = text_of(state);
        let size = self.measure.size_of(&text);
        self.work += text.len() * WORK_PER_BYTE;
        let is_no_worse = size <= self.size;
        if is_no_worse {
            self.size = size;
            state.keep(edit);
        } else {
            state.take_back(edit);
        }
        is_no_worse
    }

    fn work(&self) -> usize {
        self.work
    }
}

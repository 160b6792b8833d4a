//! Searches for the grouping and order of rules, declarations and selectors that cost least.
//!
//! It anneals: it proposes random edits that `cascade` allows, prices each with a model of the
//! compressor, and keeps those that cost less than a tolerance which falls to nothing. Effort is
//! counted in steps and all numbers are integers, so the result is the same on every machine.

mod align;
mod arrangement;
mod compressed_cost;
mod exact_cost;
mod match_finder;
mod moves;
mod outline;
mod random;
mod raw_cost;
mod series;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub(crate) use self::align::align;
use self::arrangement::{Arrangement, Edit, ItemId};
use self::compressed_cost::CompressedCost;
use self::exact_cost::ExactCost;
use self::moves::{Odds, Proposer};
use self::outline::{Outline, Piece, assemble};
use self::random::Random;
use self::raw_cost::RawCost;
use super::Context;
use super::selectors::{fold_selectors, nest};
use crate::model::Stylesheet;
use crate::options::Measure;

/// Pieces are searched in stretches of at most this many, side by side. That keeps the time linear.
const LONGEST_STRETCH: usize = 4000;
/// Gzip looks back only 32 KB, so from this size on two stretches lose little against one.
const SMALLEST_HALVED_FOR_GZIP: usize = 100_000;
/// Below this size, the model is seldom far off, and is trusted with smaller gains and with short series.
const SMALL: usize = 30_000;
/// In every other round, group rules with up to this many declarations move as a whole.
const LARGEST_WHOLE_GROUP: usize = 40;
/// The tolerance falls in this many stages.
const STAGES: usize = 16;
/// The work of proposing an edit, in the models' unit: one step of a parse.
const PROPOSAL_WORK: usize = 3;

const COMPRESSED_ODDS: Odds = [20, 10, 6, 4, 2, 2, 0, 1];
const RAW_ODDS: Odds = [4, 0, 0, 4, 16, 8, 1, 2];

trait CostModel {
    /// Makes the edit part of `state` if it adds at most `limit` to the cost, in sixteenths of a bit.
    fn keep_if_below(&mut self, limit: i32, edit: &Edit, state: &mut Arrangement) -> bool;
    /// Catches up with what kept edits have changed from afar.
    fn refresh(&mut self, _: &Arrangement) {}
    /// An item that this one may be cheaper beside.
    fn relative(&self, id: ItemId, state: &Arrangement, random: &mut Random) -> Option<ItemId> {
        state.order.get((state.rank(id) + random.below(41)).checked_sub(20)?).copied()
    }
    /// An item that is longer than this is drawn less often, since pricing its edits takes long.
    fn usual_length(&self) -> usize {
        usize::MAX
    }
    /// The work done so far.
    fn work(&self) -> usize;
}

/// One run of the search over the whole stylesheet.
#[derive(Clone, Copy)]
pub(crate) struct Round<'a> {
    /// Counts from zero.
    pub number: usize,
    /// How many rounds the search has.
    pub count: usize,
    /// About the size of the output.
    pub size: usize,
    /// In steps of the model's parse.
    pub work: usize,
    pub seed: u64,
    /// Takes the share of the round that is done.
    pub report: &'a (dyn Fn(f32) + Sync),
}

impl Round<'_> {
    /// The tolerance at the start, and the least gain that is kept at the end, in sixteenths of a bit.
    fn limits(&self, measure: Measure) -> (usize, i32) {
        let still_to_come = self.count - self.number - 1;
        // Brotli's model is off by some bits, so the first rounds keep only the clear gains.
        let margin = |last: usize, fall: usize| (last + fall * still_to_come / self.count) as i32;
        match measure {
            Measure::Raw => (120 * 16, 0),
            Measure::Gzip => (2 * 16 * (still_to_come + 1) / self.count, 0),
            Measure::Brotli if self.size < SMALL => (20, margin(8, 32)),
            Measure::Brotli => (20, margin(32, 64)),
        }
    }
}

pub(crate) fn search(sheet: &mut Stylesheet, context: &Context, round: Round) {
    let measure = context.options.optimize_for;
    let keeps_groups = measure != Measure::Raw && (round.count - round.number).is_multiple_of(2);
    let largest_whole_group = if keeps_groups { LARGEST_WHOLE_GROUP } else { 0 };
    let mut outline = Outline::new(std::mem::take(&mut sheet.rules), largest_whole_group);
    if measure == Measure::Brotli {
        let fewest_repeats = if round.size < SMALL { 5 } else { 3 };
        series::mark(&mut outline.pieces, &sheet.declarations, fewest_repeats);
    }
    let is_halved = measure == Measure::Gzip && round.size >= SMALLEST_HALVED_FOR_GZIP;
    let stretch_count =
        outline.pieces.len().div_ceil(LONGEST_STRETCH).max(1 + usize::from(is_halved));
    let stages_done = AtomicUsize::new(0);
    let stage_done = || {
        let done = stages_done.fetch_add(1, Ordering::Relaxed) + 1;
        (round.report)(done as f32 / (STAGES * stretch_count) as f32);
    };
    let count_free = |pieces: &[Piece]| pieces.iter().filter(|it| !it.is_in_series).count();
    let work_per_piece = round.work / count_free(&outline.pieces).max(1);
    let (tolerance, margin) = round.limits(measure);
    let seed = round.seed << 32 | round.number as u64;
    let search_stretch = |pieces| {
        let work = work_per_piece * count_free(pieces);
        let schedule = Schedule { work, tolerance, margin, seed, stage_done: &stage_done };
        let mut state = Arrangement::new(pieces, &outline.lists, sheet);
        if measure == Measure::Raw {
            let folds = fold_selectors::can_fold(context);
            let model = RawCost { folds, nests: nest::can_nest(context), work: 0 };
            anneal(&mut state, model, RAW_ODDS, schedule);
        } else {
            let model = CompressedCost::new(&state, measure);
            anneal(&mut state, model, COMPRESSED_ODDS, schedule);
        }
        state.pieces()
    };
    let stretches = outline.pieces.par_chunks(outline.pieces.len().div_ceil(stretch_count).max(1));
    let searched: Vec<_> = stretches.map(search_stretch).collect();
    sheet.rules = assemble(&mut searched.into_iter().flatten());
}

/// Tries edits under the real compressor, until that has read about `bytes`.
pub(crate) fn polish(sheet: &mut Stylesheet, measure: Measure, bytes: usize, seed: u64) {
    let outline = Outline::new(std::mem::take(&mut sheet.rules), 0);
    let mut state = Arrangement::new(&outline.pieces, &outline.lists, sheet);
    let model = ExactCost::new(&state, measure);
    let work = bytes * exact_cost::WORK_PER_BYTE;
    let schedule = Schedule { work, tolerance: 0, margin: 0, seed, stage_done: &|| () };
    anneal(&mut state, model, COMPRESSED_ODDS, schedule);
    sheet.rules = assemble(&mut state.pieces().into_iter());
}

pub(crate) fn at_effort(work_by_default: usize, effort: u8) -> usize {
    (work_by_default / 16).saturating_mul(1 << (effort.clamp(1, 9) - 1))
}

#[derive(Clone, Copy)]
struct Schedule<'a> {
    work: usize,
    tolerance: usize,
    margin: i32,
    seed: u64,
    stage_done: &'a (dyn Fn() + Sync),
}

fn anneal(state: &mut Arrangement, mut model: impl CostModel, odds: Odds, schedule: Schedule) {
    let mut proposer = Proposer::new(state, odds, schedule.seed);
    let (mut proposals, work_before) = (0, model.work());
    for stage in 1..=STAGES {
        let tolerance = schedule.tolerance * (STAGES - stage) / STAGES;
        while model.work() - work_before + proposals * PROPOSAL_WORK
            < schedule.work / STAGES * stage
        {
            proposals += 1;
            if let Some(edit) = proposer.propose(state, &model) {
                // The product of two draws: small losses pass far more often than large ones.
                let spread = proposer.random.below(tolerance);
                let limit = proposer.random.below(spread * 2) as i32
                    - i32::from(stage == STAGES)
                    - schedule.margin;
                if model.keep_if_below(limit, &edit, state) {
                    edit.inserted.iter().for_each(|&(id, _)| proposer.register(id, state));
                }
            }
            state.discard_new_items();
        }
        if stage % 4 == 0 && stage < STAGES && schedule.work > work_before * 16 {
            model.refresh(state);
        }
        (schedule.stage_done)();
    }
}

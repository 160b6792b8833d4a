//! Searches for the grouping and order of rules, declarations and selectors that cost least.
//!
//! It anneals: it proposes random edits that `cascade` allows, prices each with a model of the
//! compressor, and keeps those that cost less than a tolerance which falls to nothing. Effort is
//! counted in steps and all numbers are integers, so the result is the same on every machine.

mod arrangement;
mod compressed_cost;
mod exact_cost;
mod match_finder;
mod moves;
mod outline;
mod random;
mod raw_cost;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use self::arrangement::{Arrangement, Edit, ItemId};
use self::compressed_cost::CompressedCost;
use self::exact_cost::ExactCost;
use self::moves::{Odds, Proposer};
use self::outline::{Outline, assemble};
use self::random::Random;
use self::raw_cost::RawCost;
use super::Context;
use super::selectors::{fold_selectors, nest};
use crate::model::Stylesheet;
use crate::options::Measure;

/// Pieces are searched in stretches of at most this many, side by side. That keeps the time linear.
const LONGEST_STRETCH: usize = 4000;
/// The tolerance falls in this many stages.
const STAGES: usize = 16;
/// The work of proposing an edit, in the models' unit: one step of a parse.
const PROPOSAL_WORK: usize = 3;

const COMPRESSED_ODDS: Odds = [20, 10, 6, 4, 2, 2, 0, 1];
const CAUTIOUS_ODDS: Odds = [0, 10, 6, 4, 2, 2, 0, 1];
const RAW_ODDS: Odds = [4, 0, 0, 4, 16, 8, 1, 2];
/// Stylesheets of these sizes get a last search under the real compressor, with this much work.
const POLISHING: (Range<usize>, usize) = (300..3000, 800_000);
const CAUTIOUS_POLISHING: (Range<usize>, usize) = (300..12_000, 2_400_000);

trait CostModel {
    /// Makes the edit part of `state` if it adds at most `limit` to the cost, in sixteenths of a bit.
    fn keep_if_below(&mut self, limit: i32, edit: &Edit, state: &mut Arrangement) -> bool;
    /// Catches up with what kept edits have changed from afar.
    fn refresh(&mut self, _: &Arrangement) {}
    /// An item that this one may be cheaper beside.
    fn relative(&self, id: ItemId, state: &Arrangement, random: &mut Random) -> Option<ItemId> {
        state.order.get((state.rank(id) + random.below(41)).checked_sub(20)?).copied()
    }
    /// The work done so far.
    fn work(&self) -> usize;
}

/// One run over the whole stylesheet.
struct Round {
    /// Group rules with up to this many declarations move as a whole, and are not looked into.
    largest_whole_group: usize,
    /// Its share of the work, in percent.
    share: usize,
    /// The tolerance at the start, in sixteenths of a bit.
    tolerance: usize,
}

/// How one search is run.
#[derive(Clone, Copy)]
pub(crate) struct Attempt<'a> {
    /// About the size of the output.
    pub size: usize,
    pub seed: u64,
    /// Moves no rule, and keeps only clear gains. In very regular text, the model underrates what any change costs.
    pub is_cautious: bool,
    /// Takes the share of the work done.
    pub report: &'a (dyn Fn(f32) + Sync),
}

pub(crate) fn search(sheet: &mut Stylesheet, context: &Context, attempt: Attempt) {
    let Attempt { size, seed, is_cautious, report } = attempt;
    let measure = context.options.optimize_for;
    let tolerance = match measure {
        Measure::Raw => 120 * 16,
        Measure::Gzip => 3 * 16,
        Measure::Brotli => 20,
    };
    let margin = match measure {
        _ if is_cautious => 6 * 16,
        Measure::Brotli => 16,
        _ => 0,
    };
    let has_groups = Outline::new(sheet.rules.clone(), 0).lists.len() > 1;
    let rounds: &[Round] = match measure {
        _ if measure == Measure::Raw || !has_groups => {
            &[Round { largest_whole_group: 0, share: 100, tolerance }]
        }
        _ => &[
            Round { largest_whole_group: 40, share: 50, tolerance },
            Round { largest_whole_group: 0, share: 50, tolerance: tolerance / 2 },
        ],
    };
    let odds = if is_cautious { CAUTIOUS_ODDS } else { COMPRESSED_ODDS };
    let budget = budget(size, measure, context.options.effort) / if is_cautious { 3 } else { 1 };
    let (polished_sizes, polishing_work) = if is_cautious { CAUTIOUS_POLISHING } else { POLISHING };
    let done = AtomicUsize::new(0);
    for round in rounds {
        let outline = Outline::new(std::mem::take(&mut sheet.rules), round.largest_whole_group);
        let stretch_count = outline.pieces.len().div_ceil(LONGEST_STRETCH).max(1);
        let work = budget / 100 * round.share / stretch_count;
        let stage_done =
            || report((done.fetch_add(work / STAGES, Ordering::Relaxed) as f32) / budget as f32);
        let search_stretch = |pieces| {
            let mut state = Arrangement::new(pieces, &outline.lists, sheet);
            let schedule = Schedule {
                work,
                tolerance: round.tolerance,
                margin,
                seed,
                stage_done: &stage_done,
            };
            if measure == Measure::Raw {
                let folds = fold_selectors::can_fold(context);
                let model = RawCost { folds, nests: nest::can_nest(context), work: 0 };
                anneal(&mut state, model, RAW_ODDS, schedule);
            } else {
                let model = CompressedCost::new(&state, measure);
                anneal(&mut state, model, odds, schedule);
                if round.largest_whole_group == 0
                    && polished_sizes.contains(&size)
                    && context.options.effort >= 4
                {
                    let model = ExactCost::new(&state, measure);
                    let work = at_effort(polishing_work, context.options.effort);
                    anneal(
                        &mut state,
                        model,
                        COMPRESSED_ODDS,
                        Schedule { work, stage_done: &|| (), ..schedule },
                    );
                }
            }
            state.pieces()
        };
        let stretches =
            outline.pieces.par_chunks(outline.pieces.len().div_ceil(stretch_count).max(1));
        let searched: Vec<_> = stretches.map(search_stretch).collect();
        sheet.rules = assemble(&mut searched.into_iter().flatten());
    }
}

/// The work for a stylesheet of `size` bytes. Each level of effort doubles it.
fn budget(size: usize, measure: Measure, effort: u8) -> usize {
    // A small stylesheet gets more for each byte, since its whole search is soon over.
    let steps = (size.saturating_mul(size) / 8).min(size.isqrt() * 2000) + size + 2000;
    let thirds = match measure {
        // Brotli's own run takes much of the time, and a step under `Raw` takes little.
        Measure::Brotli => 3,
        Measure::Gzip => 5,
        Measure::Raw => 13,
    };
    at_effort(steps / 3 * thirds, effort)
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

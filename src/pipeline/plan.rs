//! How the aggressive preset spends its effort on a stylesheet of a given size.
//!
//! Work is counted in steps and in bytes compressed, never in time, so every machine does the same.

use crate::options::Measure;
use crate::passes::at_effort;

/// From this effort on, two searches run side by side.
const LEAST_EFFORT_FOR_TWO_SEEDS: u8 = 7;
/// Outputs of these sizes get a last search under the real compressor, which reads this many bytes.
const POLISHED_SIZES: std::ops::Range<usize> = 300..12_000;
const POLISHED_BYTES: usize = 160_000;

/// At the default effort, brotli measures no larger output at its best quality.
const LARGEST_MEASURED: usize = 1_700_000;
/// The bytes that each of two cores compresses to try choices, and the most trials that each makes.
const TRIED_BYTES: usize = 300_000;
const MOST_TRIAL_PAIRS: usize = 5;
/// The bytes that brotli compresses to measure the rounds of the search, and the most rounds.
const MEASURED_BYTES: usize = 2_000_000;
const MOST_ROUNDS: usize = 4;
/// Above this many bytes, measuring a stage takes brotli as long as a round.
const LARGEST_MEASURED_UNALIGNED: usize = 100_000;
/// With more steps than this, a large output would take over five seconds on two cores.
const MOST_STEPS_FOR_BROTLI: usize = 3_300_000;

#[derive(Clone, Copy)]
pub(super) struct Plan {
    /// Whether the real compressor is quick enough to measure the whole output. If not, nothing is searched.
    pub measures: bool,
    /// How many pairs of choices the real compressor judges.
    pub trial_pairs: usize,
    pub seeds: u64,
    /// How many of the stages before the first round are measured: the aligned one, and the one before.
    pub unsearched_stages: usize,
    pub rounds: usize,
    /// The steps of all rounds together.
    pub work: usize,
    pub polished_bytes: usize,
}

impl Plan {
    /// For an output of about `size` bytes.
    pub fn new(size: usize, measure: Measure, effort: u8) -> Plan {
        // A small stylesheet gets more for each byte, since its whole search is soon over.
        let base = (size.saturating_mul(size) / 8).min(size.isqrt() * 2000);
        let steps = 3 * base + size + 2000;
        let is_polished = measure != Measure::Raw && effort >= 4 && POLISHED_SIZES.contains(&size);
        let plan = Plan {
            measures: true,
            trial_pairs: 0,
            seeds: if effort >= LEAST_EFFORT_FOR_TWO_SEEDS { 2 } else { 1 },
            unsearched_stages: 2,
            rounds: 2,
            work: at_effort(steps, effort),
            polished_bytes: if is_polished { at_effort(POLISHED_BYTES, effort) } else { 0 },
        };
        match measure {
            Measure::Gzip => plan,
            Measure::Raw => {
                // A step takes little here.
                let work = at_effort((base + size + 2000) / 3 * 13, effort);
                Plan { unsearched_stages: 0, rounds: 1, work, ..plan }
            }
            Measure::Brotli => {
                let texts_in = |bytes: usize| at_effort(bytes, effort) / size.max(1);
                let rounds = texts_in(MEASURED_BYTES).clamp(1, MOST_ROUNDS);
                // With one round, measuring it takes most of the time.
                let most_steps = MOST_STEPS_FOR_BROTLI / 4 * if rounds == 1 { 3 } else { 4 };
                let most_stages = if size > LARGEST_MEASURED_UNALIGNED { 1 } else { 2 };
                Plan {
                    measures: texts_in(LARGEST_MEASURED) > 0,
                    trial_pairs: texts_in(TRIED_BYTES).min(MOST_TRIAL_PAIRS),
                    unsearched_stages: most_stages.min(rounds - 1),
                    rounds,
                    work: at_effort(steps.min(most_steps), effort),
                    ..plan
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_ten_times_the_size_at_most_ten_times_the_steps() {
        for measure in [Measure::Brotli, Measure::Gzip, Measure::Raw] {
            for size in [10_000, 100_000, 1_000_000, 10_000_000] {
                let [one, ten] = [size, 10 * size].map(|size| Plan::new(size, measure, 5).work);
                assert!(ten <= 10 * one, "{measure:?} at {size}");
            }
        }
    }
}

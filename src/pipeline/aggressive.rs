//! The aggressive preset: makes several candidates of a stylesheet, and lets the compressor pick one.
//!
//! First it finds the passes that are better left out, then it searches from the best candidate. The
//! default preset's output competes too, so the result is never larger than that.

use std::borrow::Cow;
use std::collections::VecDeque;

use rayon::prelude::*;

use super::stages::{self, Compilation, Compiled, Job};
use crate::error::Error;
use crate::measure::Lead;
use crate::model::{Kind, Stylesheet};
use crate::options::{Measure, Options, Preset};
use crate::passes::{self, Attempt, Context, Pass, PassChoices};
use crate::syntax::Spans;

/// Passes that save bytes, but may break up text that would have repeated. Those that do most come first.
const OPTIONAL_PASSES: &[Pass] = &[
    Pass::FoldSelectors,
    Pass::DuplicateRules,
    Pass::DuplicateBlocks,
    Pass::Selectors,
    Pass::Keyframes,
    Pass::BoldWeight,
    Pass::Utf8,
    Pass::CustomColors,
    Pass::SharedDeclarations,
    Pass::Shorthands,
    Pass::Defaults,
    Pass::Colors,
    Pass::Units,
    Pass::Calc,
    Pass::Urls,
    Pass::SvgUrls,
    Pass::Gradients,
    Pass::Transforms,
    Pass::Fonts,
    Pass::InitialValues,
    Pass::Ranges,
];
/// How many of them are tried where each trial is slow.
const PASSES_TRIED_WHEN_SLOW: usize = 8;
const SMALL: usize = 12_000;
/// Above this many bytes, each trial is slow.
const LARGE: usize = 200_000;
/// Above this many bytes, a search for brotli seldom repays its time, and takes a higher effort.
const LARGEST_SEARCHED_BY_DEFAULT: usize = 300_000;
/// Up to this many bytes, a second attempt chooses its passes under the real compressor.
const LARGEST_TRIED_EXACTLY: usize = 80_000;
/// How many texts of a large stylesheet brotli judges at the default effort, and their bytes in all.
const MOST_TRIALS: usize = 4;
const MOST_TRIED_BYTES: usize = 3_400_000;
/// Above this many bytes, trials include the comments, which spares confirming the winner with them.
const LARGEST_TRIED_WITHOUT_COMMENTS: usize = 1_000_000;

/// From this effort on, two searches run side by side.
const LEAST_EFFORT_FOR_TWO_SEEDS: u8 = 7;
/// The shares of the time that choosing passes and searching take, roughly.
const CHOOSING_SHARE: f32 = 0.15;
const SEARCHING_SHARE: f32 = 0.7;

/// The options of the candidate that every other has to beat.
pub(super) fn baseline_options(options: &Options) -> Options {
    let mut baseline = options.clone();
    baseline.preset = options.preset.min(Preset::Default);
    baseline.enable.retain(|name| name != Pass::Search.name());
    baseline
}

/// The output, and the choices that made it unless it is the baseline.
pub(super) fn compile(
    source: &str,
    options: &Options,
    job: Job,
) -> Result<(Compiled, Option<PassChoices>), Error> {
    let baseline = stages::optimize(source, &baseline_options(options), job)?.finish(source, job);

    let (measure, scale) = (options.optimize_for, baseline.code.len());
    let selection =
        CandidateSelection { source, options, job, measure, baseline: &baseline.code, scale };
    let best_candidate = selection.best_candidate()?;
    selection.report(1.0);
    let choices = best_candidate.as_ref().map(|candidate| candidate.context.choices);
    Ok((best_candidate.map_or(baseline, |candidate| candidate.finish(source, job)), choices))
}

struct CandidateSelection<'a, 'p> {
    source: &'a str,
    options: &'a Options,
    job: Job<'a>,
    measure: Measure,
    /// The default preset's output.
    baseline: &'p str,
    /// About the size of the output.
    scale: usize,
}

impl<'a> CandidateSelection<'a, '_> {
    /// A candidate that is smaller than the default preset's output, if one is found.
    fn best_candidate(&self) -> Result<Option<Compilation<'a>>, Error> {
        let (measure, baseline) = (self.measure, without_comments(self.baseline));
        if measure == Measure::Brotli && self.scale > LARGE {
            return self.best_large_candidate(&baseline);
        }
        let first_attempt = || {
            let choices = self.likely_choices();
            Ok::<_, Error>((choices, self.measured(self.search(self.candidate(choices)?, false))))
        };
        let (baseline_size, first) = rayon::join(|| measure.size_of(&baseline), first_attempt);
        let (choices, first) = first?;
        // A second attempt costs little on a small text, so that has to do better to go without.
        let enough_gain = baseline_size / if self.scale < SMALL { 30 } else { 100 };
        let is_poor = first.0 > baseline_size - enough_gain;
        let mut candidates = vec![first];
        if is_poor && measure == Measure::Brotli && self.options.effort >= 4 {
            candidates.extend(self.second_attempt(choices)?);
        }
        candidates.sort_by_cached_key(|&(size, _)| size);
        let wins = |(size, candidate): &(usize, Compilation)| {
            self.wins_with_comments(Lead::of(*size, baseline_size), candidate)
        };
        Ok(candidates.into_iter().find(wins).map(|(_, candidate)| candidate))
    }

    /// For text so regular that the search's model misjudges it: no search, and a cautious one.
    fn second_attempt(&self, likely: PassChoices) -> Result<Vec<(usize, Compilation<'a>)>, Error> {
        let choices = match self.scale <= LARGEST_TRIED_EXACTLY {
            true => self.best_choices(PASSES_TRIED_WHEN_SLOW, |text| self.measure.size_of(text)),
            false => likely,
        };
        // The estimate underrates `bold` and `normal`, which brotli's dictionary has.
        let keeps_font_keywords = self
            .optional(&[Pass::BoldWeight, Pass::Fonts])
            .fold(PassChoices::USUAL, PassChoices::and);
        let entry = |(choices, searches)| {
            let candidate = self.candidate(choices)?;
            Ok(self.measured(if searches { self.search(candidate, true) } else { candidate }))
        };
        [(choices, false), (choices, true), (keeps_font_keywords, false)]
            .into_par_iter()
            .map(entry)
            .collect()
    }

    /// Brotli takes seconds on such a text, so it sees the changes in the order that the estimate favours.
    fn best_large_candidate(&self, baseline: &str) -> Result<Option<Compilation<'a>>, Error> {
        let estimate = |text: &str| self.measure.estimate(text, self.scale);
        let (start_size, changes) = self.rated_changes(PASSES_TRIED_WHEN_SLOW, &estimate);
        // The estimate is off by some thousandths, so only a larger gain is taken on trust.
        let trusted = changes.partition_point(|&(size, _)| size < start_size - start_size / 300);
        let likely = self.add_up(&changes[..trusted], &estimate);
        let tried_bytes = MOST_TRIED_BYTES.min(MOST_TRIALS * self.scale);
        let pairs = passes::at_effort(tried_bytes, self.options.effort) / self.scale / 2;
        if pairs == 0 {
            let baseline_size = estimate(baseline);
            return Ok(Some(self.candidate(likely)?).filter(|candidate| {
                let text = self.ranked_text(&candidate.sheet, &candidate.context);
                estimate(&text) < baseline_size - baseline_size / 200
                    && self.wins_with_comments(self.measure.lead(&text, baseline), candidate)
            }));
        }
        let hopeful = changes[trusted..].iter().filter(|it| it.0 < start_size + start_size / 100);
        self.try_changes(baseline, likely, hopeful.map(|it| it.1).collect(), pairs)
    }

    /// Lets the real compressor judge `pairs` pairs of texts: first the baseline and `likely`, and then
    /// the best choices so far, each with one more change.
    fn try_changes(
        &self,
        baseline: &str,
        likely: PassChoices,
        mut untried: VecDeque<PassChoices>,
        pairs: usize,
    ) -> Result<Option<Compilation<'a>>, Error> {
        let has_comments = self.scale > LARGEST_TRIED_WITHOUT_COMMENTS;
        let measured = |candidate: Compilation<'a>| {
            if !has_comments {
                return self.measured(candidate);
            }
            let text = stages::print(&candidate.sheet, &candidate.context, self.scale, None);
            (self.measure.size_of(&text), candidate)
        };
        let trial = |choices| self.candidate(choices).map(measured);
        let baseline = if has_comments { self.baseline } else { baseline };
        let (baseline_size, first) =
            rayon::join(|| self.measure.size_of(baseline), || trial(likely));
        let mut best = first?;
        for pair in 1..pairs {
            self.report(pair as f32 / pairs as f32 * CHOOSING_SHARE);
            let (size_before, choices) = (best.0, best.1.context.choices);
            let changes: Vec<_> = untried.drain(..untried.len().min(2)).collect();
            let with_change = |change| Ok((trial(choices.and(change))?, change));
            let mut tried: Vec<_> =
                changes.into_par_iter().map(with_change).collect::<Result<_, Error>>()?;
            tried.sort_by_key(|((size, _), _)| *size);
            let mut gains = tried.into_iter().filter(|((size, _), _)| *size < size_before);
            best = gains.next().map_or(best, |(winner, _)| winner);
            gains.for_each(|(_, runner_up)| untried.push_front(runner_up));
        }
        if self.scale <= LARGEST_SEARCHED_BY_DEFAULT || self.options.effort > 5 {
            let searched = measured(self.search(self.candidate(best.1.context.choices)?, true));
            best = std::cmp::min_by_key(best, searched, |(size, _)| *size);
        }
        let wins = match Lead::of(best.0, baseline_size) {
            lead if has_comments => lead != Lead::None,
            lead => self.wins_with_comments(lead, &best.1),
        };
        Ok(wins.then_some(best.1))
    }

    /// Whether a candidate with this lead without comments is also the smaller one with them.
    fn wins_with_comments(&self, lead: Lead, candidate: &Compilation) -> bool {
        match lead {
            Lead::Narrow if self.baseline.contains("/*") => {
                let text = stages::print(&candidate.sheet, &candidate.context, self.scale, None);
                self.measure.lead(&text, self.baseline) != Lead::None
            }
            _ => lead != Lead::None,
        }
    }

    /// The choices that leave out one of the passes, unless the user has asked for it by name.
    fn optional(&self, passes: &[Pass]) -> impl Iterator<Item = PassChoices> {
        let is_chosen = |pass: &&Pass| self.options.enable.iter().any(|name| name == pass.name());
        passes.iter().filter(move |pass| !is_chosen(pass)).map(|&pass| PassChoices::without(pass))
    }

    fn measured(&self, candidate: Compilation<'a>) -> (usize, Compilation<'a>) {
        (self.measure.size_of(&self.ranked_text(&candidate.sheet, &candidate.context)), candidate)
    }

    fn likely_choices(&self) -> PassChoices {
        let passes =
            if self.scale > LARGE { PASSES_TRIED_WHEN_SLOW } else { OPTIONAL_PASSES.len() };
        self.best_choices(passes, |text| self.measure.estimate(text, self.scale))
    }

    fn candidate(&self, choices: PassChoices) -> Result<Compilation<'a>, Error> {
        stages::optimize(self.source, self.options, Job { choices, ..self.job })
    }

    /// What candidates are ranked by. A later step of a build often takes the licence comments out.
    fn ranked_text(&self, sheet: &Stylesheet, context: &Context) -> String {
        let text = stages::print(sheet, context, self.scale, None);
        if let Cow::Owned(rules) = without_comments(&text) { rules } else { text }
    }

    fn report(&self, share: f32) {
        self.job.progress.inspect(|report| report(share));
    }

    /// Tries each change alone, and then adds up those that pay, the best first.
    fn best_choices(&self, passes: usize, size_of: impl Fn(&str) -> usize + Sync) -> PassChoices {
        if self.measure == Measure::Raw {
            // Folded selectors would hide from the search what rules share, so it folds them last.
            return PassChoices::EAGER.and(PassChoices::without(Pass::FoldSelectors));
        }
        let (start_size, mut changes) = self.rated_changes(passes, &size_of);
        changes.retain(|&(size, _)| size < start_size);
        self.add_up(&changes, &size_of)
    }

    fn text_of(&self, choices: PassChoices) -> String {
        self.candidate(choices)
            .map(|it| self.ranked_text(&it.sheet, &it.context))
            .unwrap_or_default()
    }

    /// The size with the usual choices, and that with each change that matters, the smallest first.
    fn rated_changes(
        &self,
        passes: usize,
        size_of: &(impl Fn(&str) -> usize + Sync),
    ) -> (usize, Vec<(usize, PassChoices)>) {
        let start = self.text_of(PassChoices::USUAL);
        let changes: Vec<PassChoices> = (self.optional(&OPTIONAL_PASSES[..passes]))
            .chain([PassChoices::EAGER, PassChoices::SPACED, PassChoices::SORTED])
            .chain([PassChoices::SORTED_PROPERTIES, PassChoices::SORTED_CUSTOM_PROPERTIES])
            .collect();
        let matters = |text: &String| {
            *text != start
                && (self.scale <= LARGEST_TRIED_EXACTLY
                    || !(1..start.len() / 2000).contains(&text.len().abs_diff(start.len())))
        };
        let size_with = |change| {
            Some(self.text_of(change)).filter(matters).map(|text| (size_of(&text), change))
        };
        let (start_size, mut sizes): (_, Vec<_>) = rayon::join(
            || size_of(&start),
            || changes.into_par_iter().filter_map(size_with).collect(),
        );
        sizes.sort_by_key(|&(size, _)| size);
        (start_size, sizes)
    }

    /// The first change, with each of the others that then still pays.
    fn add_up(
        &self,
        changes: &[(usize, PassChoices)],
        size_of: &impl Fn(&str) -> usize,
    ) -> PassChoices {
        let combine = |best: (usize, PassChoices), (_, change): (usize, PassChoices)| {
            let both = best.1.and(change);
            std::cmp::min_by_key(best, (size_of(&self.text_of(both)), both), |&(size, _)| size)
        };
        changes.iter().copied().reduce(combine).map_or(PassChoices::USUAL, |(_, choices)| choices)
    }

    fn search(&self, mut candidate: Compilation<'a>, is_cautious: bool) -> Compilation<'a> {
        let (sheet, context) = (std::mem::take(&mut candidate.sheet), &candidate.context);
        let text_of = |sheet: &Stylesheet| self.ranked_text(sheet, context);
        let search = |seed: u64| {
            let report = |share: f32| {
                if seed == 0 && (!is_cautious || self.scale > LARGE) {
                    self.report(CHOOSING_SHARE + SEARCHING_SHARE * share);
                }
            };
            let mut sheet = sheet.clone();
            passes::rearrange(
                &mut sheet,
                context,
                Attempt { size: self.scale, seed, is_cautious, report: &report },
            );
            smallest(passes::final_forms(sheet, context), |sheet| {
                self.measure.estimate(&text_of(sheet), self.scale)
            })
        };
        let seeds = if self.options.effort >= LEAST_EFFORT_FOR_TWO_SEEDS { 2 } else { 1 };
        let found = (0..seeds).into_par_iter().map(search).collect();
        candidate.sheet = smallest(found, |sheet| self.measure.size_of(&text_of(sheet)));
        candidate
    }
}

/// Measures nothing if there is only one.
fn smallest(mut sheets: Vec<Stylesheet>, size_of: impl Fn(&Stylesheet) -> usize) -> Stylesheet {
    sheets.sort_by_cached_key(size_of);
    sheets.into_iter().next().unwrap_or_default()
}

fn without_comments(text: &str) -> Cow<'_, str> {
    let Some(last) = memchr::memmem::rfind(text.as_bytes(), b"/*") else { return text.into() };
    let (mut rules, mut copied) = (String::with_capacity(text.len()), 0);
    let spans = Spans::new(text).take_while(|(_, range)| range.start <= last);
    for (_, comment) in spans.filter(|(kind, _)| *kind == Some(Kind::Comment)) {
        rules.push_str(&text[copied..comment.start]);
        copied = comment.end;
    }
    (rules + &text[copied..]).into()
}

#[cfg(test)]
mod tests {
    use crate::minify::minify;
    use crate::options::{Measure, Options, Preset};
    use crate::passes::testing::options;

    fn aggressive(measure: Measure) -> Options {
        options(|it| (it.preset, it.optimize_for, it.effort) = (Preset::Aggressive, measure, 3))
    }

    /// Rules that never compete, with the same few declarations in every order.
    fn shuffled_rules() -> String {
        let mut random = fastrand::Rng::with_seed(1);
        let rule = |n| {
            let mut body = [
                "position:absolute",
                "overflow:hidden",
                "cursor:pointer",
                "float:left",
                "color:tan",
            ];
            random.shuffle(&mut body);
            format!(".some-long-name-for-the-rule-{n}{{{};--own-{n}:0}}", body[..4].join(";"))
        };
        (0..30).map(rule).collect()
    }

    #[test]
    fn beats_the_default_preset_on_each_measure() {
        let css = shuffled_rules();
        let baseline = minify(&css, &Options::default()).unwrap().code;
        for measure in [Measure::Brotli, Measure::Gzip, Measure::Raw] {
            let searched = minify(&css, &aggressive(measure)).unwrap().code;
            assert!(measure.size_of(&searched) < measure.size_of(&baseline), "{measure:?}");
        }
    }

    #[test]
    fn gives_the_same_for_any_count_of_threads() {
        let run = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| minify(&shuffled_rules(), &aggressive(Measure::Gzip)).unwrap().code)
        };
        assert_eq!(run(1), run(3));
    }

    #[test]
    fn leaves_the_opening_comment_first() {
        let css =
            format!("/*!position:absolute;overflow:hidden;cursor:pointer*/{}", shuffled_rules());
        assert!(minify(&css, &aggressive(Measure::Gzip)).unwrap().code.starts_with("/*!"));
    }

    #[test]
    fn ranks_text_without_its_comments() {
        assert_eq!(super::without_comments("/*!a*/b{c:'/*'}/*!d*/e{}"), "b{c:'/*'}e{}");
    }

    #[test]
    fn factors_out_what_rules_far_apart_share() {
        let css = ".a{position:absolute;top:0}.x{color:red}.b{left:0;position:absolute}";
        let searched = minify(css, &aggressive(Measure::Raw)).unwrap().code;
        assert_eq!(searched.matches("position").count(), 1, "{searched}");
    }

    #[test]
    fn keeps_the_order_of_rules_that_compete() {
        let css = ".a{position:absolute}.b{position:relative}.c{position:absolute}";
        assert_eq!(minify(css, &aggressive(Measure::Raw)).unwrap().code, css);
    }
}

//! The aggressive preset: makes several candidates of a stylesheet, and lets the compressor pick one.
//!
//! First it finds the passes that are better left out, then it searches from the best candidate, and
//! measures each round. The default preset's output competes too, so the result is never larger than that.

use std::borrow::Cow;
use std::cmp::min_by_key;
use std::collections::VecDeque;
use std::mem::take;
use std::sync::LazyLock;

use rayon::prelude::*;

use super::plan::Plan;
use super::stages::{self, Compilation, Compiled, Job};
use crate::error::Error;
use crate::measure::Lead;
use crate::model::{Kind, Stylesheet};
use crate::options::{Measure, Options, Preset};
use crate::passes::{self, Context, CustomOrder, Pass, PassChoices, Rearrangement, Round};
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
    Pass::DeclarationOrder,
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
/// Above so many bytes of output only so many of them are tried, since each trial is slow.
const FEWER_PASSES: [(usize, usize); 2] = [(8_000_000, 3), (200_000, 9)];
/// Up to this many bytes, even a change of a few bytes gets a trial.
const LARGEST_TRIED_IN_DETAIL: usize = 80_000;
/// Above this many bytes, brotli measures texts with their comments, which spares confirming the winner with them.
const LARGEST_TRIED_WITHOUT_COMMENTS: usize = 750_000;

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
    let plan = Plan::new(scale, measure, options.effort);
    let selection =
        CandidateSelection { source, options, job, measure, baseline: &baseline.code, scale, plan };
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
    plan: Plan,
}

/// A stylesheet with its size by the real compressor.
type Measured = (usize, Stylesheet);
/// A size that is measured once a core is free for it.
type LazySize<'a> = LazyLock<usize, Box<dyn FnOnce() -> usize + Send + 'a>>;

impl<'a> CandidateSelection<'a, '_> {
    /// A candidate that is smaller than the default preset's output, if one is found.
    fn best_candidate(&self) -> Result<Option<Compilation<'a>>, Error> {
        if !self.plan.measures {
            return self.unsearched_candidate();
        }
        let baseline = match self.measures_comments() {
            true => self.baseline.into(),
            false => without_comments(self.baseline),
        };
        let baseline_size: LazySize =
            LazyLock::new(Box::new(move || self.measure.size_of(&baseline)));
        let mut candidate = self.candidate(self.best_choices())?;
        let size;
        (size, candidate.sheet) =
            self.search(take(&mut candidate.sheet), &candidate.context, &baseline_size);
        let wins = match Lead::of(size, *baseline_size) {
            lead if self.measures_comments() => lead != Lead::None,
            lead => self.wins_with_comments(lead, &candidate),
        };
        Ok(wins.then_some(candidate))
    }

    /// For a text that brotli would take too long to measure: the estimate's choice, if its lead is clear.
    fn unsearched_candidate(&self) -> Result<Option<Compilation<'a>>, Error> {
        let candidate = self.candidate(self.best_choices())?;
        let (text, baseline) = (
            self.ranked_text(&candidate.sheet, &candidate.context),
            without_comments(self.baseline),
        );
        let (size, baseline_size) =
            rayon::join(|| self.estimate(&text), || self.estimate(&baseline));
        let wins = size < baseline_size - baseline_size / 200
            && self.wins_with_comments(self.measure.lead(&text, &baseline), &candidate);
        Ok(wins.then_some(candidate))
    }

    fn measures_comments(&self) -> bool {
        self.measure == Measure::Brotli && self.scale > LARGEST_TRIED_WITHOUT_COMMENTS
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

    fn estimate(&self, text: &str) -> usize {
        self.measure.estimate(text, self.scale)
    }

    /// The estimate for a text that was made with these choices.
    fn rating(&self, text: &str, choices: PassChoices) -> usize {
        // Brotli's quick parse makes little of repeated distances, which is what this order gives.
        let is_underrated = choices.custom_order == CustomOrder::ByValue
            && self.measure == Measure::Brotli
            && self.plan.trial_pairs == 0;
        let size = self.estimate(text);
        if is_underrated { size - size / 120 } else { size }
    }

    fn measured(&self, sheet: Stylesheet, context: &Context) -> Measured {
        let text = match self.measures_comments() {
            true => stages::print(&sheet, context, self.scale, None),
            false => self.ranked_text(&sheet, context),
        };
        (self.measure.size_of(&text), sheet)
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
    fn best_choices(&self) -> PassChoices {
        if self.measure == Measure::Raw {
            // Folded selectors would hide from the search what rules share, so it folds them last.
            return PassChoices::EAGER.and(PassChoices::without(Pass::FoldSelectors));
        }
        let (start_size, changes) = self.rated_changes();
        // Brotli's estimate is off by some thousandths, so only a larger gain is taken on trust.
        let is_exact = self.measure.is_estimated_exactly(self.scale);
        let doubt = if is_exact { 0 } else { start_size / 300 };
        let trusted = changes.partition_point(|&(size, _)| size < start_size - doubt);
        let likely = self.add_up(&changes[..trusted]);
        if is_exact || self.plan.trial_pairs == 0 {
            return likely;
        }
        let hopeful = changes[trusted..].iter().filter(|it| it.0 < start_size + start_size / 100);
        self.try_changes(likely, hopeful.map(|it| it.1).collect())
    }

    /// Lets the real compressor judge the best choices so far with one more change, two at a time.
    fn try_changes(&self, likely: PassChoices, mut untried: VecDeque<PassChoices>) -> PassChoices {
        let trial = |choices| (self.measure.size_of(&self.text_of(choices)), choices);
        // The first change is none, which gives the size to beat.
        untried.push_front(PassChoices::USUAL);
        let mut best = (usize::MAX, likely);
        for pair in 0..self.plan.trial_pairs {
            self.report(pair as f32 / self.plan.trial_pairs as f32 * CHOOSING_SHARE);
            let changes: Vec<_> = untried.drain(..untried.len().min(2)).collect();
            let with_change = |change| (trial(best.1.and(change)), change);
            let mut tried: Vec<_> = changes.into_par_iter().map(with_change).collect();
            tried.retain(|((size, _), _)| *size < best.0);
            tried.sort_by_key(|((size, _), _)| *size);
            best = tried.first().map_or(best, |&(winner, _)| winner);
            if let [_, (_, runner_up)] = tried[..]
                && pair > 0
            {
                untried.push_front(runner_up);
            }
        }
        best.1
    }

    fn text_of(&self, choices: PassChoices) -> String {
        self.candidate(choices)
            .map(|it| self.ranked_text(&it.sheet, &it.context))
            .unwrap_or_default()
    }

    /// The size with the usual choices, and that with each change that matters, the smallest first.
    fn rated_changes(&self) -> (usize, Vec<(usize, PassChoices)>) {
        let fewer = FEWER_PASSES.into_iter().find(|&(bytes, _)| self.scale > bytes);
        let passes = fewer.map_or(OPTIONAL_PASSES.len(), |(_, count)| count);
        let custom_orders = [CustomOrder::ByName, CustomOrder::BySeries, CustomOrder::ByValue];
        let start = self.text_of(PassChoices::USUAL);
        let changes: Vec<PassChoices> = (self.optional(&OPTIONAL_PASSES[..passes]))
            .chain([PassChoices::EAGER, PassChoices::SPACED, PassChoices::SORTED])
            .chain([PassChoices::SORTED_PROPERTIES])
            .chain(custom_orders.map(PassChoices::ordering))
            .collect();
        let matters = |text: &String| {
            *text != start
                && (self.scale <= LARGEST_TRIED_IN_DETAIL
                    || !(1..start.len() / 2000).contains(&text.len().abs_diff(start.len())))
        };
        let size_with = |change| {
            Some(self.text_of(change))
                .filter(matters)
                .map(|text| (self.rating(&text, change), change))
        };
        let (start_size, mut sizes): (_, Vec<_>) = rayon::join(
            || self.estimate(&start),
            || changes.into_par_iter().filter_map(size_with).collect(),
        );
        sizes.sort_by_key(|&(size, _)| size);
        (start_size, sizes)
    }

    /// The first change, with each of the others that then still pays.
    fn add_up(&self, changes: &[(usize, PassChoices)]) -> PassChoices {
        let combine = |best: (usize, PassChoices), (_, change): (usize, PassChoices)| {
            let both = best.1.and(change);
            min_by_key(best, (self.rating(&self.text_of(both), both), both), |&(size, _)| size)
        };
        changes.iter().copied().reduce(combine).map_or(PassChoices::USUAL, |(_, choices)| choices)
    }

    fn search(&self, sheet: Stylesheet, context: &Context, baseline_size: &LazySize) -> Measured {
        let search = |seed| self.search_with(seed, sheet.clone(), context, baseline_size);
        let found: Vec<_> = (0..self.plan.seeds).into_par_iter().map(search).collect();
        let best = found.into_iter().min_by_key(|&(size, _)| size).unwrap_or_default();
        if self.plan.polished_bytes == 0 {
            return best;
        }
        let polished = |seed| {
            let mut sheet = best.1.clone();
            let how = Rearrangement::Polish { bytes: self.plan.polished_bytes, seed };
            passes::rearrange(&mut sheet, context, how);
            self.measured(sheet, context)
        };
        let (first, second) = rayon::join(|| polished(0), || polished(1));
        [best, first, second].into_iter().min_by_key(|&(size, _)| size).unwrap_or_default()
    }

    /// The smallest of the stages of one search. Each is measured while the next is made, and the last beside the baseline.
    fn search_with(
        &self,
        seed: u64,
        mut sheet: Stylesheet,
        context: &Context,
        baseline_size: &LazySize,
    ) -> Measured {
        let Plan { rounds, work, unsearched_stages, .. } = self.plan;
        let round = |number: usize, sheet: &mut Stylesheet| {
            let report = |share: f32| {
                if seed == 0 {
                    let done = (number as f32 + share) / rounds as f32;
                    self.report(CHOOSING_SHARE + SEARCHING_SHARE * done);
                }
            };
            let (size, work) = (self.scale, work / rounds);
            let round = Round { number, count: rounds, size, work, seed, report: &report };
            passes::rearrange(sheet, context, Rearrangement::Anneal(round));
        };
        let measure_all = |stages: Vec<Stylesheet>| {
            let finished = |sheet| self.measured(self.finished(sheet, context), context);
            stages.into_iter().map(finished).collect::<Vec<_>>()
        };
        let mut waiting = Vec::from_iter((unsearched_stages > 1).then(|| sheet.clone()));
        if self.measure != Measure::Raw {
            passes::rearrange(&mut sheet, context, Rearrangement::Align);
        }
        waiting.extend((unsearched_stages > 0).then(|| sheet.clone()));
        let mut best = (usize::MAX, Stylesheet::default());
        for number in 0..=rounds {
            let stages = take(&mut waiting);
            let next = || {
                if number < rounds {
                    round(number, &mut sheet);
                    waiting.push(sheet.clone());
                } else if seed == 0 {
                    LazyLock::force(baseline_size);
                }
            };
            let ((), measured) = rayon::join(next, || measure_all(stages));
            best = measured.into_iter().fold(best, |a, b| min_by_key(a, b, |&(size, _)| size));
        }
        best
    }

    /// The form that the estimate favours, among those that the last passes can give.
    fn finished(&self, sheet: Stylesheet, context: &Context) -> Stylesheet {
        let mut forms = passes::final_forms(sheet, context);
        // This measures nothing if there is only one.
        forms.sort_by_cached_key(|sheet| self.estimate(&self.ranked_text(sheet, context)));
        forms.into_iter().next().unwrap_or_default()
    }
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

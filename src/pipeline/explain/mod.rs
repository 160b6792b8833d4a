//! Says which pass changed what, by making the output again with one more pass each time.
//!
//! So the passes keep no record, and a run without an explanation pays nothing for it. A change
//! belongs to the first pass with which it appears.

mod snapshot;

use self::snapshot::Snapshot;
use super::change::Change;
use super::stages::{self, Job};
use crate::diagnostic::Locator;
use crate::error::Error;
use crate::options::Options;
use crate::passes::{Context, PASSES, Pass, PassChoices};

/// The steps that are no passes, by the names that their changes have.
pub(crate) const PURGE: &str = "purge";
pub(crate) const LOWER: &str = "lower";

/// The changes that lead from `source` to an output of `size` bytes, which was made with this job.
pub(super) fn explain(
    source: &str,
    options: &Options,
    job: Job,
    size: usize,
) -> Result<Vec<Change>, Error> {
    let mut context = Context::new(options)?;
    context.follow(job.choices);
    let unlowered = Options { lower: false, ..options.clone() };
    let steps = steps(&context, job.purge.is_some());
    let (mut previous, mut changes) = (Snapshot::of_source(source, options)?, Vec::new());
    for (index, &(name, _)) in steps.iter().enumerate() {
        let (done, to_come) = steps.split_at(index + 1);
        let has_done = |name| done.iter().any(|step| step.0 == name);
        // The search nests rules itself.
        let searching =
            [Pass::Search, Pass::Nest].into_iter().filter(|_| context.runs(Pass::Search));
        let left_out = to_come.iter().filter_map(|step| step.1).chain(searching);
        let choices = left_out.map(PassChoices::without).fold(job.choices, PassChoices::and);
        let job = Job { choices, purge: job.purge.filter(|_| has_done(PURGE)), ..job };
        let made =
            stages::optimize(source, if has_done(LOWER) { options } else { &unlowered }, job)?;
        let size = stages::print(&made.sheet, &made.context, source.len(), None).len();
        let next = Snapshot::of_sheet(&made.sheet, size);
        drop(made);
        // The first step drops them together with the whitespace.
        let semicolons =
            if context.runs(Pass::LastSemicolon) { previous.last_semicolons } else { 0 };
        previous.size -= semicolons;
        add_changes(name, &previous, &next, source, &mut changes);
        changes.extend(summary(Pass::LastSemicolon.name(), semicolons as i64));
        previous = next;
    }
    changes.extend(summary(Pass::Search.name(), previous.size as i64 - size as i64));
    Ok(changes)
}

/// The name and the pass of each step but the search, in the order in which they take effect.
fn steps(context: &Context, purges: bool) -> Vec<(&'static str, Option<Pass>)> {
    let end = if context.runs(Pass::Search) { Pass::Search as usize } else { PASSES.len() };
    let passes = PASSES[..end].iter().filter(|it| match it.pass {
        // Printing changes the layout even without its pass.
        Pass::Whitespace => true,
        // Without it, printing would add semicolons that the source never had.
        Pass::LastSemicolon => false,
        pass => context.runs(pass),
    });
    let (lowering, mut steps): (Vec<_>, Vec<_>) =
        passes.map(|it| (it.name, Some(it.pass))).partition(|step| is_part_of_lowering(step.0));
    let respells = |pass: Pass| (pass as usize) < Pass::OtherBrowsers as usize;
    let respelling = steps.partition_point(|step| step.1.is_some_and(respells));
    let others = [purges.then_some(PURGE), context.options.lower.then_some(LOWER)];
    let others = others.into_iter().flatten().map(|name| (name, None));
    steps.splice(respelling..respelling, others.chain(lowering));
    steps
}

/// Whether the pass of this name runs only with [`Options::lower`].
pub(crate) fn is_part_of_lowering(name: &str) -> bool {
    PASSES.iter().any(|it| it.name == name && it.pass.needs_lower())
}

fn add_changes(
    pass: &str,
    before: &Snapshot,
    after: &Snapshot,
    source: &str,
    all: &mut Vec<Change>,
) {
    let mut edits = before.edits_to(after, pass == Pass::DuplicateBlocks.name());
    edits.sort_by_key(|edit| edit.at);
    let listed: i64 = edits.iter().map(|edit| edit.saved).sum();
    let mut locator = Locator::new(source);
    all.extend(edits.into_iter().map(|edit| {
        let offset = edit.at as usize;
        let (line, column) = locator.locate(offset);
        let snapshot::Edit { before, after, saved, .. } = edit;
        Change { pass: pass.into(), file: None, line, column, before, after, saved, offset }
    }));
    all.extend(summary(pass, before.size as i64 - after.size as i64 - listed));
}

fn summary(pass: &str, saved: i64) -> Option<Change> {
    let (file, line, column, before, after, offset) = Default::default();
    (saved != 0).then(|| Change {
        pass: pass.into(),
        file,
        line,
        column,
        before,
        after,
        saved,
        offset,
    })
}

#[cfg(test)]
mod tests {
    use crate::minify::minify;
    use crate::options::{Measure, Options, Preset};
    use crate::passes::testing::options;

    /// One line for each change. It also checks that the output is the usual one, and the sum.
    #[track_caller]
    fn explained_with(options: Options, css: &str) -> Vec<String> {
        let usual = minify(css, &options).unwrap();
        let minified = minify(css, &Options { explain: true, ..options }).unwrap();
        assert_eq!((&minified.code, usual.changes.len()), (&usual.code, 0));
        let saved: i64 = minified.changes.iter().map(|it| it.saved).sum();
        assert_eq!(saved, css.len() as i64 - minified.code.len() as i64);
        let line = |it: &super::Change| {
            format!("{} {}: {} > {} {}", it.line, it.pass, it.before, it.after, it.saved)
        };
        minified.changes.iter().map(line).collect()
    }

    #[track_caller]
    fn explained(css: &str) -> Vec<String> {
        explained_with(Options::default(), css)
    }

    #[test]
    fn lists_each_pass_that_respells_a_value() {
        assert_eq!(
            explained("a{top:0;\nmargin:0.50em  0px}"),
            [
                "2 whitespace: margin:0.50em  0px > margin:0.50em 0px 1",
                "0 whitespace:  >  1",
                "2 zero-units: margin:0.50em 0px > margin:0.50em 0 2",
                "2 numbers: margin:0.50em 0 > margin:.5em 0 2",
            ]
        );
    }

    #[test]
    fn counts_only_the_last_semicolons_of_the_source() {
        assert_eq!(explained("a{top:0}"), [""; 0]);
        assert_eq!(
            explained("a{top:0 ;}b{left:0;i{top:0}right:0;}p{top:1px}@page{margin:0;}"),
            ["0 whitespace:  >  1", "0 last-semicolon:  >  3"]
        );
    }

    #[test]
    fn lists_what_is_dropped_and_folded() {
        assert_eq!(
            explained("/*c*/a{top:0;top:1px;margin:0;margin-top:1px}b{}"),
            [
                "1 comments: /*c*/ >  5",
                "1 overridden: top:0 >  6",
                "1 shorthands: margin:0;margin-top:1px > margin:1px 0 0 9",
                "1 empty-rules: b{} >  3",
            ]
        );
    }

    #[test]
    fn lists_rules_that_merge_together() {
        assert_eq!(
            explained("@media print{a{top:0}}@media print{b{top:0}}"),
            [
                "1 duplicate-blocks: @media print{…}@media print{…} > @media print{…} 14",
                "1 duplicate-rules: a{top:0}b{top:0} > a,b{top:0} 6",
            ]
        );
    }

    #[test]
    fn names_lowering() {
        let lowering = options(|it| (it.lower, it.targets) = (true, "safari 14".parse().unwrap()));
        let lines = explained_with(lowering, "a{user-select:none}");
        assert!(
            matches!(&lines[..], [only] if only.ends_with(":  > -webkit-user-select:none -25"))
        );
    }

    #[test]
    fn credits_each_pass_of_lowering_with_its_own_change() {
        let lowering = options(|it| (it.lower, it.targets) = (true, "safari 12".parse().unwrap()));
        let css = "a{inset:0;\n&:hover{top:clamp(1px,2vw,3px)}}\n:is(b,i) p{color:hwb(0 0% 0%)}";
        let lines = explained_with(lowering, css);
        for expected in [
            "2 lower-nesting: &:hover > a:hover 0",
            "2 lower-math: top:clamp(1px,2vw,3px) > top:max(1px,min(2vw,3px)) -3",
            "1 lower-shorthands: inset:0 > top:0;right:0;bottom:0;left:0 -22",
            "3 lower-is: :is(b,i) p > b p,i p 3",
        ] {
            assert!(lines.iter().any(|it| it == expected), "{expected} in {lines:#?}");
        }
    }

    #[test]
    fn sums_up_the_search() {
        let searching =
            options(|it| (it.preset, it.optimize_for) = (Preset::Aggressive, Measure::Raw));
        let css = ".a{position:absolute;top:0}.x{color:red}.b{left:0;position:absolute}";
        let lines = explained_with(searching, css);
        assert!(matches!(&lines[..], [only] if only.starts_with("0 search:")), "{lines:?}");
    }
}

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
    let searches = context.runs(Pass::Search);
    let unlowered = Options { lower: false, ..options.clone() };
    let (mut previous, mut changes) = (Snapshot::of_source(source, options)?, Vec::new());
    let mut step = |name: &str, first_left_out: usize, purges: bool, lowers: bool| {
        let left_out = PASSES[first_left_out..].iter().map(|it| PassChoices::without(it.pass));
        let choices = left_out.fold(job.choices, PassChoices::and);
        let job = Job { choices, purge: job.purge.filter(|_| purges), ..job };
        let made = stages::optimize(source, if lowers { options } else { &unlowered }, job)?;
        let size = stages::print(&made.sheet, &made.context, source.len(), None).len();
        let next = Snapshot::of_sheet(&made.sheet, size);
        add_changes(name, &std::mem::replace(&mut previous, next), &previous, source, &mut changes);
        Ok::<(), Error>(())
    };
    let first_structural = Pass::OtherBrowsers as usize;
    // The search nests rules itself.
    let end = if searches { Pass::Search as usize } else { PASSES.len() };
    for (index, info) in PASSES[..end].iter().enumerate() {
        if index == first_structural && job.purge.is_some() {
            step(PURGE, index, true, false)?;
        }
        if index == first_structural && options.lower {
            step(LOWER, index, true, true)?;
        }
        // Printing changes the layout even without its pass.
        if context.runs(info.pass) || info.pass == Pass::Whitespace {
            step(info.name, index + 1, index >= first_structural, index >= first_structural)?;
        }
    }
    changes.extend(summary(Pass::Search.name(), previous.size as i64 - size as i64));
    Ok(changes)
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
        let is_told = |it: &&super::Change| it.pass != "last-semicolon";
        minified.changes.iter().filter(is_told).map(line).collect()
    }

    #[track_caller]
    fn explained(css: &str) -> Vec<String> {
        explained_with(Options::default(), css)
    }

    #[test]
    fn lists_each_pass_that_respells_a_value() {
        assert_eq!(
            explained("a{top:0;\nmargin:0.50em  0px;}"),
            [
                "2 whitespace: margin:0.50em  0px > margin:0.50em 0px 1",
                "0 whitespace:  >  1",
                "2 zero-units: margin:0.50em 0px > margin:0.50em 0 2",
                "2 numbers: margin:0.50em 0 > margin:.5em 0 2",
            ]
        );
    }

    #[test]
    fn lists_what_is_dropped_and_folded() {
        assert_eq!(
            explained("/*c*/a{top:0;top:1px;margin:0;margin-top:1px;}b{}"),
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
            explained("@media print{a{top:0;}}@media print{b{top:0;}}"),
            [
                "1 duplicate-blocks: @media print{…}@media print{…} > @media print{…} 14",
                "1 duplicate-rules: a{top:0}b{top:0} > a,b{top:0} 6",
            ]
        );
    }

    #[test]
    fn names_lowering() {
        let lowering = options(|it| (it.lower, it.targets) = (true, "safari 14".parse().unwrap()));
        let lines = explained_with(lowering, "a{user-select:none;}");
        assert_eq!(lines, ["1 lower:  > -webkit-user-select:none -25"]);
    }

    #[test]
    fn sums_up_the_search() {
        let searching =
            options(|it| (it.preset, it.optimize_for) = (Preset::Aggressive, Measure::Raw));
        let css = ".a{position:absolute;top:0;}.x{color:red;}.b{left:0;position:absolute;}";
        let lines = explained_with(searching, css);
        assert!(matches!(&lines[..], [only] if only.starts_with("0 search:")), "{lines:?}");
    }
}

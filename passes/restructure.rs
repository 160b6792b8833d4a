//! Runs the passes that add, drop, merge and move declarations and rules, in their order.

use std::borrow::Cow;

use super::at_rules::import_order::{keeping_late_imports_void, rules_that_order_imports};
use super::lower::lower;
use super::search::{Round, align, polish, search};
use super::selectors::fold_selectors::fold_selectors;
use super::selectors::nest::{can_nest, nest};
use super::simplify::{rules_may_merge, simplify};
use super::targets::drop_what_no_target_needs;
use super::{Context, Pass};
use crate::diagnostic::Topic;
use crate::model::{Rule, Stylesheet};
use crate::options::Measure;

/// Something to tell the user about the source at a byte offset.
#[derive(Clone, Debug)]
pub(crate) struct Notice {
    pub topic: Topic,
    pub at: usize,
    pub message: Cow<'static, str>,
}

/// Adds warnings to `notices`. An error is a limit that the stylesheet would pass.
pub(crate) fn restructure(
    sheet: &mut Stylesheet,
    context: &Context,
    notices: &mut Vec<Notice>,
) -> Result<(), Notice> {
    if context.options.lower {
        keeping_late_imports_void(sheet, |sheet| lower(sheet, context, notices))?;
    }
    behind_fixed_head(sheet, |sheet| {
        drop_what_no_target_needs(sheet, context);
        simplify(sheet, context);
        if !context.runs(Pass::Search) && can_nest(context) && rules_may_merge(sheet) {
            nest(sheet, context, 0);
        }
        if context.runs(Pass::FoldSelectors) {
            fold_selectors(sheet, context);
        }
    });
    Ok(())
}

/// A part of the search.
#[derive(Clone, Copy)]
pub(crate) enum Rearrangement<'a> {
    Align,
    Anneal(Round<'a>),
    /// The real compressor may read this many bytes.
    Polish {
        bytes: usize,
        seed: u64,
    },
}

pub(crate) fn rearrange(sheet: &mut Stylesheet, context: &Context, how: Rearrangement) {
    if !rules_may_merge(sheet) {
        return;
    }
    behind_fixed_head(sheet, |sheet| match how {
        Rearrangement::Align => align(sheet),
        Rearrangement::Anneal(round) => search(sheet, context, round),
        Rearrangement::Polish { bytes, seed } => {
            polish(sheet, context.options.optimize_for, bytes, seed);
        }
    });
}

/// The ways to finish a stylesheet after the search. Only the compressor can tell which is best.
pub(crate) fn final_forms(mut sheet: Stylesheet, context: &Context) -> Vec<Stylesheet> {
    let nests = can_nest(context) && rules_may_merge(&sheet);
    let finish = |sheet: &Stylesheet, least_saving: Option<usize>, folds: bool| {
        let mut sheet = sheet.clone();
        behind_fixed_head(&mut sheet, |sheet| {
            least_saving
                .filter(|_| nests)
                .into_iter()
                .for_each(|least| nest(sheet, context, least));
            if folds {
                fold_selectors(sheet, context);
            }
        });
        sheet
    };
    if context.options.optimize_for == Measure::Raw {
        let searched = finish(&sheet, Some(0), true);
        behind_fixed_head(&mut sheet, |sheet| simplify(sheet, context));
        return vec![searched, finish(&sheet, Some(0), true)];
    }
    let savings: &[usize] = if nests { &[0, 24, 100] } else { &[] };
    let nested: Vec<_> = savings.iter().map(|&least| finish(&sheet, Some(least), false)).collect();
    std::iter::once(sheet).chain(nested).collect()
}

fn behind_fixed_head(sheet: &mut Stylesheet, change: impl FnOnce(&mut Stylesheet)) {
    let head: Vec<Rule> = sheet.rules.drain(..length_of_fixed_head(sheet)).collect();
    change(sheet);
    sheet.rules.splice(..0, head);
}

/// The rules that decide which imports count. A licence that opens the file stays there too.
fn length_of_fixed_head(sheet: &Stylesheet) -> usize {
    let comments = sheet.rules.iter().take_while(|rule| rule.is_comment()).count();
    rules_that_order_imports(sheet).max(comments)
}

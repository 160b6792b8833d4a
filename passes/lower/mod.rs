//! `--lower`: rewrites the syntax that a target lacks, and adds the vendor prefixes that it needs.
//!
//! It runs before the passes that drop and merge, so what it writes is minified like the rest.
//! Where a rewrite means exactly the same, it takes the place of the source. Where it only comes
//! close, the source stays for the browsers that know it.

mod colors;
mod gaps;
mod logical;
mod math;
mod media;
mod nesting;
mod parent;
mod prefixes;
mod rewrite;
mod selectors;
mod shorthands;
#[cfg(test)]
mod tests;
mod values;
mod warnings;

use super::{Context, Notice, Pass};
use crate::knowledge::Feature;
use crate::model::Stylesheet;
use rewrite::Lowering;

/// Adds a warning for each feature that stays out of a target's reach.
pub(super) fn lower(
    sheet: &mut Stylesheet,
    context: &Context,
    notices: &mut Vec<Notice>,
) -> Result<(), Notice> {
    let targets = &context.targets().with_data();
    let mut lowering = Lowering { context, targets, gaps: gaps::Gaps::new(targets) };
    media::lower_queries(sheet, &lowering);
    if context.runs(Pass::CustomSelectors) {
        selectors::substitute_custom_selectors(sheet, &lowering);
    }
    if context.runs(Pass::LowerNesting) && !targets.support(Feature::RelaxedNesting) {
        nesting::flatten(sheet, &mut lowering)?;
    }
    // Each of these also lowers what an earlier one wrote.
    if context.runs(Pass::LowerMath) {
        math::lower_math(sheet, &lowering);
    }
    if context.runs(Pass::LowerValues) {
        values::lower_values(sheet, &lowering);
    }
    colors::lower_colors(sheet, &mut lowering);
    if context.runs(Pass::LowerShorthands) {
        shorthands::lower_shorthands(sheet, &mut lowering);
    }
    if context.runs(Pass::LowerLogical) {
        logical::lower_logical(sheet, &mut lowering);
    }
    selectors::lower_selectors(sheet, &mut lowering);
    notices.extend(warnings::find(sheet, lowering.gaps, context));
    if context.runs(Pass::AddPrefixes) {
        prefixes::add_prefixes(sheet, context);
    }
    Ok(())
}

/// Flattens nested rules where that keeps their exact meaning, which takes `:is()`.
pub(crate) fn flatten_exactly(sheet: &mut Stylesheet, context: &Context) -> Result<(), Notice> {
    if !context.targets().support(Feature::IsSelector) {
        return Ok(());
    }
    let targets = context.targets();
    let mut lowering = Lowering { context, targets, gaps: gaps::Gaps::new(targets) };
    super::at_rules::import_order::keeping_late_imports_void(sheet, |sheet| {
        nesting::flatten(sheet, &mut lowering)
    })
}

//! `--lower`: rewrites the syntax that a target lacks, and adds the vendor prefixes that it needs.
//!
//! It runs before the passes that drop and merge, so what it writes is minified like the rest.

mod colors;
mod media;
mod nesting;
mod parent;
mod prefixes;
#[cfg(test)]
mod tests;
mod values;
mod warnings;

use super::{Context, Notice, declare};
use crate::knowledge::Feature;
use crate::model::{Declaration, Stylesheet};

/// Adds a warning for each feature that stays out of a target's reach.
pub(super) fn lower(
    sheet: &mut Stylesheet,
    context: &Context,
    notices: &mut Vec<Notice>,
) -> Result<(), Notice> {
    let mut warnings = warnings::Warnings::new(context.targets());
    if !context.targets().support(Feature::RelaxedNesting) {
        nesting::flatten(sheet, context, &mut warnings)?;
    }
    media::lower_queries(&mut sheet.rules, context);
    values::lower_values(sheet, context);
    warnings.look_at(sheet);
    prefixes::add_prefixes(sheet, context);
    notices.extend(warnings.into_notices());
    Ok(())
}

/// Flattens nested rules where that keeps their exact meaning, which takes `:is()`.
pub(crate) fn flatten_exactly(sheet: &mut Stylesheet, context: &Context) -> Result<(), Notice> {
    if !context.targets().support(Feature::IsSelector) {
        return Ok(());
    }
    let mut warnings = warnings::Warnings::new(context.targets());
    super::at_rules::import_order::keeping_late_imports_void(sheet, |sheet| {
        nesting::flatten(sheet, context, &mut warnings)
    })
}

/// `name:value` with the importance and the scope of `model`.
fn declare_like(model: &Declaration, name: &str, value: &str, context: &Context) -> Declaration {
    let importance = if model.important { Declaration::IMPORTANT } else { "" };
    declare(name, &format!("{value}{importance}"), model.scope, context)
}

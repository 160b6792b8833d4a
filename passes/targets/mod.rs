//! The passes that drop what none of the targets needs. They run only when the user named the targets.

pub(super) mod after_nested_rules;
mod declarations;
mod font_sources;
mod media;
mod rules;
mod selectors;
mod supports;
#[cfg(test)]
mod tests;
mod twin_rules;
mod unread;

use super::simplify::rules_may_merge;
use super::{Context, Pass};
use crate::model::Stylesheet;
pub(super) use supports::holds;

pub(super) fn drop_what_no_target_needs(sheet: &mut Stylesheet, context: &Context) {
    let passes = [Pass::OtherBrowsers, Pass::Prefixes, Pass::Supports];
    if !context.targets().are_explicit() || !passes.into_iter().any(|pass| context.runs(pass)) {
        return;
    }
    // Dropping a nested rule joins the declarations on either side of it.
    let rules_may_go = rules_may_merge(sheet);
    if rules_may_go {
        rules::drop_settled_rules(&mut sheet.rules, &sheet.selectors, context);
    }
    declarations::drop_needless_declarations(sheet, context);
    if context.runs(Pass::Prefixes) && rules_may_go {
        twin_rules::drop_prefixed_twins(sheet, context);
    }
}

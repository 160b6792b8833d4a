//! The passes. [`table`] lists them; [`respell`] and [`restructure`] run them.

// What lists and runs the passes.
mod choices;
mod context;
mod parallel;
mod respell;
mod restructure;
mod simplify;
mod table;
#[cfg(test)]
pub(crate) mod testing;

// The passes, by what they work on.
mod at_rules;
mod declarations;
mod lower;
pub(crate) mod purge;
mod rules;
mod search;
mod selectors;
mod targets;
mod trivia;
mod values;

pub(crate) use at_rules::import_order::rules_that_order_imports;
pub(crate) use at_rules::respell_prelude::respell_prelude;
pub(crate) use choices::{CustomOrder, PassChoices};
pub(crate) use context::Context;
pub(crate) use lower::flatten_exactly;
pub(crate) use respell::respell;
pub(crate) use restructure::{Notice, Rearrangement, final_forms, rearrange, restructure};
pub(crate) use search::{Round, at_effort};
pub(crate) use selectors::respell_selector::{respell_selector, selector_from_parts};
pub(crate) use table::{PASSES, Pass};
pub use table::{PassInfo, passes};
pub(crate) use targets::after_nested_rules::keep_declarations_after_nested_rules;
pub(crate) use values::custom_properties::learn_about_custom_properties;
pub(crate) use values::respell_declaration::declare;
pub(crate) use values::units::in_pixels;

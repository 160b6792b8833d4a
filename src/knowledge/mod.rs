//! Facts about CSS: properties, grammars and browser support.

mod color;
mod colors;
mod functions;
#[cfg(test)]
mod test_vectors;
#[rustfmt::skip]
mod generated;
mod grammar;
pub(crate) mod hacks;
pub(crate) mod leniency;
mod names;
mod prefixes;
mod properties;
mod query;
pub(crate) mod shorthands;
mod support;
mod syntax;
mod targets;
mod value_facts;

pub(crate) use color::{Color, Space, is_color_function};
pub(crate) use colors::{named_color, shortest_color_name};
pub(crate) use functions::Function;
pub(crate) use generated::features::Feature;
pub(crate) use grammar::{
    Match, descriptor_names, function_names, has_empty_fallback, has_substitution, is_dashed,
    is_descriptor_mismatch, is_mismatch, keywords, match_descriptor, match_type, match_value,
    support_of_math, support_of_variable_in,
};
pub(crate) use prefixes::{Prefix, Vendor};
pub use query::TargetsError;
#[cfg(feature = "cli")]
pub(crate) use query::{Browsers, select_browsers};
pub(crate) use support::Support;
pub(crate) use syntax::*;
pub use targets::Targets;
pub(crate) use value_facts::{facts_of_contents, facts_of_shape, runs_into_next_declaration};

//! What CSS means: specificity, whether a condition holds, which imports count, and what may change places.
//!
//! Two declarations conflict when their longhands overlap, their values differ, their importance,
//! layer and specificity tie, and their selectors and conditions can hold for one element at once.
//! Anything else may change places.

mod acceptance;
mod condition;
mod ledger;
mod media_bounds;
mod overlap;
mod overriding;
mod reach;
mod rule_order;
mod selector_facts;
mod selector_validity;
mod specificity;
mod writes;

pub(crate) use acceptance::{acceptance_of_list, is_supported_everywhere};
pub(crate) use condition::{
    Environment, Truth, evaluate, evaluate_media_queries, evaluate_media_query,
};
pub(crate) use ledger::{Ledger, Tables};
pub(crate) use overlap::{footprint_of, may_conflict, may_overlap, may_swap};
pub(crate) use overriding::is_overridden;
pub(crate) use reach::{Content, Reach, Surroundings};
pub(crate) use rule_order::RuleOrder;
pub(crate) use selector_facts::{describe_plain_selector, describe_selector, may_meet};
pub(crate) use selector_validity::{Fault, Grammar, Judged, has_bad_argument, is_forgiving};
pub(crate) use specificity::{
    implies_parent, parent_specificity, specificity_if_accepted, specificity_of,
};
pub(crate) use writes::Writes;

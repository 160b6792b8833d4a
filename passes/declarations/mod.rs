//! The passes that drop and merge declarations.

pub(super) mod consistent_order;
pub(super) mod order;
pub(super) mod overridden;
pub(super) mod shorthands;
pub(super) mod transition_lists;

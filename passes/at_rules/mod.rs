//! The passes that shorten the prelude of an at-rule, or drop and merge at-rules.

pub(super) mod conditions;
pub(super) mod definitions;
pub(super) mod duplicate_blocks;
pub(super) mod import_order;
pub(super) mod imports;
pub(super) mod keyframes;
pub(super) mod respell_prelude;

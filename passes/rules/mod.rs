//! The passes that drop and merge style rules.

pub(super) mod duplicate_rules;
pub(super) mod empty_rules;
pub(super) mod shared_declarations;
pub(super) mod sweep;

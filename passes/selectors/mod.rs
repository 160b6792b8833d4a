//! The passes that shorten a selector or a selector list.

pub(super) mod fold_selectors;
pub(super) mod nest;
pub(super) mod respell_selector;
pub(super) mod selector_cuts;
pub(super) mod selector_lists;
pub(super) mod shorten;

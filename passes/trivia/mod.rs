//! The passes that drop whitespace and comments, wherever they stand.

pub(super) mod comments;
pub(super) mod whitespace;

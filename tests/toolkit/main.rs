//! The toolkit, through the library and the binary.

mod check;
#[cfg(feature = "cli")]
mod commands;
mod corpus;
mod diff;
mod format;
mod inspect;
mod invariants;
mod media;
mod properties;
mod sanitize;
mod suites;
mod tree;

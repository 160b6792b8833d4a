//! The jobs that know a site's pages: purging, critical CSS, and explaining the cascade.

mod cascade;
mod critical;
#[cfg(feature = "cli")]
pub(crate) mod deploy;
mod document;
mod encoding;
#[cfg(feature = "cli")]
pub(crate) mod fold;
mod html_limits;
mod html_tree;
mod matching;
mod page;
mod parse_html;
mod purge;
mod sheets;
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod tags;

pub use cascade::{
    Cascade, CascadeOptions, CascadedDeclaration, CascadedProperty, ElementCascade, Verdict,
};
pub use critical::{Critical, CriticalOptions};
#[cfg(feature = "cli")]
pub(crate) use encoding::declared_encoding;
pub use matching::ElementState;
pub use page::{Page, PageElement};
pub use purge::{Purge, Purged};

/// Why a job on a site gave no result. Its message names the file, the line and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct SiteError {
    message: String,
}

impl SiteError {
    fn new(message: String) -> SiteError {
        SiteError { message }
    }
}

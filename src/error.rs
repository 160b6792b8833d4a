//! Why a job gave no result.

use crate::diagnostic::{Diagnostic, Locator, validate_pattern};
use crate::limits::{MAX_INPUT_BYTES, PastLimit};

/// Why a job gave no result. A syntax error is none of these: it is a warning beside the result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is larger than [`MAX_INPUT_BYTES`].
    #[error("the input is larger than the limit of {} MiB", MAX_INPUT_BYTES >> 20)]
    TooLarge,
    /// The input cannot be processed because of what stands at one place, such as nesting past the limit.
    #[error("{0}")]
    Input(Box<Diagnostic>),
    /// The bytes seem to be something else, which this names: `an HTML page`, `a binary file`.
    #[error("this is not CSS; it seems to be {0}")]
    NotCss(&'static str),
    /// The options name a pass that does not exist.
    #[error("there is no pass named `{0}`")]
    UnknownPass(String),
    /// A setting, such as a media feature, is not valid.
    #[error("{0}")]
    Setting(String),
    /// An edit of a [`Stylesheet`](crate::Stylesheet) was refused, and nothing changed.
    #[error("{0}")]
    Edit(String),
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

impl Error {
    /// The place in the input, if the error has one.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        match self {
            Error::Input(diagnostic) => Some(diagnostic),
            _ => None,
        }
    }

    pub(crate) fn at(source: &str, offset: usize, message: impl Into<String>) -> Error {
        Error::Input(Box::new(Locator::new(source).error(offset, message)))
    }

    /// Refuses a pattern of `ignore` that could silence nothing.
    pub(crate) fn check_ignored(patterns: &[String]) -> Result<(), Error> {
        patterns.iter().try_for_each(|pattern| validate_pattern(pattern).map_err(Error::Setting))
    }

    pub(crate) fn past_limit(source: &str, limit: PastLimit) -> Error {
        Error::at(source, limit.at(), limit.message())
    }
}

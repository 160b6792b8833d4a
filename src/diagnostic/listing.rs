//! Bounds the memory of diagnostics: a file can earn one for each byte, and one takes hundreds of bytes.

use super::{Diagnostic, Severity};
use crate::limits::MAX_LISTED_DIAGNOSTICS;

/// The first diagnostics of a file, and then one that stands for all the rest.
#[derive(Default)]
pub(crate) struct Listing(Vec<Diagnostic>);

impl Listing {
    /// Past the limit, it is only counted, and `make` is not called.
    pub fn push(&mut self, severity: Severity, make: impl FnOnce() -> Diagnostic) {
        if self.0.len() <= MAX_LISTED_DIAGNOSTICS {
            self.0.push(make())
        } else {
            self.count(severity)
        }
    }

    /// Adds one that is not listed. If it is an error, so is the one that stands for it.
    pub fn count(&mut self, severity: Severity) {
        if let Some(last) = self.0.last_mut() {
            last.unlisted += 1;
            if severity == Severity::Error {
                last.severity = severity;
            }
        }
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        if let Some(last) = self.0.last_mut().filter(|last| last.unlisted > 0) {
            last.message += &format!(
                "; {} more are not listed, past the limit of {MAX_LISTED_DIAGNOSTICS}",
                last.unlisted
            );
        }
        self.0
    }
}

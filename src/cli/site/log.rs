//! Collects warnings from all threads. One that many pages share is printed once.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::args::Settings;
use crate::cli::failure::Failure;
use crate::cli::terminal::{self, MOST_SHOWN, counted, warning_line};
use crate::diagnostic::{Code, Diagnostic, Topic};

pub(super) struct Log<'a> {
    settings: &'a Settings,
    /// For each message, the first of its places and their number.
    notes: Mutex<BTreeMap<String, (String, usize)>>,
    /// For each stylesheet, its warnings as they are printed and their number.
    diagnostics: Mutex<BTreeMap<String, (String, usize)>>,
}

/// No holder of a lock leaves its data half changed.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a> Log<'a> {
    pub fn new(settings: &'a Settings) -> Log<'a> {
        Log { settings, notes: Mutex::default(), diagnostics: Mutex::default() }
    }

    pub fn warn(&self, code: Code, place: String, message: String) {
        if Topic::from(code).is_ignored(&self.settings.options.ignore) {
            return;
        }
        let mut notes = lock(&self.notes);
        let message = format!("{message} [{}]", code.as_str());
        let (first, count) = notes.entry(message).or_insert((place.clone(), 0));
        *first = place.min(std::mem::take(first));
        *count += 1;
    }

    pub fn add(&self, name: String, warnings: &[Diagnostic]) {
        if !warnings.is_empty() {
            let text = terminal::render_diagnostics(&name, warnings);
            lock(&self.diagnostics).insert(name, (text, warnings.len()));
        }
    }

    /// Under `--strict`, a warning is a failure.
    pub fn print(&self) -> Result<(), Failure> {
        let (notes, diagnostics) = (lock(&self.notes), lock(&self.diagnostics));
        let flags = self.settings.args.run;
        let lines = notes.iter().map(|(message, (first, count))| match count - 1 {
            0 => warning_line(&format!("{first}: {message}")),
            more => {
                warning_line(&format!("{first} and {}: {message}", counted(more, "other place")))
            }
        });
        let mut text: String = diagnostics.values().take(MOST_SHOWN).map(|it| &*it.0).collect();
        text.extend(lines.take(MOST_SHOWN));
        let count = diagnostics.values().chain(notes.values()).map(|it| it.1).sum();
        if diagnostics.len().max(notes.len()) > MOST_SHOWN {
            text += &format!("{} in all, of which some are not shown\n", counted(count, "warning"));
        }
        if flags.strict || !flags.quiet {
            terminal::print_error_text(&text);
        }
        if flags.strict && count > 0 {
            let warnings = counted(count, "warning");
            return Err(Failure::Message(format!("{warnings} under --strict; nothing is written")));
        }
        Ok(())
    }
}

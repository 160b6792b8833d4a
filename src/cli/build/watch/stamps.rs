//! Remembers what each watched file looked like when it was read.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::cli::patterns::absolute;
use crate::cli::root::Stamp;

/// A file's time comes from a coarser clock than ours, and may lag it by this much.
const CLOCK_LAG: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Seen {
    Missing,
    Present(Stamp),
    /// It may have changed between being read and being looked at.
    Unsure,
}

#[derive(Default)]
pub(super) struct Stamps(FxHashMap<PathBuf, Seen>);

impl Stamps {
    /// The files that have changed since the last call.
    pub fn refresh(&mut self) -> FxHashSet<PathBuf> {
        let changed = self.0.iter_mut().filter_map(|(path, seen)| {
            let now = look_at(path);
            (std::mem::replace(seen, now) != now).then(|| path.clone())
        });
        changed.collect()
    }

    /// Starts to follow files that are about to be read.
    pub fn note<'a>(&mut self, paths: impl Iterator<Item = &'a PathBuf>) {
        for path in paths {
            self.0.entry(path.clone()).or_insert_with(|| look_at(path));
        }
    }

    /// Starts to follow files that were read after `start_time`.
    pub fn learn<'a>(&mut self, paths: impl Iterator<Item = &'a PathBuf>, start_time: SystemTime) {
        let while_reading = start_time - CLOCK_LAG..=SystemTime::now();
        for path in paths {
            self.0.entry(path.clone()).or_insert_with(|| match look_at(path) {
                Seen::Present(Stamp { modified: Some(time), .. })
                    if while_reading.contains(&time) =>
                {
                    Seen::Unsure
                }
                seen => seen,
            });
        }
    }

    /// Takes our own writes as no change.
    pub fn accept(&mut self, written: &[PathBuf]) {
        for path in written.iter().flat_map(|path| [path.clone(), absolute(path)]) {
            if let Some(seen) = self.0.get_mut(&path) {
                *seen = look_at(&path);
            }
        }
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.keys().map(PathBuf::as_path)
    }
}

fn look_at(path: &Path) -> Seen {
    path.metadata().map_or(Seen::Missing, |metadata| Seen::Present(Stamp::of(&metadata)))
}

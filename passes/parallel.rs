//! Spreads work on the entries of a table over the cores.

use rayon::prelude::*;

/// Below this many distinct entries, waking other threads costs more than it saves.
pub(super) const FEWEST_FOR_THREADS: usize = 2000;

pub(super) fn map_indexes<T: Send>(
    count: usize,
    uses_threads: bool,
    map: impl Fn(usize) -> T + Send + Sync,
) -> Vec<T> {
    if uses_threads {
        (0..count).into_par_iter().with_max_len((count / 64).max(1)).map(map).collect()
    } else {
        (0..count).map(map).collect()
    }
}

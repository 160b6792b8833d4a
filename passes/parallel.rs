//! Spreads work on the entries of a table over the cores.

use rayon::prelude::*;

use crate::model::room_to_grow;

/// Below this many distinct entries, waking other threads costs more than it saves.
pub(super) const FEWEST_FOR_THREADS: usize = 2000;

/// The result has room to become a table.
pub(super) fn map_indexes<T: Send>(
    count: usize,
    uses_threads: bool,
    map: impl Fn(usize) -> T + Send + Sync,
) -> Vec<T> {
    let mut results = Vec::with_capacity(count + room_to_grow(count));
    if uses_threads {
        results.par_extend((0..count).into_par_iter().with_max_len((count / 64).max(1)).map(map));
    } else {
        results.extend((0..count).map(map));
    }
    results
}

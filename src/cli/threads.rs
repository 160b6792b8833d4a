//! Starts as many threads as the work is worth, and shares files among them.

use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::options::{Options, Preset};

/// Room for the deepest nesting allowed, several times over: a waiting thread takes on other work.
const STACK_BYTES: usize = 16 << 20;

/// The input that makes one more thread pay for its start.
const BYTES_PER_THREAD: u64 = 48 << 10;

/// What opening and replacing a file costs, in bytes of input that take as long.
const WORK_PER_FILE: u64 = 4 << 10;

/// About how many times as long as plain minifying it takes to search, or to run brotli.
const HEAVY_FACTOR: u64 = 64;

/// The work that a file of `size` bytes makes, as bytes of input to plain minifying.
pub(crate) fn work(size: u64, options: &Options, compresses: bool) -> u64 {
    let is_heavy = compresses || options.preset == Preset::Aggressive;
    size.saturating_mul(if is_heavy { HEAVY_FACTOR } else { 1 }).saturating_add(WORK_PER_FILE)
}

/// Sets up rayon's pool for `work` bytes of input. The calling thread is one of its threads, so
/// small work starts none.
pub(crate) fn start(jobs: Option<NonZeroUsize>, work: u64) {
    let worthwhile = usize::try_from(work / BYTES_PER_THREAD).unwrap_or(usize::MAX).max(1);
    let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    let count = match jobs {
        _ if worthwhile == 1 => 1,
        Some(jobs) => jobs.get().min(worthwhile).min(cores() * 4),
        None => cores().min(worthwhile),
    };
    // Unlike the global pool, this one does not wait for its threads. It fails if one runs already.
    let builder = rayon::ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_BYTES);
    std::mem::forget(builder.use_current_thread().build());
}

/// Maps `items` on all threads, starting with the heaviest. The results are in the items' order.
pub(crate) fn map_heaviest_first<T: Sync, R: Send + Sync>(
    items: &[T],
    weight: impl Fn(&T) -> u64,
    map: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_key(|&at| std::cmp::Reverse(weight(&items[at])));
    let results: Vec<OnceLock<R>> = items.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    // One queue, since rayon's own splitting would hand all the heavy items to one thread.
    let drain = || {
        while let Some(&at) = order.get(next.fetch_add(1, Ordering::Relaxed)) {
            let _ = results[at].set(map(&items[at]));
        }
    };
    rayon::in_place_scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(items.len()) {
            scope.spawn(|_| drain());
        }
        drain();
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

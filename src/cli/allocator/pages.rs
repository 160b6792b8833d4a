//! Which pages of the allocator's region are in use. Free neighbours count as one run.

use std::ops::Range;

/// A bit for each of `WORDS * 64` pages.
pub(super) struct Pages<const WORDS: usize> {
    used: [u64; WORDS],
}

impl<const WORDS: usize> Pages<WORDS> {
    const COUNT: usize = WORDS * 64;

    pub const fn new() -> Self {
        Pages { used: [0; WORDS] }
    }

    /// The first page of the lowest free run of `count`, since a page that was used before is already mapped.
    pub fn take(&mut self, count: usize) -> Option<usize> {
        let mut from = 0;
        loop {
            let start = self.first(from..Self::COUNT, false)?;
            let run = Some(start..start + count).filter(|run| run.end <= Self::COUNT)?;
            let Some(obstacle) = self.first(run.clone(), true) else {
                self.flip(run);
                return Some(start);
            };
            from = obstacle;
        }
    }

    /// Takes these very pages, if all are free.
    pub fn take_at(&mut self, run: Range<usize>) -> bool {
        let is_free = run.end <= Self::COUNT && self.first(run.clone(), true).is_none();
        if is_free {
            self.flip(run);
        }
        is_free
    }

    /// The pages must be in use.
    pub fn release(&mut self, run: Range<usize>) {
        self.flip(run);
    }

    fn first(&self, run: Range<usize>, is_used: bool) -> Option<usize> {
        masks(run).find_map(|(word, mask)| {
            let found = mask & if is_used { self.used[word] } else { !self.used[word] };
            (found != 0).then(|| word * 64 + found.trailing_zeros() as usize)
        })
    }

    fn flip(&mut self, run: Range<usize>) {
        masks(run).for_each(|(word, mask)| self.used[word] ^= mask);
    }
}

/// The words that hold the bits of a run, and which of their bits those are.
fn masks(run: Range<usize>) -> impl Iterator<Item = (usize, u64)> {
    (run.start / 64..run.end.div_ceil(64)).map(move |word| {
        let from = |page: usize| u64::MAX.unbounded_shl(page.saturating_sub(word * 64) as u32);
        (word, from(run.start) & !from(run.end))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_the_lowest_run_and_joins_what_is_released() {
        let mut pages = Pages::<3>::new();
        assert_eq!([60, 10, 70, 2].map(|count| pages.take(count)), [0, 60, 70, 140].map(Some));
        assert_eq!(pages.take(51), None);
        pages.release(0..60);
        pages.release(70..140);
        assert_eq!(pages.take(71), None);
        pages.release(60..70);
        assert_eq!(pages.take(139), Some(0));
        assert!(!pages.take_at(139..141) && !pages.take_at(142..193) && pages.take_at(142..192));
        assert_eq!([1, 1].map(|count| pages.take(count)), [Some(139), None]);
    }
}

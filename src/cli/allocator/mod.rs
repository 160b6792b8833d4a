//! The binary's allocator: one densely packed region, with mimalloc behind it.
//!
//! Most runs are over in milliseconds, and the kernel has to clear each page that they touch. mimalloc
//! alone spreads Bootstrap over 39 MB of huge pages. A large
//! block is a run of pages, which any other can reuse. A small one is cut from a thread's chunk, and serves
//! only its own size again. None of it goes back to the kernel. A run that outgrows the region goes on with mimalloc,
//! and with mappings of their own for blocks of megabytes.
#![allow(unsafe_code)]

#[cfg(target_os = "linux")]
mod mapped;
mod pages;

#[cfg(not(target_os = "linux"))]
use std::alloc::System as Mapped;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::{Cell, UnsafeCell};
use std::mem::MaybeUninit;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering};

use mimalloc::MiMalloc;

#[cfg(target_os = "linux")]
use self::mapped::Mapped;
use self::pages::Pages;

/// Small blocks that one thread takes and another frees can fill it, so its size counts toward any bound on memory.
const REGION_BYTES: usize = 36 << 20;
const HUGE_PAGE: usize = 2 << 20;
const PAGE: usize = 4 << 10;
/// Every block of the region has this alignment, and a multiple of it as its size.
const ALIGNMENT: usize = 16;
const LARGEST_SMALL_BLOCK: usize = 4 << 10;
const LARGEST_BLOCK: usize = 8 << 20;
/// Of those that the region does not serve.
const SMALLEST_MAPPED_BLOCK: usize = 4 << 20;
/// A thread takes this much at a time for its small blocks.
const CHUNK_BYTES: usize = 32 << 10;
const CLASSES: usize = class_of(LARGEST_SMALL_BLOCK) + 1;

/// Small sizes are rounded up: to steps of 16 up to 128, and then to four steps for each doubling.
const fn class_of(size: usize) -> usize {
    let last = size - 1;
    if last < 128 {
        return last / ALIGNMENT;
    }
    let power = last.ilog2() as usize;
    (power - 6) * 4 + (last >> (power - 2))
}

const fn size_of_class(class: usize) -> usize {
    if class < 8 { (class + 1) * ALIGNMENT } else { (class % 4 + 5) << (class / 4 + 3) }
}

type RegionPages = Pages<{ REGION_BYTES / PAGE / 64 }>;

struct Region {
    /// With room to start on the border of a huge page. Clearing one costs as much as 30 small ones.
    bytes: UnsafeCell<MaybeUninit<[u8; REGION_BYTES + HUGE_PAGE]>>,
    pages: UnsafeCell<RegionPages>,
    /// Guards `pages`. The standard mutex allocates on some systems.
    is_locked: AtomicBool,
    /// Not even a chunk was free at the last try, and nothing was released since.
    is_full: AtomicBool,
    has_huge_pages: AtomicBool,
}

// SAFETY: `pages` is reached only under the lock, and gives no byte of the region to two callers.
unsafe impl Sync for Region {}

static REGION: Region = Region {
    bytes: UnsafeCell::new(MaybeUninit::uninit()),
    pages: UnsafeCell::new(Pages::new()),
    is_locked: AtomicBool::new(false),
    is_full: AtomicBool::new(false),
    has_huge_pages: AtomicBool::new(false),
};

impl Region {
    fn holds(&self, block: *mut u8) -> bool {
        block.addr().wrapping_sub(self.bytes.get().addr()) < REGION_BYTES + HUGE_PAGE
    }

    fn first_page(&self) -> *mut u8 {
        self.bytes.get().cast::<u8>().map_addr(|start| start.next_multiple_of(HUGE_PAGE))
    }

    fn with_pages<T>(&self, change: impl FnOnce(&mut RegionPages) -> T) -> T {
        while self.is_locked.swap(true, Ordering::Acquire) {
            std::thread::yield_now();
        }
        // SAFETY: this thread holds the lock.
        let result = change(unsafe { &mut *self.pages.get() });
        self.is_locked.store(false, Ordering::Release);
        result
    }

    #[inline(never)]
    fn take(&self, size: usize) -> Option<*mut u8> {
        if size > LARGEST_BLOCK || self.is_full.load(Ordering::Relaxed) {
            return None;
        }
        let Some(page) = self.with_pages(|pages| pages.take(size.div_ceil(PAGE))) else {
            self.is_full.store(size <= CHUNK_BYTES, Ordering::Relaxed);
            return None;
        };
        if !self.has_huge_pages.swap(true, Ordering::Relaxed) {
            ask_for_huge_pages(self.first_page(), REGION_BYTES);
        }
        Some(self.first_page().wrapping_add(page * PAGE))
    }

    /// Gives a large block a new size where it is, if there is room. A size of zero frees it.
    ///
    /// # Safety
    ///
    /// The block came from [`Self::take`] and has `old_size`. What it loses is no longer in use.
    #[inline(never)]
    unsafe fn resize(&self, block: *mut u8, old_size: usize, size: usize) -> bool {
        let offset = block.addr() - self.first_page().addr();
        let [old_end, end] = [old_size, size].map(|size| (offset + size).div_ceil(PAGE));
        if end < old_end {
            self.with_pages(|pages| pages.release(end..old_end));
            self.is_full.store(false, Ordering::Relaxed);
        } else if size > LARGEST_BLOCK || !self.with_pages(|pages| pages.take_at(old_end..end)) {
            return false;
        }
        true
    }
}

#[cfg(target_os = "linux")]
fn ask_for_huge_pages(start: *mut u8, length: usize) {
    use rustix::mm::{Advice, madvise};
    // SAFETY: the range is this allocator's, and this advice changes no byte of it.
    let _ = unsafe { madvise(start.cast(), length, Advice::LinuxHugepage) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_: *mut u8, _: usize) {}

/// The small blocks that one thread may hand out.
struct Stock {
    /// For each class, a list of freed blocks. Each starts with the address of the next.
    freed: [Cell<*mut u8>; CLASSES],
    /// The start and the length of what is left of its chunk.
    chunk: Cell<(*mut u8, usize)>,
}

thread_local! {
    // With nothing to drop, it allocates nothing and lasts as long as its thread.
    static STOCK: Stock = const {
        Stock { freed: [const { Cell::new(null_mut()) }; CLASSES], chunk: Cell::new((null_mut(), 0)) }
    };
}

impl Stock {
    #[inline]
    fn reuse(&self, class: usize) -> Option<*mut u8> {
        let block = Some(self.freed[class].get()).filter(|block| !block.is_null())?;
        // SAFETY: `give_back` wrote an address there, and the block has been this list's alone since.
        self.freed[class].set(unsafe { block.cast::<*mut u8>().read() });
        Some(block)
    }

    /// # Safety
    ///
    /// The block is one of the region, of this class, and no longer in use.
    #[inline]
    unsafe fn give_back(&self, block: *mut u8, class: usize) {
        // SAFETY: every block has the size and the alignment for an address.
        unsafe { block.cast::<*mut u8>().write(self.freed[class].replace(block)) }
    }

    #[inline(never)]
    fn cut(&self, size: usize) -> Option<*mut u8> {
        let (start, left) = match self.chunk.get() {
            chunk @ (_, left) if left >= size => chunk,
            _ => (REGION.take(CHUNK_BYTES)?, CHUNK_BYTES),
        };
        self.chunk.set((start.wrapping_add(size), left - size));
        Some(start)
    }
}

#[inline]
fn from_region(layout: Layout) -> Option<*mut u8> {
    if layout.align() > ALIGNMENT {
        return None;
    }
    if layout.size() > LARGEST_SMALL_BLOCK {
        return REGION.take(layout.size());
    }
    let class = class_of(layout.size());
    STOCK.with(|stock| stock.reuse(class).or_else(|| stock.cut(size_of_class(class))))
}

/// Serves what the region does not. The few blocks with a large alignment must not wake mimalloc.
fn fallback(layout: Layout) -> &'static dyn GlobalAlloc {
    match layout.size() {
        _ if layout.align() > ALIGNMENT => &System,
        SMALLEST_MAPPED_BLOCK.. => &Mapped,
        _ => &MiMalloc,
    }
}

/// See the module.
pub struct Allocator;

// SAFETY: a block is either an aligned part of the region that has the size of its class or pages and that nothing
// else holds, or a fallback's. Its address and its layout tell which, so each gets back only its own.
unsafe impl GlobalAlloc for Allocator {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        from_region(layout).unwrap_or_else(|| unsafe { fallback(layout).alloc(layout) })
    }

    #[inline(never)]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: a block of the region has room for the layout; otherwise as in `alloc`.
        unsafe {
            let zeroed = from_region(layout).inspect(|block| block.write_bytes(0, layout.size()));
            zeroed.unwrap_or_else(|| fallback(layout).alloc_zeroed(layout))
        }
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller is done with the block, and its layout gives the class or the pages that it has.
        unsafe {
            if !REGION.holds(block) {
                fallback(layout).dealloc(block, layout);
            } else if layout.size() > LARGEST_SMALL_BLOCK {
                REGION.resize(block, layout.size(), 0);
            } else {
                STOCK.with(|stock| stock.give_back(block, class_of(layout.size())));
            }
        }
    }

    #[inline(never)]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that `size` makes a valid layout. The new block is distinct
        // from the old one, and both hold the bytes that are copied.
        unsafe {
            let resized = Layout::from_size_align_unchecked(size, layout.align());
            let [was_mapped, is_mapped] =
                [layout.size(), size].map(|it| it >= SMALLEST_MAPPED_BLOCK);
            if !REGION.holds(block) && was_mapped == is_mapped {
                return fallback(layout).realloc(block, layout, size);
            }
            let stays = match size.min(layout.size()) > LARGEST_SMALL_BLOCK {
                _ if !REGION.holds(block) => false,
                true => REGION.resize(block, layout.size(), size),
                false => class_of(size) == class_of(layout.size()),
            };
            if stays {
                return block;
            }
            let moved = self.alloc(resized);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_each_size_the_smallest_class_that_holds_it() {
        for size in 1..=LARGEST_SMALL_BLOCK {
            let class = class_of(size);
            assert!(size <= size_of_class(class) && size_of_class(class).is_multiple_of(ALIGNMENT));
            assert!(class == 0 || size > size_of_class(class - 1));
        }
    }

    /// Allocates, resizes and frees at random. Gives how many blocks were the region's, and how many not.
    fn churn(seed: u64) -> [usize; 2] {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut live, mut counts) = (Vec::<(*mut u8, Layout, u8)>::new(), [0; 2]);
        for _ in 0..6000 {
            let (power, mark) = (random.u32(1..20), random.u8(1..));
            let size = random.usize(1..1 << power);
            // SAFETY: each block is used within its layout, and freed once.
            unsafe {
                let holds = |block: *mut u8, length: usize, mark: u8| {
                    std::slice::from_raw_parts(block, length) == vec![mark; length]
                };
                let layout = Layout::from_size_align(size, 1 << random.u32(0..6)).unwrap();
                let block = Allocator.alloc_zeroed(layout);
                assert!(block.addr().is_multiple_of(layout.align()) && holds(block, size, 0));
                block.write_bytes(mark, size);
                counts[usize::from(!REGION.holds(block) && layout.align() <= ALIGNMENT)] += 1;
                live.push((block, layout, mark));
                if random.bool() {
                    let (block, layout, mark) = live.swap_remove(random.usize(..live.len()));
                    let block = Allocator.realloc(block, layout, size);
                    assert!(holds(block, layout.size().min(size), mark));
                    block.write_bytes(0xff, size);
                    Allocator
                        .dealloc(block, Layout::from_size_align(size, layout.align()).unwrap());
                }
            }
        }
        counts
    }

    #[test]
    fn keeps_a_block_whole_on_its_way_to_a_mapping_and_back() {
        let layout = |size| Layout::from_size_align(size, 8).unwrap();
        let sizes = [1 << 20, 5 << 20, 9 << 20, (20 << 20) + 1, 6 << 20, 3 << 20, 100];
        // SAFETY: the block is used within its layout, and freed once.
        unsafe {
            let mut block = Allocator.alloc_zeroed(layout(sizes[0]));
            for (mark, pair) in (1..).zip(sizes.windows(2)) {
                block.write_bytes(mark, pair[0]);
                block = Allocator.realloc(block, layout(pair[0]), pair[1]);
                let kept = pair[0].min(pair[1]);
                assert!(std::slice::from_raw_parts(block, kept) == vec![mark; kept]);
            }
            Allocator.dealloc(block, layout(100));
        }
    }

    #[test]
    fn keeps_blocks_aligned_apart_and_whole_across_the_end_of_the_region() {
        let threads = [1, 2].map(|seed| std::thread::spawn(move || churn(seed)));
        let [first, second] = threads.map(|it| it.join().unwrap());
        assert!(first[0] + second[0] > 4000 && first[1] + second[1] > 100);
    }
}

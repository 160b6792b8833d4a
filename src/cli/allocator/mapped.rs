//! Blocks of megabytes, each a mapping of its own.
//!
//! One grows by moving its pages, and goes back to the kernel when it is freed. mimalloc and glibc would
//! copy it and keep the old one, so that a long list took three times its size.

use std::alloc::{GlobalAlloc, Layout};
use std::ptr::null_mut;

use rustix::mm::{MapFlags, MremapFlags, ProtFlags, mmap_anonymous, mremap, munmap};

/// For layouts whose alignment is at most that of a page.
pub(super) struct Mapped;

// SAFETY: each block is a new mapping, which starts on a page and which nothing else holds.
unsafe impl GlobalAlloc for Mapped {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let access = ProtFlags::READ | ProtFlags::WRITE;
        // SAFETY: the kernel picks the address, so no other mapping is replaced.
        let mapped =
            unsafe { mmap_anonymous(null_mut(), layout.size(), access, MapFlags::PRIVATE) };
        let Ok(block) = mapped else { return null_mut() };
        super::ask_for_huge_pages(block.cast(), layout.size());
        block.cast()
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on, and a new mapping holds zeros.
        unsafe { self.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block is a whole mapping of this size, and the caller is done with it.
        let _ = unsafe { munmap(block.cast(), layout.size()) };
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the block is a whole mapping of this size. On failure it stays as it is.
        let moved = unsafe { mremap(block.cast(), layout.size(), size, MremapFlags::MAYMOVE) };
        moved.map_or(null_mut(), <*mut _>::cast)
    }
}

//! The allocator. Exact algebra makes many small, short-lived allocations.

use std::alloc::{GlobalAlloc, Layout};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned};

/// The `mimalloc` crate takes the aligned path for every block, which is 4% of a small integration.
struct Mimalloc;

#[global_allocator]
static ALLOCATOR: Mimalloc = Mimalloc;

/// Every block has at least this alignment.
const WORD: usize = align_of::<usize>();

// SAFETY: each call gives null or a block of the size and alignment asked for, which `mi_free` takes.
unsafe impl GlobalAlloc for Mimalloc {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match layout.align() {
            ..=WORD => unsafe { mi_malloc(layout.size()) }.cast(),
            align => unsafe { mi_malloc_aligned(layout.size(), align) }.cast(),
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        unsafe { mi_free(block.cast()) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match layout.align() {
            ..=WORD => unsafe { mi_realloc(block.cast(), size) }.cast(),
            align => unsafe { mi_realloc_aligned(block.cast(), size, align) }.cast(),
        }
    }
}

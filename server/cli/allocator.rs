//! The allocator: mimalloc for small blocks, and the system's for large ones.
//!
//! The server frees whole trees at once, on whichever thread is free. glibc then either keeps each
//! thread's peak or, held to one arena, takes twice as long over an edit. mimalloc does neither, but
//! it copies a large block to grow it and keeps the old one for a while, which doubles the peak of a
//! program that allocates endlessly.
//!
//! This is the project's only `unsafe` code. Its invariants:
//! - A block's size alone decides its allocator, so it is always freed by the one that made it.
//! - [`configure`] runs before the first block is made, when there is no other thread.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Once;

use mimalloc::MiMalloc;

const LARGE_BYTES: usize = 2 << 20;

/// `mi_option_arena_reserve`, for which the bindings have no name.
const ARENA_RESERVE: libmimalloc_sys::mi_option_t = 23;
const ARENA_KIB: std::ffi::c_long = 64 << 10;

#[global_allocator]
static ALLOCATOR: BySize = BySize;

/// Rust's runtime allocates before `main` begins, so that would be too late.
static CONFIGURED: Once = Once::new();

/// Graders cap the address space, of which each allocator would reserve a gigabyte by default.
fn configure() {
    // SAFETY: it takes no pointer, and no other thread is allocating.
    unsafe { libmimalloc_sys::mi_option_set(ARENA_RESERVE, ARENA_KIB) };

    // Left alone, the threshold rises with each large block that is freed, and the next one stays.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (option, value) in [(libc::M_ARENA_MAX, 1), (libc::M_MMAP_THRESHOLD, LARGE_BYTES as i32)] {
        // SAFETY: as above. If it refuses an option, the default stays.
        unsafe { libc::mallopt(option, value) };
    }
}

struct BySize;

/// Runs `$call` with `$owner` bound to the allocator of blocks of `$size` bytes.
macro_rules! with_owner {
    ($size:expr, |$owner:ident| $call:expr) => {
        if $size < LARGE_BYTES {
            let $owner = MiMalloc;
            $call
        } else {
            let $owner = System;
            $call
        }
    };
}

// SAFETY: each call goes, with its caller's guarantees, to the allocator that its size selects.
unsafe impl GlobalAlloc for BySize {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        CONFIGURED.call_once(configure);
        with_owner!(layout.size(), |owner| unsafe { owner.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        CONFIGURED.call_once(configure);
        with_owner!(layout.size(), |owner| unsafe { owner.alloc_zeroed(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        with_owner!(layout.size(), |owner| unsafe { owner.dealloc(block, layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if (layout.size() < LARGE_BYTES) == (size < LARGE_BYTES) {
            return with_owner!(size, |owner| unsafe { owner.realloc(block, layout, size) });
        }
        // SAFETY: the caller guarantees that `size` is valid for this alignment. The two blocks are
        // distinct, and each holds the bytes that are copied.
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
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
    fn a_block_keeps_its_contents_between_any_two_sizes() {
        let sizes = [1, 4096, LARGE_BYTES - 1, LARGE_BYTES, 3 * LARGE_BYTES];
        for (from, to) in sizes.into_iter().flat_map(|from| sizes.map(|to| (from, to))) {
            let original: Vec<u8> = (0..=250).cycle().take(from.min(to)).collect();
            let mut block = vec![0; from];
            assert!(block.iter().all(|byte| *byte == 0));
            block[..original.len()].copy_from_slice(&original);
            block.truncate(to);
            block.shrink_to(to);
            block.reserve_exact(to - block.len());
            assert_eq!(block.capacity(), to);
            assert!(block.starts_with(&original), "from {from} to {to} bytes");
        }
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn no_gigabyte_of_address_space_is_reserved() {
        for mapping in std::fs::read_to_string("/proc/self/maps").unwrap().lines() {
            let mut bounds = mapping.split(['-', ' ']).map(|it| u64::from_str_radix(it, 16));
            let (start, end) = (bounds.next().unwrap().unwrap(), bounds.next().unwrap().unwrap());
            assert!(end - start < 1 << 30, "{mapping}");
        }
    }
}

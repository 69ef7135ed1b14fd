//! Makes running out of memory an error message.

use std::alloc::{GlobalAlloc, Layout, System};
use std::fs;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use ff3d_options::status;

use crate::console;

/// How much the program's strings, arrays and solids may take: half of what the computer or its container has.
pub fn limit() -> u64 {
    // SAFETY: `sysconf` only reads.
    let (pages, page_bytes) = unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    let installed = u64::try_from(pages.saturating_mul(page_bytes)).unwrap_or(u64::MAX);
    let container = fs::read_to_string("/sys/fs/cgroup/memory.max").ok().and_then(|text| text.trim().parse().ok());
    installed.min(container.unwrap_or(u64::MAX)) / 2
}

/// For when even the runtime cannot allocate, so there is no partial scene.
pub fn out_of_memory() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if !IS_ENDING.swap(true, Ordering::SeqCst) {
        console::flush_if_free();
        let _ = io::stderr().write_all(b"error: the program ran out of memory\n");
        ff3d_files::remove_unfinished();
    }
    // SAFETY: ends the process at once, without the exit handlers that might allocate.
    unsafe { libc::_exit(status::RUN_TIME_ERROR.into()) }
}

struct ExitWhenFull;

#[global_allocator]
static ALLOCATOR: ExitWhenFull = ExitWhenFull;

fn or_exit(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() {
        out_of_memory();
    }
    ff3d_prefer_huge_pages(block, bytes);
    block
}

/// Filling a large block is several times quicker in 2 MiB pages, which Linux often gives only on request.
#[unsafe(no_mangle)]
extern "C" fn ff3d_prefer_huge_pages(block: *mut u8, bytes: usize) {
    const PAGE: usize = 4096;
    if bytes >= 4 << 20 {
        // The whole of the block's mapping, since one that has been split cannot be grown in place.
        let skipped = block.addr() % PAGE;
        // SAFETY: advice about page sizes changes no contents, and a failure is harmless.
        unsafe { libc::madvise(block.wrapping_sub(skipped).cast(), bytes + skipped, libc::MADV_HUGEPAGE) };
    }
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for ExitWhenFull {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        or_exit(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        or_exit(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        or_exit(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}

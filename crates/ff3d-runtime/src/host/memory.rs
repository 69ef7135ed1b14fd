//! How much memory a program may use, and advice to the kernel about it.

use std::fs;

use crate::host::cgroups;

const PAGE: usize = 4096;

/// What the program's strings, arrays, solids and stack may take: half of what the computer or its container has.
pub fn limit() -> u64 {
    // SAFETY: `sysconf` only reads.
    let (pages, page_bytes) = unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    let installed = u64::try_from(pages.saturating_mul(page_bytes)).unwrap_or(u64::MAX);
    let read = |path: &_| fs::read(path).ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    installed.min(cgroups::memory_limit(&read).unwrap_or(u64::MAX)) / 2
}

/// Filling a large block is several times quicker in 2 MiB pages, which Linux often gives only on request.
#[unsafe(no_mangle)]
pub extern "C" fn ff3d_prefer_huge_pages(block: *mut u8, bytes: usize) {
    if bytes >= 4 << 20 {
        // The whole of the block's mapping, since one that has been split cannot be grown in place.
        let skipped = block.addr() % PAGE;
        // SAFETY: advice about page sizes changes no contents, and a failure is harmless.
        unsafe { libc::madvise(block.wrapping_sub(skipped).cast(), bytes + skipped, libc::MADV_HUGEPAGE) };
    }
}

/// The range is whole pages of the program's stack, below where it now reaches.
#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_discard_pages(start: *mut u8, bytes: usize) {
    // SAFETY: the caller has no more use for what they hold, and they read as zeros if the stack comes back.
    unsafe { libc::madvise(start.cast(), bytes, libc::MADV_DONTNEED) };
}

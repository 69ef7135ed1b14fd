//! Lets a process end with a message, and not abort, when its memory runs out.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

/// Never touched, and given up so that there is room to write the message and the report.
static SPARE: AtomicPtr<libc::c_void> = AtomicPtr::new(ptr::null_mut());
const SPARE_BYTES: usize = 2 << 20;

pub fn set_spare_aside() {
    // SAFETY: any size may be asked for, and null is as good an answer as a block.
    SPARE.store(unsafe { libc::malloc(SPARE_BYTES) }, Ordering::SeqCst);
}

pub fn give_up_spare() {
    // SAFETY: the pointer is null or came from `malloc`, and the swap gives it to one thread only.
    unsafe { libc::free(SPARE.swap(ptr::null_mut(), Ordering::SeqCst)) };
}

/// The system's allocator, with two hooks.
pub struct ExitWhenFull {
    pub exit: fn() -> !,
    /// Sees each new block and its size.
    pub advise: fn(*mut u8, usize),
}

impl ExitWhenFull {
    fn or_exit(&self, block: *mut u8, bytes: usize) -> *mut u8 {
        if block.is_null() {
            give_up_spare();
            (self.exit)();
        }
        (self.advise)(block, bytes);
        block
    }
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for ExitWhenFull {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        self.or_exit(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        self.or_exit(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        self.or_exit(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}

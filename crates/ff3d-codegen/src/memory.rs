//! Running out of memory inside LLVM, which would otherwise abort. Its C interface has no hook for that.
#![allow(unsafe_code)]

use std::ffi::{c_char, c_void};
use std::ptr;
use std::sync::OnceLock;

static HANDLER: OnceLock<fn() -> !> = OnceLock::new();

unsafe extern "C" {
    /// `std::set_new_handler`
    #[link_name = "_ZSt15set_new_handlerPFvvE"]
    safe fn set_new_handler(handler: extern "C" fn()) -> *const c_void;
    /// `llvm::install_bad_alloc_error_handler`
    #[link_name = "_ZN4llvm31install_bad_alloc_error_handlerEPFvPvPKcbES0_"]
    safe fn install_bad_alloc_handler(handler: extern "C" fn(*mut c_void, *const c_char, bool), data: *mut c_void);
}

/// `handler` may be called on any thread, and must not allocate.
pub fn when_out_of_memory(handler: fn() -> !) {
    if HANDLER.set(handler).is_ok() {
        set_new_handler(new_failed);
        install_bad_alloc_handler(malloc_failed, ptr::null_mut());
    }
}

extern "C" fn new_failed() {
    HANDLER.wait()()
}

extern "C" fn malloc_failed(_: *mut c_void, _: *const c_char, _: bool) {
    new_failed();
}

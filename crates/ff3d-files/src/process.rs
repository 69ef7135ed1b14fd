//! Putting right what a process was started with.

#![allow(unsafe_code)]

use std::ffi::{CString, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

/// Points a closed standard input, output or error at `/dev/null`, as Rust's own start-up does for `ff3dc`.
/// Otherwise the next file to be opened would take its number, and get what is printed.
pub fn open_closed_streams() {
    for number in [libc::STDIN_FILENO, libc::STDOUT_FILENO, libc::STDERR_FILENO] {
        // SAFETY: `fcntl` only reads flags here, and the paths are C strings. `open` takes the lowest free number.
        unsafe {
            if libc::fcntl(number, libc::F_GETFD) < 0 && libc::open(c"/dev/null".as_ptr(), libc::O_RDWR) < 0 {
                // With no `/dev/null`, a descriptor that refuses writes still holds the place.
                libc::open(c"/".as_ptr(), libc::O_PATH);
            }
        }
    }
}

/// Makes `ps` and `top` show the name that the process was called by. They would show that of its file, which is a
/// number or `exe` when it was started through `/proc`. Threads take the name of the one that starts them.
pub fn name_process(first_argument: &OsStr) {
    let Some(Ok(name)) = Path::new(first_argument).file_name().map(|name| CString::new(name.as_bytes())) else {
        return;
    };
    // SAFETY: this option takes one C string.
    unsafe { libc::prctl(libc::PR_SET_NAME, name.as_ptr()) };
}

/// Runs no destructors, which other threads may still depend on.
#[allow(unsafe_code)]
pub fn exit_at_once(status: u8) -> ! {
    // SAFETY: it may be called at any time.
    unsafe { libc::_exit(status.into()) }
}

//! Writing to a descriptor that the process was started with.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::io::{self, Write};

/// It has no buffer, and is never closed.
#[derive(Clone, Copy, Debug)]
pub struct Descriptor(c_int);

const NO_WAIT: c_int = 0;
const FOR_EVER: c_int = -1;

impl Descriptor {
    pub const fn standard_output() -> Descriptor {
        Descriptor(libc::STDOUT_FILENO)
    }

    pub const fn standard_error() -> Descriptor {
        Descriptor(libc::STDERR_FILENO)
    }

    /// Refuses a number that was not handed to the process, which may by now be one of its own files.
    pub(crate) fn inherited(number: c_int) -> io::Result<Descriptor> {
        // SAFETY: both calls only read flags, and give -1 for a number that is not open.
        let (flags, access) = unsafe { (libc::fcntl(number, libc::F_GETFD), libc::fcntl(number, libc::F_GETFL)) };
        // All that the process opens itself is closed on exec, and nothing inherited can be.
        if flags < 0 || flags & libc::FD_CLOEXEC != 0 || access & libc::O_ACCMODE == libc::O_RDONLY {
            let message = format!("descriptor {number} is not open for writing");
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        Ok(Descriptor(number))
    }

    /// Gives up the rest when the reader falls behind.
    pub fn write_what_fits(mut self, bytes: &[u8]) {
        // A pipe that has any room has this much.
        for piece in bytes.chunks(libc::PIPE_BUF) {
            if !self.has_room(NO_WAIT) || self.write_all(piece).is_err() {
                return;
            }
        }
    }

    fn has_room(self, milliseconds: c_int) -> bool {
        let mut wanted = libc::pollfd { fd: self.0, events: libc::POLLOUT, revents: 0 };
        // SAFETY: one valid entry, and a count of one.
        unsafe { libc::poll(&mut wanted, 1, milliseconds) == 1 }
    }
}

impl Write for Descriptor {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            // SAFETY: the pointer and the length are those of one slice.
            let written = unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len()) };
            match usize::try_from(written).map_err(|_| io::Error::last_os_error()) {
                // Whoever shares the descriptor may have made it non-blocking.
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => _ = self.has_room(FOR_EVER),
                result => return result,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

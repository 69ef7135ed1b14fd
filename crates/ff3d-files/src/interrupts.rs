//! Leaves no litter when a signal ends the process.

use std::ffi::c_int;
use std::time::Duration;
use std::{io, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use crate::temporary::remove_unfinished;

const STACK_BYTES: usize = 256 << 10;

/// On Ctrl-C and its kin, runs `before_dying` for no longer than `patience`, removes the temporaries and dies of the
/// signal. Also makes a file-size limit an ordinary write error. A signal that was being ignored still is.
pub fn clean_up_on_interrupt(patience: Duration, before_dying: fn(c_int)) -> io::Result<()> {
    let signals = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ];
    let mut signals = Signals::new(signals.into_iter().filter(|&signal| !is_ignored(signal)))?;
    let watch = move || {
        let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) else { return };
        // Any write may block for good, on a full pipe or a stopped terminal.
        let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            thread::sleep(patience);
            die_of(signal)
        });
        before_dying(signal);
        die_of(signal);
    };
    thread::Builder::new().stack_size(STACK_BYTES).spawn(watch).map(drop)
}

/// Removes the temporaries, then ends the process the way a shell expects for this signal.
pub fn die_of(signal: c_int) -> ! {
    remove_unfinished();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

/// As under `nohup`, or in the background of a script.
#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeroes are a valid `sigaction`, and with a null new action the call only fills in the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

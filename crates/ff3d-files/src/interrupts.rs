//! Leaves no litter when a signal ends the process.

use std::ffi::c_int;
use std::{io, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use crate::remove_unfinished;

/// On Ctrl-C and its kin, runs `before_dying`, removes the temporaries and dies of the signal.
/// Also makes a file-size limit an ordinary write error.
pub fn clean_up_on_interrupt(before_dying: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let hang_up = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGQUIT, SIGXFSZ].into_iter().chain(hang_up))?;
    let watch = move || {
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            before_dying();
            die_of(signal);
        }
    };
    thread::Builder::new().stack_size(256 << 10).spawn(watch).map(drop)
}

/// Removes the temporaries, then ends the process the way a shell expects for this signal.
pub fn die_of(signal: c_int) -> ! {
    remove_unfinished();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal)
}

/// As under `nohup`.
#[allow(unsafe_code)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeroes are a valid `sigaction`, and with a null new action the call only fills in the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

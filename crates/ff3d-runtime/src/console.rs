//! Standard output, which carries only `print`, and the messages and progress line on standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use ff3d_options::status;

use crate::ending::stop;
use crate::start::this_run;

const BUFFER_BYTES: usize = 32 << 10;
const TICK: Duration = Duration::from_millis(40);
const QUIET_START: Duration = Duration::from_secs(1);
const ERASE_LINE: &str = "\r\x1B[K";

/// How many segments, triangles and solids have been drawn, as of the last batch.
pub static PROGRESS: AtomicU64 = AtomicU64::new(0);

static CONSOLE: Mutex<Console> =
    Mutex::new(Console { printed: Vec::new(), shows_progress: false, activity: "running" });

struct Console {
    printed: Vec<u8>,
    shows_progress: bool,
    /// Empty once the run has had its last word.
    activity: &'static str,
}

fn console() -> MutexGuard<'static, Console> {
    CONSOLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Prints what `write` adds, and a line end.
pub fn print_line(write: impl FnOnce(&mut Vec<u8>)) {
    let mut console = console();
    write(&mut console.printed);
    console.printed.push(b'\n');
    if console.printed.len() >= BUFFER_BYTES {
        let result = console.flush();
        drop(console);
        result.unwrap_or_else(|error| output_failed(&error));
    }
}

/// Writes out all that was printed. A reader that has gone away is no error once the program has ended.
pub fn finish_printing() {
    let result = console().flush();
    console().activity = "writing the scene";
    if let Some(error) = result.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
        output_failed(&error);
    }
}

/// For a sudden end, when another thread may be stuck in a write.
pub fn flush_if_free() {
    if let Ok(mut console) = CONSOLE.try_lock() {
        console.activity = "";
        console.erase_progress();
        if has_room(libc::STDOUT_FILENO) {
            let _ = console.flush();
        }
    }
}

fn has_room(descriptor: libc::c_int) -> bool {
    let mut wanted = libc::pollfd { fd: descriptor, events: libc::POLLOUT, revents: 0 };
    // SAFETY: one valid entry, and a count of one.
    unsafe { libc::poll(&mut wanted, 1, 0) == 1 }
}

/// Writes a line to standard error, after all that was printed.
pub fn say(line: &str) {
    let mut console = console();
    console.activity = "";
    console.erase_progress();
    let _ = console.flush();
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Leaves the terminal clean when there is nothing to say.
pub fn close() {
    let mut console = console();
    console.activity = "";
    console.erase_progress();
}

/// The first thread's work for the rest of the run: showing printed text soon, and progress on a terminal.
pub fn keep_fresh() -> ! {
    let started = Instant::now();
    let wants_progress = io::stderr().is_terminal() && !this_run().options.quiet;
    loop {
        thread::sleep(TICK);
        let mut console = console();
        let result = console.flush();
        if wants_progress && started.elapsed() > QUIET_START {
            console.show_progress(started.elapsed());
        }
        drop(console);
        result.unwrap_or_else(|error| output_failed(&error));
    }
}

fn output_failed(error: &io::Error) -> ! {
    if error.kind() == io::ErrorKind::BrokenPipe {
        ff3d_files::die_of(libc::SIGPIPE);
    }
    stop(status::CANNOT_WRITE, &format!("cannot write to standard output: {}", ff3d_files::describe(error)))
}

impl Console {
    fn flush(&mut self) -> io::Result<()> {
        if self.printed.is_empty() {
            return Ok(());
        }
        self.erase_progress();
        let result = io::stdout().write_all(&self.printed);
        self.printed.clear();
        result
    }

    fn show_progress(&mut self, elapsed: Duration) {
        if self.activity.is_empty() {
            return;
        }
        let drawn = with_commas(PROGRESS.load(Ordering::Relaxed));
        let line = format!("{ERASE_LINE}{}: {drawn} drawn, {} s", self.activity, elapsed.as_secs());
        self.shows_progress = io::stderr().write_all(line.as_bytes()).is_ok();
    }

    fn erase_progress(&mut self) {
        if std::mem::take(&mut self.shows_progress) {
            let _ = io::stderr().write_all(ERASE_LINE.as_bytes());
        }
    }
}

pub fn with_commas(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

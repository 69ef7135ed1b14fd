//! Says on a terminal what a slow build is doing.

use std::io::Write;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use ff3d_codegen::Settings;
use ff3d_files::{Descriptor, ERASE_LINE};
use ff3d_options::MessageFormat;

const QUIET_TIME: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_millis(250);

static IS_ON_SCREEN: Mutex<bool> = Mutex::new(false);

/// The clock of one build, through all of its stages.
pub struct Progress {
    /// `None` if nobody is watching.
    start: Option<Instant>,
}

impl Progress {
    pub const HIDDEN: Progress = Progress { start: None };

    pub fn new(format: MessageFormat) -> Progress {
        let is_watched = io::stderr().is_terminal() && format != MessageFormat::Json;
        Progress { start: is_watched.then(Instant::now) }
    }

    pub fn checking<T>(&self, work: impl FnOnce() -> T) -> T {
        self.during("checking", "", work)
    }

    pub fn compiling<T>(&self, settings: &Settings, work: impl FnOnce() -> T) -> T {
        match settings.level {
            0 => self.during("compiling", "", work),
            _ => self.during("optimising", "; -O0 builds sooner", work),
        }
    }

    fn during<T>(&self, activity: &str, advice: &str, work: impl FnOnce() -> T) -> T {
        let Some(start) = self.start else { return work() };
        let result = tick_during(start, |seconds| show(&format!("{activity}: {seconds} s{advice}")), work);
        erase();
        result
    }
}

/// Leaves the terminal clean for whatever is said next.
pub fn erase() {
    let mut is_on_screen = IS_ON_SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
    if std::mem::take(&mut *is_on_screen) {
        let _ = Descriptor::standard_error().write_all(ERASE_LINE.as_bytes());
    }
}

fn show(line: &str) {
    let mut is_on_screen = IS_ON_SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
    *is_on_screen = Descriptor::standard_error().write_all(format!("{ERASE_LINE}{line}").as_bytes()).is_ok();
}

/// Tells `tick` the seconds since `start`, once the quiet time is over and until the work is done.
fn tick_during<T>(start: Instant, tick: impl Fn(u64) + Send, work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        // Without the thread, the build is only silent.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            let pause = || QUIET_TIME.saturating_sub(start.elapsed()).max(TICK);
            while done.recv_timeout(pause()) == Err(RecvTimeoutError::Timeout) {
                tick(start.elapsed().as_secs());
            }
        });
        work()
    })
}

#[test]
fn the_clock_counts_from_the_start_of_the_build_and_stops_with_the_work() {
    let (sender, ticks) = mpsc::channel();
    let long_ago = Instant::now() - Duration::from_secs(7);
    let first = tick_during(long_ago, move |seconds| sender.send(seconds).unwrap(), || ticks.recv().unwrap());
    assert!(first >= 7);
    // This ends only because the sender is gone.
    assert!(ticks.iter().all(|seconds| seconds >= first));
}

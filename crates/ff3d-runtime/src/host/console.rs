//! Standard output, which carries only `print`, and the messages and progress line on standard error.

use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fmt, mem, thread};

use ff3d_core::with_commas;
use ff3d_files::{Descriptor, ERASE_LINE};
use ff3d_options::MessageFormat;
use ff3d_report::Message;

const BUFFER_BYTES: usize = 32 << 10;

pub struct Console {
    pub format: MessageFormat,
    /// How many segments, triangles and solids have been drawn, as of the last batch.
    drawn: AtomicU64,
    streams: Mutex<Streams>,
}

/// Takes what is printed, in a buffer that never grows.
pub struct Streams {
    printed: Vec<u8>,
    /// Why the last piece of a line was refused.
    failure: Option<io::Error>,
    has_printed: bool,
    shows_progress: bool,
    /// `None` once the run has begun its last words.
    activity: Option<&'static str>,
}

impl Console {
    pub fn new(format: MessageFormat) -> Console {
        let printed = Vec::with_capacity(BUFFER_BYTES);
        let streams =
            Streams { printed, failure: None, has_printed: false, shows_progress: false, activity: Some("running") };
        Console { format, drawn: AtomicU64::new(0), streams: Mutex::new(streams) }
    }

    /// Prints what `write` writes, and a line end.
    pub fn print_line(&self, write: impl FnOnce(&mut Streams) -> fmt::Result) -> io::Result<()> {
        let mut streams = self.streams();
        streams.has_printed = true;
        match write(&mut streams).and_then(|()| fmt::Write::write_str(&mut *streams, "\n")) {
            Ok(()) => Ok(()),
            Err(fmt::Error) => Err(streams.failure.take().expect("only writing can fail")),
        }
    }

    pub fn has_printed(&self) -> bool {
        self.streams().has_printed
    }

    pub fn flush(&self) -> io::Result<()> {
        self.streams().flush()
    }

    /// Writes to standard error, after all that was printed.
    pub fn say(&self, message: &Message) {
        let line = message.render(self.format);
        let mut streams = self.streams();
        streams.stop_progress();
        let _ = streams.flush();
        let _ = Descriptor::standard_error().write_all(line.as_bytes());
    }

    pub fn set_drawn(&self, drawn: u64) {
        self.drawn.store(drawn, Ordering::Relaxed);
    }

    pub fn set_activity(&self, activity: &'static str) {
        self.streams().activity = Some(activity);
    }

    /// `solid_steps` are those done and planned, while solids are being worked on.
    pub fn show_progress(&self, elapsed: Duration, solid_steps: Option<(u64, u64)>) {
        let drawn = with_commas(self.drawn.load(Ordering::Relaxed));
        let mut streams = self.streams();
        if let Some(activity) = streams.activity {
            let solids = solid_steps.map(|(done, planned)| format!(", solids at step {} of {planned}", done + 1));
            let line =
                format!("{ERASE_LINE}{activity}: {drawn} drawn{}, {} s", solids.unwrap_or_default(), elapsed.as_secs());
            streams.shows_progress = Descriptor::standard_error().write_all(line.as_bytes()).is_ok();
        }
    }

    /// Leaves the terminal clean.
    pub fn stop_progress(&self) {
        self.streams().stop_progress();
    }

    /// For a sudden end. Writes what it can without waiting for a reader, and lets no thread write after that.
    pub fn abandon(&self) {
        const TRIES: usize = 20;
        // Another thread may be about to let go, or be stuck in a write for good.
        let try_to_lock = |_| self.streams.try_lock().inspect_err(|_| thread::sleep(Duration::from_millis(1))).ok();
        let Some(mut streams) = (0..TRIES).find_map(try_to_lock) else { return };
        streams.stop_progress();
        Descriptor::standard_output().write_what_fits(&streams.printed);
        mem::forget(streams);
    }

    fn streams(&self) -> MutexGuard<'_, Streams> {
        self.streams.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Write for Streams {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if self.printed.len() + text.len() > BUFFER_BYTES {
            self.failure = self.overflow(text.as_bytes()).err();
            return if self.failure.is_some() { Err(fmt::Error) } else { Ok(()) };
        }
        self.printed.extend_from_slice(text.as_bytes());
        Ok(())
    }
}

impl Streams {
    /// Sends whole lines where it can, so that a run that is cut short, or shares its output, tears none.
    #[cold]
    fn overflow(&mut self, more: &[u8]) -> io::Result<()> {
        let whole_lines = self.printed.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        self.send(whole_lines)?;
        for piece in more.chunks(BUFFER_BYTES) {
            if self.printed.len() + piece.len() > BUFFER_BYTES {
                self.flush()?;
            }
            self.printed.extend_from_slice(piece);
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send(self.printed.len())
    }

    fn send(&mut self, length: usize) -> io::Result<()> {
        if length == 0 {
            return Ok(());
        }
        self.erase_progress();
        let result = Descriptor::standard_output().write_all(&self.printed[..length]);
        self.printed.drain(..length);
        result
    }

    fn stop_progress(&mut self) {
        self.activity = None;
        self.erase_progress();
    }

    fn erase_progress(&mut self) {
        if mem::take(&mut self.shows_progress) {
            let _ = Descriptor::standard_error().write_all(ERASE_LINE.as_bytes());
        }
    }
}

//! Where a scene's bytes go. Whoever makes a recorder provides this, so that the crate itself opens no file.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

/// Hands out sinks. A name means something only to the storage, and to whoever reads about it.
pub trait Storage {
    /// An empty sink that takes this name when it is committed.
    fn create(&self, name: &Path) -> io::Result<Box<dyn Sink>>;

    /// An empty sink that is never committed, with as much room as the scene of this name has.
    fn scratch(&self, beside: &Path) -> io::Result<Box<dyn Sink>>;
}

/// Bytes that are written and read back at any offset. Dropping a sink discards them.
pub trait Sink: Send {
    /// A gap before `offset` is filled with zeros.
    fn write_at(&mut self, bytes: &[u8], offset: u64) -> io::Result<()>;

    /// Fills the whole of `bytes`.
    fn read_at(&self, bytes: &mut [u8], offset: u64) -> io::Result<()>;

    fn size(&self) -> io::Result<u64>;

    fn commit(self: Box<Self>) -> io::Result<()>;
}

/// A sink as a stream, from its start.
pub(crate) struct Cursor<'a> {
    sink: &'a mut dyn Sink,
    offset: u64,
}

impl Cursor<'_> {
    pub fn new(sink: &mut dyn Sink) -> Cursor<'_> {
        Cursor { sink, offset: 0 }
    }
}

impl Write for Cursor<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink.write_at(bytes, self.offset)?;
        self.offset += bytes.len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Cursor<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let length = self.sink.size()?.saturating_sub(self.offset).min(bytes.len() as u64) as usize;
        self.sink.read_at(&mut bytes[..length], self.offset)?;
        self.offset += length as u64;
        Ok(length)
    }
}

impl Seek for Cursor<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let offset = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(distance) => self.sink.size()?.checked_add_signed(distance),
            SeekFrom::Current(distance) => self.offset.checked_add_signed(distance),
        };
        self.offset = offset.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.offset)
    }
}

//! A glTF file's one buffer, and the two containers for it.
//!
//! GLB puts its JSON first, but JSON may end in spaces. So a large buffer goes straight to its place in the file,
//! behind room that is kept for the JSON.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;

use crate::Format;
use crate::formats::too_large;
use crate::storage::{Cursor, Sink, Storage};

/// A buffer no larger than this stays in memory, and its file has no room to spare.
const MOST_IN_MEMORY: usize = 4 << 20;
/// Smaller pieces are gathered before they are written.
const SMALLEST_WRITE: usize = 64 << 10;
const PIECE: u64 = 1 << 20;
/// The file's header, and those of its two chunks.
const HEADER_BYTES: u64 = 12 + 8 + 8;
pub const LARGEST_GLB: u64 = u32::MAX as u64;

pub struct Binary {
    output: Box<dyn Sink>,
    /// Holds the buffer of a `.gltf` file until it is encoded.
    scratch: Option<Box<dyn Sink>>,
    /// Where the buffer starts in its file.
    start: u64,
    written: u64,
    unwritten: Vec<u8>,
    most_unwritten: usize,
}

pub fn past_largest_glb() -> io::Error {
    too_large("whose limit is 4 GiB; draw less, or use --style lines or fewer --sides")
}

impl Binary {
    /// The buffer will have at least `least_bytes`.
    pub fn create(
        storage: &dyn Storage,
        path: &Path,
        format: Format,
        room_for_json: u64,
        least_bytes: u64,
    ) -> io::Result<Binary> {
        let most_unwritten = if least_bytes > MOST_IN_MEMORY as u64 { SMALLEST_WRITE } else { MOST_IN_MEMORY };
        let scratch = (format == Format::Gltf).then(|| storage.scratch(path)).transpose()?;
        // Writing whole pages is quicker.
        let start = if scratch.is_some() { 0 } else { (HEADER_BYTES + room_for_json).next_multiple_of(4096) };
        Ok(Binary {
            output: storage.create(path)?,
            scratch,
            start,
            written: 0,
            unwritten: Vec::with_capacity(most_unwritten),
            most_unwritten,
        })
    }

    pub fn len(&self) -> u64 {
        self.written + self.unwritten.len() as u64
    }

    /// Returns where the bytes start, which is a multiple of 4.
    pub fn append(&mut self, bytes: &[u8]) -> io::Result<u64> {
        let offset = self.len();
        if self.scratch.is_none() && self.start + offset + bytes.len() as u64 > LARGEST_GLB {
            return Err(past_largest_glb());
        }
        if self.unwritten.len() + bytes.len() <= self.most_unwritten {
            self.unwritten.extend_from_slice(bytes);
        } else {
            self.flush()?;
            let end = self.start + self.written;
            self.sink().write_at(bytes, end)?;
            (self.written, self.most_unwritten) = (self.written + bytes.len() as u64, SMALLEST_WRITE);
        }
        self.unwritten.extend(std::iter::repeat_n(0, bytes.len().wrapping_neg() % 4));
        Ok(offset)
    }

    /// The one that holds the buffer.
    fn sink(&mut self) -> &mut dyn Sink {
        &mut **self.scratch.as_mut().unwrap_or(&mut self.output)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.scratch.as_mut().unwrap_or(&mut self.output).write_at(&self.unwritten, self.start + self.written)?;
        self.written = self.len();
        self.unwritten.clear();
        Ok(())
    }

    /// `json` is the whole document but for its `buffers`.
    pub fn finish(mut self, mut json: Vec<u8>) -> io::Result<Box<dyn Sink>> {
        let (length, is_embedded) = (self.len(), self.scratch.is_some());
        if length > 0 {
            json.pop();
            write!(json, r#","buffers":[{{"byteLength":{length}"#)?;
            json.extend(if is_embedded { &br#","uri":"data:application/octet-stream;base64,"#[..] } else { b"}]}" });
        }
        if is_embedded { self.finish_text(&json) } else { self.finish_glb(json) }?;
        Ok(self.output)
    }

    fn finish_text(&mut self, json: &[u8]) -> io::Result<()> {
        self.flush()?;
        let mut output = BufWriter::with_capacity(PIECE as usize, Cursor::new(&mut *self.output));
        output.write_all(json)?;
        if let Some(buffer) = self.scratch.as_deref_mut().filter(|_| self.written > 0) {
            let mut encoder = EncoderWriter::new(&mut output, &STANDARD);
            io::copy(&mut io::BufReader::with_capacity(PIECE as usize, Cursor::new(buffer)), &mut encoder)?;
            encoder.finish()?.write_all(br#""}]}"#)?;
        }
        output.write_all(b"\n").and_then(|()| output.flush())
    }

    fn finish_glb(&mut self, mut json: Vec<u8>) -> io::Result<()> {
        let needed = (HEADER_BYTES + json.len() as u64).next_multiple_of(4);
        let start = if self.written == 0 { needed } else { needed.max(self.start) };
        let word = |value: u64| u32::try_from(value).map(u32::to_le_bytes).map_err(|_| past_largest_glb());
        let total = word(if self.len() == 0 { start - 8 } else { start + self.len() })?;
        self.move_to(start)?;
        self.flush()?;

        json.resize((start - HEADER_BYTES) as usize, b' ');
        let mut head = [*b"glTF", word(2)?, total, word(json.len() as u64)?, *b"JSON"].concat();
        head.append(&mut json);
        if self.len() > 0 {
            head.extend([word(self.len())?, *b"BIN\0"].concat());
        }
        self.output.write_at(&head, 0)
    }

    /// For when the JSON outgrows its room.
    fn move_to(&mut self, start: u64) -> io::Result<()> {
        let (mut piece, mut end) = (Vec::new(), if start == self.start { 0 } else { self.written });
        while end > 0 {
            piece.resize(end.min(PIECE) as usize, 0);
            end -= piece.len() as u64;
            self.output.read_at(&mut piece, self.start + end)?;
            self.output.write_at(&piece, start + end)?;
        }
        self.start = start;
        Ok(())
    }
}

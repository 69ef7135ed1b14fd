//! A source file, and its lines and columns.

use std::path::{Path, PathBuf};

use crate::{FileId, Span};

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// How many bytes apart the character counts are, which keeps look-ups quick on very long lines.
const CHECKPOINT_BYTES: usize = 256;

#[derive(Debug)]
pub struct SourceFile {
    id: FileId,
    path: PathBuf,
    name: String,
    text: String,
    line_starts: Vec<u32>,
    characters_before_checkpoint: Vec<u32>,
}

impl SourceFile {
    /// LF, CRLF and CR all end a line.
    pub fn new(id: FileId, path: impl Into<PathBuf>, text: impl Into<String>) -> SourceFile {
        let (path, text) = (path.into(), text.into());
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
        let later_lines = (0..bytes.len()).filter(ends_line).map(|at| at as u32 + 1);
        let later_checkpoints = bytes.chunks(CHECKPOINT_BYTES).scan(0, |total, chunk| {
            *total += count_characters(chunk);
            Some(*total)
        });
        SourceFile {
            id,
            name: path.display().to_string(),
            path,
            line_starts: std::iter::once(0).chain(later_lines).collect(),
            characters_before_checkpoint: std::iter::once(0).chain(later_checkpoints).collect(),
            text,
        }
    }

    pub fn id(&self) -> FileId {
        self.id
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// How messages refer to the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let column = self.characters_before(offset) - self.characters_before(self.line_starts[line - 1]) + 1;
        Position { line: line as u32, column }
    }

    pub fn line_count(&self) -> u32 {
        self.line_starts.len() as u32
    }

    /// The text of a line, counted from 1, without its line end.
    pub fn line_span(&self, line: u32) -> Span {
        let start = self.line_starts[line as usize - 1] as usize;
        let next = self.line_starts.get(line as usize).map_or(self.text.len(), |&next| next as usize);
        Span::new(self.id, start..start + self.text[start..next].trim_end_matches(['\r', '\n']).len())
    }

    /// What to put between the statement at `offset` and a new one beside it.
    pub fn gap_before(&self, offset: u32) -> String {
        let margin = &self.text[self.line_span(self.position(offset).line).range().start..offset as usize];
        if margin.trim().is_empty() { format!("{}{margin}", self.line_end()) } else { " ".to_owned() }
    }

    /// That of its first line.
    pub fn line_end(&self) -> &str {
        self.line_starts.get(1).map_or("\n", |&next| &self.text[self.line_span(1).range().end..next as usize])
    }

    fn characters_before(&self, offset: u32) -> u32 {
        let checkpoint = offset as usize / CHECKPOINT_BYTES;
        let since = &self.text.as_bytes()[checkpoint * CHECKPOINT_BYTES..offset as usize];
        self.characters_before_checkpoint[checkpoint] + count_characters(since)
    }
}

fn count_characters(utf8: &[u8]) -> u32 {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once() {
        let file = SourceFile::new(FileId::MAIN, "f", "a\nb\r\nc\rd");
        assert_eq!([0, 2, 5, 7].map(|offset| file.position(offset).line), [1, 2, 3, 4]);
        assert_eq!(file.line_span(2).range(), 2..3);
    }

    #[test]
    fn columns_count_characters_on_long_lines() {
        let file = SourceFile::new(FileId::MAIN, "f", format!("\n{}x", "€".repeat(1000)));
        assert_eq!(file.position(3001), Position { line: 2, column: 1001 });
        assert_eq!(file.position(3002), Position { line: 2, column: 1002 });
    }
}

//! What a program has printed, in bounded memory: the first lines and the latest.

use std::collections::VecDeque;

use serde::{Serialize, Serializer};

/// The limits of each of the two parts.
const MAX_LINES: usize = 500;
const MAX_BYTES: usize = 100_000;
const MAX_LINE_BYTES: usize = 20_000;

#[derive(Default)]
pub struct Transcript {
    first: Lines,
    skipped: u64,
    latest: Lines,
    unfinished: Vec<u8>,
    /// How much more there was of the unfinished line.
    cut_bytes: usize,
}

#[derive(Default)]
struct Lines {
    lines: VecDeque<String>,
    bytes: usize,
}

impl Transcript {
    pub fn add(&mut self, printed: &[u8]) {
        for piece in printed.split_inclusive(|&byte| byte == b'\n') {
            let text = piece.strip_suffix(b"\n").unwrap_or(piece);
            let kept = text.len().min(MAX_LINE_BYTES - self.unfinished.len());
            self.unfinished.extend_from_slice(&text[..kept]);
            self.cut_bytes += text.len() - kept;
            if text.len() < piece.len() {
                self.finish_line();
            }
        }
    }

    fn finish_line(&mut self) {
        let mut line = String::from_utf8_lossy(&self.unfinished).into_owned();
        self.unfinished.clear();
        if let cut_bytes @ 1.. = std::mem::take(&mut self.cut_bytes) {
            line = format!("{}… ({cut_bytes} more bytes)", line.trim_end_matches(char::REPLACEMENT_CHARACTER));
        }
        if self.first.lines.len() < MAX_LINES && self.first.bytes < MAX_BYTES {
            return self.first.push(line);
        }
        self.latest.push(line);
        while self.latest.lines.len() > MAX_LINES || self.latest.bytes > MAX_BYTES {
            self.latest.bytes -= self.latest.lines.pop_front().map_or(0, |line| line.len());
            self.skipped += 1;
        }
    }
}

impl Lines {
    fn push(&mut self, line: String) {
        self.bytes += line.len();
        self.lines.push_back(line);
    }
}

impl Serialize for Transcript {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Shown<'a> {
            first: &'a VecDeque<String>,
            skipped: u64,
            latest: &'a VecDeque<String>,
        }
        Shown { first: &self.first.lines, skipped: self.skipped, latest: &self.latest.lines }.serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_may_be_split_between_reads() {
        let mut transcript = Transcript::default();
        "é1\n\né2\n".as_bytes().chunks(1).for_each(|byte| transcript.add(byte));
        assert_eq!(transcript.first.lines, ["é1", "", "é2"]);
    }

    #[test]
    fn the_middle_of_a_flood_is_counted() {
        let mut transcript = Transcript::default();
        (1..=5000).for_each(|number| transcript.add(format!("{number}\n").as_bytes()));
        let Transcript { first, skipped, latest, .. } = transcript;
        assert_eq!([&first.lines[0], &first.lines[499]], ["1", "500"]);
        assert_eq!(skipped, 4000);
        assert_eq!([&latest.lines[0], &latest.lines[499]], ["4501", "5000"]);
    }

    #[test]
    fn long_lines_are_cut_and_few_are_kept() {
        let mut transcript = Transcript::default();
        (0..100).for_each(|_| transcript.add(("x".repeat(20_007) + "\n").as_bytes()));
        assert!(transcript.first.lines[0].ends_with("x… (7 more bytes)"));
        assert_eq!((transcript.first.lines.len(), transcript.skipped, transcript.latest.lines.len()), (5, 91, 4));
    }
}

//! Writes an editor's text to its file, in the encoding and with the line ends that the file has.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use ff3d_source::{Disk, Encoding, Loader, MAX_SOURCE_BYTES, decode};
use similar::{Algorithm, DiffOp};

use super::desk::Draft;

pub enum SaveError {
    NoSuchFile,
    ChangedOnDisk,
    Failed(String),
}

pub fn save(path: &Path, Draft { text, base }: &Draft) -> Result<(), SaveError> {
    let failed = |error: io::Error| SaveError::Failed(ff3d_files::describe(&error));
    if path.symlink_metadata().is_err() {
        return create(path, &encode(text, Encoding::Utf8)?).map_err(failed);
    }
    let bytes = Disk.read(path, MAX_SOURCE_BYTES).map_err(SaveError::Failed)?;
    let (earlier, encoding) = decode(&bytes).map_err(|error| SaveError::Failed(error.to_string()))?;
    match with_line_feeds(&earlier) {
        saved if saved == *text => Ok(()),
        saved if Some(&saved) != base.as_ref() => Err(SaveError::ChangedOnDisk),
        _ => ff3d_files::rewrite(path, &encode(&with_line_ends_of(&earlier, text), encoding)?).map_err(failed),
    }
}

/// It never replaces a file that has appeared meanwhile, and leaves no part of one.
fn create(path: &Path, bytes: &[u8]) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut file = File::create_new(path)?;
    file.write_all(bytes).and_then(|()| file.sync_all()).inspect_err(|_| drop(fs::remove_file(path)))
}

/// Refuses what would not be read back the same.
fn encode(text: &str, encoding: Encoding) -> Result<Vec<u8>, SaveError> {
    let bytes = encoding.encode(text);
    let (decoded, _) = decode(&bytes).map_err(|error| SaveError::Failed(error.to_string()))?;
    match text.chars().zip(decoded.chars()).find(|(wanted, read)| wanted != read) {
        Some((lost, _)) if encoding == Encoding::Windows1252 => {
            Err(SaveError::Failed(format!("its encoding, Windows-1252, cannot hold `{lost}`; take that out")))
        }
        _ => Ok(bytes),
    }
}

pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A line that stays keeps its own end, and the others get the commonest.
fn with_line_ends_of(earlier: &str, text: &str) -> String {
    let (mut old_lines, mut old_ends, mut rest) = (Vec::new(), Vec::new(), earlier);
    while let Some(at) = rest.find(['\r', '\n']) {
        let end = at + if rest[at..].starts_with("\r\n") { 2 } else { 1 };
        old_lines.push(&rest[..at]);
        old_ends.push(&rest[at..end]);
        rest = &rest[end..];
    }
    let count = |end: &&str| old_ends.iter().filter(|&other| other == end).count();
    let usual = ["\r", "\r\n", "\n"].into_iter().max_by_key(count).unwrap_or("\n");
    if count(&usual) == old_ends.len() {
        return text.replace('\n', usual);
    }
    let lines: Vec<_> = text.split('\n').collect();
    let mut ends = vec![usual; lines.len() - 1];
    for change in similar::capture_diff_slices(Algorithm::Myers, &old_lines, &lines[..ends.len()]) {
        if let DiffOp::Equal { old_index, new_index, len } = change {
            ends[new_index..][..len].copy_from_slice(&old_ends[old_index..][..len]);
        }
    }
    // A lone carriage return and the next line's feed would read as one end.
    for index in 1..ends.len() {
        if (ends[index - 1], lines[index], ends[index]) == ("\r", "", "\n") {
            ends[index] = "\r";
        }
    }
    lines.into_iter().zip(ends.into_iter().chain([""])).flat_map(<[&str; 2]>::from).collect()
}

#[test]
fn each_line_keeps_its_end() {
    for (earlier, text, saved) in [
        ("", "a\nb\n", "a\nb\n"),
        ("a\r\nb", "a\nnew\nb\n", "a\r\nnew\r\nb\r\n"),
        ("a\rb\r", "b\na\n", "b\ra\r"),
        ("a\r\nb\nc\r\n", "new\na\nb\nc", "new\r\na\r\nb\nc"),
        ("a\rb\nc\n", "a\n\nc\n", "a\r\rc\n"),
    ] {
        assert_eq!(with_line_ends_of(earlier, text), saved);
    }
}

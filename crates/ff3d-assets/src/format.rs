//! What a file is, going by its first bytes. Its name often lies.

use std::fmt;

use crate::{Error, MOST_FILE_BYTES};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png,
    Jpeg,
    Svg,
    Stl,
    /// One that cannot be loaded, in words.
    Other(&'static str),
}

/// Each after where it stands in the file.
const SIGNATURES: &[(usize, &[u8], Format)] = &[
    (0, b"\x89PNG", Format::Png),
    (0, b"\xff\xd8\xff", Format::Jpeg),
    (0, b"<svg", Format::Svg),
    (0, b"solid", Format::Stl),
    (0, b"GIF8", Format::Other("a GIF picture")),
    (8, b"WEBP", Format::Other("a WebP picture")),
    (4, b"ftypavif", Format::Other("an AVIF picture")),
    (4, b"ftyphei", Format::Other("a HEIC picture")),
    (0, b"II*\0", Format::Other("a TIFF picture")),
    (0, b"MM\0*", Format::Other("a TIFF picture")),
    (0, b"%PDF", Format::Other("a PDF document")),
    (0, b"glTF", Format::Other("a glTF scene")),
    (0, b"PK\x03\x04", Format::Other("a ZIP archive, such as a 3MF file")),
    (0, b"\x1f\x8b", Format::Other("compressed with gzip")),
    (0, b"<!DOCTYPE html", Format::Other("a web page")),
    (0, b"<html", Format::Other("a web page")),
    (0, b"version https://git-lfs", Format::Other("a pointer to a file in Git LFS")),
];

impl Format {
    /// A binary STL has no signature. A file that is empty or too large is an error.
    pub(crate) fn of(file: &[u8]) -> Result<Option<Format>, Error> {
        if file.is_empty() {
            return Err(Error::Empty);
        } else if file.len() as u64 > MOST_FILE_BYTES {
            return Err(Error::TooManyBytes);
        }
        let has = |&&(at, signature, _): &&(usize, &[u8], Format)| {
            file.get(at..at + signature.len()).is_some_and(|found| found.eq_ignore_ascii_case(signature))
        };
        let is_svg = file.starts_with(b"<") && file.windows(4).take(2000).any(|word| word == b"<svg");
        Ok(SIGNATURES.iter().find(has).map(|&(.., format)| format).or(is_svg.then_some(Format::Svg)))
    }

    pub(crate) fn damaged(self, cause: impl fmt::Display) -> Error {
        let words = cause.to_string().replace(char::is_control, " ");
        Error::Damaged(self, words.trim_matches([' ', '"', '.']).chars().take(200).collect())
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Format::Png => "a PNG picture",
            Format::Jpeg => "a JPEG picture",
            Format::Svg => "an SVG drawing",
            Format::Stl => "an STL mesh",
            Format::Other(words) => words,
        })
    }
}

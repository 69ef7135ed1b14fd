use std::fmt;

use crate::{Format, MOST_FILE_BYTES, MOST_PIXELS, Omission};

/// Why a file cannot be loaded. It reads as the end of "cannot load FILE: ".
#[derive(Clone, Debug, PartialEq)]
pub enum Error {
    Empty,
    TooManyBytes,
    /// `wanted` is in words.
    WrongFormat {
        found: Option<Format>,
        wanted: &'static str,
    },
    CutShort(Format),
    /// With the decoder's own account.
    Damaged(Format, String),
    TooManyPixels {
        width: u64,
        height: u64,
    },
    NestedTooDeeply,
    TooManyPoints,
    NoOutlines(Vec<Omission>),
    NoTriangles,
    WrongTriangleCount {
        promised: u32,
        found: usize,
    },
    /// The triangles count from 1.
    NotANumber {
        triangle: usize,
    },
    UnexpectedWord {
        line: usize,
        wanted: &'static str,
        found: String,
    },
    /// In the file's own axes.
    NotClosed([f32; 3]),
    TooManyTriangles,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Empty => write!(out, "the file is empty"),
            Error::TooManyBytes => write!(out, "it is too large; the limit is {} MiB", MOST_FILE_BYTES >> 20),
            Error::WrongFormat { found: Some(found), wanted } => write!(out, "it is {found}, not {wanted}"),
            Error::WrongFormat { found: None, wanted } => write!(out, "it is not {wanted}"),
            Error::CutShort(format) => write!(out, "it is {format} that is cut short; its end is missing"),
            Error::Damaged(format, cause) => write!(out, "it is {format} that is damaged ({cause})"),
            Error::TooManyPixels { width, height } => write!(
                out,
                "it is too large: {width} by {height} pixels, and the limit is {} million",
                MOST_PIXELS / 1_000_000
            ),
            Error::NestedTooDeeply => write!(out, "its groups and clones are nested too deeply, or in a circle"),
            Error::TooManyPoints => write!(out, "it is too large, once its clones are copied and its curves divided"),
            Error::NoOutlines(omissions) => match omissions.first() {
                Some(omission) => write!(out, "it has no outlines, since {omission}"),
                None => write!(out, "it has no outlines"),
            },
            Error::NoTriangles => write!(out, "it has no triangles that enclose anything"),
            Error::WrongTriangleCount { promised, found } => {
                write!(out, "it is cut short, or is no STL mesh: it promises {promised} triangles, and has {found}")
            }
            Error::NotANumber { triangle } => write!(out, "a corner of triangle {triangle} is not a finite number"),
            Error::UnexpectedWord { line, wanted, found } => {
                write!(out, "line {line} needs {wanted}, but has {found:?}")
            }
            Error::NotClosed([x, y, z]) => {
                write!(
                    out,
                    "the mesh is not closed; it has an open edge at ({x:?}, {y:?}, {z:?}) in the file's own axes"
                )
            }
            Error::TooManyTriangles => write!(out, "it has too many triangles"),
        }
    }
}

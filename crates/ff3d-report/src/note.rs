use std::fmt;

use serde::{Deserialize, Serialize};

use crate::advice::Advice;

/// The kinds that mean that a file is not what was asked for.
const WARNINGS: [&str; 1] = ["off-the-sheet"];

/// Something worth knowing that stopped nothing.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Note {
    /// A steady name for scripts, since the message's words may change.
    pub kind: String,
    pub message: String,
    #[serde(flatten)]
    pub place: Option<Place>,
    #[serde(flatten)]
    pub advice: Box<Advice>,
}

/// Both numbers are from 1.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Place {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

impl Note {
    pub fn new(kind: &str, message: impl fmt::Display) -> Note {
        Note { kind: kind.to_owned(), message: message.to_string(), place: None, advice: Box::default() }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", if WARNINGS.contains(&&*self.kind) { "warning" } else { "note" }, self.message)
    }
}

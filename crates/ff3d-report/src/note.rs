use std::fmt;

use serde::{Deserialize, Serialize};

/// Something worth knowing that stopped nothing.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Note {
    /// A steady name for scripts, since the message's words may change.
    pub kind: String,
    pub message: String,
}

impl Note {
    pub fn new(kind: &str, message: impl fmt::Display) -> Note {
        Note { kind: kind.to_owned(), message: message.to_string() }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "note: {}", self.message)
    }
}

use std::fmt;

use ff3d_core::with_commas;
use serde::{Deserialize, Serialize};

/// What a fault or a note says about its line of the program.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Advice {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub help: Option<String>,
    /// How the run got there, from the innermost call outward.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub calls: Vec<Call>,
    /// All of it beside the source line, for a terminal.
    #[serde(skip)]
    pub excerpt: String,
}

/// One call, or a recursion with the place of the call that began it.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Call {
    pub function: String,
    pub times: u64,
    /// The recursion is too deep to count to its start.
    pub is_cut_short: bool,
    pub file: String,
    pub line: u32,
}

impl fmt::Display for Call {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Call { function, file, line, .. } = self;
        match (self.is_cut_short, self.times) {
            (true, times) => write!(out, "in `{function}`, more than {} times", with_commas(times)),
            (_, 1) => write!(out, "in `{function}`, called at {file}:{line}"),
            (_, times) => write!(out, "in `{function}`, {} times, first called at {file}:{line}", with_commas(times)),
        }
    }
}

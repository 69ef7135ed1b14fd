use std::fmt;

use ff3d_options::MessageFormat;
use serde::{Deserialize, Serialize};

use crate::diagnostic::Diagnostic;
use crate::fault::Fault;
use crate::note::{Note, Place};
use crate::summary::Summary;

/// One thing said on standard error.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum Message {
    Error(Box<Diagnostic>),
    Warning(Box<Diagnostic>),
    Fault(Fault),
    Note(Note),
    Summary {
        message: String,
        #[serde(flatten)]
        summary: Summary,
    },
}

impl Message {
    /// With its line end.
    pub fn render(&self, format: MessageFormat) -> String {
        match (format, self) {
            (MessageFormat::Json, _) => {
                serde_json::to_string(self).expect("a message holds nothing that JSON cannot") + "\n"
            }
            (MessageFormat::Human, Message::Fault(Fault { advice, .. }) | Message::Note(Note { advice, .. })) => {
                format!("{self}\n{}", advice.excerpt)
            }
            (_, Message::Note(Note { place: Some(Place { file, line, column }), .. })) => {
                format!("{self}; see {file}:{line}:{column}\n")
            }
            _ => format!("{self}\n"),
        }
    }
}

impl From<Summary> for Message {
    fn from(summary: Summary) -> Message {
        Message::Summary { message: summary.to_string(), summary }
    }
}

/// A diagnostic reads better beside its source, which `ff3d-source` renders.
impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Message::Error(diagnostic) => write!(out, "error[{}]: {}", diagnostic.code, diagnostic.message),
            Message::Warning(diagnostic) => write!(out, "warning[{}]: {}", diagnostic.code, diagnostic.message),
            Message::Fault(fault) => write!(out, "{fault}"),
            Message::Note(note) => write!(out, "{note}"),
            Message::Summary { message, .. } => out.write_str(message),
        }
    }
}

use std::path::Path;
use std::{fmt, io};

use ff3d_options::status;
use serde::{Deserialize, Serialize};

use crate::advice::Advice;

/// Why a command or a run did not reach its end.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Fault {
    pub kind: FaultKind,
    pub message: String,
    /// The source file to blame, if the program is to blame.
    pub file: Option<String>,
    /// Both from 1. Columns count characters.
    pub line: Option<u32>,
    pub column: Option<u32>,
    #[serde(flatten)]
    pub advice: Box<Advice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum FaultKind {
    /// The program could not be read, checked or linked.
    Compile,
    Usage,
    RunTime,
    /// It drew more than `--max-segments` allows.
    DrawingLimit,
    Memory,
    Write,
    Signal,
    /// In ff3dc or its runtime.
    Bug,
}

impl FaultKind {
    /// A signal has a status of its own.
    pub fn status(self) -> u8 {
        match self {
            FaultKind::Compile => status::COMPILE_ERROR,
            FaultKind::Usage => status::WRONG_USAGE,
            FaultKind::Write => status::CANNOT_WRITE,
            FaultKind::RunTime | FaultKind::DrawingLimit | FaultKind::Memory | FaultKind::Signal | FaultKind::Bug => {
                status::RUN_TIME_ERROR
            }
        }
    }
}

impl Fault {
    pub fn new(kind: FaultKind, message: impl Into<String>) -> Fault {
        Fault { kind, message: message.into(), file: None, line: None, column: None, advice: Box::default() }
    }

    pub fn cannot_write(path: &Path, error: &io::Error) -> Fault {
        Fault::new(FaultKind::Write, format!("cannot write {}: {}", path.display(), ff3d_files::describe(error)))
    }

    /// Blames a source file as a whole.
    pub fn in_file(self, file: impl Into<String>) -> Fault {
        Fault { file: Some(file.into()), ..self }
    }

    pub fn at(self, file: impl Into<String>, line: u32, column: u32) -> Fault {
        Fault { line: Some(line), column: Some(column), ..self.in_file(file) }
    }
}

impl From<&ff3d_core::Fault> for Fault {
    fn from(fault: &ff3d_core::Fault) -> Fault {
        let kind = match fault {
            ff3d_core::Fault::Scene(error) => return Fault::cannot_write(&error.path, &error.cause),
            ff3d_core::Fault::TooMuchDrawn { .. } => FaultKind::DrawingLimit,
            _ if fault.is_lack_of_memory() => FaultKind::Memory,
            _ => FaultKind::RunTime,
        };
        Fault::new(kind, fault.to_string())
    }
}

/// `FILE:LINE:COLUMN: error: message`, with as much of the position as is known.
impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (&self.file, self.line.zip(self.column)) {
            (Some(file), Some((line, column))) => write!(out, "{file}:{line}:{column}: ")?,
            (Some(file), None) => write!(out, "{file}: ")?,
            (None, _) => {}
        }
        write!(out, "error: {}", self.message)
    }
}

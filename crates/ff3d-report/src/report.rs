use std::io;
use std::path::Path;

use ff3d_options::ProgramOptions;
use serde::{Deserialize, Serialize};

use crate::fault::{Fault, FaultKind};
use crate::message::Message;
use crate::note::Note;
use crate::parameter::ParameterValue;
use crate::summary::Summary;

/// It rises only with a change that would mislead a script written for the one before.
const VERSION: u32 = 1;

/// How one run went.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    pub version: u32,
    pub source: String,
    /// The exit status, as a shell shows it.
    pub status: u8,
    /// `None` exactly when the program reached its end and its scenes were written.
    pub fault: Option<Fault>,
    /// `None` if no scene was written.
    pub summary: Option<Summary>,
    /// The file with the drawing up to the fault.
    pub partial_scene: Option<String>,
    pub notes: Vec<Note>,
    pub parameters: Vec<ParameterValue>,
    /// The errors and warnings of a program that did not compile.
    pub diagnostics: Vec<Message>,
}

impl Report {
    pub fn new(source: String, parameters: Vec<ParameterValue>) -> Report {
        Report {
            version: VERSION,
            source,
            status: 0,
            fault: None,
            summary: None,
            partial_scene: None,
            notes: Vec::new(),
            parameters,
            diagnostics: Vec::new(),
        }
    }

    pub fn failed(self, fault: Fault) -> Report {
        Report { status: fault.kind.status(), fault: Some(fault), ..self }
    }

    /// The program did not compile.
    pub fn rejected(self, diagnostics: Vec<Message>) -> Report {
        let fault = Fault::new(FaultKind::Compile, "the program has errors").in_file(&self.source);
        Report { diagnostics, ..self.failed(fault) }
    }

    pub fn ended_by_signal(self, signal: i32) -> Report {
        let fault = Fault::new(FaultKind::Signal, format!("the run was ended by signal {signal}"));
        Report { status: 128 + signal as u8, ..self.failed(fault) }
    }

    /// The file appears whole or not at all.
    pub fn write(&self, path: &Path) -> Result<(), Fault> {
        let json = serde_json::to_string_pretty(self).expect("a report holds nothing that JSON cannot") + "\n";
        ff3d_files::write_whole(path, json.as_bytes()).map_err(|error| Fault::cannot_write(path, &error))
    }

    pub fn read(path: &Path) -> io::Result<Report> {
        Ok(serde_json::from_slice(&std::fs::read(path)?)?)
    }
}

/// Finds out, before a run, whether its report can and may go to `path`.
pub fn check_report_path(path: &Path, source: &Path, options: &ProgramOptions, stem: &str) -> Result<(), Fault> {
    let refuse = |victim: &str| {
        let message =
            format!("the report {} would overwrite {victim}; choose another name with --report", path.display());
        Err(Fault::new(FaultKind::Usage, message))
    };
    // A terminal or a pipe loses nothing by being written to twice.
    let is_device = path.metadata().is_ok_and(|found| !found.is_file());
    if !is_device && ff3d_files::same_file(path, source) {
        return refuse("the source file");
    }
    if !is_device && options.output_that_overwrites(path, stem).is_some() {
        return refuse("a scene");
    }
    if ff3d_files::same_file(path, "/proc/self/exe".as_ref()) {
        return refuse("this program");
    }
    ff3d_files::check_writable(path).map_err(|error| Fault::cannot_write(path, &error))
}

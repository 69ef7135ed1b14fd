//! What all the threads of a built program share.

use std::env;
use std::fs::File;
use std::path::PathBuf;
use std::sync::{Once, OnceLock};

use ff3d_options::{DISPLAY_REQUEST, ProgramOptions};
use ff3d_report::{ParameterValue, Report};

use crate::abi::Program;
use crate::host::console::Console;

pub struct Process {
    pub program: &'static Program,
    pub stem: String,
    pub options: ProgramOptions,
    pub parameters: Vec<ParameterValue>,
    /// It has been found safe to write to.
    pub report_path: Option<PathBuf>,
    pub console: Console,
    pub wants_color: bool,
}

static PROCESS: OnceLock<Process> = OnceLock::new();

pub fn process() -> &'static Process {
    process_if_started().expect("the program has started")
}

pub fn process_if_started() -> Option<&'static Process> {
    PROCESS.get()
}

impl Process {
    pub fn start(self) -> &'static Process {
        PROCESS.get_or_init(|| self)
    }

    pub fn blank_report(&self) -> Report {
        Report::new(self.program.source_name(), self.parameters.clone())
    }
}

/// Asks the `ff3dc run` that started this program, if one did, to open the preview afterwards.
pub fn request_display() {
    static REQUESTED: Once = Once::new();
    // Without the file the viewer stays shut, and the scene is written all the same.
    REQUESTED.call_once(|| _ = env::var_os(DISPLAY_REQUEST).map(File::create_new));
}

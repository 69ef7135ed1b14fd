//! The options that say how a command tells what happened.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

#[derive(Args, Clone, Debug)]
#[command(about = None, long_about = None)]
pub struct MessageOptions {
    /// Messages with their source lines, or one line each, or one JSON object a line
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t = MessageFormat::Human)]
    pub message_format: MessageFormat,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    Short,
    Json,
}

#[derive(Args, Clone, Debug)]
#[command(about = None, long_about = None)]
pub struct ReportOptions {
    /// Write how the run went, as JSON, however it ends
    #[arg(long, value_name = "PATH")]
    pub report: Option<PathBuf>,
}

impl MessageOptions {
    /// The command line that gives a built program these options.
    pub fn to_arguments(&self) -> Option<OsString> {
        Some(format!("--message-format={}", self.message_format.to_possible_value()?.get_name()).into())
    }
}

impl ReportOptions {
    /// The command line that gives a built program these options.
    pub fn to_arguments(&self) -> Option<OsString> {
        Some(["--report=".as_ref(), self.report.as_ref()?.as_os_str()].into_iter().collect())
    }
}

//! The options that say how a command tells what happened.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{Args, ColorChoice, ValueEnum};

#[derive(Args, Clone, Debug)]
#[command(about = None, long_about = None)]
pub struct MessageOptions {
    /// Whether messages are coloured; auto respects NO_COLOR
    #[arg(long, value_name = "WHEN", default_value_t = ColorChoice::Auto)]
    color: ColorChoice,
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
    pub fn to_arguments(&self) -> impl Iterator<Item = OsString> {
        let format =
            self.message_format.to_possible_value().map(|format| format!("--message-format={}", format.get_name()));
        format.into_iter().chain([format!("--color={}", self.color)]).map(OsString::from)
    }

    pub fn wants_color(&self) -> bool {
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        match self.color {
            ColorChoice::Auto => io::stderr().is_terminal() && !is_unwanted,
            choice => choice == ColorChoice::Always,
        }
    }
}

impl ReportOptions {
    /// The command line that gives a built program these options.
    pub fn to_arguments(&self) -> Option<OsString> {
        Some(["--report=".as_ref(), self.report.as_ref()?.as_os_str()].into_iter().collect())
    }
}

//! A built program's options and parameters, and what can be wrong with them.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::{Args, FromArgMatches};
use ff3d_options::{MessageOptions, Parameter, ProgramOptions, ReportOptions, Value};
use ff3d_options::{describe_parameters, resolve_parameters};
use ff3d_report::{Fault, FaultKind, ParameterValue, check_report_path};

use crate::abi::{self, Kind, Program};
use crate::host::console::Console;
use crate::host::process::Process;

#[derive(Args)]
#[command(about = None, long_about = None)]
struct CommandLine {
    #[command(flatten)]
    options: ProgramOptions,
    #[command(flatten)]
    reporting: ReportOptions,
    #[command(flatten)]
    messages: MessageOptions,
}

/// Also gives the reason, if there is one, why the run must not start. The process is needed to report that.
pub fn read(arguments: &[&OsStr], program: &'static Program) -> Result<(Process, Option<Fault>), clap::Error> {
    let (source_name, stem) = (program.source_name(), program.stem.text());
    let parameters: Vec<_> = program.parameters().iter().map(read_parameter).collect();
    let command = CommandLine::augment_args(clap::Command::new("program"))
        .about(format!("Runs {source_name}, built by ff3dc. Its drawing goes to {stem}.glb."))
        .after_help(describe_parameters(&parameters))
        .args_override_self(true);
    let CommandLine { options, reporting, messages } =
        CommandLine::from_arg_matches(&command.try_get_matches_from(arguments)?)?;

    let check_report = |path: &PathBuf| {
        program.source_names().find_map(|source| check_report_path(path, source.as_ref(), &options, &stem).err())
    };
    let report_fault = reporting.report.as_ref().and_then(check_report);
    let report_path = reporting.report.filter(|_| report_fault.is_none());
    let (values, value_fault) = match resolve_parameters(&parameters, &options.definitions) {
        Ok(values) => (values, None),
        Err(problem) => {
            (parameters.iter().map(|each| each.usual.clone()).collect(), Some(Fault::new(FaultKind::Usage, problem)))
        }
    };
    let parameters = parameters.into_iter().zip(values).map(|(each, value)| ParameterValue::new(each, value)).collect();
    let console = Console::new(messages.message_format);
    Ok((
        Process { program, stem, options, parameters, report_path, console, wants_color: messages.wants_color() },
        report_fault.or(value_fault),
    ))
}

pub fn check_outputs(Process { options, stem, .. }: &Process) -> Result<(), Fault> {
    if let Some(path) = options.output_that_overwrites("/proc/self/exe".as_ref(), stem) {
        let message = format!("the scene `{}` would overwrite this program", path.display());
        return Err(Fault::new(FaultKind::Usage, message));
    }
    let check = |path: &PathBuf| ff3d_files::check_writable(path).map_err(|error| Fault::cannot_write(path, &error));
    options.outputs.iter().try_for_each(check)
}

fn read_parameter(described: &abi::Parameter) -> Parameter {
    let zero = match described.kind {
        Kind::Int => Value::Int(0),
        Kind::Float => Value::Float(0.0),
        Kind::Bool => Value::Bool(false),
        _ => Value::String(String::new()),
    };
    let [usual, low, high] =
        [described.usual, described.low, described.high].map(|text| zero.parse_alike(&text.get()?));
    Parameter { name: described.name.text(), usual: usual.unwrap_or(zero), range: low.zip(high) }
}

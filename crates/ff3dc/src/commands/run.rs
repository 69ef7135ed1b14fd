use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, PoisonError};

use clap::{Args, CommandFactory};
use ff3d_codegen::{Cpu, Executable, Settings};
use ff3d_files::TempFolder;
use ff3d_options::{DISPLAY_REQUEST, ProgramOptions, ReportOptions, describe_parameters, status};
use ff3d_report::{Fault, FaultKind, Report, check_report_path};

use super::view::{self, Serving, Showing};
use crate::failure::{self, Failure, Outcome};
use crate::front_end::{Compiled, FrontEnd, parameters};
use crate::progress::Progress;

#[derive(Args)]
#[command(disable_help_flag = true)]
pub struct Arguments {
    /// The source file
    #[arg(required_unless_present = "help")]
    file: Option<PathBuf>,
    /// How hard to optimise
    #[arg(short = 'O', value_name = "0..3", default_value_t = 2, value_parser = super::optimisation_level())]
    level: u8,
    /// Print help, with the parameters of FILE
    #[arg(short, long)]
    help: bool,
    #[command(flatten)]
    options: ProgramOptions,
    #[command(flatten)]
    reporting: ReportOptions,
    #[command(flatten)]
    pub front_end: FrontEnd,
}

/// The name of the built program in its temporary folder.
const PROGRAM: &str = "program";

/// The report that ff3dc owes, and its path, until the program starts and takes that over.
static OWED_REPORT: Mutex<Option<(Report, PathBuf)>> = Mutex::new(None);

pub fn execute(arguments: Arguments) -> Outcome {
    let Some(file) = arguments.file.clone() else { return print_help("") };
    if arguments.help {
        let program = arguments.front_end.compile(&file)?.program;
        return print_help(&format!("\n{}\n", describe_parameters(&parameters(&program))));
    }
    let name = file.display().to_string();
    let stem = ff3d_codegen::stem(&name);
    if let Some(path) = &arguments.reporting.report {
        check_report_path(path, &file, &arguments.options, &stem)?;
        replace_owed_report(Some((Report::new(name, Vec::new()), path.clone())));
    }
    let outcome = build_and_run(file, &stem, arguments);
    match &outcome {
        Err(Failure::Fault(fault)) => report_unstarted(|report| report.failed(fault.clone())),
        Err(Failure::Rejected(diagnostics)) => report_unstarted(|report| report.rejected(diagnostics.clone())),
        Err(Failure::Silent(_)) | Ok(()) => {}
    }
    outcome
}

/// Writes the report of a run whose program will never start, so that no script reads that of an earlier run.
pub fn report_unstarted(ending: impl FnOnce(Report) -> Report) {
    if let Some((report, path)) = replace_owed_report(None) {
        // The fault that is ending the run matters more than a second one.
        let _ = ending(report).write(&path);
    }
}

fn replace_owed_report(owed: Option<(Report, PathBuf)>) -> Option<(Report, PathBuf)> {
    std::mem::replace(&mut OWED_REPORT.lock().unwrap_or_else(PoisonError::into_inner), owed)
}

fn build_and_run(file: PathBuf, stem: &str, arguments: Arguments) -> Outcome {
    let Arguments { level, options, reporting, front_end, .. } = arguments;
    let progress = if options.quiet { Progress::HIDDEN } else { Progress::new(front_end.messages.format()) };
    let checked = progress.checking(|| front_end.check(&file))?;
    let check_report = |input: &PathBuf| check_report_path(reporting.report.as_ref()?, input, &options, stem).err();
    if let Some(fault) = checked.sources.dependencies.iter().find_map(check_report) {
        replace_owed_report(None);
        return Err(fault.into());
    }
    let Compiled { sources, program } = front_end.accept(checked)?;
    if let Some(path) = sources.inputs().find_map(|input| options.output_that_overwrites(input, stem)) {
        return Err(Failure::would_overwrite_source(&path));
    }
    let may_display = ff3d_dialects::may_display(&program);
    let settings = Settings { level, debug_info: false, is_traced: false, cpu: Cpu::Native };
    let executable = progress.compiling(&settings, || ff3d_codegen::build(program, &sources, &settings))?;
    let folder = save(executable).map_err(|error| cannot_save(&error))?;
    let mut words = options.to_arguments();
    words.extend(reporting.to_arguments().into_iter().chain(front_end.messages.options.to_arguments()));
    if !(may_display && can_open_viewer(&file)) {
        return Err(become_program(folder, stem, &words).into());
    }
    if run_until_display(folder, stem, &words)? {
        view::show(file, Showing { serving: Serving::default(), level, options, front_end }, None)?;
    }
    Ok(())
}

fn save(executable: Executable) -> io::Result<TempFolder> {
    let folder = TempFolder::create()?;
    executable.write_to(File::options().write(true).create_new(true).mode(0o700).open(folder.path().join(PROGRAM))?)?;
    Ok(folder)
}

fn cannot_save(error: &io::Error) -> Fault {
    let (folder, cause) = (std::env::temp_dir(), ff3d_files::describe(error));
    Fault::new(FaultKind::Write, format!("cannot write temporary files in {}: {cause}", folder.display()))
}

/// The viewer runs until Ctrl-C, so it would hang a script or a pipeline. It also needs a file to watch.
fn can_open_viewer(source: &Path) -> bool {
    io::stdout().is_terminal() && io::stderr().is_terminal() && source.is_file()
}

/// Runs a 3CAD program to its end, and says whether it called `display()`.
fn run_until_display(folder: TempFolder, name: &str, words: &[OsString]) -> Outcome<bool> {
    let request = folder.path().join("display");
    let mut command = Command::new(folder.path().join(PROGRAM));
    command.arg0(name).args(words).env(DISPLAY_REQUEST, &request);
    let mut child = command.spawn().map_err(|error| cannot_start(&error))?;
    replace_owed_report(None);
    let ending = child.wait().map_err(|error| cannot_start(&error))?;
    // As in a shell, a signal shows as 128 plus its number.
    match ending.code().or(ending.signal().map(|signal| 128 + signal)) {
        Some(0) => Ok(request.exists()),
        code => Err(Failure::Silent(code.map_or(status::RUN_TIME_ERROR, |code| code as u8))),
    }
}

/// Replaces this process with the program, so that signals and the exit status are the program's own.
/// The file is run through an open descriptor, which lets its folder be deleted first. Returns only on failure.
fn become_program(folder: TempFolder, name: &str, words: &[OsString]) -> Fault {
    let opened = File::open(folder.path().join(PROGRAM));
    drop(folder);
    let start = |file: File| Command::new(format!("/proc/self/fd/{}", file.as_raw_fd())).arg0(name).args(words).exec();
    cannot_start(&opened.map_or_else(|error| error, start))
}

fn cannot_start(error: &io::Error) -> Fault {
    let cause = ff3d_files::describe(error);
    let advice = "if programs may not run from the temporary folder, set TMPDIR to one where they may";
    Fault::new(FaultKind::Compile, format!("cannot start the built program: {cause}; {advice}"))
}

fn print_help(ending: &str) -> Outcome {
    let mut cli = crate::Cli::command();
    cli.build();
    let help = cli.find_subcommand_mut("run").map(|run| run.render_help().to_string()).unwrap_or_default();
    failure::print((help + ending).as_bytes())
}

use std::fs::File;
use std::io::{self, IsTerminal};
use std::os::fd::AsRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::{Args, CommandFactory};
use ff3d_codegen::{Cpu, Executable, Settings};
use ff3d_options::{DISPLAY_REQUEST, ProgramOptions, describe_parameters, status};

use super::view::{self, Serving};
use crate::failure::{self, Failure, Outcome};
use crate::front_end::{Compiled, FrontEnd, parameters};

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
    front_end: FrontEnd,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let Arguments { file, level, help, options, front_end } = arguments;
    let Some(file) = file else { return print_help("") };
    let Compiled { source, program } = front_end.compile(&file)?;
    if help {
        return print_help(&format!("\n{}\n", describe_parameters(&parameters(&program))));
    }
    let stem = ff3d_codegen::stem(source.name());
    if let Some(path) = options.output_that_overwrites(&file, &stem) {
        return Err(Failure::would_overwrite_source(&path));
    }
    let executable = ff3d_codegen::build(&program, &source, &Settings { level, debug_info: false, cpu: Cpu::Native })?;
    if !(ff3d_dialects::may_display(&program) && can_open_viewer(&file)) {
        return Err(become_program(executable, &stem, &options));
    }
    if run_until_display(executable, &stem, &options)? {
        view::show(file, Serving::default(), level, options, front_end)?;
    }
    Ok(())
}

/// The viewer runs until Ctrl-C, so it would hang a script or a pipeline. It also needs a file to watch.
fn can_open_viewer(source: &Path) -> bool {
    io::stdout().is_terminal() && io::stderr().is_terminal() && source.is_file()
}

/// Runs a 3CAD program to its end, and says whether it called `display()`.
fn run_until_display(executable: Executable, name: &str, options: &ProgramOptions) -> Outcome<bool> {
    let request = executable.path().with_file_name("display");
    let mut command = Command::new(executable.path());
    command.arg0(name).args(options.to_arguments()).env(DISPLAY_REQUEST, &request);
    let ending = command.status().map_err(|error| cannot_start(&error))?;
    // As in a shell, a signal shows as 128 plus its number.
    match ending.code().or(ending.signal().map(|signal| 128 + signal)) {
        Some(0) => Ok(request.exists()),
        code => Err(Failure::silent(code.map_or(status::RUN_TIME_ERROR, |code| code as u8))),
    }
}

/// Replaces this process with the program, so that signals and the exit status are the program's own.
/// The file is run through an open descriptor, which lets its folder be deleted first. Returns only on failure.
fn become_program(executable: Executable, name: &str, options: &ProgramOptions) -> Failure {
    let opened = File::open(executable.path());
    drop(executable);
    let start = |file: File| {
        Command::new(format!("/proc/self/fd/{}", file.as_raw_fd())).arg0(name).args(options.to_arguments()).exec()
    };
    cannot_start(&opened.map_or_else(|error| error, start))
}

fn cannot_start(error: &io::Error) -> Failure {
    let cause = ff3d_files::describe(error);
    let advice = "if programs may not run from the temporary folder, set TMPDIR to one where they may";
    Failure::new(status::COMPILE_ERROR, format!("cannot start the built program: {cause}; {advice}"))
}

fn print_help(ending: &str) -> Outcome {
    let mut cli = crate::Cli::command();
    cli.build();
    let help = cli.find_subcommand_mut("run").map(|run| run.render_help().to_string()).unwrap_or_default();
    failure::print((help + ending).as_bytes())
}

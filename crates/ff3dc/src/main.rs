//! The command line.

mod commands;
mod failure;
mod front_end;
mod memory;
mod messages;
mod progress;
mod texts;

use std::process::ExitCode;
use std::time::Duration;
use std::{env, panic, thread};

use clap::{Parser, Subcommand};
use ff3d_options::{MessageFormat, status};
use ff3d_report::FaultKind;

use crate::failure::{Failure, Outcome};

/// The deepest nesting that the parser accepts needs far less; untouched stack costs nothing.
const STACK_BYTES: usize = 256 << 20;
/// How long a signal waits for child processes to end.
const PATIENCE: Duration = Duration::from_secs(5);

const EXAMPLES: &str = "\
Examples:
  ff3dc edit tree.ff3d                         write a program in the browser, beside its drawing
  ff3dc view tree.ff3d                         see the drawing while you use an editor of your own
  ff3dc run tree.ff3d                          draw, and write the scene to tree.glb
  ff3dc run tree.ff3d -D depth=9 -o tree.stl   set a parameter, and write for a 3D printer
  ff3dc run tree.ff3d --help                   list the options, and the program's parameters
  ff3dc build tree.ff3d && ./tree              make a program that runs without ff3dc
  ff3dc fmt tree.ff3d                          tidy the source file
  ff3dc explain E0301                          learn what an error means";

/// Compiles Firefly3D, in which a firefly flies through space and leaves a coloured trail, to native programs that
/// write 3D scenes.
#[derive(Parser)]
#[command(name = "ff3dc", version, after_help = EXAMPLES, args_override_self = true, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write a program in the browser, beside its drawing
    Edit(commands::edit::Arguments),
    /// Build a program and run it
    Run(commands::run::Arguments),
    /// Show the drawing in the browser, and redraw it on every save
    View(commands::view::Arguments),
    /// Look for errors, and build nothing
    Check(commands::check::Arguments),
    /// Make a native program that stands alone
    Build(commands::build::Arguments),
    /// Show a program's LLVM IR
    EmitLlvm(commands::emit_llvm::Arguments),
    /// Write the object file that a program's LLVM IR must be linked with
    EmitRuntime(commands::emit_runtime::Arguments),
    /// Lay out source files in the one standard style
    Fmt(commands::fmt::Arguments),
    /// Serve an editor through the Language Server Protocol
    Lsp(commands::lsp::Arguments),
    /// Say more about an error code, with an example
    Explain(commands::explain::Arguments),
    /// Print a script that makes the Tab key complete ff3dc's commands
    Completions(commands::completions::Arguments),
    /// Print the manual page, for packages
    #[command(hide = true)]
    ManPage,
}

fn main() -> ExitCode {
    ff3d_files::name_process(&env::args_os().next().unwrap_or_default());
    let command = Cli::parse().command;
    let format = message_format(&command);
    memory::prepare_to_run_out(format);
    panic::set_hook(Box::new(move |panic| {
        let fault = failure::describe_panic(panic);
        commands::run::report_unstarted(|report| report.failed(fault.clone()));
        Failure::Fault(fault).show(format);
    }));
    // Without the watcher, Ctrl-C still works; it only leaves the temporary folder behind.
    let _ = ff3d_files::clean_up_on_interrupt(PATIENCE, |signal| {
        progress::erase();
        ff3d_view::stop_all_jobs();
        commands::run::report_unstarted(|report| report.ended_by_signal(signal));
    });
    let outcome = match thread::Builder::new().stack_size(STACK_BYTES).spawn(move || dispatch(command)) {
        Ok(worker) => worker.join().unwrap_or(Err(Failure::Silent(status::RUN_TIME_ERROR))),
        Err(_) => Err(Failure::new(FaultKind::Memory, "there is not enough memory to start")),
    };
    ff3d_files::remove_unfinished();
    outcome.map_or_else(|failure| failure.show(format).into(), |()| ExitCode::SUCCESS)
}

fn message_format(command: &Command) -> MessageFormat {
    match command {
        Command::Run(arguments) => arguments.front_end.messages.format(),
        Command::View(arguments) => arguments.showing.front_end.messages.format(),
        Command::Edit(arguments) => arguments.showing.front_end.messages.format(),
        Command::Check(arguments) => arguments.front_end.messages.format(),
        Command::Build(arguments) => arguments.front_end.messages.format(),
        Command::EmitLlvm(arguments) => arguments.front_end.messages.format(),
        Command::Fmt(arguments) => arguments.messages.format(),
        Command::EmitRuntime(_)
        | Command::Lsp(_)
        | Command::Explain(_)
        | Command::Completions(_)
        | Command::ManPage => MessageFormat::Human,
    }
}

fn dispatch(command: Command) -> Outcome {
    match command {
        Command::Run(arguments) => commands::run::execute(arguments),
        Command::View(arguments) => commands::view::execute(arguments),
        Command::Edit(arguments) => commands::edit::execute(arguments),
        Command::Check(arguments) => commands::check::execute(arguments),
        Command::Build(arguments) => commands::build::execute(arguments),
        Command::EmitLlvm(arguments) => commands::emit_llvm::execute(arguments),
        Command::EmitRuntime(arguments) => commands::emit_runtime::execute(arguments),
        Command::Fmt(arguments) => commands::fmt::execute(arguments),
        Command::Lsp(arguments) => commands::lsp::execute(arguments),
        Command::Explain(arguments) => commands::explain::execute(arguments),
        Command::Completions(arguments) => commands::completions::execute(arguments),
        Command::ManPage => commands::man_page::execute(),
    }
}

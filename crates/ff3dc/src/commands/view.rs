use std::cell::Cell;
use std::io::ErrorKind;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::Args;
use ff3d_dialects::Checked;
use ff3d_options::{ProgramOptions, resolve_parameters};
use ff3d_report::{Fault, FaultKind, Message, Note};
use ff3d_source::Loader;
use ff3d_view::{Analysis, Compiler, Editing, Project, Viewer};

use crate::failure::{Failure, Outcome, say};
use crate::front_end::{FrontEnd, parameters};

/// A browser could not hold the usual limit, and an endless loop is reported sooner.
pub const MOST_SEGMENTS: &str = "10000000";

#[derive(Args)]
#[command(mut_arg("max_segments", |limit| limit.default_value(MOST_SEGMENTS)))]
#[command(mut_arg("outputs", |outputs| outputs.help("Also write this scene after each run. May be repeated")))]
pub struct Arguments {
    /// The source file
    file: PathBuf,
    #[command(flatten)]
    pub showing: Showing,
}

// What `view` and `edit` share.
#[derive(Args)]
pub struct Showing {
    #[command(flatten)]
    pub serving: Serving,
    /// How hard to optimise; 0 redraws soonest, unless the program computes for long
    #[arg(short = 'O', value_name = "0..3", default_value_t = 0, value_parser = super::optimisation_level())]
    pub level: u8,
    #[command(flatten)]
    pub options: ProgramOptions,
    #[command(flatten)]
    pub front_end: FrontEnd,
}

#[derive(Args, Default)]
pub struct Serving {
    /// The port on 127.0.0.1; 0 takes any [default: 3373, or any if that is busy]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Do not open the browser
    #[arg(long)]
    no_open: bool,
}

pub fn execute(Arguments { file, showing }: Arguments) -> Outcome {
    show(file, showing, None)
}

/// Serves until Ctrl-C, so it returns only on failure.
pub fn show(file: PathBuf, showing: Showing, editing: Option<Editing>) -> Outcome {
    let Showing { serving: Serving { port, no_open }, level, options, front_end } = showing;
    let (stem, is_editing) = (ff3d_codegen::stem(&file.display().to_string()), editing.is_some());
    if !is_editing || file.symlink_metadata().is_ok() {
        check_usage(&file, &stem, &options, &front_end)?;
    }
    let project = Project { file: file.clone(), stem, options, editing };
    let viewer = Viewer::bind(port, project).map_err(|error| cannot_listen(port, &error))?;
    let (name, url) = (file.display(), viewer.url());
    let greeting = match is_editing {
        true => format!("Editing {name} at {url}\nKeep that address to yourself. Press Ctrl-C to stop."),
        false => format!("Showing {name} at {url}\nSave the file to redraw it. Press Ctrl-C to stop."),
    };
    front_end.messages.remark("serving", &greeting);
    if !no_open {
        let note = Message::Note(Note::new("no-browser", "no browser could be started; open the address in yours"));
        let line = note.render(front_end.messages.format());
        ff3d_view::open_browser(&url, move || say(&line));
    }
    let Err(error) = viewer.serve(Builder { file, level, front_end, is_editing, has_complained: Cell::new(false) });
    Err(Failure::new(FaultKind::RunTime, format!("cannot start the viewer: {}", ff3d_files::describe(&error))))
}

/// Finds the mistakes that no save could mend. Errors in the source are not among them: the page shows those.
fn check_usage(file: &Path, stem: &str, options: &ProgramOptions, front_end: &FrontEnd) -> Outcome {
    if file.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()) {
        let message = format!("cannot watch {} for saves, because it is not an ordinary file", file.display());
        return Err(Failure::new(FaultKind::Compile, message));
    }
    let Checked { sources, program, .. } = front_end.check(file)?;
    let overwriting = sources.inputs().find_map(|input| options.output_that_overwrites(input, stem));
    if let Some(path) = overwriting.filter(|_| !options.outputs.is_empty()) {
        return Err(Failure::would_overwrite_source(&path));
    }
    options.outputs.iter().try_for_each(|output| super::check_output(output, &sources))?;
    if let Some(program) = program {
        resolve_parameters(&parameters(&program), &options.definitions)
            .map_err(|problem| Failure::new(FaultKind::Usage, problem))?;
    }
    Ok(())
}

fn cannot_listen(port: Option<u16>, error: &std::io::Error) -> Failure {
    let advice = "choose another with --port, or leave --port out to get a free one";
    let cause = ff3d_files::describe(error);
    let message = match port {
        Some(port) if error.kind() == ErrorKind::AddrInUse => format!("port {port} is already in use; {advice}"),
        Some(port) => format!("cannot listen on port {port}: {cause}; {advice}"),
        None => format!("cannot listen on 127.0.0.1: {cause}"),
    };
    Failure::new(FaultKind::Usage, message)
}

struct Builder {
    file: PathBuf,
    level: u8,
    front_end: FrontEnd,
    /// Half-typed text would flood the terminal with errors.
    is_editing: bool,
    /// Whether the last thing on the terminal is an error.
    has_complained: Cell<bool>,
}

impl Compiler for Builder {
    fn check(&self, loader: &dyn Loader) -> Result<Analysis, Fault> {
        let Checked { sources, diagnostics, program } = self.front_end.check_with(&self.file, loader)?;
        if !self.is_editing {
            self.front_end.messages.show(&sources, &diagnostics);
            if self.has_complained.replace(program.is_none()) && program.is_some() {
                self.front_end.messages.remark("no-errors", &format!("{} has no errors now.", sources.main().name()));
            }
        }
        Ok(Analysis { sources, diagnostics, parameters: program.as_ref().map(parameters) })
    }

    fn build_command(&self, program: &Path, texts: &Path) -> Command {
        let mut command = this_program();
        command.args(["build", "--message-format=json", &format!("-O{}", self.level), "--preview-texts"]).arg(texts);
        command.args(self.front_end.language_arguments()).arg("-o").arg(program).arg("--").arg(&self.file);
        command
    }
}

pub fn this_program() -> Command {
    // This path still works after ff3dc has been upgraded or moved.
    let mut command = Command::new("/proc/self/exe");
    command.arg0("ff3dc");
    command
}

//! Building the user's program, and running it.

use std::path::PathBuf;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use ff3d_files::TempFolder;
use ff3d_options::{ProgramOptions, Style};
use ff3d_source::SourceFile;

use crate::Compiler;
use crate::job::{Exit, Job, JobError};
use crate::problem::Problem;
use crate::state::Scene;

const HEAVY_PARTIAL_BYTES: u64 = 20_000_000;
const START_OF_RUNAWAY: u64 = 2000;

static SCENES_MADE: AtomicU64 = AtomicU64::new(0);

/// A built program, with the source that its run-time errors point into.
pub struct Program {
    source: SourceFile,
    stem: String,
    folder: TempFolder,
}

/// A program with its options and the values of its parameters.
#[derive(Clone)]
pub struct Invocation {
    pub program: Arc<Program>,
    pub options: ProgramOptions,
}

pub struct Preview {
    pub scene: Option<Scene>,
    pub problems: Vec<Problem>,
}

impl Program {
    pub fn build(job: &Job, compiler: &impl Compiler, source: SourceFile, stem: &str) -> Result<Program, JobError> {
        let program = Program { source, stem: stem.to_owned(), folder: TempFolder::create()? };
        let mut command = compiler.build_command(&program.path());
        // Whatever a stopped build leaves behind then goes with the folder.
        command.env("TMPDIR", program.folder.path());
        let exit = job.run(command, |_| {})?;
        if exit.status.success() { Ok(program) } else { Err(JobError::Failed(describe_failure(&exit, "the compiler"))) }
    }

    fn path(&self) -> PathBuf {
        self.folder.path().join("program")
    }
}

impl Invocation {
    /// Runs the program for the page: one GLB, with the order of the drawing.
    pub fn preview(&self, job: &Job, printed: impl FnMut(&[u8])) -> Result<Preview, JobError> {
        let folder = TempFolder::create()?;
        let whole = folder.path().join("scene.glb");
        let outputs = vec![whole.clone()];
        let options =
            ProgramOptions { outputs, animate: None, quiet: false, replay_data: true, ..self.options.clone() };
        let started = Instant::now();
        let exit = job.run(self.command(&options), printed)?;
        let run_milliseconds = started.elapsed().as_millis();

        // `main` may return any status, so only the file tells whether the program reached its end.
        let is_partial = !whole.exists();
        let (path, counts, problems) = if is_partial {
            let (path, problems) = self.salvage(job, options, &exit)?;
            (path, None, problems)
        } else {
            let (counts, notes) = read_summary(&exit);
            (Some(whole), counts, notes.iter().map(|note| Problem::note(note)).collect())
        };
        let id = SCENES_MADE.fetch_add(1, Ordering::Relaxed);
        let made_by = self.clone();
        let scene = path.map(|path| Scene { id, is_partial, counts, run_milliseconds, path, made_by, _folder: folder });
        Ok(Preview { scene, problems })
    }

    /// The drawing that a failed run has left, and its error. An endless loop leaves so many tubes on top of each
    /// other that they would stall the browser, so a heavy drawing is made again, lighter.
    fn salvage(
        &self,
        job: &Job,
        options: ProgramOptions,
        exit: &Exit,
    ) -> Result<(Option<PathBuf>, Vec<Problem>), JobError> {
        let failure = describe_failure(exit, "the program");
        let error = failure.rsplit_once("\nnote: the drawing so far").map_or(failure.as_str(), |(error, _)| error);
        let mut problems = vec![Problem::of_run_time_error(&self.program.source, error)];
        let path = options.partial_scene(&self.program.stem).filter(|path| path.exists());
        if let Some(path) = &path
            && path.metadata()?.len() > HEAVY_PARTIAL_BYTES
        {
            let (options, note) = if error.contains("--max-segments") {
                let max_segments = options.max_segments.min(START_OF_RUNAWAY);
                (ProgramOptions { max_segments, ..options }, "only the start of the drawing is shown")
            } else {
                (options, "the drawing so far is large, so it is shown as lines")
            };
            job.run(self.command(&ProgramOptions { style: Style::Lines, ..options }), |_| {})?;
            problems.push(Problem::note(note));
        }
        Ok((path, problems))
    }

    /// Runs the program as `ff3dc run` would, to write these scenes.
    pub fn export(&self, job: &Job, outputs: Vec<PathBuf>) -> Result<(), JobError> {
        let options = ProgramOptions { outputs, quiet: true, replay_data: false, ..self.options.clone() };
        let exit = job.run(self.command(&options), |_| {})?;
        // When told to be quiet, a program speaks only of failure.
        let is_written = exit.status.code().is_some() && exit.messages.is_empty();
        if is_written { Ok(()) } else { Err(JobError::Failed(describe_failure(&exit, "the program"))) }
    }

    fn command(&self, options: &ProgramOptions) -> Command {
        let mut command = Command::new(self.program.path());
        command.args(options.to_arguments());
        command
    }
}

fn describe_failure(exit: &Exit, subject: &str) -> String {
    let is_explained = exit.status.code().is_some() && !exit.messages.trim().is_empty();
    if is_explained { exit.messages.clone() } else { format!("{subject} ended unexpectedly ({})", exit.status) }
}

/// Takes the counts and the notes from `wrote PATH (SIZE): COUNTS; NOTE` and the `note:` lines after it.
fn read_summary(exit: &Exit) -> (Option<String>, Vec<String>) {
    let summary = exit.messages.lines().find_map(|line| Some(line.strip_prefix("wrote ")?.rsplit_once("): ")?.1));
    let mut parts = summary.into_iter().flat_map(|summary| summary.split("; "));
    let counts = parts.next().map(|counts| counts.trim_start_matches("0 segments, ").to_owned());
    let notes = parts.chain(exit.messages.lines().filter_map(|line| line.strip_prefix("note: ")));
    let returned = exit.status.code().filter(|&code| code != 0).map(|code| format!("`main` returned {code}"));
    (counts, notes.map(str::to_owned).chain(returned).collect())
}

//! Building the user's program, and running it.

use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use ff3d_files::TempFolder;
use ff3d_options::{ProgramOptions, ReportOptions, Style};
use ff3d_report::{Fault, FaultKind, Report, Summary};
use ff3d_source::Sources;

use crate::Compiler;
use crate::job::{Job, JobError};
use crate::problem::Problem;
use crate::state::Scene;

const HEAVY_PARTIAL_BYTES: u64 = 20_000_000;
const START_OF_RUNAWAY: u64 = 2000;

static SCENES_MADE: AtomicU64 = AtomicU64::new(0);

/// A built program, with the source that its run-time errors point into.
pub struct Program {
    sources: Sources,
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
    pub fn build(job: &Job, compiler: &impl Compiler, sources: Sources, stem: &str) -> Result<Program, JobError> {
        let program = Program { sources, stem: stem.to_owned(), folder: TempFolder::create()? };
        let texts = program.folder.path().join("texts.json");
        let by_name = program.sources.files().iter().map(|file| (file.path().to_string_lossy(), file.text()));
        std::fs::write(&texts, serde_json::Value::from_iter(by_name).to_string())?;
        let exit = job.run(compiler.build_command(&program.path(), &texts), |_| {})?;
        if exit.status.success() { Ok(program) } else { Err(JobError::Failed(exit.into_fault("the compiler"))) }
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
        let options = ProgramOptions { outputs, animate: None, quiet: true, replay_data: true, ..self.options.clone() };
        let started = Instant::now();
        let report = self.run(job, &options, printed)?;
        let run_milliseconds = started.elapsed().as_millis();

        let (is_partial, counts) = (report.fault.is_some(), report.summary.as_ref().map(Summary::counts));
        let (path, problems) = match &report.fault {
            Some(fault) => self.salvage(job, options, fault)?,
            None => (Some(whole), notes(&report, &self.program.sources)),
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
        fault: &Fault,
    ) -> Result<(Option<PathBuf>, Vec<Problem>), JobError> {
        let mut problems = vec![Problem::of_fault(&self.program.sources, fault)];
        let path = options.partial_scene(&self.program.stem).filter(|path| path.exists());
        if let Some(path) = &path
            && path.metadata()?.len() > HEAVY_PARTIAL_BYTES
        {
            let (options, note) = if fault.kind == FaultKind::DrawingLimit {
                let max_segments = options.max_segments.min(START_OF_RUNAWAY);
                (ProgramOptions { max_segments, ..options }, "only the start of the drawing is shown")
            } else {
                (options, "the drawing so far is large, so it is shown as lines")
            };
            self.run(job, &ProgramOptions { style: Style::Lines, ..options }, |_| {})?;
            problems.push(Problem::note(note));
        }
        Ok((path, problems))
    }

    /// Runs the program as `ff3dc run` would, to write these scenes.
    pub fn export(&self, job: &Job, outputs: Vec<PathBuf>) -> Result<(), JobError> {
        let options = ProgramOptions { outputs, quiet: true, replay_data: false, ..self.options.clone() };
        self.run(job, &options, |_| {})?.fault.map_or(Ok(()), |fault| Err(JobError::Failed(fault)))
    }

    fn run(&self, job: &Job, options: &ProgramOptions, printed: impl FnMut(&[u8])) -> Result<Report, JobError> {
        let folder = TempFolder::create()?;
        let path = folder.path().join("report.json");
        let mut command = Command::new(self.program.path());
        command.arg0(&self.program.stem).args(options.to_arguments()).arg("--message-format=json");
        command.args(ReportOptions { report: Some(path.clone()) }.to_arguments());
        let exit = job.run(command, printed)?;
        // A program that is killed outright, or finds the disk full, leaves no report.
        let stand_in = |_| {
            Report::new(self.program.sources.main().name().to_owned(), Vec::new())
                .failed(exit.into_fault("the program"))
        };
        Ok(Report::read(&path).unwrap_or_else(stand_in))
    }
}

/// What is worth saying about a run that reached its end.
fn notes(report: &Report, sources: &Sources) -> Vec<Problem> {
    let lines = report.summary.as_ref().and_then(Summary::reason_for_lines);
    let returned = (report.status != 0).then(|| format!("`main` returned {}", report.status));
    let own = lines.into_iter().chain(returned).map(|note| Problem::note(&note));
    own.chain(report.notes.iter().map(|note| Problem::of_note(sources, note))).collect()
}

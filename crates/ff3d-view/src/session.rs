//! The loop that builds and runs, and the requests that interrupt it.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Instant;

use ff3d_options::ProgramOptions;
use ff3d_report::{Fault, FaultKind};
use ff3d_source::Sources;
use tokio::sync::watch;

use crate::editor::Desk;
use crate::job::{Job, JobError, lock};
use crate::parameters::Parameters;
use crate::problem::Problem;
use crate::program::{Invocation, Preview, Program};
use crate::state::{Phase, State};
use crate::transcript::Transcript;
use crate::watch::Watcher;
use crate::{Analysis, Compiler, Project};

pub struct Session {
    pub project: Project,
    pub state: watch::Sender<State>,
    pub watcher: Watcher,
    pub desk: Option<Arc<Desk>>,
    agenda: Mutex<Agenda>,
    agenda_changed: Condvar,
}

/// A request is noted here before the current job is cancelled, so none is lost.
struct Agenda {
    wants_build: bool,
    wants_run: bool,
    building: Job,
    running: Job,
    parameters: Parameters,
}

impl Session {
    pub fn new(project: Project) -> Arc<Session> {
        let watcher = Watcher::default();
        let desk = project.editing.as_ref().map(|editing| {
            Arc::new(Desk::new(&project.file, editing.language, editing.language_server, watcher.clone()))
        });
        let state = State {
            revision: desk.as_deref().map(Desk::revision),
            viewer: format!("{:x}", RandomState::new().hash_one(std::process::id())),
            file: project.file.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            stem: project.stem.clone(),
            ..State::default()
        };
        let parameters = Parameters::new(&project.options.definitions);
        let agenda =
            Agenda { wants_build: true, wants_run: false, building: Job::new(), running: Job::new(), parameters };
        let (state, agenda) = (watch::Sender::new(state), Mutex::new(agenda));
        Arc::new(Session { project, state, watcher, desk, agenda, agenda_changed: Condvar::new() })
    }

    pub fn source_saved(&self) {
        let mut agenda = lock(&self.agenda);
        agenda.wants_build = true;
        agenda.building.cancel();
        agenda.running.cancel();
        self.agenda_changed.notify_one();
    }

    /// Runs the built program again with these values. A build that is under way goes on.
    pub fn set_parameters(&self, values: BTreeMap<String, String>) -> Result<(), String> {
        let mut agenda = lock(&self.agenda);
        agenda.parameters.choose(values)?;
        self.state.send_modify(|state| state.controls = agenda.parameters.controls());
        agenda.wants_run = true;
        agenda.running.cancel();
        self.agenda_changed.notify_one();
        Ok(())
    }

    pub fn stop(&self) {
        let mut agenda = lock(&self.agenda);
        (agenda.wants_build, agenda.wants_run) = (false, false);
        agenda.building.cancel();
        agenda.running.cancel();
    }

    pub fn work(&self, compiler: &impl Compiler) -> ! {
        let mut program = None;
        loop {
            let outcome = self.serve_next_request(compiler, &mut program);
            let agenda = lock(&self.agenda);
            let is_superseded = agenda.wants_build || agenda.wants_run;
            self.state.send_modify(|state| {
                state.finished += 1;
                match outcome {
                    Ok(()) => state.phase = Phase::Idle,
                    Err(JobError::Cancelled) if is_superseded => {}
                    Err(JobError::Cancelled) => state.phase = Phase::Stopped,
                    Err(JobError::Failed(fault)) => {
                        state.run_problems.insert(0, Problem::error(&fault.message));
                        state.phase = Phase::Idle;
                    }
                }
            });
        }
    }

    /// `program` is the last one that built. Its parameters still work while the source has errors.
    fn serve_next_request(&self, compiler: &impl Compiler, program: &mut Option<Arc<Program>>) -> Result<(), JobError> {
        let is_quiet = |agenda: &mut Agenda| !agenda.wants_build && !agenda.wants_run;
        let mut agenda =
            self.agenda_changed.wait_while(lock(&self.agenda), is_quiet).unwrap_or_else(PoisonError::into_inner);
        let mut build_milliseconds = None;
        if std::mem::take(&mut agenda.wants_build) {
            agenda.building = Job::new();
            let (job, started) = (agenda.building.clone(), Instant::now());
            drop(agenda);
            let Some(built) = self.build(&job, compiler)? else { return Ok(()) };
            *program = Some(Arc::new(built));
            build_milliseconds = Some(started.elapsed().as_millis());
            agenda = lock(&self.agenda);
            if agenda.wants_build {
                return Err(JobError::Cancelled);
            }
        }
        agenda.wants_run = false;
        agenda.running = Job::new();
        let job = agenda.running.clone();
        let options = ProgramOptions { definitions: agenda.parameters.definitions(), ..self.project.options.clone() };
        drop(agenda);
        program.clone().map_or(Ok(()), |program| self.run(&job, &Invocation { program, options }, build_milliseconds))
    }

    /// Gives `None` if the source has errors.
    fn build(&self, job: &Job, compiler: &impl Compiler) -> Result<Option<Program>, JobError> {
        self.state.send_modify(|state| state.phase = Phase::Building);
        let analysis = self.check(compiler);
        let problems = match &analysis {
            Ok(analysis) => Problem::of_diagnostics(&analysis.sources, &analysis.diagnostics),
            Err(unreadable) => vec![Problem::error(&unreadable.message)],
        };
        self.state.send_modify(|state| (state.compile_problems, state.run_problems) = (problems, Vec::new()));
        let Ok(Analysis { sources, parameters: Some(parameters), .. }) = analysis else { return Ok(None) };
        self.refuse_to_overwrite(&sources)?;
        let program = Program::build(job, compiler, sources, &self.project.stem)?;
        let mut agenda = lock(&self.agenda);
        agenda.parameters.declare(parameters);
        self.state.send_modify(|state| state.controls = agenda.parameters.controls());
        Ok(Some(program))
    }

    fn check(&self, compiler: &impl Compiler) -> Result<Analysis, Fault> {
        self.watcher.add(&self.project.file);
        let desk = self.desk.as_deref().inspect(|desk| desk.read_again());
        let analysis = desk.map_or_else(|| compiler.check(&self.watcher), |desk| compiler.check(desk));
        if let Ok(Analysis { sources, .. }) = &analysis {
            self.watcher.watch_only(sources.inputs());
            desk.inspect(|desk| desk.keep_only(sources));
        }
        self.state.send_modify(|state| state.revision = desk.map(Desk::revision));
        analysis
    }

    /// A save may have made a file that `-o` names into one that the program reads.
    fn refuse_to_overwrite(&self, sources: &Sources) -> Result<(), JobError> {
        let Project { options, stem, .. } = &self.project;
        let victim = sources.inputs().find_map(|input| options.output_that_overwrites(input, stem));
        let Some(path) = victim.filter(|_| !options.outputs.is_empty()) else { return Ok(()) };
        let message = format!(
            "writing {} would overwrite a file that the program reads; choose another name with -o",
            path.display()
        );
        Err(JobError::Failed(Fault::new(FaultKind::Usage, message)))
    }

    fn run(&self, job: &Job, invocation: &Invocation, build_milliseconds: Option<u128>) -> Result<(), JobError> {
        self.state.send_modify(|state| (state.phase, state.printed) = (Phase::Running, Transcript::default()));
        let print = |bytes: &[u8]| self.state.send_modify(|state| state.printed.add(bytes));
        let Preview { scene, problems } = invocation.preview(job, print)?;
        let is_whole = scene.as_ref().is_some_and(|scene| !scene.is_partial);
        self.state.send_modify(|state| {
            state.run_problems = problems;
            if let Some(scene) = scene {
                (state.scene, state.build_milliseconds) = (Some(Arc::new(scene)), build_milliseconds);
            }
        });
        let outputs = &self.project.options.outputs;
        if is_whole && !outputs.is_empty() { invocation.export(job, outputs.clone()) } else { Ok(()) }
    }
}

//! Child processes that can be stopped from another thread, and that never outlive the viewer.

use std::io::{self, Read};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

/// How long a child may take to remove its temporary files.
const GRACE: Duration = Duration::from_secs(2);
const MAX_MESSAGE_BYTES: u64 = 64 << 10;

/// `None` once the viewer is stopping.
static JOBS: Mutex<Option<Vec<Weak<Mutex<Progress>>>>> = Mutex::new(Some(Vec::new()));

/// A piece of work that runs commands one after another, until it is cancelled.
#[derive(Clone)]
pub struct Job(Arc<Mutex<Progress>>);

struct Progress {
    is_cancelled: bool,
    child: Option<Child>,
}

pub struct Exit {
    pub status: ExitStatus,
    /// The start of standard error.
    pub messages: String,
}

pub enum JobError {
    Cancelled,
    Failed(String),
}

/// Ends every child and waits for it, so that none is still writing when the temporary folders are removed.
pub fn stop_all_jobs() {
    let jobs = lock(&JOBS).take().unwrap_or_default();
    jobs.iter().filter_map(Weak::upgrade).for_each(|progress| Job(progress).cancel());
}

impl Job {
    pub fn new() -> Job {
        let mut jobs = lock(&JOBS);
        let progress = Arc::new(Mutex::new(Progress { is_cancelled: jobs.is_none(), child: None }));
        if let Some(jobs) = jobs.as_mut() {
            jobs.retain(|job| job.strong_count() > 0);
            jobs.push(Arc::downgrade(&progress));
        }
        Job(progress)
    }

    /// Runs a command to its end, and hands over its standard output as it comes.
    pub fn run(&self, command: Command, mut printed: impl FnMut(&[u8])) -> Result<Exit, JobError> {
        let (mut output, errors) = self.start(command)?;
        let messages = thread::spawn(move || read_start(errors));
        let mut buffer = vec![0; 64 << 10];
        loop {
            match output.read(&mut buffer) {
                Ok(count @ 1..) => printed(&buffer[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
        let messages = messages.join().unwrap_or_default();
        let mut child = lock(&self.0).child.take().ok_or(JobError::Cancelled)?;
        Ok(Exit { status: child.wait()?, messages })
    }

    /// Returns once the child has gone.
    pub fn cancel(&self) {
        let mut progress = lock(&self.0);
        progress.is_cancelled = true;
        let Some(mut child) = progress.child.take() else { return };
        signal_group(&child, libc::SIGTERM);
        let deadline = Instant::now() + GRACE;
        while matches!(child.try_wait(), Ok(None)) {
            if Instant::now() > deadline {
                signal_group(&child, libc::SIGKILL);
            }
            thread::sleep(Duration::from_millis(1));
        }
    }

    fn start(&self, mut command: Command) -> Result<(impl Read, impl Read + Send + 'static), JobError> {
        let mut progress = lock(&self.0);
        if progress.is_cancelled {
            return Err(JobError::Cancelled);
        }
        // A group of its own, so that stopping a build also stops its linker.
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).process_group(0);
        end_with_this_thread(&mut command);
        let child = progress.child.insert(command.spawn().map_err(|error| cannot_start(&command, &error))?);
        Ok((child.stdout.take().expect("it is piped"), child.stderr.take().expect("it is piped")))
    }
}

impl From<io::Error> for JobError {
    fn from(error: io::Error) -> JobError {
        JobError::Failed(format!("cannot use temporary files: {}", ff3d_files::describe(&error)))
    }
}

fn cannot_start(command: &Command, error: &io::Error) -> JobError {
    let advice = match error.kind() {
        io::ErrorKind::PermissionDenied => "; set TMPDIR to a folder from which programs may run",
        _ => "",
    };
    let program = command.get_program().display();
    JobError::Failed(format!("cannot start {program}: {}{advice}", ff3d_files::describe(error)))
}

/// Reads on to the end, so that the writer never blocks.
fn read_start(mut stream: impl Read) -> String {
    let mut start = Vec::new();
    let _ = stream.by_ref().take(MAX_MESSAGE_BYTES).read_to_end(&mut start);
    let _ = io::copy(&mut stream, &mut io::sink());
    String::from_utf8_lossy(&start).into_owned()
}

#[allow(unsafe_code)]
fn signal_group(leader: &Child, signal: libc::c_int) {
    // SAFETY: the call takes no pointers, and until the leader is waited for its id names no other group.
    unsafe { libc::killpg(leader.id().cast_signed(), signal) };
}

/// Covers the ends that give the viewer no time to stop its children, such as `kill -9`.
#[allow(unsafe_code)]
fn end_with_this_thread(command: &mut Command) {
    let viewer = std::process::id();
    let ask_for_signal = move || {
        // SAFETY: this option takes a signal's number and no pointers.
        unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGTERM as libc::c_ulong) };
        let is_already_orphaned = std::os::unix::process::parent_id() != viewer;
        if is_already_orphaned { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    };
    // SAFETY: between fork and exec the closure makes two system calls, and neither allocates nor locks.
    unsafe { command.pre_exec(ask_for_signal) };
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

//! Child processes that can be stopped from another thread, and that never outlive the viewer.

use std::io::{self, BufRead, BufReader, Read};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread;
use std::time::{Duration, Instant};

use ff3d_report::{Fault, FaultKind, Message};

/// How long a child may take to remove its temporary files.
const GRACE: Duration = Duration::from_secs(2);
const MAX_STRAY_BYTES: usize = 64 << 10;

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
    complaints: Complaints,
}

/// What a child wrote on standard error, where it was asked for JSON.
#[derive(Default)]
struct Complaints {
    first_fault: Option<Fault>,
    /// The start of all that was not JSON, such as the last words of a crash.
    stray: Vec<u8>,
}

pub enum JobError {
    Cancelled,
    Failed(Fault),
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
        let complaints = thread::spawn(move || Complaints::read(errors));
        let mut buffer = vec![0; 64 << 10];
        loop {
            match output.read(&mut buffer) {
                Ok(count @ 1..) => printed(&buffer[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
        let complaints = complaints.join().unwrap_or_default();
        let mut child = lock(&self.0).child.take().ok_or(JobError::Cancelled)?;
        Ok(Exit { status: child.wait()?, complaints })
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
        // A group of its own, so that Ctrl-C reaches only the viewer, which then stops it.
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).process_group(0);
        end_with_this_thread(&mut command);
        let child = progress.child.insert(command.spawn().map_err(|error| cannot_start(&command, &error))?);
        Ok((child.stdout.take().expect("it is piped"), child.stderr.take().expect("it is piped")))
    }
}

impl From<io::Error> for JobError {
    fn from(error: io::Error) -> JobError {
        let message = format!("cannot use temporary files: {}", ff3d_files::describe(&error));
        JobError::Failed(Fault::new(FaultKind::Write, message))
    }
}

fn cannot_start(command: &Command, error: &io::Error) -> JobError {
    let advice = match error.kind() {
        io::ErrorKind::PermissionDenied => "; set TMPDIR to a folder from which programs may run",
        _ => "",
    };
    let program = command.get_program().display();
    let message = format!("cannot start {program}: {}{advice}", ff3d_files::describe(error));
    JobError::Failed(Fault::new(FaultKind::Compile, message))
}

impl Exit {
    /// Why `subject`, as in "the compiler", did not do its work.
    pub fn into_fault(self, subject: &str) -> Fault {
        let Complaints { first_fault, stray } = self.complaints;
        first_fault.unwrap_or_else(|| {
            let message =
                format!("{subject} ended unexpectedly ({})\n{}", self.status, String::from_utf8_lossy(&stray));
            Fault::new(FaultKind::Bug, message.trim_end())
        })
    }
}

impl Complaints {
    /// Reads on to the end, so that the writer never blocks.
    fn read(stream: impl Read) -> Complaints {
        let (mut first_fault, mut stray) = (None, Vec::new());
        for line in BufReader::new(stream).split(b'\n').map_while(Result::ok) {
            match serde_json::from_slice(&line) {
                Ok(Message::Fault(fault)) => _ = first_fault.get_or_insert(fault),
                // A file that it loads has changed since it was checked.
                Ok(Message::Error(error)) => {
                    _ = first_fault.get_or_insert(Fault::new(FaultKind::Compile, error.message))
                }
                Ok(_) => {}
                Err(_) => stray.extend(line.iter().chain(b"\n").take(MAX_STRAY_BYTES - stray.len())),
            }
        }
        Complaints { first_fault, stray }
    }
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
        // SAFETY: both calls take numbers and no pointers.
        unsafe {
            // The child would otherwise inherit a viewer's ignoring of it.
            libc::signal(libc::SIGTERM, libc::SIG_DFL);
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGTERM as libc::c_ulong);
        }
        let is_already_orphaned = std::os::unix::process::parent_id() != viewer;
        if is_already_orphaned { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    };
    // SAFETY: between fork and exec the closure makes only system calls, and neither allocates nor locks.
    unsafe { command.pre_exec(ask_for_signal) };
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

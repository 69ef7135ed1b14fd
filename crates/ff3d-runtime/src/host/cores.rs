//! The threads that work on solids. None is started until there is such work.

use std::sync::mpsc::{Sender, channel};
use std::sync::{Mutex, Once, OnceLock, PoisonError};
use std::thread;

use ff3d_solids::Progress;
use rayon::{ThreadPool, ThreadPoolBuilder};

pub static PROGRESS: Progress = Progress::new();

const STACK_BYTES: usize = 16 << 20;

/// Where no thread can be started, the work stays on this one.
pub fn start() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        keep_freed_memory();
        let _ = match threads_to_be_had() {
            0 | 1 => ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global(),
            count => ThreadPoolBuilder::new().num_threads(count).stack_size(STACK_BYTES).build_global(),
        };
    });
}

/// One for each core, unless the system refuses. Rayon gets one try, so this finds out first.
fn threads_to_be_had() -> usize {
    let try_one = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn(|| ()).ok();
    let tried: Vec<_> = (0..thread::available_parallelism().map_or(1, usize::from)).map_while(try_one).collect();
    tried.into_iter().filter_map(|thread| thread.join().ok()).count()
}

/// The kernel frees and takes large blocks all the time, and the C library would hand each back to the system.
fn keep_freed_memory() {
    #[cfg(target_env = "gnu")]
    // SAFETY: these only tune the allocator.
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, 256 << 20);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
    }
}

/// Tells the program's thread that its job has ended, well or not.
static ENDED: Mutex<Option<Sender<()>>> = Mutex::new(None);
/// Apart from the others, since a fault leaves one of them stuck.
static PROGRAM_RUNNERS: OnceLock<Option<ThreadPool>> = OnceLock::new();

/// For a job that calls the program's own code on every core. `None` if that met a fault, or there are no threads.
pub fn try_on_all<T: Send + 'static>(job: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    let pool =
        PROGRAM_RUNNERS.get_or_init(|| ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().ok()).as_ref()?;
    let ((ended, wait), (give, result)) = (channel(), channel());
    *ENDED.lock().unwrap_or_else(PoisonError::into_inner) = Some(ended);
    pool.spawn(move || {
        let _ = give.send(job());
        report_end();
    });
    wait.recv().ok().and_then(|()| result.try_recv().ok())
}

/// On a thread of [`try_on_all`] this never returns, since only the program's own thread may end the run.
pub fn abandon_job_if_any() {
    if PROGRAM_RUNNERS.get().and_then(Option::as_ref).is_some_and(|pool| pool.current_thread_index().is_some()) {
        report_end();
        loop {
            thread::park();
        }
    }
}

fn report_end() {
    if let Some(ended) = ENDED.lock().unwrap_or_else(PoisonError::into_inner).take() {
        let _ = ended.send(());
    }
}

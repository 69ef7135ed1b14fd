//! From the command line to a program that runs on a thread of its own.

use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::rc::Rc;
use std::thread;
use std::time::{Duration, Instant};

use ff3d_core::{Fault, Host, Run};
use ff3d_files::ExitWhenFull;
use ff3d_options::MessageFormat;
use ff3d_solids::{Workshop, held_bytes};

use crate::abi::{Program, Site, ff3d_give_back, ff3d_memory_left, ff3d_prepare, ff3d_reserve};
use crate::host::disk::Disk;
use crate::host::process::Process;
use crate::host::{blame, command_line, cores, ending, memory};

/// Room below the recursion limit, for functions that do not recurse and for reporting the error.
const STACK_RESERVE: usize = 32 << 20;
/// A multiple of any page's size.
const STACK_ALIGNMENT: usize = 64 << 10;
const TICK: Duration = Duration::from_millis(40);
const QUIET_START: Duration = Duration::from_secs(1);

#[global_allocator]
static ALLOCATOR: ExitWhenFull =
    ExitWhenFull { exit: ending::out_of_memory, advise: |block, bytes| memory::ff3d_prefer_huge_pages(block, bytes) };

/// Calls `body` with a new run, on the program's thread.
pub fn start(arguments: Vec<&OsStr>, program: &'static Program, body: fn(Run) -> !) -> ! {
    ff3d_files::open_closed_streams();
    if let Some(name) = arguments.first() {
        ff3d_files::name_process(name);
    }
    // SAFETY: ignoring a signal involves no handler. A closed pipe then shows as a write error.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };
    ff3d_files::set_spare_aside();

    let (process, fault) = command_line::read(&arguments, program).unwrap_or_else(|error| ending::before_start(&error));
    // This function never returns, so a leak checker would otherwise report them.
    drop(arguments);
    let process = process.start();
    ending::catch_the_unexpected();
    if let Some(fault) = fault.or_else(|| command_line::check_outputs(process).err()) {
        ending::stop(fault);
    }
    spawn_program(process, body);
    keep_console_fresh(process)
}

/// The stack is as large as the compiler asks, within the memory limit and the address space.
fn spawn_program(process: &'static Process, body: fn(Run) -> !) {
    let memory_limit = memory::limit();
    let mut stack_bytes = process.program.stack_bytes.min(memory_limit) as usize;
    loop {
        let run = move || body(new_run(process, stack_bytes, memory_limit));
        match thread::Builder::new().stack_size(stack_bytes + STACK_RESERVE).spawn(run) {
            Ok(_) => return,
            Err(_) if stack_bytes > 1 << 20 => stack_bytes /= 2,
            Err(_) => ending::out_of_memory(),
        }
    }
}

fn new_run(process: &'static Process, stack_bytes: usize, memory_limit: u64) -> Run {
    let Process { options, stem, .. } = process;
    let near_top = 0_u8;
    let stack_limit = (&raw const near_top).map_addr(|top| (top - stack_bytes) / STACK_ALIGNMENT * STACK_ALIGNMENT);
    ff3d_prepare(options.seed, memory_limit - stack_bytes as u64, stack_limit.cast());
    Run::new(options.settings(stem), options.scenes(stem), options.max_segments, Rc::new(Disk), Rc::new(Linux(process)))
}

/// It stays on the program's thread, where C counts the memory.
struct Linux(&'static Process);

impl Host for Linux {
    fn reserve_memory(&self, bytes: usize) -> Result<(), Fault> {
        if i64::try_from(bytes).is_ok_and(|bytes| ff3d_reserve(bytes)) { Ok(()) } else { Err(Fault::OutOfMemory) }
    }

    fn release_memory(&self, bytes: usize) {
        ff3d_give_back(bytes as i64);
    }

    fn workshop(&self) -> Workshop<'static> {
        cores::start();
        Workshop {
            memory_limit: held_bytes() + ff3d_memory_left() as u64,
            progress: &cores::PROGRESS,
            ..Workshop::unlimited()
        }
    }

    fn describe_site(&self, site: u64) -> String {
        blame::describe(Site(site))
    }

    fn source_lines(&self, sites: &[u64]) -> Vec<ff3d_scene::SourceLine> {
        blame::source_lines(sites)
    }

    fn show_progress(&self, drawn: u64) {
        self.0.console.set_drawn(drawn);
    }
}

/// The first thread's work for the rest of the run: showing printed text soon, and progress on a terminal.
fn keep_console_fresh(Process { console, options, .. }: &Process) -> ! {
    let started = Instant::now();
    let wants_progress = io::stderr().is_terminal() && !options.quiet && console.format != MessageFormat::Json;
    loop {
        thread::sleep(TICK);
        if let Err(error) = console.flush() {
            ending::printing_failed(&error);
        }
        if wants_progress && started.elapsed() > QUIET_START {
            console.show_progress(started.elapsed(), cores::PROGRESS.steps());
        }
    }
}

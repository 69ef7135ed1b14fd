//! The one run of this process, which belongs to the program's thread.
//!
//! While the program runs, the hot path appends strokes to a batch that the run has lent it. [`command`] takes the
//! batch back for the length of one command.

use std::cell::RefCell;
use std::io;

use ff3d_core::{Fault, Firefly, Run, WhenEmpty};

use crate::abi::{Site, with_firefly};
use crate::host::process::process;
use crate::host::{blame, cores, ending};

thread_local!(static RUN: RefCell<Option<Run>> = const { RefCell::new(None) });

pub fn begin(mut run: Run) {
    with_firefly(|firefly| run.lend_strokes(firefly));
    RUN.set(Some(run));
}

/// Carries out one command, and ends the run if it fails. It must make no string or array of the program.
pub fn command<T>(site: Site, command: impl FnOnce(&mut Run, &mut Firefly) -> Result<T, Fault>) -> T {
    let result = RUN.with_borrow_mut(|run| {
        let run = run.as_mut().expect("the run lasts as long as the program");
        with_firefly(|firefly| {
            run.take_back_strokes(firefly);
            run.begin_command(site.0);
            let result = command(run, firefly);
            run.lend_strokes(firefly);
            result
        })
    });
    result.unwrap_or_else(|fault| raise(site, fault))
}

/// The threads that sample a field have no run, and draw nothing.
#[unsafe(no_mangle)]
extern "C" fn ff3d_enter_call(site: Site) -> i64 {
    RUN.with_borrow_mut(|run| run.as_mut().map_or(0, |run| run.enter_call(site.0))).into()
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_leave_call(caller: i64) {
    RUN.with_borrow_mut(|run| run.as_mut().map(|run| run.leave_call(caller as ff3d_scene::CauseId)));
}

/// Ends the run. A scene that cannot be written is not the program's fault, and leaves no room for another.
#[cold]
pub fn raise(site: Site, fault: Fault) -> ! {
    cores::abandon_job_if_any();
    match fault {
        Fault::Scene(_) => ending::stop((&fault).into()),
        _ => run_time_error(site, &fault),
    }
}

/// Its symbol is where the docs tell gdb to stop.
#[unsafe(export_name = "ff3d_error")]
#[inline(never)]
fn run_time_error(site: Site, fault: &Fault) -> ! {
    ending::fail(blame::for_fault(fault, site), |path| take().finish_partial(path))
}

/// The program has reached its end.
pub fn finish(status: u8) -> ! {
    let process = process();
    match process.console.flush() {
        // A reader that has gone away is no error by now.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => ending::printing_failed(&error),
        _ => process.console.set_activity("writing the scene"),
    }
    let when_empty = if process.options.outputs.is_empty() { WhenEmpty::WriteNothing } else { WhenEmpty::WriteScenes };
    let run = take();
    match with_firefly(|firefly| run.finish(firefly, when_empty)) {
        Ok(finished) => ending::finish(status, finished),
        Err(fault @ Fault::Scene(_)) => ending::stop((&fault).into()),
        Err(fault) => ending::stop(ff3d_report::Fault::from(&fault).in_file(process.program.source_name())),
    }
}

fn take() -> Run {
    let mut run = RUN.take().expect("a run ends once");
    with_firefly(|firefly| run.take_back_strokes(firefly));
    run
}

//! Every way that the process ends. Each one makes a report, shows it, and writes it if that was asked for.

use std::cell::Cell;
use std::ffi::c_int;
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{panic, thread};

use ff3d_core::{Finished, Note as Slip};
use ff3d_files::Descriptor;
use ff3d_options::status;
use ff3d_report::{Fault, FaultKind, Message, Note, Report, Summary};
use ff3d_scene::SceneError;

use crate::host::blame;
use crate::host::process::{process, process_if_started};

/// How long a signal waits for the report and the last of the output.
const PATIENCE: Duration = Duration::from_secs(1);

/// Makes a panic and a signal into endings like the others.
pub fn catch_the_unexpected() {
    panic::set_hook(Box::new(|panic| {
        let message = format!("ff3dc's runtime has a bug; please report it with your program: {panic}");
        take_last_turn();
        stop_suddenly(Fault::new(FaultKind::Bug, message))
    }));
    if ff3d_files::clean_up_on_interrupt(PATIENCE, before_dying_of).is_err() {
        out_of_memory();
    }
}

/// The command line was wrong or asked for help, so there is no run to report.
pub fn before_start(error: &clap::Error) -> ! {
    let _ = error.print();
    exit(error.exit_code() as u8)
}

/// The program ran to its end, and its scenes have been written.
pub fn finish(status: u8, Finished { summary, notes }: Finished) -> ! {
    let process = process();
    let scene_notes = summary.iter().flat_map(|summary| &summary.notes).map(|note| Note::new(note.kind(), note));
    let has_other_result = process.console.has_printed() || status != 0;
    let slips =
        notes.into_iter().filter(|note| !(has_other_result && matches!(note, Slip::NothingDrawn | Slip::AllCleared)));
    let notes: Vec<_> = scene_notes.chain(slips.map(blame::for_note)).collect();
    let summary = summary.as_ref().map(Summary::from);
    if !process.options.quiet {
        for message in summary.iter().cloned().map(Message::from).chain(notes.iter().cloned().map(Message::Note)) {
            process.console.say(&message);
        }
    }
    end(Report { status, summary, notes, ..process.blank_report() })
}

/// An ending that leaves no drawing.
pub fn stop(fault: Fault) -> ! {
    fail(fault, |_| None)
}

/// `save_partial` writes the drawing so far, if there is one. That may take a moment, so the fault is shown first.
pub fn fail(fault: Fault, save_partial: impl FnOnce(&Path) -> Option<Result<ff3d_scene::Summary, SceneError>>) -> ! {
    let process = process();
    process.console.say(&Message::Fault(fault.clone()));
    let mut report = process.blank_report().failed(fault);
    if let Some(path) = process.options.partial_scene(&process.stem)
        && let Some(saved) = save_partial(&path)
    {
        let path = path.display().to_string();
        let note = match &saved {
            Ok(_) => Note::new("partial-scene", format!("the drawing so far is in {path}")),
            Err(error) => {
                let cause = ff3d_files::describe(&error.cause);
                Note::new("no-partial-scene", format!("the drawing so far could not be saved to {path}: {cause}"))
            }
        };
        process.console.say(&Message::Note(note.clone()));
        (report.partial_scene, report.notes) = (saved.is_ok().then_some(path), vec![note]);
    }
    end(report)
}

/// Standard output refused what was printed.
pub fn printing_failed(error: &io::Error) -> ! {
    if error.kind() == io::ErrorKind::BrokenPipe {
        before_dying_of(libc::SIGPIPE);
        ff3d_files::die_of(libc::SIGPIPE);
    }
    stop(Fault::cannot_write("to standard output".as_ref(), error))
}

/// For when even the runtime cannot allocate.
pub fn out_of_memory() -> ! {
    take_last_turn();
    if process_if_started().is_none() {
        exit_out_of_memory();
    }
    stop_suddenly(Fault::new(FaultKind::Memory, OUT_OF_MEMORY))
}

/// Any thread may be holding the console's lock, even this one. There is no partial scene.
fn stop_suddenly(fault: Fault) -> ! {
    let process = process();
    process.console.abandon();
    let line = Message::Fault(fault.clone()).render(process.console.format);
    let _ = Descriptor::standard_error().write_all(line.as_bytes());
    // The fault that is ending the run matters more than a second one.
    let _ = write_report(&process.blank_report().failed(fault));
    exit(status::RUN_TIME_ERROR)
}

const OUT_OF_MEMORY: &str = "the program ran out of memory";

/// Allocates nothing.
fn exit_out_of_memory() -> ! {
    for words in ["error: ", OUT_OF_MEMORY, "\n"] {
        let _ = Descriptor::standard_error().write_all(words.as_bytes());
    }
    exit(status::RUN_TIME_ERROR)
}

fn before_dying_of(signal: c_int) {
    take_last_turn();
    process().console.abandon();
    // Standard error may be as stuck as the run is, so a failure goes unsaid.
    let _ = write_report(&process().blank_report().ended_by_signal(signal));
}

fn end(report: Report) -> ! {
    let console = &process().console;
    console.stop_progress();
    take_last_turn();
    let Err(fault) = write_report(&report) else { exit(report.status) };
    console.say(&Message::Fault(fault));
    exit(if report.fault.is_some() { report.status } else { status::CANNOT_WRITE })
}

fn write_report(report: &Report) -> Result<(), Fault> {
    process().report_path.as_ref().map_or(Ok(()), |path| report.write(path))
}

/// Only the first thread to come here goes on, so that the report and the exit status agree.
fn take_last_turn() {
    static IS_TAKEN: AtomicBool = AtomicBool::new(false);
    thread_local!(static IS_MINE: Cell<bool> = const { Cell::new(false) });
    // Only the lack of memory brings a thread back.
    if IS_MINE.replace(true) {
        exit_out_of_memory();
    }
    if IS_TAKEN.swap(true, Ordering::SeqCst) {
        loop {
            thread::sleep(PATIENCE);
        }
    }
}

fn exit(status: u8) -> ! {
    ff3d_files::remove_unfinished();
    // SAFETY: ends the process at once. Nothing is buffered by now, and exit handlers might allocate.
    unsafe { libc::_exit(status.into()) }
}

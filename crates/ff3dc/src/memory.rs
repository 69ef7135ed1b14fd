//! Running out of memory, in Rust or in LLVM, ends ff3dc with a message.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use ff3d_files::ExitWhenFull;
use ff3d_options::MessageFormat;
use ff3d_report::{Fault, FaultKind, Message};

use crate::commands::run::report_unstarted;
use crate::failure::say;

#[global_allocator]
static ALLOCATOR: ExitWhenFull = ExitWhenFull { exit: out_of_memory, advise: |_, _| {} };

/// The fault and its text, made while there is still room.
static LAST_WORDS: OnceLock<(Fault, String)> = OnceLock::new();

pub fn prepare_to_run_out(format: MessageFormat) {
    let advice = "close other programs, or try -O0, which needs the least";
    let fault = Fault::new(FaultKind::Memory, format!("ff3dc ran out of memory while compiling; {advice}"));
    let _ = LAST_WORDS.set((fault.clone(), Message::Fault(fault).render(format)));
    ff3d_files::set_spare_aside();
    ff3d_codegen::when_out_of_memory(out_of_memory);
}

fn out_of_memory() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    if IS_ENDING.swap(true, Ordering::SeqCst) {
        // Either another thread is about to end the process, or even the spare memory was too little.
        thread::sleep(Duration::from_secs(1));
    } else if let Some((fault, text)) = LAST_WORDS.get() {
        say(text);
        ff3d_files::give_up_spare();
        report_unstarted(|report| report.failed(fault.clone()));
        ff3d_files::remove_unfinished();
    }
    ff3d_files::exit_at_once(FaultKind::Memory.status())
}

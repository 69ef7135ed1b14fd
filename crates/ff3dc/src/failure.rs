//! How a command ends badly, and its two output streams.

use std::io::{self, Write};
use std::panic::PanicHookInfo;
use std::path::Path;

use ff3d_files::Descriptor;
use ff3d_options::{MessageFormat, status};
use ff3d_report::{Fault, FaultKind, Message};

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// The user has yet to be told.
    Fault(Fault),
    /// The program did not compile. Its errors and warnings have been shown.
    Rejected(Vec<Message>),
    /// There is nothing more to say, and this is the exit status.
    Silent(u8),
}

impl Failure {
    pub fn new(kind: FaultKind, message: impl Into<String>) -> Failure {
        Failure::Fault(Fault::new(kind, message))
    }

    pub fn cannot_write(path: &Path, error: &io::Error) -> Failure {
        Failure::Fault(Fault::cannot_write(path, error))
    }

    pub fn would_overwrite_source(path: &Path) -> Failure {
        let message =
            format!("writing {} would overwrite the source file; choose another name with -o", path.display());
        Failure::new(FaultKind::Usage, message)
    }

    /// Tells the user what is left to tell, and gives the exit status.
    pub fn show(self, format: MessageFormat) -> u8 {
        match self {
            Failure::Fault(fault) => {
                let status = fault.kind.status();
                say(&Message::Fault(fault).render(format));
                status
            }
            Failure::Rejected(_) => status::COMPILE_ERROR,
            Failure::Silent(status) => status,
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Fault(fault)
    }
}

impl From<ff3d_codegen::Error> for Failure {
    fn from(error: ff3d_codegen::Error) -> Failure {
        let kind = match error {
            ff3d_codegen::Error::Internal(_) => FaultKind::Bug,
            ff3d_codegen::Error::TooLarge => FaultKind::Compile,
        };
        Failure::new(kind, error.to_string())
    }
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
pub fn say(text: &str) {
    crate::progress::erase();
    let _ = Descriptor::standard_error().write_all(text.as_bytes());
}

/// Writes to standard output. A reader that stops early, like `head`, is no error.
pub fn print(bytes: &[u8]) -> Outcome {
    match Descriptor::standard_output().write_all(bytes) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::cannot_write("to standard output".as_ref(), &error))
        }
        _ => Ok(()),
    }
}

pub fn describe_panic(panic: &PanicHookInfo) -> Fault {
    let payload = panic.payload();
    let cause = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
    let place = panic.location().map(|location| format!(" at {location}")).unwrap_or_default();
    let message = format!(
        "ff3dc {} has a bug; this is not your program's fault.\n\
         Please report it, with your program and this line: {}{place}",
        env!("CARGO_PKG_VERSION"),
        cause.unwrap_or("panic"),
    );
    Fault::new(FaultKind::Bug, message)
}

#[test]
fn a_panic_asks_for_a_report() {
    let (sender, receiver) = std::sync::mpsc::channel();
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| sender.send(describe_panic(panic)).unwrap()));
    let _ = std::panic::catch_unwind(|| panic!("broken {}", 1));
    std::panic::set_hook(usual_hook);
    let text = receiver.recv().unwrap().message;
    assert!(text.contains("Please report it") && text.contains("broken 1 at ") && text.lines().count() == 2, "{text}");
}

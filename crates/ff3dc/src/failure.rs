//! How a command ends badly, and its two output streams.

use std::io::{self, Write};
use std::panic::PanicHookInfo;
use std::path::Path;
use std::process::ExitCode;

use ff3d_options::status;

pub type Outcome<T = ()> = Result<T, Failure>;

pub struct Failure {
    pub status: u8,
    /// `None` if the user has already been told.
    pub message: Option<String>,
}

impl Failure {
    pub fn new(status: u8, message: impl Into<String>) -> Failure {
        Failure { status, message: Some(message.into()) }
    }

    pub fn silent(status: u8) -> Failure {
        Failure { status, message: None }
    }

    pub fn cannot_write(path: &Path, error: &io::Error) -> Failure {
        Failure::new(status::CANNOT_WRITE, format!("cannot write {}: {}", path.display(), ff3d_files::describe(error)))
    }

    pub fn would_overwrite_source(path: &Path) -> Failure {
        let message =
            format!("writing {} would overwrite the source file; choose another name with -o", path.display());
        Failure::new(status::WRONG_USAGE, message)
    }

    pub fn report(self) -> ExitCode {
        if let Some(message) = self.message {
            say(&format!("error: {message}\n"));
        }
        ExitCode::from(self.status)
    }
}

impl From<ff3d_codegen::Error> for Failure {
    fn from(error: ff3d_codegen::Error) -> Failure {
        let status = match error {
            ff3d_codegen::Error::Internal(_) => status::RUN_TIME_ERROR,
            ff3d_codegen::Error::TemporaryFiles(_) => status::CANNOT_WRITE,
            ff3d_codegen::Error::NoLinker | ff3d_codegen::Error::LinkFailed(_) => status::COMPILE_ERROR,
        };
        Failure::new(status, error.to_string())
    }
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Writes to standard output. A reader that stops early, like `head`, is no error.
pub fn print(bytes: &[u8]) -> Outcome {
    let mut output = io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::cannot_write("to standard output".as_ref(), &error))
        }
        _ => Ok(()),
    }
}

pub fn describe_panic(panic: &PanicHookInfo) -> String {
    let payload = panic.payload();
    let cause = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
    let place = panic.location().map(|location| format!(" at {location}")).unwrap_or_default();
    format!(
        "error: ff3dc {} has a bug; this is not your program's fault.\n\
         Please report it, with your program and this line: {}{place}\n",
        env!("CARGO_PKG_VERSION"),
        cause.unwrap_or("panic"),
    )
}

#[test]
fn a_panic_asks_for_a_report() {
    let (sender, receiver) = std::sync::mpsc::channel();
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| sender.send(describe_panic(panic)).unwrap()));
    let _ = std::panic::catch_unwind(|| panic!("broken {}", 1));
    std::panic::set_hook(usual_hook);
    let text = receiver.recv().unwrap();
    assert!(text.contains("Please report it") && text.contains("broken 1 at ") && text.lines().count() == 2, "{text}");
}

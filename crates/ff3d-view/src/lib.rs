//! The live preview: watches a program's files, builds and runs it on every save, and shows the result in a browser.
//!
//! The page only ever draws the current [`state::State`], which the server sends whole on each change.

mod browser;
mod download;
mod editor;
mod guard;
mod job;
mod parameters;
mod problem;
mod program;
mod server;
mod session;
mod state;
mod transcript;
mod watch;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::process::Command;

pub use browser::open_browser;
pub use editor::LanguageServer;
use ff3d_options::{Parameter, ProgramOptions};
use ff3d_report::Fault;
use ff3d_source::{Diagnostic, Loader, Sources};
pub use job::stop_all_jobs;

/// A steady address lets an open tab find the next viewer, and keeps the page's settings.
const USUAL_PORT: u16 = 3373;

/// How the viewer compiles, without knowing LLVM.
pub trait Compiler {
    /// Reads and checks the source, or says why it cannot be read. The files that it names come from `loader`.
    fn check(&self, loader: &dyn Loader) -> Result<Analysis, Fault>;
    /// A command that builds the source into `program`, with its messages as JSON. As a process of its own, a slow
    /// build can be stopped. The file `texts` has the text of each source file by its name, as JSON.
    fn build_command(&self, program: &Path, texts: &Path) -> Command;
}

pub struct Analysis {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// Present exactly when there is no error.
    pub parameters: Option<Vec<Parameter>>,
}

/// What to show.
pub struct Project {
    pub file: PathBuf,
    /// The name that downloads take.
    pub stem: String,
    pub options: ProgramOptions,
    /// Present if the page has an editor.
    pub editing: Option<Editing>,
}

pub struct Editing {
    /// Its name for `--lang`.
    pub language: &'static str,
    pub language_server: LanguageServer,
}

pub struct Viewer {
    listener: TcpListener,
    port: u16,
    secret: Option<guard::Secret>,
    project: Project,
}

impl Viewer {
    /// Listens on 127.0.0.1. With no port given, takes the usual one or else any that is free.
    pub fn bind(port: Option<u16>, project: Project) -> io::Result<Viewer> {
        let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = port.map_or_else(|| listen(USUAL_PORT).or_else(|_| listen(0)), listen)?;
        let secret = project.editing.is_some().then(guard::Secret::new).transpose()?;
        Ok(Viewer { port: listener.local_addr()?.port(), listener, secret, project })
    }

    pub fn url(&self) -> String {
        let folder = self.secret.as_ref().map_or_else(String::new, |secret| format!("{}/", secret.0));
        format!("http://127.0.0.1:{}/{folder}", self.port)
    }

    /// Serves until the process ends, which must call [`stop_all_jobs`] on its way out.
    /// The compiler runs on the calling thread, and so has its stack.
    pub fn serve(self, compiler: impl Compiler) -> io::Result<std::convert::Infallible> {
        let session = session::Session::new(self.project);
        server::spawn(self.listener, session.clone(), self.secret)?;
        let watched = session.clone();
        session.watcher.spawn(move || watched.source_saved())?;
        session.work(&compiler)
    }
}

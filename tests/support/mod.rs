//! What the end-to-end tests share.

// Each test program uses its own part of this.
#![allow(dead_code)]

pub mod cases;
pub mod obj;
pub mod scene;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

pub const FF3DC: &str = env!("CARGO_BIN_EXE_ff3dc");

/// Far longer than any command needs. It turns a hang into a failure that names the command.
const PATIENCE: Duration = Duration::from_secs(600);

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

/// A program from `scripts/requirements-tests.txt`.
pub fn python_tool(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("python-tests").join("bin").join(name)
}

/// The files below a folder of the repository that have one of these extensions, in order.
pub fn files_in(folder: impl AsRef<Path>, extensions: &[&str]) -> Vec<PathBuf> {
    let mut entries: Vec<_> =
        fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    let matching = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => files_in(path, extensions),
        Some(extension) if extensions.iter().any(|wanted| extension == *wanted) => vec![path],
        _ => vec![],
    };
    entries.into_iter().flat_map(matching).collect()
}

/// A folder to work in, with a temporary folder of its own so that litter can be seen.
pub struct Sandbox {
    work: TempDir,
    temporary: TempDir,
}

#[derive(Debug)]
pub struct Output {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn empty() -> Sandbox {
        Sandbox { work: TempDir::new().unwrap(), temporary: TempDir::new().unwrap() }
    }

    /// Holds `source` as `main.ff3d`.
    pub fn with(source: &str) -> Sandbox {
        let sandbox = Sandbox::empty();
        sandbox.write_program("main.ff3d", source);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.work.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// A line `// file: NAME` in `source` starts another file.
    pub fn write_program(&self, name: &str, source: &str) {
        for part in format!("{name}\n{source}").split(cases::NEXT_FILE) {
            let (name, text) = part.split_once('\n').unwrap();
            self.write(name, text);
        }
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// Everything in the folder and in its temporary folder, in order.
    pub fn files(&self) -> Vec<String> {
        let entries = [&self.work, &self.temporary].into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.work).env("TMPDIR", self.temporary.path()).env("FF3DC", FF3DC).stdin(Stdio::null());
        command
    }

    /// Runs ff3dc with arguments that are separated by spaces.
    pub fn ff3dc(&self, arguments: &str) -> Output {
        run(self.command(FF3DC).args(arguments.split_whitespace()))
    }

    /// Runs a bash script, in which `$FF3DC` is the compiler. No signal is ignored, even if the tests run under `nohup`.
    pub fn shell(&self, script: &str) -> Output {
        run(self.command("env").args(["--default-signal", "bash", "-c", script]))
    }

    /// Runs `main.ff3d` and reads its scene.
    pub fn draw(&self, options: &str) -> scene::Scene {
        self.ff3dc(&format!("run main.ff3d -o scene.glb {options}")).assert_status(0);
        scene::Scene::read(&self.path("scene.glb"))
    }
}

pub fn run(command: &mut Command) -> Output {
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let child = child.unwrap_or_else(|error| panic!("cannot start {command:?}: {error}; run `make test`"));
    let (process, (sender, ended)) = (child.id(), mpsc::channel());
    thread::spawn(move || sender.send(child.wait_with_output().unwrap()));
    let output = ended.recv_timeout(PATIENCE).unwrap_or_else(|_| {
        let _ = Command::new("bash").args(["-c", &format!("kill -KILL {process}")]).status();
        panic!("{command:?} never ended")
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Output { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

impl Output {
    #[track_caller]
    pub fn assert_status(self, status: i32) -> Output {
        assert_eq!(self.status, Some(status), "stdout: {:.2000}\nstderr: {:.4000}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn assert_says(self, words: &str) -> Output {
        assert!(self.stderr.contains(words), "wanted {words:?} in: {:.4000}", self.stderr);
        self
    }
}

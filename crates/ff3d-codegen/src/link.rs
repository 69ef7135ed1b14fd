//! Joins a program's object file to the embedded runtime, through the system's C compiler.

use std::process::{Command, Output, Stdio};
use std::{env, fs, io};

use ff3d_files::TempFolder;

use crate::{Error, Executable, Settings};

const RUNTIME: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/runtime.o"));

pub(crate) fn link(objects: &[Vec<u8>], settings: &Settings) -> Result<Executable, Error> {
    let folder = TempFolder::create().map_err(Error::TemporaryFiles)?;
    let numbered = objects.iter().enumerate().map(|(number, object)| (format!("part{number}.o"), &object[..]));
    let files: Vec<_> = numbered.chain([("runtime.o".to_owned(), RUNTIME)]).collect();
    for (name, bytes) in &files {
        fs::write(folder.path().join(name), bytes).map_err(Error::TemporaryFiles)?;
    }
    let run = |extra: &[&str]| -> io::Result<Output> {
        let mut command = Command::new("cc");
        command.current_dir(folder.path()).env("TMPDIR", ".").stdin(Stdio::null());
        command.args(files.iter().map(|(name, _)| name)).args([
            "-o",
            "program",
            "-Wl,--gc-sections",
            "-Wl,--as-needed",
            // Hashing the whole program for it would take a tenth of a small build.
            "-Wl,--build-id=none",
        ]);
        // With debug information the C entry point has another name, so that `break main` means the program's.
        command.arg(if settings.debug_info { "-Wl,--wrap=main" } else { "-Wl,--discard-locals" });
        command.args(["-lm", "-lpthread", "-ldl"]).args(extra).output()
    };
    // gold links in two thirds of the time, where it is installed and works.
    let with_gold = is_on_path("ld.gold").then(|| run(&["-fuse-ld=gold"]).ok()).flatten();
    match with_gold.filter(|output| output.status.success()).map_or_else(|| run(&[]), Ok) {
        Ok(output) if output.status.success() => {
            Ok(Executable { path: folder.path().join("program"), _folder: folder })
        }
        Ok(output) => {
            Err(Error::LinkFailed(format!("{} ({})", String::from_utf8_lossy(&output.stderr).trim(), output.status)))
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(Error::NoLinker),
        Err(error) => Err(Error::LinkFailed(ff3d_files::describe(&error))),
    }
}

fn is_on_path(program: &str) -> bool {
    env::var_os("PATH").is_some_and(|folders| env::split_paths(&folders).any(|folder| folder.join(program).exists()))
}

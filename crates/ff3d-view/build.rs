//! Bundles the page with three.js and CodeMirror, which come from npm. Nothing is written outside cargo's output folder.

use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::{env, fs, io};

const MANIFESTS: [&str; 2] = ["package.json", "package-lock.json"];
const NPM_IS_MISSING: &str = "building ff3dc needs npm, to fetch libraries for the preview page, but there is no `npm` \
    on the PATH. Install Node.js 18 or later; on Debian or Ubuntu, `sudo apt install npm` does it.";

fn main() {
    for source in MANIFESTS.iter().chain(&["src"]) {
        println!("cargo::rerun-if-changed=page/{source}");
    }
    let work = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    if let Err(error) = install(&work).and_then(|()| bundle(&work)).and_then(|()| list_licences(&work)) {
        eprintln!("error: {error}");
        process::exit(1);
    }
}

/// Asks npm only when the lock file has changed, so that later builds work offline.
fn install(work: &Path) -> io::Result<()> {
    for manifest in MANIFESTS {
        fs::copy(Path::new("page").join(manifest), work.join(manifest))?;
    }
    let (wanted, receipt) = (fs::read(work.join("package-lock.json"))?, work.join("node_modules/.installed"));
    if fs::read(&receipt).is_ok_and(|installed| installed == wanted) {
        return Ok(());
    }
    npm(work, "ci --omit=dev --include=optional --ignore-scripts --prefer-offline --no-audit --no-fund")?;
    fs::write(receipt, wanted)
}

fn bundle(work: &Path) -> io::Result<()> {
    let sources = work.join("src");
    if sources.exists() {
        fs::remove_dir_all(&sources)?;
    }
    copy_folder(Path::new("page/src"), &sources)?;
    npm(work, "run bundle")
}

fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let entry = entry?;
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy_folder(&from, &to) } else { fs::copy(from, to).map(drop) }
    })
}

/// Of every package but the bundler.
fn list_licences(work: &Path) -> io::Result<()> {
    let mut text = "This page includes the following software.\n".to_owned();
    for line in fs::read_to_string(work.join("node_modules/.package-lock.json"))?.lines() {
        let name = line.trim().strip_prefix("\"node_modules/").and_then(|rest| rest.split('"').next());
        let Some(name) = name.filter(|name| !name.contains("esbuild")) else { continue };
        let folder = work.join("node_modules").join(name);
        let terms =
            ["LICENSE", "LICENSE.md", "License.txt"].iter().find_map(|file| fs::read_to_string(folder.join(file)).ok());
        text +=
            &format!("\n{name}\n\n{}", terms.ok_or_else(|| io::Error::other(format!("{name} has no licence file")))?);
    }
    fs::write(work.join("licences.txt"), text)
}

fn npm(work: &Path, arguments: &str) -> io::Result<()> {
    match Command::new("npm").args(arguments.split(' ')).current_dir(work).output() {
        Ok(output) if output.status.success() => Ok(()),
        Ok(output) => Err(io::Error::other(format!(
            "cannot build the preview page, because `npm {arguments}` failed:\n{}",
            String::from_utf8_lossy(&output.stderr)
        ))),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(io::Error::other(NPM_IS_MISSING)),
        Err(error) => Err(error),
    }
}

//! Bundles the page with three.js, which comes from npm. Nothing is written outside cargo's output folder.

use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::{env, fs, io};

const MANIFESTS: [&str; 2] = ["package.json", "package-lock.json"];
const NPM_IS_MISSING: &str = "building ff3dc needs npm, to fetch three.js for the preview page, but there is no `npm` \
    on the PATH. Install Node.js 18 or later; on Debian or Ubuntu, `sudo apt install npm` does it.";

fn main() {
    for source in MANIFESTS.iter().chain(&["src"]) {
        println!("cargo::rerun-if-changed=page/{source}");
    }
    let work = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    if let Err(error) = install(&work).and_then(|()| bundle(&work)) {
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
    fs::create_dir(&sources)?;
    for entry in fs::read_dir("page/src")? {
        let entry = entry?;
        fs::copy(entry.path(), sources.join(entry.file_name()))?;
    }
    npm(work, "run bundle")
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

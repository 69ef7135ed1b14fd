//! Temporary files and folders, all on one list so that a dying process can remove them.

use std::fs::{self, DirBuilder, File};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A private folder among the system's temporary files, removed with its contents on drop.
#[derive(Debug)]
pub struct TempFolder(Temporary);

impl TempFolder {
    pub fn create() -> io::Result<TempFolder> {
        let make = |path: &Path| DirBuilder::new().mode(0o700).create(path);
        Temporary::create(&std::env::temp_dir(), "ff3d", make).map(|(folder, ())| TempFolder(folder))
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }
}

/// Removes every temporary of this process, and refuses to make or commit any more.
///
/// It takes a lock, so call it from an ordinary thread and never from a signal handler.
pub fn remove_unfinished() {
    let mut registry = registry();
    registry.is_closed = true;
    registry.paths.drain(..).for_each(|path| remove(&path));
}

#[derive(Debug)]
pub(crate) struct Temporary {
    path: PathBuf,
}

impl Temporary {
    pub(crate) fn file_in(folder: &Path, mode: u32) -> io::Result<(Temporary, File)> {
        let make = |path: &Path| File::options().read(true).write(true).create_new(true).mode(mode).open(path);
        Temporary::create(folder, ".ff3d", make)
    }

    fn create<T>(folder: &Path, prefix: &str, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<(Temporary, T)> {
        let mut registry = open_registry()?;
        loop {
            let path = folder.join(format!("{prefix}-{:016x}", RandomState::new().hash_one(std::process::id())));
            match make(&path) {
                Ok(made) => {
                    registry.paths.push(path.clone());
                    return Ok((Temporary { path }, made));
                }
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                Err(error) if error.kind() == io::ErrorKind::NotFound && !folder.exists() => {
                    return Err(io::Error::new(
                        error.kind(),
                        format!("the folder {} does not exist", folder.display()),
                    ));
                }
                Err(error) => return Err(error),
            }
        }
    }

    pub(crate) fn rename_to(&self, target: &Path) -> io::Result<()> {
        let mut registry = open_registry()?;
        fs::rename(&self.path, target)?;
        registry.paths.retain(|path| *path != self.path);
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut registry = registry();
        if let Some(index) = registry.paths.iter().position(|path| *path == self.path) {
            remove(&registry.paths.swap_remove(index));
        }
    }
}

pub(crate) fn check_not_stopping() -> io::Result<()> {
    open_registry().map(drop)
}

/// A signal that would end the process waits until `work` is done. `work` must not use temporaries.
#[cfg(feature = "rewrite")]
pub(crate) fn uninterrupted(work: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
    let _registry = open_registry()?;
    work()
}

struct Registry {
    paths: Vec<PathBuf>,
    is_closed: bool,
}

fn registry() -> MutexGuard<'static, Registry> {
    static REGISTRY: Mutex<Registry> = Mutex::new(Registry { paths: Vec::new(), is_closed: false });
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

fn open_registry() -> io::Result<MutexGuard<'static, Registry>> {
    Some(registry()).filter(|registry| !registry.is_closed).ok_or_else(|| io::Error::other("the program is stopping"))
}

/// Nobody is left to hear of a failure here.
fn remove(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

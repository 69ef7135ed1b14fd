//! How a front end, which does no I/O of its own, gets the files that a program names.

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};

use crate::{MAX_SOURCE_BYTES, decode};

pub trait Loader {
    /// The one path of a file or folder, however it is reached. It need not exist.
    fn identify(&self, path: &Path) -> PathBuf;

    /// Gives up after `most` bytes and one more. An error is the cause, in words.
    fn read(&self, path: &Path, most: usize) -> Result<Vec<u8>, String>;

    /// While this stays the same, so do the file's bytes. Without one, a large file is decoded at every check.
    fn version(&self, _path: &Path) -> Option<Version> {
        None
    }

    /// What an editor has for this file, in place of what is saved.
    fn unsaved_text(&self, _path: &Path) -> Option<String> {
        None
    }

    fn read_text(&self, path: &Path) -> Result<String, String> {
        decode(&self.read(path, MAX_SOURCE_BYTES)?).map(|(text, _)| text).map_err(|error| error.to_string())
    }

    /// Where a path leads that is written in the file `from`. If that is a link, the real file's folder counts.
    fn resolve(&self, from: &Path, written: &str) -> PathBuf {
        let (folder, real) = (from.parent().unwrap_or(from), self.identify(from));
        let real_folder = real.parent().filter(|&real_folder| real_folder != self.identify(folder));
        let path = real_folder.unwrap_or(folder).join(written);
        let tidy = without_detours(&path);
        if self.identify(&tidy) == self.identify(&path) { tidy } else { path }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    pub bytes: u64,
    inode: u64,
    /// Unlike the time of modification, no copy or archive can set this back.
    changed: (i64, i64),
}

pub struct Disk;

/// For a text that is no file, and has none beside it.
pub struct NoFiles;

impl Loader for Disk {
    fn identify(&self, path: &Path) -> PathBuf {
        let path = Path::new(".").join(path);
        // An editor may hold a file whose folder is not saved yet either.
        let from = |start: &Path| Some(start.canonicalize().ok()?.join(path.strip_prefix(start).ok()?));
        path.ancestors().find_map(from).map_or(path.clone(), |real| real.components().collect())
    }

    fn read(&self, path: &Path, most: usize) -> Result<Vec<u8>, String> {
        let describe = |error: io::Error| ff3d_files::describe(&error);
        // Opening a pipe would wait for ever.
        match fs::metadata(path).map_err(describe)? {
            found if found.is_dir() => return Err("it is a folder".into()),
            found if !found.is_file() => return Err("it is not an ordinary file".into()),
            _ => {}
        }
        let mut bytes = Vec::new();
        File::open(path).and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes)).map_err(describe)?;
        Ok(bytes)
    }

    fn version(&self, path: &Path) -> Option<Version> {
        let found = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some(Version { bytes: found.len(), inode: found.ino(), changed: (found.ctime(), found.ctime_nsec()) })
    }
}

impl Loader for NoFiles {
    fn identify(&self, path: &Path) -> PathBuf {
        without_detours(path)
    }

    fn read(&self, _: &Path, _: usize) -> Result<Vec<u8>, String> {
        Err("this program is in no folder; save it first".into())
    }
}

/// For a server on behalf of a page, to which an `import` would otherwise open any file at all.
pub fn require_ff3d_file(path: &Path) -> Result<(), String> {
    let is_one = Disk.identify(path).extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ff3d"));
    is_one.then_some(()).ok_or_else(|| "`ff3dc edit` opens only files whose names end in .ff3d".into())
}

/// `a/../b` as `b`, which is another file if `a` is a link.
fn without_detours(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components().filter(|&component| component != Component::CurDir) {
        match (component, tidy.file_name()) {
            (Component::ParentDir, Some(_)) => _ = tidy.pop(),
            _ => tidy.push(component),
        }
    }
    if tidy.as_os_str().is_empty() { path.to_owned() } else { tidy }
}

//! Files that appear whole or not at all, and temporaries that leave no litter.

mod atomic_file;
mod destination;
mod interrupts;
#[cfg(feature = "rewrite")]
mod rewrite;
mod temporary;

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

pub use atomic_file::{AtomicFile, scratch_file_beside};
use destination::{Destination, folder_of};
pub use interrupts::{clean_up_on_interrupt, die_of};
#[cfg(feature = "rewrite")]
pub use rewrite::rewrite;
pub use temporary::{TempFolder, remove_unfinished};

/// Replaces the file at `path`, or leaves it as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let output = AtomicFile::create(path)?;
    output.file().write_all(bytes)?;
    output.commit()
}

/// Finds out early whether `path` could be written. It leaves nothing behind.
pub fn check_writable(path: &Path) -> io::Result<()> {
    AtomicFile::create(path).map(drop)
}

/// Whether two paths name one file, through links too. The file need not exist yet.
pub fn same_file(first: &Path, second: &Path) -> bool {
    if let (Ok(first), Ok(second)) = (fs::metadata(first), fs::metadata(second)) {
        return (first.dev(), first.ino()) == (second.dev(), second.ino());
    }
    let resolve = |path| match Destination::of(path).ok()? {
        Destination::File(path) => Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?)),
        Destination::Stream(_) => None,
    };
    first == second || resolve(first).is_some_and(|first| Some(first) == resolve(second))
}

/// The cause of an error in plain words, to follow a colon.
pub fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::StorageFull => return "no space is left on the disk".to_owned(),
        io::ErrorKind::IsADirectory => return "it is a folder, not a file".to_owned(),
        io::ErrorKind::NotADirectory => return "part of the path is a file, not a folder".to_owned(),
        _ => {}
    }
    let text = error.to_string();
    let Some((cause, _)) = text.rsplit_once(" (os error ") else { return text };
    let mut letters = cause.chars();
    letters.next().map(|first| first.to_ascii_lowercase()).into_iter().chain(letters).collect()
}

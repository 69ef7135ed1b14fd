use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use crate::destination::{Destination, Stream, folder_of};
use crate::temporary::{Temporary, check_not_stopping};

/// A file that takes its place only when committed. Dropping it leaves the target as it was.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    delivery: Delivery,
}

#[derive(Debug)]
enum Delivery {
    Rename(Temporary, PathBuf),
    Copy(Stream),
}

impl AtomicFile {
    /// An existing file keeps its permissions.
    pub fn create(path: &Path) -> io::Result<AtomicFile> {
        let output = AtomicFile::with_mode(path, 0o666)?;
        if let Delivery::Rename(_, target) = &output.delivery
            && let Ok(earlier) = fs::metadata(target)
        {
            // Some file systems have no permissions to set.
            let _ = output.file.set_permissions(earlier.permissions());
        }
        Ok(output)
    }

    pub fn create_executable(path: &Path) -> io::Result<AtomicFile> {
        AtomicFile::with_mode(path, 0o777)
    }

    fn with_mode(path: &Path, mode: u32) -> io::Result<AtomicFile> {
        match Destination::of(path)? {
            Destination::File(target) => {
                let (temporary, file) = Temporary::file_in(folder_of(&target), mode)?;
                Ok(AtomicFile { file, delivery: Delivery::Rename(temporary, target) })
            }
            Destination::Stream(stream) => {
                Ok(AtomicFile { file: scratch_file_beside(path)?, delivery: Delivery::Copy(stream) })
            }
        }
    }

    /// Readable, writable and seekable, whatever the target is.
    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn commit(self) -> io::Result<()> {
        let AtomicFile { mut file, delivery } = self;
        match delivery {
            Delivery::Rename(temporary, target) => {
                // A program cannot be started while it is open for writing.
                drop(file);
                temporary.rename_to(&target)
            }
            Delivery::Copy(stream) => {
                check_not_stopping()?;
                file.rewind()?;
                stream.copy_from(&mut file)
            }
        }
    }
}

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

/// A file without a name, on the disk that will hold `path`; the system's temporary folder may live in memory.
pub fn scratch_file_beside(path: &Path) -> io::Result<File> {
    let folder = match Destination::of(path)? {
        Destination::File(target) => folder_of(&target).to_owned(),
        Destination::Stream(_) => std::env::temp_dir(),
    };
    Temporary::file_in(&folder, 0o600).map(|(_name, file)| file)
}

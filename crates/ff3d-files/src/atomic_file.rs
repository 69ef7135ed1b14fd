use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use crate::destination::{Destination, folder_of};
use crate::temporary::{Temporary, check_not_stopping};

/// A file that takes its place only when committed. Dropping it leaves the target as it was.
#[derive(Debug)]
pub struct AtomicFile {
    file: File,
    target: PathBuf,
    /// Renamed over the target. Without one, the target is a stream and gets a copy of `file`.
    temporary: Option<Temporary>,
}

impl AtomicFile {
    /// An existing file keeps its permissions.
    pub fn create(path: &Path) -> io::Result<AtomicFile> {
        let output = AtomicFile::with_mode(path, 0o666)?;
        if let (Some(_), Ok(earlier)) = (&output.temporary, fs::metadata(&output.target)) {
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
                Ok(AtomicFile { file, target, temporary: Some(temporary) })
            }
            Destination::Stream(target) => Ok(AtomicFile { file: scratch_file_beside(path)?, target, temporary: None }),
        }
    }

    /// Readable, writable and seekable, whatever the target is.
    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn commit(self) -> io::Result<()> {
        let AtomicFile { mut file, target, temporary } = self;
        if let Some(temporary) = temporary {
            // A program cannot be started while it is open for writing.
            drop(file);
            return temporary.rename_to(&target);
        }
        check_not_stopping()?;
        file.rewind()?;
        io::copy(&mut file, &mut File::options().append(true).open(target)?).map(drop)
    }
}

/// A file without a name, on the disk that will hold `path`; the system's temporary folder may live in memory.
pub fn scratch_file_beside(path: &Path) -> io::Result<File> {
    let folder = match Destination::of(path)? {
        Destination::File(target) => folder_of(&target).to_owned(),
        Destination::Stream(_) => std::env::temp_dir(),
    };
    Temporary::file_in(&folder, 0o600).map(|(_name, file)| file)
}

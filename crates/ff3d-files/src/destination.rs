//! Where the bytes for a path really go.

use std::fs;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

/// The kernel's own limit.
const MOST_LINKS: usize = 40;

pub(crate) enum Destination {
    /// An ordinary file, present or not, with symbolic links followed.
    File(PathBuf),
    /// A device, a pipe or an open descriptor: written to, never replaced.
    Stream(PathBuf),
}

impl Destination {
    pub(crate) fn of(path: &Path) -> io::Result<Destination> {
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Destination::Stream(path.to_owned())),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        if path.file_name().is_none() || path.as_os_str().as_bytes().ends_with(b"/") {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "the path has no file name"));
        }
        let mut target = path.to_owned();
        for _ in 0..MOST_LINKS {
            let Ok(next) = fs::read_link(&target) else { break };
            if is_descriptor(&target) {
                return Ok(Destination::Stream(target));
            }
            target = folder_of(&target).join(next);
        }
        Ok(Destination::File(target))
    }
}

/// `/dev/stdout` leads through such a link, even when the shell has redirected it to an ordinary file.
fn is_descriptor(link: &Path) -> bool {
    folder_of(link).canonicalize().is_ok_and(|folder| folder.starts_with("/proc") && folder.ends_with("fd"))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

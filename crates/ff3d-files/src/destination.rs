//! Where the bytes for a path really go.

use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use crate::descriptor::Descriptor;

/// The kernel's own limit.
const MOST_LINKS: usize = 40;

pub(crate) enum Destination {
    /// An ordinary file, present or not, with symbolic links followed.
    File(PathBuf),
    /// Written to, never replaced.
    Stream(Stream),
}

#[derive(Debug)]
pub(crate) enum Stream {
    /// One of this process's own. Opening it again would lose its place in a file, and fail on a socket.
    Descriptor(Descriptor),
    /// A device, a pipe or another process's descriptor.
    Path(PathBuf),
}

impl Destination {
    pub(crate) fn of(path: &Path) -> io::Result<Destination> {
        let mut target = path.to_owned();
        for _ in 0..MOST_LINKS {
            if let Some(stream) = as_descriptor(&target) {
                return stream.map(Destination::Stream);
            }
            let Ok(next) = fs::read_link(&target) else { break };
            target = folder_of(&target).join(next);
        }
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => Ok(Destination::Stream(Stream::Path(path.to_owned()))),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
            _ if path.file_name().is_none() || path.as_os_str().as_bytes().ends_with(b"/") => {
                Err(io::Error::new(io::ErrorKind::InvalidInput, "the path has no file name"))
            }
            _ => Ok(Destination::File(target)),
        }
    }
}

impl Stream {
    pub(crate) fn copy_from(self, source: &mut impl Read) -> io::Result<()> {
        let mut source = io::BufReader::with_capacity(1 << 18, source);
        match self {
            Stream::Descriptor(mut descriptor) => io::copy(&mut source, &mut descriptor).map(drop),
            Stream::Path(path) => io::copy(&mut source, &mut File::options().append(true).open(path)?).map(drop),
        }
    }
}

/// `/dev/stdout` leads through such a link, even when the shell has redirected it to an ordinary file.
fn as_descriptor(link: &Path) -> Option<io::Result<Stream>> {
    let number = link.file_name()?.to_str()?.parse().ok()?;
    let folder = folder_of(link).canonicalize().ok()?;
    if !(folder.starts_with("/proc") && folder.ends_with("fd")) {
        return None;
    }
    let is_ours = Path::new("/proc/self").canonicalize().is_ok_and(|ours| folder.starts_with(ours));
    Some(if is_ours {
        Descriptor::inherited(number).map(Stream::Descriptor)
    } else {
        Ok(Stream::Path(link.to_owned()))
    })
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

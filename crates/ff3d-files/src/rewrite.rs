//! New content for a file that the user cannot make again, such as a program's source.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use xattr::FileExt as _;

use crate::atomic_file::write_whole;
use crate::temporary::{Temporary, uninterrupted};
use crate::wording::describe;

/// Changes the content and nothing else: owner, permissions, extended attributes and links stay.
/// It returns once the content is on the disk. After a failure the old content is still there.
pub fn rewrite(path: &Path, content: &[u8]) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return write_whole(path, content);
    }
    // The system would let root write it.
    if metadata.permissions().readonly() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    let path = path.canonicalize()?;
    let file = File::options().read(true).write(true).open(&path)?;
    let folder = path.parent().expect("a file is in a folder");
    if metadata.nlink() == 1
        && let Ok((temporary, mut twin)) = empty_twin(&file, folder)
    {
        twin.write_all(content)?;
        twin.set_permissions(metadata.permissions())?;
        twin.sync_all()?;
        // A file that is mounted by itself, as in a container, cannot be renamed over.
        if temporary.rename_to(&path).is_ok() {
            sync_folder(folder);
            return Ok(());
        }
    }
    uninterrupted(|| overwrite(&file, folder, content))
}

/// A new file that could take the place of `file` unnoticed.
fn empty_twin(file: &File, folder: &Path) -> io::Result<(Temporary, File)> {
    let (temporary, twin) = Temporary::file_in(folder, 0o600)?;
    let metadata = file.metadata()?;
    fchown(&twin, Some(metadata.uid()), Some(metadata.gid()))?;
    let (wanted, inherited) = (attributes(file)?, attributes(&twin)?);
    for name in inherited.keys().filter(|name| !wanted.contains_key(*name)) {
        twin.remove_xattr(name)?;
    }
    for (name, value) in wanted.iter().filter(|(name, value)| inherited.get(*name) != Some(value)) {
        twin.set_xattr(name, value)?;
    }
    twin.set_permissions(metadata.permissions())?;
    Ok((temporary, twin))
}

/// Access control lists are among them.
fn attributes(file: &File) -> io::Result<BTreeMap<OsString, Vec<u8>>> {
    let with_value = |name| Ok((OsString::clone(&name), file.get_xattr(name)?.unwrap_or_default()));
    match file.list_xattr() {
        Err(error) if error.kind() == ErrorKind::Unsupported => Ok(BTreeMap::new()),
        names => names?.map(with_value).collect(),
    }
}

/// A crash in the middle of this leaves a mixture, so a copy of the old content is on the disk until it ends.
fn overwrite(mut file: &File, folder: &Path, content: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let backup = back_up(&old, folder).or_else(|error| back_up(&old, &std::env::temp_dir()).map_err(|_| error))?;
    let outcome = set_content(file, content);
    if let Err(error) = &outcome
        && set_content(file, &old).is_err()
    {
        let message = format!("{}; what it held is kept in {}", describe(error), backup.display());
        return Err(io::Error::other(message));
    }
    let _ = fs::remove_file(backup);
    outcome
}

fn set_content(file: &File, content: &[u8]) -> io::Result<()> {
    // What needs new room goes first, so that a full disk stops this before any old byte has changed.
    let (start, growth) = content.split_at(content.len().min(file.metadata()?.len() as usize));
    file.write_all_at(growth, start.len() as u64)?;
    file.write_all_at(start, 0)?;
    file.set_len(content.len() as u64)?;
    file.sync_all()
}

fn back_up(content: &[u8], folder: &Path) -> io::Result<PathBuf> {
    let create = |path: &Path| File::options().write(true).create_new(true).mode(0o600).open(path);
    for number in 1.. {
        let path = folder.join(format!("ff3dc-backup-{number}"));
        let mut backup = match create(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => continue,
            created => created?,
        };
        if let Err(error) = backup.write_all(content).and_then(|()| backup.sync_all()) {
            let _ = fs::remove_file(path);
            return Err(error);
        }
        sync_folder(folder);
        return Ok(path);
    }
    unreachable!("some number is free")
}

/// Makes a new name last. Not every file system can, and either name holds a whole file.
fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

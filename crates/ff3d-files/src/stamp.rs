//! Telling that a file has changed, without reading it.

use std::os::unix::fs::MetadataExt;
use std::path::Path;

/// It differs after a save of any kind, also one that replaces the file or a link to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    identity: (u64, u64),
    pub length: u64,
    changed: (i64, i64),
}

impl Stamp {
    /// `None` if there is no such file.
    pub fn of(file: &Path) -> Option<Stamp> {
        let metadata = file.metadata().ok()?;
        let changed = (metadata.ctime(), metadata.ctime_nsec());
        Some(Stamp { identity: (metadata.dev(), metadata.ino()), length: metadata.len(), changed })
    }
}

//! Notices saves.
//!
//! It asks about the path many times a second rather than subscribing to events. For one file that costs next to
//! nothing, and it follows renames, links and replaced folders, and works on shared drives that send no events.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{io, thread};

const INTERVAL: Duration = Duration::from_millis(25);
/// A save is over when the file has stayed the same for this long.
const SETTLING: Duration = Duration::from_millis(10);
/// Some editors move the old file away before they write the new one.
const PATIENCE_WITH_ABSENCE: u32 = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Version {
    identity: (u64, u64),
    length: u64,
    changed: (i64, i64),
}

/// Calls `saved` for each change from now on, including the file's removal.
pub fn spawn(file: PathBuf, saved: impl Fn() + Send + 'static) -> io::Result<()> {
    let mut known = version(&file);
    let watch = move || {
        loop {
            thread::sleep(INTERVAL);
            if version(&file) != known {
                known = settled_version(&file);
                saved();
            }
        }
    };
    thread::Builder::new().spawn(watch).map(drop)
}

fn settled_version(file: &Path) -> Option<Version> {
    let mut latest = version(file);
    for _ in 0..PATIENCE_WITH_ABSENCE {
        thread::sleep(SETTLING);
        let earlier = std::mem::replace(&mut latest, version(file));
        if latest == earlier && latest.is_some_and(|version| version.length > 0) {
            break;
        }
    }
    latest
}

fn version(file: &Path) -> Option<Version> {
    let metadata = file.metadata().ok()?;
    let changed = (metadata.ctime(), metadata.ctime_nsec());
    Some(Version { identity: (metadata.dev(), metadata.ino()), length: metadata.len(), changed })
}

//! Notices saves.
//!
//! It asks about the paths many times a second rather than subscribing to events. For the files of one program that costs
//! next to nothing, and it follows renames, links and replaced folders, and works on shared drives that send no events.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{io, thread};

use ff3d_files::Stamp;
use ff3d_source::{Disk, Loader};

use crate::job::lock;

const INTERVAL: Duration = Duration::from_millis(25);
/// A save is over when the file has stayed the same for this long.
const SETTLING: Duration = Duration::from_millis(10);
/// Some editors move the old file away before they write the new one.
const PATIENCE_WITH_ABSENCE: u32 = 30;

/// As a [`Loader`], it watches each file from before that is read, so no save can fall between the two.
#[derive(Clone, Default)]
pub struct Watcher {
    known: Arc<Mutex<HashMap<PathBuf, Option<Stamp>>>>,
}

impl Watcher {
    /// Calls `saved` for each change from now on, including a file's creation and its removal.
    pub fn spawn(&self, saved: impl Fn() + Send + 'static) -> io::Result<()> {
        let watcher = self.clone();
        let watch = move || {
            loop {
                thread::sleep(INTERVAL);
                if watcher.wait_for_saves_to_end() {
                    saved();
                }
            }
        };
        thread::Builder::new().spawn(watch).map(drop)
    }

    pub fn add(&self, file: &Path) {
        lock(&self.known).entry(file.to_owned()).or_insert_with(|| Stamp::of(file));
    }

    pub fn watch_only<'a>(&self, files: impl Iterator<Item = &'a Path>) {
        let files: HashSet<_> = files.collect();
        lock(&self.known).retain(|known, _| files.contains(known.as_path()));
        for file in files {
            self.add(file);
        }
    }

    /// Says whether there were any.
    fn wait_for_saves_to_end(&self) -> bool {
        let mut changed = lock(&self.known).clone();
        changed.retain(|file, known| Stamp::of(file) != *known);
        if changed.is_empty() {
            return false;
        }
        for _ in 0..PATIENCE_WITH_ABSENCE {
            thread::sleep(SETTLING);
            let mut are_settled = true;
            for (file, latest) in &mut changed {
                let earlier = std::mem::replace(latest, Stamp::of(file));
                are_settled &= *latest == earlier && latest.is_some_and(|stamp| stamp.length > 0);
            }
            if are_settled {
                break;
            }
        }
        lock(&self.known).extend(changed);
        true
    }
}

impl Loader for Watcher {
    fn identify(&self, path: &Path) -> PathBuf {
        Disk.identify(path)
    }

    fn read(&self, path: &Path, most: usize) -> Result<Vec<u8>, String> {
        self.add(path);
        Disk.read(path, most)
    }
}

#[test]
fn a_save_straight_after_a_read_is_noticed() {
    let (folder, watcher) = (ff3d_files::TempFolder::create().unwrap(), Watcher::default());
    let file = folder.path().join("part.ff3d");
    assert!(watcher.read_text(&file).is_err());
    std::fs::write(&file, "int n;").unwrap();
    watcher.watch_only([file.as_path()].into_iter());
    assert!(watcher.wait_for_saves_to_end() && !watcher.wait_for_saves_to_end());

    watcher.watch_only([].into_iter());
    std::fs::write(&file, "int changed;").unwrap();
    assert!(!watcher.wait_for_saves_to_end());
}

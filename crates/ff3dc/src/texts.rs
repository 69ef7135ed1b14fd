//! The texts that the preview has checked, which its build must have too, whatever the disk holds by then.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use ff3d_report::{Fault, FaultKind};
use ff3d_source::{Disk, Loader};

/// By the names of their files.
pub struct Texts(HashMap<String, String>);

impl Texts {
    pub fn read(path: &Path) -> Result<Texts, Fault> {
        let texts = fs::read(path).and_then(|json| serde_json::from_slice(&json).map_err(io::Error::from));
        texts.map(Texts).map_err(|error| {
            Fault::new(FaultKind::Compile, format!("cannot read {}: {}", path.display(), ff3d_files::describe(&error)))
        })
    }
}

impl Loader for Texts {
    fn identify(&self, path: &Path) -> PathBuf {
        Disk.identify(path)
    }

    fn read(&self, path: &Path, most: usize) -> Result<Vec<u8>, String> {
        Disk.read(path, most)
    }

    fn unsaved_text(&self, path: &Path) -> Option<String> {
        self.0.get(&*path.to_string_lossy()).cloned()
    }

    fn read_text(&self, path: &Path) -> Result<String, String> {
        self.unsaved_text(path).map_or_else(|| Disk.read_text(path), Ok)
    }
}

//! Scenes as files, which appear whole or not at all.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::path::Path;

use ff3d_files::AtomicFile;
use ff3d_scene::{Sink, Storage};

pub struct Disk;

impl Storage for Disk {
    fn create(&self, name: &Path) -> io::Result<Box<dyn Sink>> {
        Ok(Box::new(FileSink::Scene(AtomicFile::create(name)?)))
    }

    fn scratch(&self, beside: &Path) -> io::Result<Box<dyn Sink>> {
        Ok(Box::new(FileSink::Scratch(ff3d_files::scratch_file_beside(beside)?)))
    }
}

enum FileSink {
    Scene(AtomicFile),
    Scratch(File),
}

impl FileSink {
    fn file(&self) -> &File {
        match self {
            FileSink::Scene(scene) => scene.file(),
            FileSink::Scratch(file) => file,
        }
    }
}

impl Sink for FileSink {
    fn write_at(&mut self, bytes: &[u8], offset: u64) -> io::Result<()> {
        self.file().write_all_at(bytes, offset)
    }

    fn read_at(&self, bytes: &mut [u8], offset: u64) -> io::Result<()> {
        self.file().read_exact_at(bytes, offset)
    }

    fn size(&self) -> io::Result<u64> {
        Ok(self.file().metadata()?.len())
    }

    fn commit(self: Box<Self>) -> io::Result<()> {
        match *self {
            FileSink::Scene(scene) => scene.commit(),
            FileSink::Scratch(_) => Ok(()),
        }
    }
}

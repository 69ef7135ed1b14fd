//! Scenes kept in memory, for a host without files and for tests.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::storage::{Sink, Storage};

/// Its clones share what has been committed.
#[derive(Clone, Default)]
pub struct MemoryStorage(Arc<Mutex<BTreeMap<PathBuf, Vec<u8>>>>);

impl MemoryStorage {
    /// What was committed under this name.
    pub fn read(&self, name: impl AsRef<Path>) -> Option<Vec<u8>> {
        self.committed().get(name.as_ref()).cloned()
    }

    fn committed(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Storage for MemoryStorage {
    fn create(&self, name: &Path) -> io::Result<Box<dyn Sink>> {
        Ok(Box::new(MemorySink { storage: self.clone(), name: name.to_owned(), bytes: Vec::new() }))
    }

    fn scratch(&self, beside: &Path) -> io::Result<Box<dyn Sink>> {
        self.create(beside)
    }
}

struct MemorySink {
    storage: MemoryStorage,
    name: PathBuf,
    bytes: Vec<u8>,
}

impl Sink for MemorySink {
    fn write_at(&mut self, bytes: &[u8], offset: u64) -> io::Result<()> {
        let place = offset as usize..offset as usize + bytes.len();
        if bytes.is_empty() {
            return Ok(());
        }
        self.bytes.resize(self.bytes.len().max(place.end), 0);
        self.bytes[place].copy_from_slice(bytes);
        Ok(())
    }

    fn read_at(&self, bytes: &mut [u8], offset: u64) -> io::Result<()> {
        let stored = self.bytes.get(offset as usize..offset as usize + bytes.len());
        bytes.copy_from_slice(stored.ok_or(io::ErrorKind::UnexpectedEof)?);
        Ok(())
    }

    fn size(&self) -> io::Result<u64> {
        Ok(self.bytes.len() as u64)
    }

    fn commit(self: Box<Self>) -> io::Result<()> {
        self.storage.committed().insert(self.name, self.bytes);
        Ok(())
    }
}

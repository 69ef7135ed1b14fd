//! The memory that work may take, and how far it has got.

use std::ops::Deref;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::Error;

/// With its share of the corners.
const BYTES_PER_TRIANGLE: u64 = 40;
/// Indices in the kernel are 31 bits, three for each triangle.
const MOST_TRIANGLES: u64 = 700_000_000;

static HELD: AtomicU64 = AtomicU64::new(0);

/// What all the solids of this process hold.
pub fn held_bytes() -> u64 {
    HELD.load(Relaxed)
}

#[derive(Clone, Copy)]
pub struct Workshop<'a> {
    /// For what solids hold and what work on them takes, together.
    pub memory_limit: u64,
    /// The most that one step of the kernel may take, for work that is only worth doing if it is quick.
    pub step_limit: u64,
    pub progress: &'a Progress,
}

/// Steps of work, which another thread may watch.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    planned: AtomicU64,
}

impl Progress {
    pub const fn new() -> Progress {
        Progress { done: AtomicU64::new(0), planned: AtomicU64::new(0) }
    }

    /// The steps done and planned, while there is work in hand. More may be planned as it goes.
    pub fn steps(&self) -> Option<(u64, u64)> {
        Some((self.done.load(Relaxed), self.planned.load(Relaxed))).filter(|(done, planned)| done < planned)
    }

    /// For work that has been given up.
    pub fn abandon(&self) {
        self.planned.store(self.done.load(Relaxed), Relaxed);
    }

    pub(crate) fn plan(&self, steps: usize) {
        self.planned.fetch_add(steps as u64, Relaxed);
    }

    pub(crate) fn step(&self) {
        self.done.fetch_add(1, Relaxed);
    }
}

impl Workshop<'static> {
    pub fn unlimited() -> Workshop<'static> {
        static UNWATCHED: Progress = Progress::new();
        Workshop { memory_limit: u64::MAX, step_limit: u64::MAX, progress: &UNWATCHED }
    }
}

impl Workshop<'_> {
    pub fn afford_bytes(&self, bytes: u64) -> Result<(), Error> {
        if held_bytes().saturating_add(bytes) > self.memory_limit { Err(Error::OutOfMemory) } else { Ok(()) }
    }

    pub(crate) fn afford_step(&self, bytes: u64) -> Result<(), Error> {
        if bytes > self.step_limit { Err(Error::OutOfMemory) } else { self.afford_bytes(bytes) }
    }

    pub fn afford_triangles(&self, triangles: u64) -> Result<(), Error> {
        if triangles > MOST_TRIANGLES {
            return Err(Error::OutOfMemory);
        }
        self.afford_bytes(triangles * BYTES_PER_TRIANGLE)
    }
}

/// A value that counts toward [`held_bytes`] for as long as it lives.
#[derive(Debug)]
pub struct Held<T> {
    value: T,
    bytes: u64,
}

impl<T> Held<T> {
    pub fn new(value: T, bytes: usize) -> Held<T> {
        HELD.fetch_add(bytes as u64, Relaxed);
        Held { value, bytes: bytes as u64 }
    }
}

impl<T> Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> Drop for Held<T> {
    fn drop(&mut self) {
        HELD.fetch_sub(self.bytes, Relaxed);
    }
}

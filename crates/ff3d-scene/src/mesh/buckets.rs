//! Sorts geometry by object and material, and lets go of it before it takes much memory.

use std::hash::Hash;
use std::io;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// Across all buckets, in the units of [`Bucket::CAPACITY`].
const MOST_HELD: usize = 300_000;

pub trait Bucket {
    type Key: Copy + Ord + Hash;
    const CAPACITY: usize;

    /// `serial` differs each time. `used` is a bucket whose memory may be used again.
    fn open(key: Self::Key, serial: u64, used: Option<Self>) -> Self
    where
        Self: Sized;

    fn len(&self) -> usize;
}

pub struct Buckets<T: Bucket> {
    open: IndexMap<T::Key, T, FxBuildHasher>,
    current: usize,
    /// In all but the current bucket.
    held: usize,
    opened: u64,
    closed: Vec<T>,
    used: Vec<T>,
}

impl<T: Bucket> Default for Buckets<T> {
    fn default() -> Self {
        Buckets { open: IndexMap::default(), current: 0, held: 0, opened: 0, closed: Vec::new(), used: Vec::new() }
    }
}

impl<T: Bucket> Buckets<T> {
    #[inline(always)]
    pub fn with_room(&mut self, key: T::Key, room: usize) -> &mut T {
        let is_fit = |(current, bucket): (&T::Key, &T)| *current == key && bucket.len() + room <= T::CAPACITY;
        if !self.open.get_index(self.current).is_some_and(is_fit) {
            self.switch(key, room);
        }
        &mut self.open[self.current]
    }

    #[inline(never)]
    fn switch(&mut self, key: T::Key, room: usize) {
        self.held += self.open.get_index(self.current).map_or(0, |(_, bucket)| bucket.len());
        if self.held > MOST_HELD {
            self.close_from(self.held / self.open.len());
        }
        self.opened += 1;
        let entry = self.open.entry(key);
        self.current = entry.index();
        let bucket = entry.or_insert_with(|| T::open(key, self.opened, None));
        self.held -= bucket.len();
        if bucket.len() + room > T::CAPACITY {
            // Only a key that has filled one bucket gets a used one, whose memory is all in use.
            self.closed.push(std::mem::replace(bucket, T::open(key, self.opened, self.used.pop())));
        }
    }

    pub fn len_of(&self, key: T::Key) -> usize {
        self.open.get(&key).map_or(0, T::len)
    }

    pub fn close_all(&mut self) {
        self.close_from(0);
    }

    fn close_from(&mut self, size: usize) {
        self.open.sort_unstable_keys();
        let closed = self.open.extract_if(.., |_, bucket| bucket.len() >= size).map(|(_, bucket)| bucket);
        self.closed.extend(closed.filter(|bucket| bucket.len() > 0));
        self.held = self.open.values().map(T::len).sum();
        self.current = usize::MAX;
    }

    /// Hands over the buckets that are closed.
    pub fn deliver(&mut self, write: Write<T>) -> io::Result<()> {
        for bucket in self.closed.drain(..) {
            let is_worth_keeping = |used: &T| used.len() > T::CAPACITY / 2 && self.used.len() < 4;
            let used = write(bucket)?.filter(is_worth_keeping);
            self.used.extend(used);
        }
        Ok(())
    }
}

/// Takes a bucket, and may give back one that it has finished with.
pub type Write<'a, T> = &'a mut dyn FnMut(T) -> io::Result<Option<T>>;

pub fn emptied<T>(mut items: Vec<T>) -> Vec<T> {
    items.clear();
    items
}

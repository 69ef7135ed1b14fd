//! The latest moves, which the hot path adds by itself.
//!
//! Once a drawing goes straight into its file, a move is kept in the form in which it is written, and a look only
//! where it changes.

use std::ptr::null_mut;

use bytemuck::Zeroable;
use ff3d_scene::{Line, Look, Recorder, SceneError, Stroke};
use glam::DVec3;

/// Few enough to be still in the processor's nearest cache when the recorder reads them.
const CAPACITY: usize = 384;

pub struct Batch {
    /// Present while it takes lines.
    origin: Option<DVec3>,
    length: usize,
    strokes: Vec<Stroke>,
    lines: Vec<Line>,
    changes: Vec<LookChange>,
    /// At least one.
    change_count: usize,
}

/// An `Ff3dRoom`.
#[repr(C, align(32))]
pub struct Room {
    origin: [f64; 4],
    next_line: *mut Line,
    lines_end: *mut Line,
    next_change: *mut LookChange,
    look: u64,
    next_stroke: *mut Stroke,
    strokes_end: *mut Stroke,
}

#[derive(Clone, Copy, Default)]
#[repr(C)]
struct LookChange {
    /// An address.
    first_line: usize,
    look: Look,
}

impl Room {
    pub const NONE: Room = Room {
        origin: [0.0; 4],
        next_line: null_mut(),
        lines_end: null_mut(),
        next_change: null_mut(),
        look: 0,
        next_stroke: null_mut(),
        strokes_end: null_mut(),
    };
}

impl Batch {
    pub fn new() -> Batch {
        let (strokes, lines) = (vec![Stroke::zeroed(); CAPACITY], vec![Line::zeroed(); CAPACITY]);
        let first = LookChange { first_line: lines.as_ptr().addr(), look: Look::default() };
        Batch { origin: None, length: 0, strokes, lines, changes: vec![first; CAPACITY + 1], change_count: 1 }
    }

    /// The last place is kept for the move that finds no room.
    pub fn lend(&mut self, most: usize) -> Room {
        let free = self.length..(CAPACITY - 1).min(self.length.saturating_add(most));
        let Some(origin) = self.origin else {
            let free = self.strokes[free].as_mut_ptr_range();
            return Room { next_stroke: free.start, strokes_end: free.end, ..Room::NONE };
        };
        let free = self.lines[free].as_mut_ptr_range();
        Room {
            origin: origin.extend(0.0).into(),
            next_line: free.start,
            lines_end: free.end,
            look: bytemuck::cast(self.changes[self.change_count - 1].look),
            next_change: self.changes[self.change_count..].as_mut_ptr(),
            ..Room::NONE
        }
    }

    /// Gives how many moves were added.
    pub fn take_back(&mut self, room: &Room) -> usize {
        let before = self.length;
        match self.origin {
            Some(_) => {
                self.length = index_in(&self.lines, room.next_line.addr());
                self.change_count = index_in(&self.changes, room.next_change.addr());
            }
            None => self.length = index_in(&self.strokes, room.next_stroke.addr()),
        }
        self.length - before
    }

    pub fn push(&mut self, stroke: Stroke) {
        match self.origin {
            Some(origin) => {
                self.lines[self.length] = stroke.as_line(origin);
                let first_line = self.lines[self.length..].as_ptr().addr();
                self.changes[self.change_count] = LookChange { first_line, look: stroke.look };
                self.change_count += usize::from(self.changes[self.change_count - 1].look != stroke.look);
            }
            None => self.strokes[self.length] = stroke,
        }
        self.length += 1;
    }

    pub fn is_full(&self) -> bool {
        self.length == CAPACITY
    }

    pub fn empty_into(&mut self, recorder: &mut Recorder) -> Result<(), SceneError> {
        let (length, changes) = (std::mem::take(&mut self.length), &self.changes[..self.change_count]);
        if self.origin.is_some() {
            let starts = changes.iter().map(|change| index_in(&self.lines, change.first_line));
            let counts = starts.clone().zip(starts.skip(1).chain([length])).map(|(start, end)| end - start);
            recorder.add_lines(&self.lines[..length], changes.iter().map(|change| change.look).zip(counts))?;
            (self.changes[0].look, self.change_count) = (changes[changes.len() - 1].look, 1);
        } else {
            recorder.add_strokes(&self.strokes[..length])?;
        }
        self.follow(recorder);
        Ok(())
    }

    /// Takes the form that the recorder now wants. It is empty.
    pub fn follow(&mut self, recorder: &Recorder) {
        self.origin = recorder.origin_of_lines();
    }
}

fn index_in<T>(items: &[T], address: usize) -> usize {
    (address - items.as_ptr().addr()) / size_of::<T>()
}

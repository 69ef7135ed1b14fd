//! The latest moves, which the hot path adds by itself.
//!
//! Once a drawing goes straight into its file, a move is kept in the form in which it is written, and a look only
//! where it changes.

use std::ptr::null_mut;

use bytemuck::Zeroable;
use ff3d_scene::{LINES_IN_BLOCK, Line, Look, Recorder, SceneError, Stroke};
use glam::DVec3;

/// Few enough to be still in the processor's nearest cache when the recorder reads them.
const STROKES_AT_ONCE: usize = 384;

pub struct Batch {
    /// Present while it takes lines.
    origin: Option<DVec3>,
    length: usize,
    capacity: usize,
    strokes: Vec<Stroke>,
    lines: Vec<Line>,
    changes: Vec<LookChange>,
    /// At least one, while it takes lines.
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

/// The address of the first line that has a look, and its bits. As plain numbers, unused ones take no memory.
type LookChange = [u64; 2];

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
        let strokes = vec![Stroke::zeroed(); STROKES_AT_ONCE];
        Batch {
            origin: None,
            length: 0,
            capacity: strokes.len(),
            strokes,
            lines: Vec::new(),
            changes: Vec::new(),
            change_count: 0,
        }
    }

    /// The last place is kept for the move that finds no room.
    pub fn lend(&mut self, most: usize) -> Room {
        let free = self.length..(self.capacity - 1).min(self.length.saturating_add(most));
        let Some(origin) = self.origin else {
            let free = self.strokes[free].as_mut_ptr_range();
            return Room { next_stroke: free.start, strokes_end: free.end, ..Room::NONE };
        };
        let free = self.lines[free].as_mut_ptr_range();
        Room {
            origin: origin.extend(0.0).into(),
            next_line: free.start,
            lines_end: free.end,
            look: self.changes[self.change_count - 1][1],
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
                let (first_line, look) = (self.lines[self.length..].as_ptr().addr(), stroke.look.bits());
                self.changes[self.change_count] = [first_line as u64, look];
                self.change_count += usize::from(self.changes[self.change_count - 1][1] != look);
            }
            None => self.strokes[self.length] = stroke,
        }
        self.length += 1;
    }

    pub fn is_full(&self) -> bool {
        self.length == self.capacity
    }

    pub fn empty_into(&mut self, recorder: &mut Recorder) -> Result<(), SceneError> {
        let (length, changes) = (std::mem::take(&mut self.length), &self.changes[..self.change_count]);
        if self.origin.is_some() {
            let first = self.lines.as_ptr().addr();
            let starts = changes.iter().map(|&[line, _]| (line as usize - first) / size_of::<Line>());
            let counts = starts.clone().zip(starts.skip(1).chain([length])).map(|(start, end)| end - start);
            let looks = changes.iter().map(|&[_, look]| Look::from_bits(look));
            recorder.add_lines(&mut self.lines, length, looks.zip(counts))?;
        } else {
            recorder.add_strokes(&self.strokes[..length])?;
        }
        self.follow(recorder);
        Ok(())
    }

    /// Takes the form that the recorder now wants. It is empty.
    pub fn follow(&mut self, recorder: &Recorder) {
        self.origin = recorder.origin_of_lines();
        self.capacity = self.origin.and(recorder.lines_wanted()).unwrap_or(STROKES_AT_ONCE);
        if self.origin.is_some() {
            if self.changes.is_empty() {
                (self.lines, self.changes) = (vec![Line::default(); LINES_IN_BLOCK], vec![[0; 2]; LINES_IN_BLOCK + 1]);
            }
            let latest_look = self.changes[self.change_count.saturating_sub(1)][1];
            (self.changes[0], self.change_count) = ([self.lines.as_ptr().addr() as u64, latest_look], 1);
        }
    }
}

fn index_in<T>(items: &[T], address: usize) -> usize {
    (address - items.as_ptr().addr()) / size_of::<T>()
}

//! Strokes as plain lines, one segment each.

use std::io;
use std::mem::take;

use glam::{DVec3, Vec3, Vec4, Vec4Swizzles};

use super::MeshOptions;
use super::buckets::{Bucket, Buckets, Write, emptied};
use super::patch::Part;
use crate::tape::Progress;
use crate::{Line, Look, Stroke};

/// What batches of 384 strokes fill a block to, so that a file is divided alike whichever way its lines came.
pub const LINES_IN_BLOCK: usize = LineBlock::CAPACITY / 384 * 384;

pub struct LineBlock {
    pub part: Part,
    pub segments: Vec<Line>,
    /// Just one while all segments look alike, and then one for each.
    pub looks: Vec<Look>,
    /// Empty, or the step at which each segment starts.
    pub orders: Vec<f32>,
    /// Empty, or those of each segment's ends.
    pub radii: Vec<[f32; 2]>,
    /// Empty, or `segments` before rounding.
    pub exact_ends: Vec<[DVec3; 2]>,
}

impl Bucket for LineBlock {
    type Key = Part;
    /// Large, since waking the thread that writes it is slow.
    const CAPACITY: usize = 32_768;

    fn open(part: Part, _: u64, used: Option<LineBlock>) -> LineBlock {
        let (segments, looks, orders) =
            used.map(|used| (emptied(used.segments), emptied(used.looks), emptied(used.orders))).unwrap_or_default();
        LineBlock { part, segments, looks, orders, radii: Vec::new(), exact_ends: Vec::new() }
    }

    fn len(&self) -> usize {
        self.segments.len()
    }
}

impl LineBlock {
    /// `looks` gives each look with the number of lines in a row that have it.
    fn add(&mut self, lines: &[Line], looks: impl Iterator<Item = (Look, usize)>) {
        self.add_looks(looks);
        self.segments.extend_from_slice(lines);
    }

    fn add_looks(&mut self, looks: impl Iterator<Item = (Look, usize)>) {
        let mut length = self.segments.len();
        for (look, count) in looks.filter(|&(_, count)| count > 0) {
            match self.looks[..] {
                [] => self.looks.push(look),
                [usual] if usual.bits() == look.bits() => {}
                [usual] => {
                    self.looks.resize(length, usual);
                    self.looks.resize(length + count, look);
                }
                _ if count == 1 => self.looks.push(look),
                _ => self.looks.resize(length + count, look),
            }
            length += count;
        }
    }

    pub fn look(&self, segment: usize) -> Look {
        *self.looks.get(segment).unwrap_or(&self.looks[0])
    }

    pub fn bounds(&self) -> [Vec3; 2] {
        let (mut low, mut high) = ([Vec4::INFINITY; 2], [Vec4::NEG_INFINITY; 2]);
        for segment in &self.segments {
            let (front, back) = (Vec4::from_slice(segment), Vec4::from_slice(&segment[2..]));
            (low, high) = ([low[0].min(front), low[1].min(back)], [high[0].max(front), high[1].max(back)]);
        }
        [low[0].xyz().min(low[1].yzw()), high[0].xyz().max(high[1].yzw())]
    }
}

#[derive(Default)]
pub struct Lines {
    blocks: Buckets<LineBlock>,
    converted: Vec<Line>,
    spare_looks: Vec<Look>,
}

impl Lines {
    pub fn add(
        &mut self,
        strokes: &[Stroke],
        progress: Progress,
        options: &MeshOptions,
        write: Write<LineBlock>,
    ) -> io::Result<()> {
        let at_once = if options.timeline.is_some() { 1 } else { LineBlock::CAPACITY };
        for (strokes, step) in strokes.chunks(at_once).zip((progress.step..).step_by(at_once)) {
            let block = self.blocks.with_room(options.part(progress.group, step as f64), strokes.len());
            self.converted.clear();
            self.converted.extend(strokes.iter().map(|stroke| stroke.as_line(options.origin)));
            let runs = strokes.chunk_by(|a, b| a.look.bits() == b.look.bits());
            block.add(&self.converted, runs.map(|run| (run[0].look, run.len())));
            if options.has_orders {
                block.orders.extend((step..).take(strokes.len()).map(|step| step as f32));
            }
            if let Some(automatic) = options.automatic_width_of_curves {
                block
                    .radii
                    .extend(strokes.iter().map(|stroke| stroke.widths(automatic).map(|width| (width / 2.0) as f32)));
            }
            if options.is_exact {
                block.exact_ends.extend(strokes.iter().map(|stroke| stroke.ends().map(|end| end - options.origin)));
            }
            self.blocks.deliver(write)?;
        }
        Ok(())
    }

    /// How many more would complete a block.
    pub fn wanted(&self, part: Part) -> usize {
        let held = self.blocks.len_of(part);
        if held < LINES_IN_BLOCK { LINES_IN_BLOCK - held } else { LINES_IN_BLOCK }
    }

    /// For a scene that needs neither steps nor exact ends. Adds the first `count` of `lines`, which has the length of a
    /// block. If that is all of them, it is exchanged for another and not copied.
    pub fn add_plain(
        &mut self,
        (lines, count): (&mut Vec<Line>, usize),
        looks: impl Iterator<Item = (Look, usize)>,
        part: Part,
        write: Write<LineBlock>,
    ) -> io::Result<()> {
        if count < LINES_IN_BLOCK {
            self.blocks.with_room(part, count).add(&lines[..count], looks);
            return self.blocks.deliver(write);
        }
        // The part's earlier lines go first.
        self.blocks.with_room(part, LineBlock::CAPACITY);
        self.blocks.deliver(write)?;
        let mut block = LineBlock { looks: emptied(take(&mut self.spare_looks)), ..LineBlock::open(part, 0, None) };
        block.add_looks(looks);
        block.segments = take(lines);
        if let Some(used) = write(block)? {
            (*lines, self.spare_looks) = (used.segments, used.looks);
        }
        lines.resize(LINES_IN_BLOCK, Line::default());
        Ok(())
    }

    pub fn finish(&mut self, write: Write<LineBlock>) -> io::Result<()> {
        self.blocks.close_all();
        self.blocks.deliver(write)
    }
}

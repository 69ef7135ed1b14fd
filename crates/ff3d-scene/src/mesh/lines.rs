//! Strokes as plain lines, one segment each.

use std::io;

use bytemuck::cast;
use glam::{DVec3, Vec3, Vec4, Vec4Swizzles};

use super::MeshOptions;
use super::buckets::{Bucket, Buckets, Write, emptied};
use super::patch::Part;
use super::streaming::extend_past_cache;
use crate::tape::Progress;
use crate::{Look, Stroke};

pub struct LineBlock {
    pub part: Part,
    /// Both ends of each segment.
    pub segments: Vec<[f32; 6]>,
    /// Just one while all segments look alike, and then one for each.
    pub looks: Vec<Look>,
    /// Empty, or the step at which each segment starts.
    pub orders: Vec<f32>,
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
        LineBlock { part, segments, looks, orders, exact_ends: Vec::new() }
    }

    fn len(&self) -> usize {
        self.segments.len()
    }
}

impl LineBlock {
    fn add(&mut self, strokes: &[Stroke], origin: DVec3, staged: &mut [[f32; 6]]) {
        let (before, usual) = (self.segments.len(), *self.looks.first().unwrap_or(&strokes[0].look));
        for strokes in strokes.chunks(staged.len()) {
            let pairs =
                staged.iter_mut().zip(strokes.iter().map(|stroke| cast::<_, [f64; 6]>([stroke.from, stroke.to])));
            if origin == DVec3::ZERO {
                pairs.for_each(|(segment, ends)| *segment = ends.map(|value| value as f32));
            } else {
                pairs.for_each(|(segment, ends)| {
                    *segment = std::array::from_fn(|part| (ends[part] - origin[part % 3]) as f32)
                });
            }
            extend_past_cache(&mut self.segments, &staged[..strokes.len()]);
        }
        if self.looks.len() <= 1 && strokes.iter().all(|stroke| stroke.look.bits() == usual.bits()) {
            return self.looks.resize(1, usual);
        }
        self.looks.resize(before, usual);
        self.looks.extend(strokes.iter().map(|stroke| stroke.look));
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

pub struct Lines {
    blocks: Buckets<LineBlock>,
    staged: Vec<[f32; 6]>,
}

impl Default for Lines {
    fn default() -> Lines {
        Lines { blocks: Buckets::default(), staged: vec![[0.0; 6]; 512] }
    }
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
            block.add(strokes, options.origin, &mut self.staged);
            if options.has_orders {
                block.orders.extend((step..).take(strokes.len()).map(|step| step as f32));
            }
            if options.is_exact {
                block.exact_ends.extend(strokes.iter().map(|stroke| stroke.ends().map(|end| end - options.origin)));
            }
            self.blocks.deliver(write)?;
        }
        Ok(())
    }

    pub fn finish(&mut self, write: Write<LineBlock>) -> io::Result<()> {
        self.blocks.close_all();
        self.blocks.deliver(write)
    }
}

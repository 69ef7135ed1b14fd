//! Strokes as plain lines, one segment each.

use std::io;

use glam::{DVec3, Vec3, Vec4, Vec4Swizzles};

use super::Recipe;
use super::buckets::{Bucket, Buckets, emptied};
use super::patch::Part;
use crate::tape::Place;
use crate::{Look, Stroke};

pub struct LineBlock {
    pub part: Part,
    /// Both ends of each segment.
    pub segments: Vec<[f32; 6]>,
    /// Just one while all segments look alike, and then one for each.
    pub looks: Vec<Look>,
    /// Empty, or the step at which each segment starts.
    pub orders: Vec<f32>,
}

impl Bucket for LineBlock {
    type Key = Part;
    /// Small enough to be still in the processor's cache when it is written.
    const CAPACITY: usize = 8192;

    fn open(part: Part, _: u64, used: Option<LineBlock>) -> LineBlock {
        let (segments, looks, orders) =
            used.map(|used| (emptied(used.segments), emptied(used.looks), emptied(used.orders))).unwrap_or_default();
        LineBlock { part, segments, looks, orders }
    }

    fn len(&self) -> usize {
        self.segments.len()
    }
}

impl LineBlock {
    fn add(&mut self, strokes: &[Stroke], origin: DVec3) {
        let (before, usual) = (self.segments.len(), *self.looks.first().unwrap_or(&strokes[0].look));
        let mut differences = 0;
        self.segments.extend(strokes.iter().map(|Stroke { from, to, look, .. }| {
            differences |= look.bits() ^ usual.bits();
            let DVec3 { x, y, z } = origin;
            [from[0] - x, from[1] - y, from[2] - z, to[0] - x, to[1] - y, to[2] - z].map(|value| value as f32)
        }));
        if differences == 0 && self.looks.len() <= 1 {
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

type Write<'a> = &'a mut dyn FnMut(&LineBlock) -> io::Result<()>;

#[derive(Default)]
pub struct Lines(Buckets<LineBlock>);

impl Lines {
    pub fn add(&mut self, strokes: &[Stroke], place: Place, recipe: &Recipe, write: Write) -> io::Result<()> {
        let at_once = if recipe.timeline.is_some() { 1 } else { LineBlock::CAPACITY };
        for (strokes, step) in strokes.chunks(at_once).zip((place.step..).step_by(at_once)) {
            let block = self.0.with_room(recipe.part(place.group, step as f64), strokes.len());
            block.add(strokes, recipe.origin);
            if recipe.has_orders {
                block.orders.extend((step..).take(strokes.len()).map(|step| step as f32));
            }
            self.deliver(write)?;
        }
        Ok(())
    }

    pub fn finish(&mut self, write: Write) -> io::Result<()> {
        self.0.close_all();
        self.deliver(write)
    }

    fn deliver(&mut self, write: Write) -> io::Result<()> {
        for block in std::mem::take(&mut self.0.ready) {
            write(&block)?;
            self.0.recycle(block);
        }
        Ok(())
    }
}

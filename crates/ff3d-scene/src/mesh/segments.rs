//! Measures strokes for the tube mesher. Doing a few dozen at a time lets the processor overlap their square roots.

use glam::{DVec3, Vec3A};

use super::MeshOptions;
use super::patch::Route;
use super::retracing::Retracing;
use crate::drawing::{Drawing, MOST_AUTOMATIC_TUBES};
use crate::tape::Progress;
use crate::{GroupId, Look, Stroke};

#[derive(Clone, Copy)]
pub struct Segment {
    pub ends: [DVec3; 2],
    pub radii: [f32; 2],
    pub steps: [f64; 2],
    pub direction: Vec3A,
    pub length: f32,
    pub route: Route,
}

impl Segment {
    /// How fast it narrows.
    pub fn slope(&self) -> f32 {
        let narrowing = self.radii[0] - self.radii[1];
        if narrowing == 0.0 { 0.0 } else { (narrowing / self.length).clamp(-1e6, 1e6) }
    }

    pub fn leads_into(&self, next: &Segment) -> bool {
        self.ends[1] == next.ends[0] && self.route.part.group == next.route.part.group && self.radii[1] > 0.0
    }
}

/// The shortest turn from one direction to another, for anything short of a reversal.
///
/// A vector across the first direction moves by its dot product with `lean`, times one of the shifts.
#[derive(Clone, Copy)]
pub struct Bend {
    pub cosine: f32,
    pub halfway: Vec3A,
    pub lean: Vec3A,
    /// Slides it into the plane halfway between the directions.
    pub into_mitre: Vec3A,
    pub half_turn: Vec3A,
    pub whole_turn: Vec3A,
}

impl Bend {
    #[inline]
    pub fn between(from: Vec3A, to: Vec3A) -> Bend {
        let (cosine, sum) = (from.dot(to), from + to);
        let inverse = (1.0 + cosine).recip();
        let secant = (2.0 * inverse).sqrt();
        let halfway = sum * (secant / 2.0);
        Bend {
            cosine,
            halfway,
            lean: to * -inverse,
            into_mitre: from,
            half_turn: (from + halfway) / (1.0 + secant),
            whole_turn: sum,
        }
    }
}

pub struct Measurer<'a> {
    options: &'a MeshOptions,
    automatic_width: f64,
    /// Its memory grows with the drawing, so a very large one does without.
    retracing: Option<Retracing>,
    /// The latest look and group, with their route.
    latest: ((Look, GroupId), Route),
}

impl<'a> Measurer<'a> {
    pub fn new(drawing: &Drawing, options: &'a MeshOptions) -> Measurer<'a> {
        let diagonal = drawing.survey.bounds().diagonal();
        Measurer {
            options,
            automatic_width: drawing.survey.automatic_width(),
            retracing: (drawing.segments <= MOST_AUTOMATIC_TUBES).then(|| Retracing::new(diagonal)),
            latest: (Default::default(), options.route(Look::default(), GroupId::default(), 0.0)),
        }
    }

    pub fn measure(&mut self, strokes: &[Stroke], Progress { group, step }: Progress, segments: &mut Vec<Segment>) {
        let (origin, pieces) =
            (self.options.origin, self.options.timeline.map_or(1, |timeline| timeline.pieces_per_stroke()));
        for (index, stroke) in strokes.iter().enumerate() {
            let (from, to) = (DVec3::from(stroke.from) - origin, DVec3::from(stroke.to) - origin);
            let (length, [first, last]) = (from.distance(to), stroke.widths(self.automatic_width));
            if length.min(first + last) < 4.0 * f64::from(f32::MIN_POSITIVE) {
                continue;
            }
            let (direction, step) = ((to - from) * length.recip(), (step as i64 + index as i64) as f64);
            let half = self.retracing.as_mut().map_or(1.0, |retracing| retracing.swell([from, to], direction)) / 2.0;
            if self.latest.0 != (stroke.look, group) || self.options.timeline.is_some() {
                self.latest = ((stroke.look, group), self.options.route(stroke.look, group, step));
            }
            segments.push(Segment {
                ends: [from, to],
                radii: [(first * half) as f32, (last * half) as f32],
                steps: [step, step + 1.0],
                direction: direction.as_vec3a(),
                length: length as f32,
                route: self.latest.1,
            });
            if pieces > 1 {
                self.cut_last(segments, pieces);
            }
        }
    }

    #[cold]
    fn cut_last(&self, segments: &mut Vec<Segment>, pieces: u32) {
        let (Some(whole), (look, group)) = (segments.pop(), self.latest.0) else { return };
        segments.extend((0..pieces).map(|piece| {
            let shares = [piece, piece + 1].map(|cut| f64::from(cut) / f64::from(pieces));
            let steps = shares.map(|share| whole.steps[0] + share);
            Segment {
                ends: shares.map(|share| whole.ends[0].lerp(whole.ends[1], share)),
                radii: shares.map(|share| whole.radii[0] * (1.0 - share as f32) + whole.radii[1] * share as f32),
                steps,
                direction: whole.direction,
                length: whole.length / pieces as f32,
                route: self.options.route(look, group, steps[0].midpoint(steps[1])),
            }
        }));
    }
}

//! What must be known about a whole drawing before any of it is meshed.

use std::f32::consts::FRAC_1_SQRT_2;

use ff3d_solids::Bounds;
use glam::{DVec3, Vec3A};
use rustc_hash::FxHashSet;

use crate::mesh::within_range;
use crate::{Finish, Look, Primitive, Stroke, Triangle};

/// With more looks than this, colours go into the vertices.
pub const MOST_MATERIALS: usize = 256;

#[derive(Default)]
pub struct Survey {
    trail: Bounds,
    others: Bounds,
    length: f64,
    /// Roughly in right angles. A jump counts as one.
    turning: f64,
    last_end: DVec3,
    last_direction: Vec3A,
    facing: DVec3,
    trail_looks: Looks,
    other_looks: Looks,
    /// These two are of the latest strokes.
    lengths: Vec<f64>,
    directions: Vec<Vec3A>,
}

/// Stops counting once there are too many for a material each.
#[derive(Default)]
struct Looks {
    seen: FxHashSet<u64>,
    last: Option<u64>,
    has_glow: bool,
    has_dark: bool,
    has_translucent: bool,
    /// Other than matt.
    finishes: FxHashSet<Finish>,
}

impl Looks {
    #[inline]
    fn include(&mut self, look: Look) {
        if self.last != Some(look.bits()) {
            self.change_to(look);
        }
    }

    fn change_to(&mut self, look: Look) {
        self.last = Some(look.bits());
        self.has_glow |= look.glow() > 0;
        self.has_dark |= look.is_dark();
        self.has_translucent |= !look.is_opaque();
        if look.finish() != Finish::MATT {
            self.finishes.insert(look.finish());
        }
        if self.seen.len() <= MOST_MATERIALS {
            self.seen.insert(look.bits());
        }
    }
}

impl Survey {
    pub fn add_strokes(&mut self, strokes: &[Stroke]) {
        // In short loops, the processor overlaps one stroke's square roots with the next one's.
        self.lengths.clear();
        self.lengths.extend(strokes.iter().map(|stroke| DVec3::from(stroke.from).distance(stroke.to.into())));
        self.directions.clear();
        self.directions.extend(strokes.iter().zip(&self.lengths).map(|(stroke, length)| {
            ((DVec3::from(stroke.to) - DVec3::from(stroke.from)) * length.max(f64::MIN_POSITIVE).recip()).as_vec3a()
        }));
        let (mut trail, mut total_length, mut turning) = (self.trail, 0.0, 0.0);
        let (mut last_end, mut last_direction) = (self.last_end, self.last_direction);
        for ((stroke, &direction), length) in strokes.iter().zip(&self.directions).zip(&self.lengths) {
            let [from, to] = stroke.ends();
            turning += if from == last_end { direction.distance(last_direction) * FRAC_1_SQRT_2 } else { 1.0 };
            trail.include(from);
            trail.include(to);
            (last_end, last_direction, total_length) = (to, direction, total_length + length);
        }
        strokes.iter().for_each(|stroke| self.trail_looks.include(stroke.look));
        (self.trail, self.last_end, self.last_direction) = (trail, last_end, last_direction);
        self.length += total_length;
        self.turning += f64::from(turning);
    }

    pub fn add_surface(&mut self, triangles: &[Triangle], look: Look) {
        triangles.as_flattened().iter().for_each(|&corner| self.others.include(corner));
        self.other_looks.include(look);
        // A lone triangle faces whichever way its corners happened to be listed.
        if let [[a, b, c], _, ..] = triangles {
            self.facing += (b - a).cross(c - a).normalize_or_zero() * triangles.len() as f64;
        }
    }

    pub fn add_primitive(&mut self, solid: &Primitive) {
        solid.corners().into_iter().for_each(|corner| self.others.include(corner));
        self.other_looks.include(solid.look);
    }

    pub fn add_body(&mut self, envelope: Bounds) {
        self.others = self.others.with(envelope);
    }

    pub fn add_body_look(&mut self, look: Look) {
        self.other_looks.include(look);
    }

    pub fn forget_all_but_the_trail(&mut self) {
        (self.others, self.other_looks, self.facing) = Default::default();
    }

    /// The way that most of its fills and labels face. Zero if it has none.
    pub fn facing(&self) -> DVec3 {
        self.facing
    }

    pub fn bounds(&self) -> Bounds {
        self.trail.with(self.others)
    }

    /// `None` if there are too many for a material each.
    pub fn look_count(&self) -> Option<usize> {
        Some(self.other_looks.seen.union(&self.trail_looks.seen).count()).filter(|&count| count <= MOST_MATERIALS)
    }

    pub fn look_count_without_trail(&self) -> Option<usize> {
        Some(self.other_looks.seen.len()).filter(|&count| count <= MOST_MATERIALS)
    }

    pub fn has_too_many_finishes(&self) -> bool {
        self.trail_looks.finishes.union(&self.other_looks.finishes).count() > MOST_MATERIALS
    }

    pub fn trail_glows(&self) -> bool {
        self.trail_looks.has_glow
    }

    pub fn anything_else_glows(&self) -> bool {
        self.other_looks.has_glow
    }

    pub fn has_dark_look(&self) -> bool {
        self.trail_looks.has_dark || self.other_looks.has_dark
    }

    pub fn has_translucent_look(&self) -> bool {
        self.trail_looks.has_translucent || self.other_looks.has_translucent
    }

    /// As thick as a sparse drawing can bear, but thin enough to show its corners and keep its strands apart.
    pub fn automatic_width(&self) -> f64 {
        let (size, diagonal) = (self.trail.size(), self.trail.diagonal());
        if self.length == 0.0 {
            return 0.0;
        }
        let detail = 0.25 * self.length / self.turning.max(1.0);
        let face = (size.x * size.y).max(size.y * size.z).max(size.z * size.x).max(diagonal * diagonal / 8.0);
        let room = (0.2 * face / self.length).max((0.03 * size.element_product() / self.length).sqrt());
        detail.min(room).clamp(diagonal / 1000.0, diagonal * 0.014)
    }

    /// Meshes are stored relative to this, so that 32-bit floats keep the detail of a small drawing far away.
    pub fn origin(&self) -> DVec3 {
        let bounds = self.bounds();
        let is_far = bounds.low.is_finite() && bounds.low.abs().max_element() > 64.0 * bounds.diagonal();
        if is_far { within_range(bounds.low).as_vec3().as_dvec3() } else { DVec3::ZERO }
    }
}

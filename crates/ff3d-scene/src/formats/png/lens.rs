//! From the stage to a grid of samples, and what is drawn on such a grid.

use std::ops::Range;

use glam::{DVec2, DVec3, UVec2, Vec2, Vec3A};

/// On the stage, a camera sees nothing nearer than this.
pub const NEAREST: f64 = 1e-6;
/// Makes every nearness on the stage positive, so that zero can mean nothing at all.
pub const BACKDROP: f32 = 2.0;
/// Two nearnesses in this ratio are one place.
pub const TIE: f32 = 1.0 + 4e-6;

/// Gives a point a column, a row and a *nearness*, which changes evenly across a flat face.
#[derive(Clone, Copy)]
pub struct Lens {
    pub size: UVec2,
    pub is_perspective: bool,
    /// Where the z axis falls.
    pub centre: DVec2,
    /// Samples for each unit; in perspective, at a distance of one.
    pub zoom: f64,
}

/// Takes the samples that a shape covers.
pub trait Target {
    fn rows(&self) -> Range<usize>;

    /// The nearness of what it has at each sample of a row.
    fn row(&self, row: usize) -> &[f32];

    /// Whether it already has something clearly nearer.
    #[inline]
    fn hides(&self, column: usize, row: usize, nearness: f32) -> bool {
        nearness * TIE < self.row(row)[column]
    }

    fn put(&mut self, column: usize, row: usize, nearness: f32, normal: impl FnOnce() -> Vec3A);
}

impl Lens {
    pub fn scaled(self, factor: f64) -> Lens {
        let size = (self.size.as_dvec2() * factor).round().as_uvec2().max(UVec2::ONE);
        Lens { size, centre: self.centre * factor, zoom: self.zoom * factor, ..self }
    }

    pub fn columns(&self) -> usize {
        self.size.x as usize
    }

    pub fn rows(&self) -> usize {
        self.size.y as usize
    }

    #[inline]
    pub fn project(&self, point: DVec3) -> DVec3 {
        let nearness = if self.is_perspective { -1.0 / point.z } else { point.z + f64::from(BACKDROP) };
        let zoom = if self.is_perspective { self.zoom * nearness } else { self.zoom };
        DVec3::new(self.centre.x + point.x * zoom, self.centre.y - point.y * zoom, nearness)
    }

    #[inline]
    pub fn point_at(&self, at: Vec2, nearness: f32) -> Vec3A {
        let across = ((at.as_dvec2() - self.centre) / self.zoom).as_vec2();
        match self.is_perspective {
            true => Vec3A::new(across.x, -across.y, -1.0) / nearness,
            false => Vec3A::new(across.x, -across.y, nearness - BACKDROP),
        }
    }

    pub fn toward_viewer(&self, point: Vec3A) -> Vec3A {
        if self.is_perspective { -point.normalize() } else { Vec3A::Z }
    }

    /// How much a nearness changes over a depth of one sample's width.
    pub fn nearness_of_a_sample(&self, nearness: f32) -> f32 {
        if self.is_perspective { nearness / self.zoom as f32 } else { 1.0 / self.zoom as f32 }
    }
}

/// The samples whose middles lie from `low` up to `high`. Two shapes that share an edge never share a sample.
#[inline]
pub fn samples_between(low: f64, high: f64, within: &Range<usize>) -> Range<usize> {
    // Written out, since `ceil` is a call on the oldest processors.
    let first_from = |place: f64| {
        let place = (place - 0.5).max(f64::from(within.start as i32)).min(f64::from(within.end as i32));
        let whole = place as i32;
        (whole + i32::from(f64::from(whole) < place)) as usize
    };
    first_from(low)..first_from(high)
}

//! A triangle on the sheet, as something that can hide other things.

use ff3d_solids::Bounds;
use glam::{DVec2, DVec3};

use super::sheet::{Sheet, Span};
use crate::Triangle;

/// With a steeper slope than this, a triangle that has no width to speak of is being seen edge on.
const STEEP: f64 = 1e3;

#[derive(Clone, Copy)]
pub struct Tile {
    /// In the order that gives a positive area.
    pub corners: [DVec3; 3],
    /// How z grows with x and y.
    pub slope: DVec2,
}

impl Tile {
    /// What can be seen of a triangle in view space.
    pub fn all_of(triangle: &Triangle, sheet: &Sheet) -> impl Iterator<Item = Tile> + use<> {
        let (seen, tolerance) = (sheet.project_polygon(triangle), sheet.tolerance);
        (2..seen.len()).filter_map(move |last| Tile::new([seen[0], seen[last - 1], seen[last]], tolerance))
    }

    fn new([a, b, c]: [DVec3; 3], tolerance: f64) -> Option<Tile> {
        let normal = (b - a).cross(c - a);
        let slope = -normal.truncate() / normal.z;
        let width = normal.z.abs() / (b - a).truncate().length().max((c - a).truncate().length());
        let is_seen = width > tolerance || (width > 1e-6 * tolerance && slope.length() < STEEP);
        is_seen.then_some(Tile { corners: if normal.z > 0.0 { [a, b, c] } else { [a, c, b] }, slope })
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.corners)
    }

    /// How far its plane is in front of a point.
    pub fn lead_over(&self, point: DVec3) -> f64 {
        self.corners[0].z + self.slope.dot((point - self.corners[0]).truncate()) - point.z
    }

    /// For each side, what tells how far a point is inside it.
    pub fn sides(&self) -> [impl Fn(DVec3) -> f64 + use<>; 3] {
        [0, 1, 2].map(|side| {
            let (from, to) = (self.corners[side].truncate(), self.corners[(side + 1) % 3].truncate());
            let inward = (to - from).normalize().perp();
            move |point: DVec3| inward.dot(point.truncate() - from)
        })
    }

    /// The span of a line that passes over it, or within about `margin` of it.
    pub fn span_over(&self, ends: [DVec3; 2], margin: f64) -> Option<Span> {
        let inside = |span: Span, side: &dyn Fn(DVec3) -> f64| span.where_positive(ends.map(|end| side(end) + margin));
        let span = self.sides().iter().try_fold(Span::WHOLE, |span, side| inside(span, side))?;
        // Sides that are moved outward meet far beyond a sharp corner.
        let Bounds { low, high } = self.bounds();
        (0..2).try_fold(span, |span, axis| {
            inside(inside(span, &|point| point[axis] - low[axis])?, &|point| high[axis] - point[axis])
        })
    }
}

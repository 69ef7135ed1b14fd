//! What a painting is made of, on the sheet.

use std::f64::consts::{FRAC_PI_4, TAU};

use ff3d_solids::Bounds;
use glam::{DVec2, DVec3};

use crate::formats::svg::figures::Rank;
use crate::formats::svg::tile::Tile;
use crate::{GroupId, Look};

/// Of a strip's round end, where that must be a polygon.
const CORNERS_OF_A_CIRCLE: f64 = 24.0;
/// The mean height of a half circle, in radii.
const RIBBON_HEIGHT: f64 = FRAC_PI_4;

pub type Outline = Vec<DVec2>;

/// One `<path>`, unless something cuts it.
pub struct Element {
    pub shape: Shape,
    /// As it is lit.
    pub look: Look,
    pub rank: Rank,
    pub group: GroupId,
    pub farthest: f64,
}

pub enum Shape {
    /// End to end, and of one width unless there is just one.
    Trail(Vec<Strip>),
    /// In one plane.
    Face { outlines: Vec<Outline>, tiles: Vec<Tile> },
}

#[derive(Clone, Copy)]
pub struct Strip {
    pub ends: [DVec3; 2],
    pub radii: [f64; 2],
    /// How far it reaches from its axis in z.
    pub thickness: f64,
}

#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Strip(&'a Strip),
    Tile(&'a Tile),
}

impl Element {
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let (strips, tiles) = match &self.shape {
            Shape::Trail(strips) => (&strips[..], &[][..]),
            Shape::Face { tiles, .. } => (&[][..], &tiles[..]),
        };
        strips.iter().map(Piece::Strip).chain(tiles.iter().map(Piece::Tile))
    }
}

impl Piece<'_> {
    pub fn bounds(self) -> Bounds {
        match self {
            Piece::Tile(tile) => tile.bounds(),
            Piece::Strip(strip) => {
                let (Bounds { low, high }, radius) = (Bounds::of(strip.ends), strip.radius());
                let reach = DVec2::splat(radius);
                Bounds { low: low - reach.extend(0.0), high: high + reach.extend(strip.thickness) }
            }
        }
    }
}

impl Strip {
    pub fn radius(&self) -> f64 {
        self.radii[0].max(self.radii[1])
    }

    /// A point of the sheet, raised to the flat ribbon that stands in for the front of its tube.
    pub fn lifted(&self, point: DVec2) -> DVec3 {
        let (middle, axis) = (self.ends[0].midpoint(self.ends[1]), self.ends[1] - self.ends[0]);
        let (along, length) = axis.truncate().normalize_and_length();
        let rise = axis.z * along.dot(point - middle.truncate()) / length.max(self.radius()).max(f64::MIN_POSITIVE);
        point.extend(middle.z + rise + RIBBON_HEIGHT * self.thickness)
    }

    /// The direction of its axis, and the sine of the angle by which its sides close in.
    pub fn direction_and_lean(&self) -> (DVec2, f64) {
        let axis = (self.ends[1] - self.ends[0]).truncate();
        (axis.normalize_or(DVec2::X), ((self.radii[0] - self.radii[1]) / axis.length().max(1e-9)).clamp(-1.0, 1.0))
    }

    /// The hull of its two round ends, with a positive area.
    pub fn outline(&self) -> Outline {
        let (along, lean) = self.direction_and_lean();
        let side = lean.acos();
        let arc = |end: usize, from: f64, to: f64| {
            let steps = ((to - from) / TAU * CORNERS_OF_A_CIRCLE).ceil();
            let corner = move |step: u32| DVec2::from_angle(from + (to - from) * f64::from(step) / steps).rotate(along);
            let (middle, radius) = (self.ends[end].truncate(), self.radii[end]);
            (0..=steps as u32).filter(move |_| steps > 0.0).map(move |step| middle + corner(step) * radius)
        };
        arc(1, -side, side).chain(arc(0, side, TAU - side)).collect()
    }
}

/// Twice its signed area.
pub fn doubled_area(outline: &[DVec2]) -> f64 {
    outline.windows(2).map(|edge| (edge[0] - outline[0]).perp_dot(edge[1] - outline[0])).sum()
}

pub fn edges(outline: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> {
    outline.iter().copied().zip(outline.iter().copied().cycle().skip(1))
}

//! Coordinates in a plane.

use glam::{DVec2, DVec3};

use crate::{Bounds, Error};

/// About how many units of a chart its points span. The clipper keeps eight decimal places.
const SPAN: f64 = 65_536.0;
/// As a share of that.
const FLAT: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Chart {
    origin: DVec3,
    axes: [DVec3; 2],
    pub normal: DVec3,
    /// A power of two, so that it changes no digits.
    pub scale: f64,
}

impl Chart {
    /// `margin` is how far beyond the points it must reach.
    pub fn new(points: impl Iterator<Item = DVec3> + Clone, normal: DVec3, margin: f64) -> Chart {
        // A plane along the axes gets two of them, and so stays exact.
        let across = DVec3::AXES[normal.abs().min_position()].reject_from_normalized(normal).normalize();
        let size = Bounds::of(points.clone()).diagonal() + margin;
        let scale = f64::from_bits((SPAN / size).to_bits() & 0x7ff0 << 48);
        Chart { origin: { points }.next().unwrap_or_default(), axes: [across, normal.cross(across)], normal, scale }
    }

    pub fn flatten(&self, point: DVec3) -> DVec2 {
        DVec2::from_array(self.axes.map(|axis| axis.dot(point - self.origin))) * self.scale
    }

    pub fn flatten_all(&self, points: &[DVec3]) -> Vec<DVec2> {
        points.iter().map(|&point| self.flatten(point)).collect()
    }

    pub fn lift(&self, point: DVec2) -> DVec3 {
        self.origin + (self.axes[0] * point.x + self.axes[1] * point.y) / self.scale
    }

    pub fn check_flat(&self, mut points: impl Iterator<Item = DVec3>) -> Result<(), Error> {
        let is_flat = points.all(|point| self.normal.dot(point - self.origin).abs() * self.scale <= FLAT * SPAN);
        if is_flat { Ok(()) } else { Err(Error::NotFlat) }
    }
}

/// Each point with the next, and the last with the first.
pub fn sides<T: Copy>(points: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    points.iter().zip(points.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Positive if it runs anticlockwise.
pub fn signed_area(points: &[DVec2]) -> f64 {
    sides(points).map(|[from, to]| (from - points[0]).perp_dot(to - points[0])).sum::<f64>() / 2.0
}

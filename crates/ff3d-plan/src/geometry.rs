//! Segments and boxes in the plane.

use glam::DVec2;
use rstar::AABB;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub from: DVec2,
    pub to: DVec2,
}

/// A box with level and upright sides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub low: DVec2,
    pub high: DVec2,
}

/// Equal for equal points.
pub fn key(point: DVec2) -> [u64; 2] {
    // Adding zero makes a negative zero positive.
    (point + DVec2::ZERO).to_array().map(f64::to_bits)
}

impl Segment {
    pub fn new(from: DVec2, to: DVec2) -> Segment {
        Segment { from, to }
    }

    pub(crate) fn ends(self) -> [DVec2; 2] {
        [self.from, self.to]
    }

    pub(crate) fn reversed(self) -> Segment {
        Segment::new(self.to, self.from)
    }

    pub(crate) fn length(self) -> f64 {
        self.from.distance(self.to)
    }

    pub(crate) fn middle(self) -> DVec2 {
        self.from.midpoint(self.to)
    }

    /// Divides, where `normalize` multiplies by a reciprocal, so that an axis stays exact.
    pub(crate) fn direction(self) -> DVec2 {
        (self.to - self.from) / self.length()
    }

    /// Whether it runs more across the page than down it.
    pub(crate) fn is_level(self) -> bool {
        let reach = (self.to - self.from).abs();
        reach.x >= reach.y
    }

    /// Within about 15 degrees.
    pub(crate) fn is_parallel_to(self, other: Segment) -> bool {
        self.direction().perp_dot(other.direction()).abs() < 0.25
    }

    /// The same segment, reversed if it runs against `direction`.
    pub(crate) fn pointing(self, direction: DVec2) -> Segment {
        if self.direction().dot(direction) < 0.0 { self.reversed() } else { self }
    }

    pub(crate) fn normal_toward(self, side: DVec2) -> DVec2 {
        let normal = self.direction().perp();
        if normal.dot(side) < 0.0 { -normal } else { normal }
    }

    pub(crate) fn point_at(self, distance: f64) -> DVec2 {
        self.from + self.direction() * distance
    }

    /// The piece between two distances from the start.
    pub(crate) fn between(self, start: f64, end: f64) -> Segment {
        Segment::new(self.point_at(start), self.point_at(end))
    }

    pub(crate) fn moved(self, offset: DVec2) -> Segment {
        Segment::new(self.from + offset, self.to + offset)
    }

    /// How far from the start a point's foot on the line is.
    pub(crate) fn along(self, point: DVec2) -> f64 {
        (point - self.from).dot(self.direction())
    }

    /// How far a point is from the line, taken as endless.
    pub(crate) fn aside(self, point: DVec2) -> f64 {
        (point - self.from).perp_dot(self.direction()).abs()
    }

    pub(crate) fn distance_to(self, point: DVec2) -> f64 {
        point.distance(self.point_at(self.along(point).clamp(0.0, self.length())))
    }

    /// The rectangle of this width around the segment, with a positive signed area.
    pub(crate) fn band(self, width: f64) -> [DVec2; 4] {
        let side = self.direction().perp() * width / 2.0;
        [self.from - side, self.to - side, self.to + side, self.from + side]
    }
}

impl Area {
    /// An empty box at the origin if there are no points.
    pub(crate) fn around(points: impl IntoIterator<Item = DVec2>) -> Area {
        let boxes = points.into_iter().map(|point| Area { low: point, high: point });
        let joined = boxes.reduce(|a, b| Area { low: a.low.min(b.low), high: a.high.max(b.high) });
        joined.unwrap_or(Area { low: DVec2::ZERO, high: DVec2::ZERO })
    }

    pub(crate) fn size(self) -> DVec2 {
        self.high - self.low
    }

    pub(crate) fn centre(self) -> DVec2 {
        self.low.midpoint(self.high)
    }

    /// A negative margin shrinks it, at most to its centre.
    pub(crate) fn grown(self, margin: f64) -> Area {
        Area { low: (self.low - margin).min(self.centre()), high: (self.high + margin).max(self.centre()) }
    }

    /// With a positive signed area.
    pub(crate) fn corners(self) -> [DVec2; 4] {
        [self.low, DVec2::new(self.high.x, self.low.y), self.high, DVec2::new(self.low.x, self.high.y)]
    }

    pub(crate) fn envelope(self) -> AABB<[f64; 2]> {
        AABB::from_corners(self.low.into(), self.high.into())
    }
}

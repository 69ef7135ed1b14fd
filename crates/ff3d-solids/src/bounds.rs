use glam::{DAffine3, DVec3};

/// A box along the axes. The default one is empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: DVec3,
    pub high: DVec3,
}

impl Default for Bounds {
    fn default() -> Bounds {
        Bounds { low: DVec3::INFINITY, high: DVec3::NEG_INFINITY }
    }
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Bounds {
        points.into_iter().fold(Bounds::default(), |bounds, point| bounds.with(Bounds { low: point, high: point }))
    }

    #[inline]
    pub fn include(&mut self, point: DVec3) {
        (self.low, self.high) = (self.low.min(point), self.high.max(point));
    }

    #[inline]
    pub fn with(self, other: Bounds) -> Bounds {
        Bounds { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn is_empty(&self) -> bool {
        self.low.x > self.high.x
    }

    /// Zero while it is empty.
    pub fn size(&self) -> DVec3 {
        (self.high - self.low).max(DVec3::ZERO)
    }

    pub fn diagonal(&self) -> f64 {
        self.size().length()
    }

    /// The origin while it is empty.
    pub fn middle(&self) -> DVec3 {
        if self.is_empty() { DVec3::ZERO } else { self.low.midpoint(self.high) }
    }

    /// The largest coordinate, which sets the size of rounding errors.
    pub fn reach(&self) -> f64 {
        if self.is_empty() { 0.0 } else { self.low.abs().max(self.high.abs()).max_element() }
    }

    /// The box around this one's transformed corners.
    pub fn transformed(&self, transform: &DAffine3) -> Bounds {
        let pick = |index: u8| glam::BVec3::new(index & 1 != 0, index & 2 != 0, index & 4 != 0);
        let corners = (0..8).filter(|_| !self.is_empty()).map(|index| DVec3::select(pick(index), self.high, self.low));
        Bounds::of(corners.map(|corner| transform.transform_point3(corner)))
    }

    pub fn padded(self, margin: f64) -> Bounds {
        Bounds { low: self.low - margin, high: self.high + margin }
    }

    pub(crate) fn overlaps(&self, other: &Bounds) -> bool {
        self.low.cmple(other.high).all() && other.low.cmple(self.high).all()
    }

    pub(crate) fn contains(&self, other: &Bounds) -> bool {
        self.low.cmple(other.low).all() && other.high.cmple(self.high).all()
    }
}

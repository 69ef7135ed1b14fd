//! Finds the plane that points lie in, without keeping them.

use glam::DVec3;

/// How points spread out: along a line, then across it, then away from that plane.
pub struct Spread {
    pub start: DVec3,
    /// Unit vectors at right angles; zero from the first direction in which there is no spread at all.
    pub directions: [DVec3; 3],
    /// How far from `start` the points get in each.
    pub reaches: [f64; 3],
}

impl Spread {
    /// `for_each_point` is called three times.
    pub fn of<E>(mut for_each_point: impl FnMut(&mut dyn FnMut(DVec3)) -> Result<(), E>) -> Result<Spread, E> {
        let (mut start, mut directions, mut reaches) = (None, [DVec3::ZERO; 3], [0.0; 3]);
        for pass in 0..3 {
            let mut farthest = DVec3::ZERO;
            for_each_point(&mut |point| {
                let offset = point - *start.get_or_insert(point);
                let rest = directions.iter().fold(offset, |rest, known| rest - *known * known.dot(rest));
                if rest.length_squared() > farthest.length_squared() {
                    farthest = rest;
                }
            })?;
            if farthest.length() <= 1e-9 * reaches[0] {
                break;
            }
            (directions[pass], reaches[pass]) = (farthest.normalize_or_zero(), farthest.length());
        }
        Ok(Spread { start: start.unwrap_or_default(), directions, reaches })
    }

    /// Zero if the points lie on a line.
    pub fn normal(&self) -> DVec3 {
        self.directions[0].cross(self.directions[1]).normalize_or_zero()
    }
}

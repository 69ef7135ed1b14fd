//! Notices strokes that go over earlier ones. Two surfaces in one place flicker, or render black, so the later
//! tube is made a shade thicker and covers the earlier.

use glam::DVec3;
use rustc_hash::FxHashMap;

const SWELL: f64 = 0.006;
const LAYERS: u8 = 5;
/// Lines nearer than this share of the drawing's size count as one.
const GRAIN: f64 = 1.0 / 30_011.0;

pub struct Retracing {
    /// By direction, and by the point nearest the origin.
    lines: FxHashMap<[[i32; 3]; 2], Covered>,
    grain: f64,
}

struct Covered {
    low: f64,
    high: f64,
    layer: u8,
}

impl Retracing {
    pub fn new(diagonal: f64) -> Retracing {
        Retracing { lines: FxHashMap::default(), grain: diagonal * GRAIN }
    }

    /// What to multiply this stroke's width by.
    pub fn swell(&mut self, ends: [DVec3; 2], direction: DVec3) -> f64 {
        // Any plane that no everyday direction lies in will do, to make a line's two directions one.
        let direction = direction * direction.dot(DVec3::new(0.83, 0.47, 0.29)).signum();
        let [start, end] = ends.map(|end| end.dot(direction));
        let key = [direction / GRAIN, (ends[0] - direction * start) / self.grain];
        let (low, high) = (start.min(end), start.max(end));
        let nothing = Covered { low: f64::INFINITY, high: f64::NEG_INFINITY, layer: 0 };
        let covered = self.lines.entry(key.map(|part| part.round().as_ivec3().to_array())).or_insert(nothing);
        if high.min(covered.high) - low.max(covered.low) > self.grain {
            covered.layer = (covered.layer + 1) % LAYERS;
        }
        (covered.low, covered.high) = (covered.low.min(low), covered.high.max(high));
        1.0 + SWELL * f64::from(covered.layer)
    }
}

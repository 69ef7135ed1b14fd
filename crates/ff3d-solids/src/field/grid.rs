//! A field's samples, inside a margin of points that count as outside.

use glam::DVec3;

use crate::{Bounds, Error, Workshop};

/// A sample, and its share of the two layers of indices that each thread keeps.
const BYTES_PER_SAMPLE: f64 = 5.0;

pub struct Grid {
    /// The coordinates along each axis. The margin repeats the first and the last.
    pub ticks: [Vec<f64>; 3],
    /// For each Z, row by row.
    pub layers: Vec<Vec<f32>>,
}

pub type Index = [usize; 3];

impl Grid {
    /// It has no layers yet.
    pub fn new(bounds: Bounds, cell: f64, workshop: &Workshop) -> Result<Grid, Error> {
        if !bounds.low.cmplt(bounds.high).all() {
            return Err(Error::EmptyBox);
        }
        let cells = (bounds.size() / cell - 1e-9).ceil().max(DVec3::ONE);
        let (samples, in_layer) = ((cells + 3.0).element_product(), (cells.x + 3.0) * (cells.y + 3.0));
        let bytes = samples * BYTES_PER_SAMPLE + 200.0 * (in_layer + cells.z);
        if samples > f64::from(u32::MAX / 4) || workshop.afford_bytes(bytes as u64).is_err() {
            return Err(Error::GridTooLarge((cells + 1.0).element_product()));
        }
        let ticks = [0, 1, 2].map(|axis| {
            let (low, high, count) = (bounds.low[axis], bounds.high[axis], cells[axis]);
            let inner = (0..count as usize).map(|index| low + (high - low) * index as f64 / count);
            [low].into_iter().chain(inner).chain([high, high]).collect()
        });
        Ok(Grid { ticks, layers: Vec::new() })
    }

    pub fn counts(&self) -> Index {
        self.ticks.each_ref().map(Vec::len)
    }

    #[inline]
    pub fn point(&self, [x, y, z]: Index) -> DVec3 {
        DVec3::new(self.ticks[0][x], self.ticks[1][y], self.ticks[2][z])
    }

    #[inline]
    pub fn is_margin(&self, index: Index) -> bool {
        (0..3).any(|axis| index[axis] == 0 || index[axis] + 1 == self.ticks[axis].len())
    }

    #[inline]
    pub fn value(&self, [x, y, z]: Index) -> f32 {
        self.layers[z][y * self.ticks[0].len() + x]
    }

    pub fn sample_layer(&self, z: usize, field: &impl Fn(DVec3) -> f64) -> Result<Vec<f32>, Error> {
        let [width, depth, height] = self.counts();
        let mut layer = vec![1.0; width * depth];
        for y in (1..depth - 1).filter(|_| z > 0 && z + 1 < height) {
            for x in 1..width - 1 {
                layer[y * width + x] = sample(field, self.point([x, y, z]))?;
            }
        }
        Ok(layer)
    }
}

/// Finite, and negative exactly where the field is.
#[inline]
pub fn sample(field: &impl Fn(DVec3) -> f64, point: DVec3) -> Result<f32, Error> {
    match field(point) {
        value if value < 0.0 => Ok((value as f32).clamp(-1e37, -f32::MIN_POSITIVE)),
        value if value >= 0.0 => Ok((value as f32).min(1e37)),
        _ => Err(Error::FieldIsNan(point)),
    }
}

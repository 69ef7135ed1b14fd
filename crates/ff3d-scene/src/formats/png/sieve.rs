//! Drops specks that add nothing, since one like them has been drawn in the same place.

use glam::Vec3A;

const SLOT_BITS: u32 = 18;

/// It forgets old specks rather than grow, which only costs drawing some twice.
pub struct Sieve {
    pub cell: f32,
    cells_per_unit: f32,
    seen: Vec<u32>,
}

impl Sieve {
    pub fn new(cell: f32) -> Sieve {
        Sieve { cell, cells_per_unit: cell.recip(), seen: vec![0; 1 << SLOT_BITS] }
    }

    /// Whether this is the first speck of its radius and kind in its cell.
    #[inline]
    pub fn is_new(&mut self, point: Vec3A, radius: f32, kind: u64) -> bool {
        let [x, y, z] = self.whole_cells(point).to_array().map(|part| u64::from(part.to_bits()));
        let size = u64::from((2.0 * radius * self.cells_per_unit + ROUNDER).to_bits());
        let mix = |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = [kind, x << 32 | y, z << 32 | size, 0].into_iter().fold(0, mix);
        let tag = (hash >> 8) as u32 | 1;
        std::mem::replace(&mut self.seen[(hash >> (64 - SLOT_BITS)) as usize], tag) != tag
    }

    pub fn middle_of_cell(&self, point: Vec3A) -> Vec3A {
        (self.whole_cells(point) - ROUNDER) * self.cell
    }

    #[inline]
    fn whole_cells(&self, point: Vec3A) -> Vec3A {
        point * self.cells_per_unit + ROUNDER
    }
}

/// Adding it leaves a 32-bit float no bits for a fraction.
const ROUNDER: f32 = 1.5 * (1 << 23) as f32;

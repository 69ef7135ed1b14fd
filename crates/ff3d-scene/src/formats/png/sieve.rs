//! Drops specks that add nothing, since one like them has been drawn in the same place.

use glam::Vec3A;

/// It forgets old specks rather than grow, which only costs drawing some twice.
pub struct Sieve {
    pub cell: f32,
    cells_per_unit: f32,
    seen: Vec<u32>,
}

impl Sieve {
    /// It remembers about `2^slot_bits` specks. Fewer are quicker to look through.
    pub fn new(cell: f32, slot_bits: u32) -> Sieve {
        Sieve { cell, cells_per_unit: cell.recip(), seen: vec![0; 1 << slot_bits] }
    }

    /// Whether this is the first speck of its radius and kind in its cell.
    #[inline]
    pub fn is_new(&mut self, point: Vec3A, radius: f32, kind: u64) -> bool {
        let [x, y, z] = self.whole_cells(point).to_array().map(|part| u64::from(part.to_bits()));
        let size = u64::from((2.0 * radius * self.cells_per_unit + ROUNDER).to_bits());
        let spread = |word: u64, odd: u64| (word ^ word >> 32).wrapping_mul(odd);
        let place =
            (x << 32 | y).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ (z << 32 | size).wrapping_mul(0xc2b2_ae3d_27d4_eb4f);
        let hash = spread(place ^ spread(kind, 0x1656_67b1_9e37_79f9), 0xff51_afd7_ed55_8ccd);
        let (slot, tag) = ((hash >> 44) as usize & (self.seen.len() - 1), (hash >> 12) as u32 | 1);
        std::mem::replace(&mut self.seen[slot], tag) != tag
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

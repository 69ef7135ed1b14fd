//! Which triangles meet at each edge. Half-edge `3 * t + i` leaves corner `i` of triangle `t`.

use crate::Mesh;

pub struct Edges {
    /// Each half-edge after the larger of its two corners, sorted within each smaller corner.
    halves: Vec<[u32; 2]>,
    /// Where each smaller corner's half-edges end.
    ends: Vec<u32>,
}

/// The half-edge that follows in the same triangle.
#[inline]
pub fn next(half: u32) -> u32 {
    if half % 3 == 2 { half - 2 } else { half + 1 }
}

impl Mesh {
    /// The corners that a half-edge goes from and to.
    #[inline]
    pub(crate) fn ends(&self, half: u32) -> [u32; 2] {
        [half, next(half)].map(|half| self.triangles.as_flattened()[half as usize])
    }
}

impl Edges {
    pub fn of(mesh: &Mesh) -> Edges {
        let all = 0..3 * mesh.triangles.len() as u32;
        let sorted_ends = |half: u32| {
            let [from, to] = mesh.ends(half);
            (from.min(to) as usize, from.max(to))
        };
        let mut ends = vec![0_u32; mesh.vertices.len()];
        all.clone().for_each(|half| ends[sorted_ends(half).0] += 1);
        let mut total = 0;
        for count in &mut ends {
            total += std::mem::replace(count, total);
        }
        let mut halves = vec![[0; 2]; all.len()];
        for half in all {
            let (smaller, larger) = sorted_ends(half);
            halves[ends[smaller] as usize] = [larger, half];
            ends[smaller] += 1;
        }
        let mut start = 0;
        for &end in &ends {
            halves[start..end as usize].sort_unstable();
            start = end as usize;
        }
        Edges { halves, ends }
    }

    /// Visits the half-edges along each edge.
    pub fn for_each(&self, mut visit: impl FnMut(&[u32])) {
        let (mut start, mut along) = (0, Vec::new());
        for &end in &self.ends {
            for edge in self.halves[start..end as usize].chunk_by(|a, b| a[0] == b[0]) {
                along.clear();
                along.extend(edge.iter().map(|&[_, half]| half));
                visit(&along);
            }
            start = end as usize;
        }
    }
}

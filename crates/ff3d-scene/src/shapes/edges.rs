//! What the edges of a set of triangles say about it.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use glam::{DVec3, Vec3};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Triangle;

/// Equal for points that a scene file cannot tell apart.
pub fn position_key(point: Vec3) -> [u32; 3] {
    (point + 0.0).to_array().map(f32::to_bits)
}

pub fn exact_key(point: DVec3) -> [u64; 3] {
    (point + 0.0).to_array().map(f64::to_bits)
}

fn edges(triangles: &[Triangle]) -> impl Iterator<Item = [DVec3; 2]> {
    triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
}

/// Tells whether triangles are closed, without keeping them: each edge cancels one that runs the other way.
#[derive(Clone, Copy, Default)]
pub struct EdgeBalance(u64);

impl EdgeBalance {
    /// Corners are one if a file that measures them from `origin` cannot tell them apart.
    pub fn add(&mut self, triangles: &[Triangle], origin: DVec3) {
        let hasher = BuildHasherDefault::<DefaultHasher>::new();
        for [from, to] in edges(triangles).map(|ends| ends.map(|end| position_key((end - origin).as_vec3()))) {
            self.0 = self.0.wrapping_add(hasher.hash_one([from, to])).wrapping_sub(hasher.hash_one([to, from]));
        }
    }

    pub fn is_even(&self) -> bool {
        self.0 == 0
    }
}

/// The edges that no other edge cancels.
fn boundary(triangles: &[Triangle]) -> Vec<[DVec3; 2]> {
    let mut surplus: IndexMap<_, ([DVec3; 2], isize), FxBuildHasher> = IndexMap::default();
    for [from, to] in edges(triangles).filter(|[from, to]| from != to) {
        let (ends, sign) = if exact_key(from) < exact_key(to) { ([from, to], 1) } else { ([to, from], -1) };
        surplus.entry(ends.map(exact_key)).or_insert((ends, 0)).1 += sign;
    }
    let uncancelled = |([a, b], count): ([DVec3; 2], isize)| {
        std::iter::repeat_n(if count > 0 { [a, b] } else { [b, a] }, count.unsigned_abs())
    };
    surplus.into_values().flat_map(uncancelled).collect()
}

/// The boundary as closed loops. A hole runs the other way round.
pub fn outlines(triangles: &[Triangle]) -> Vec<Vec<DVec3>> {
    let boundary = boundary(triangles);
    let mut onward: FxHashMap<_, Vec<DVec3>> = FxHashMap::default();
    boundary.iter().for_each(|&[from, to]| onward.entry(exact_key(from)).or_default().push(to));
    let mut walk = |start: DVec3| {
        let corners = std::iter::successors(Some(start), |&corner| onward.get_mut(&exact_key(corner))?.pop());
        corners.skip(1).collect::<Vec<_>>()
    };
    boundary.iter().map(|&[start, _]| walk(start)).filter(|outline| !outline.is_empty()).collect()
}

/// Splits triangles into stretches that lie in one plane and face one way, each with its normal.
pub fn flat_faces(mut triangles: &[Triangle]) -> impl Iterator<Item = (&[Triangle], DVec3)> {
    std::iter::from_fn(move || {
        let mut plane: Option<(DVec3, DVec3)> = None;
        let fits = |&&[a, b, c]: &&Triangle| {
            let (cross, size) = ((b - a).cross(c - a), a.distance(b).max(a.distance(c)));
            // A sliver has no normal to speak of, and goes with its neighbours.
            if cross.length() <= 1e-6 * size * size {
                return true;
            }
            let (point, normal) = *plane.get_or_insert((a, cross.normalize()));
            normal.dot(cross.normalize()) > 0.9999 && normal.dot(a - point).abs() <= 1e-4 * (size + a.distance(point))
        };
        let length = triangles.iter().take_while(fits).count().max(1);
        let face = triangles.split_off(..length)?;
        Some((face, plane.map_or(DVec3::Y, |(_, normal)| normal)))
    })
}

/// The closed solid that `sheet` sweeps between two offsets, the second on the side that it faces.
pub fn extrude(sheet: &[Triangle], [back, front]: [DVec3; 2]) -> Vec<Triangle> {
    let top = sheet.iter().map(|triangle| triangle.map(|corner| corner + front));
    let bottom = sheet.iter().map(|&[a, b, c]| [c + back, b + back, a + back]);
    let wall = |[a, b]: [DVec3; 2]| [[a + back, b + back, b + front], [a + back, b + front, a + front]];
    bottom.chain(boundary(sheet).into_iter().flat_map(wall)).chain(top).collect()
}

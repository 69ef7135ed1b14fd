//! Surfaces that enclose nothing, and how they get a thickness.

use glam::DVec3;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::edges::{Edges, next};
use crate::mesh::doubled_area;
use crate::{Face, Mesh, Solid};

/// The cosine of the sharpest fold within one patch: a little over 45 degrees.
const GENTLE: f64 = 0.7;
const UNJOINED: u32 = u32::MAX;

pub struct Sheets(pub(super) Mesh);

impl Sheets {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn triangles(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.0.triangles.iter().map(|&triangle| self.0.corners(triangle))
    }

    /// The middle of an edge with nothing beyond it, or, if they are one-sided, any corner. `None` if there are none.
    pub fn free_edge(&self) -> Option<DVec3> {
        let mut free = None;
        Edges::of(&self.0).for_each(|halves| free = free.or((halves.len() == 1).then(|| halves[0])));
        let ends = free.map(|half| self.0.ends(half).map(|end| self.0.vertices[end as usize]));
        ends.map(|[from, to]| from.midpoint(to)).or(self.0.vertices.first().copied())
    }

    /// One solid for each patch of triangles that meet gently, reaching equally to both sides of it.
    pub fn thicken(self, thickness: f64) -> Vec<Solid> {
        let mut mesh = self.0;
        let patches = orient_patches(&mut mesh);
        let across = gentle_neighbours(&mesh, |one, other| mesh.ends(one) != mesh.ends(other));
        // The corners of triangles that share a vertex of the solid.
        let mut fans = UnionFind::new(across.len());
        for (&other, half) in across.iter().zip(0..).filter(|&(&other, _)| other != UNJOINED) {
            fans.union(half, next(other));
        }
        let fans = fans.into_labeling();
        let mut normals = vec![DVec3::ZERO; fans.len()];
        for (half, &fan) in fans.iter().enumerate() {
            normals[fan as usize] += doubled_area(mesh.corners(mesh.triangles[half / 3]));
        }

        let solid = |patch: Vec<u32>| {
            let (mut slab, mut vertices, rim) = (Mesh::default(), FxHashMap::default(), Face::new(0));
            for triangle in patch {
                let (halves, face) = ([0, 1, 2].map(|corner| 3 * triangle + corner), mesh.faces[triangle as usize]);
                // Each is the vertex behind, and the next is the one in front.
                let [a, b, c] = halves.map(|half| {
                    let (fan, middle) = (fans[half as usize], mesh.vertices[mesh.ends(half)[0] as usize]);
                    let offset = normals[fan as usize].normalize_or_zero() * thickness / 2.0;
                    *vertices.entry(fan).or_insert_with(|| slab.add_vertices([middle - offset, middle + offset]))
                });
                slab.add_triangle([a, c, b], face);
                slab.add_triangle([a + 1, b + 1, c + 1], face);
                for (half, [from, to]) in halves.into_iter().zip([[a, b], [b, c], [c, a]]) {
                    if across[half as usize] == UNJOINED {
                        slab.add_quad([from, to, to + 1, from + 1], rim.with_look(face.look));
                    }
                }
            }
            slab
        };
        patches.into_iter().map(solid).filter(|slab| slab.volume() > 0.0).map(Solid::tangle).collect()
    }
}

/// For each half-edge, the only other on its edge, if the fold there is gentle and the pair is wanted.
fn gentle_neighbours(mesh: &Mesh, is_wanted: impl Fn(u32, u32) -> bool) -> Vec<u32> {
    let normal = |half: u32| {
        let [a, b, c] = mesh.corners(mesh.triangles[half as usize / 3]);
        let area = doubled_area([a, b, c]);
        (area.length() > 1e-9 * a.distance_squared(b).max(a.distance_squared(c))).then(|| area.normalize())
    };
    let mut across = vec![UNJOINED; 3 * mesh.triangles.len()];
    Edges::of(mesh).for_each(|halves| {
        let &[one, other] = halves else { return };
        let sign = if mesh.ends(one) == mesh.ends(other) { -1.0 } else { 1.0 };
        // A sliver has no normal to speak of, and goes with its neighbours.
        if normal(one).zip(normal(other)).is_none_or(|(a, b)| sign * a.dot(b) >= GENTLE) && is_wanted(one, other) {
            (across[one as usize], across[other as usize]) = (other, one);
        }
    });
    across
}

/// Winds each patch one way, but for a seam if it is one-sided, and gives its triangles.
fn orient_patches(mesh: &mut Mesh) -> Vec<Vec<u32>> {
    let across = gentle_neighbours(mesh, |_, _| true);
    let (mut reversed, mut patches) = (vec![None; mesh.triangles.len()], Vec::new());
    for seed in 0..mesh.triangles.len() {
        if reversed[seed].is_some() {
            continue;
        }
        reversed[seed] = Some(false);
        let (mut patch, mut visited) = (vec![seed as u32], 0);
        while let Some(&triangle) = patch.get(visited) {
            for half in 3 * triangle..3 * triangle + 3 {
                let other = across[half as usize];
                if other != UNJOINED && reversed[other as usize / 3].is_none() {
                    let disagree = mesh.ends(half) == mesh.ends(other);
                    reversed[other as usize / 3] = reversed[triangle as usize].map(|own| own != disagree);
                    patch.push(other / 3);
                }
            }
            visited += 1;
        }
        patches.push(patch);
    }
    for (triangle, _) in mesh.triangles.iter_mut().zip(reversed).filter(|(_, reversed)| *reversed == Some(true)) {
        triangle.swap(1, 2);
    }
    patches
}

//! Finds what welded triangles enclose, whatever their winding.
//!
//! A triangle has two *sides*: `2 * t` is its front and `2 * t + 1` its back. Around each edge, two sides that look at
//! each other border the same *cell* of space. Among connected triangles, the cell with the greatest volume is the
//! outside. A triangle with the outside on one side is part of a shell, on both is loose, and on neither is buried.

use glam::DVec3;
use manifold_rust::math::atan2;
use petgraph::unionfind::UnionFind;

use crate::Mesh;
use crate::edges::{Edges, next};
use crate::mesh::{doubled_area, sixfold_volume};

/// Triangles whose angles about an edge differ by fewer radians lie on each other.
const SAME_ANGLE: f64 = 1e-7;

pub struct Shell {
    /// Turned outward.
    pub mesh: Mesh,
    /// How many of its triangles were given facing inward.
    pub reversed: usize,
}

/// Also gives the loose triangles.
pub fn shells(mesh: &Mesh, edges: &Edges) -> (Vec<Shell>, Mesh) {
    let (cells, pieces) = join(mesh, edges);
    let (mut volumes, mut areas) = (vec![0.0; cells.len()], vec![0.0; pieces.len()]);
    for (index, &triangle) in mesh.triangles.iter().enumerate() {
        let (corners, piece) = (mesh.corners(triangle), pieces[index] as usize);
        if cells[2 * index] != cells[2 * index + 1] {
            let volume = sixfold_volume(corners, mesh.corners(mesh.triangles[piece])[0]);
            volumes[cells[2 * index] as usize] += volume;
            volumes[cells[2 * index + 1] as usize] -= volume;
            areas[piece] += doubled_area(corners).length();
        }
    }
    let mut outsides: Vec<Option<u32>> = vec![None; pieces.len()];
    for (side, &cell) in cells.iter().enumerate() {
        let piece = pieces[side / 2] as usize;
        let least = 1e-8 * areas[piece] * areas[piece].sqrt();
        if volumes[cell as usize] > outsides[piece].map_or(least, |outside| volumes[outside as usize]) {
            outsides[piece] = Some(cell);
        }
    }

    let (mut bordering, mut loose) = (Vec::new(), Vec::new());
    for (index, &piece) in pieces.iter().enumerate() {
        let is_outside = |side: usize| outsides[piece as usize].is_none_or(|outside| outside == cells[side]);
        match [2 * index, 2 * index + 1].map(is_outside) {
            [true, true] => loose.push((mesh.triangles[index], mesh.faces[index])),
            [false, false] => {}
            [_, is_reversed] => bordering.push((piece, index, is_reversed)),
        }
    }
    bordering.sort_unstable();
    let shell = |members: &[(u32, usize, bool)]| Shell {
        mesh: mesh.select(members.iter().map(|&(_, index, is_reversed)| {
            let [a, b, c] = mesh.triangles[index];
            (if is_reversed { [a, c, b] } else { [a, b, c] }, mesh.faces[index])
        })),
        reversed: members.iter().filter(|member| member.2).count(),
    };
    (bordering.chunk_by(|a, b| a.0 == b.0).map(shell).collect(), mesh.select(loose))
}

/// The cell of each side, and the connected piece of each triangle.
fn join(mesh: &Mesh, edges: &Edges) -> (Vec<u32>, Vec<u32>) {
    let (mut cells, mut pieces) = (UnionFind::new(2 * mesh.triangles.len()), UnionFind::new(mesh.triangles.len()));
    // The side that looks anticlockwise, about the edge from its smaller vertex to its larger.
    let leading = |half: u32| 2 * (half / 3) + u32::from(!mesh.ends(half).is_sorted());
    edges.for_each(|halves| {
        let sorted = (halves.len() > 2).then(|| around_edge(mesh, halves));
        for [one, following] in crate::flat::sides(sorted.as_deref().unwrap_or(halves)) {
            cells.union(leading(one), leading(following) ^ 1);
            pieces.union(one / 3, following / 3);
        }
    });
    (cells.into_labeling(), pieces.into_labeling())
}

/// Anticlockwise. Triangles that lie on each other are stacked in the order given, the same way at every edge.
fn around_edge(mesh: &Mesh, halves: &[u32]) -> Vec<u32> {
    let (point, [a, b]) = (|vertex: u32| mesh.vertices[vertex as usize], mesh.ends(halves[0]));
    let (start, axis) = (point(a.min(b)), (point(a.max(b)) - point(a.min(b))).normalize());
    // No everyday triangle lies in this direction, where the angles wrap round.
    let skew = DVec3::new(0.538_17, 0.291_73, 0.713_29);
    let across = axis.cross(skew).normalize_or(axis.any_orthonormal_vector());
    let mut wings: Vec<(f64, i64, u32)> = Vec::new();
    for &half in halves {
        let wing = point(mesh.ends(next(half))[1]) - start;
        let height = i64::from(half) * axis.cross(wing).dot(skew.cross(DVec3::ONE)).signum() as i64;
        wings.push((atan2(wing.dot(axis.cross(across)), wing.dot(across)), height, half));
    }
    wings.sort_by(|a, b| a.0.total_cmp(&b.0));
    wings.chunk_by_mut(|a, b| b.0 - a.0 < SAME_ANGLE).for_each(|stack| stack.sort_by_key(|wing| wing.1));
    wings.into_iter().map(|wing| wing.2).collect()
}

//! Joins triangles that meet but for rounding, or where the corner of one lies on the side of another.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::boxes::Boxes;
use crate::edges::Edges;
use crate::kernel::Ruler;
use crate::{Bounds, Face, Mesh};

/// As a share of the size of all the triangles.
const NEAR: f64 = 1e-8;

/// Also gives the distance within which points count as one. A triangle that comes twice is kept once.
pub fn weld(triangles: &[[DVec3; 3]], faces: impl Iterator<Item = Face>) -> (Mesh, f64) {
    let bounds = Bounds::of(triangles.as_flattened().iter().copied());
    let near = NEAR * bounds.diagonal() + 1e-13 * bounds.reach();
    let (points, exact) = number(triangles.as_flattened(), |point| point);
    let ruler = Ruler::new(points.iter().copied(), near);
    let (vertices, welded) = number(&points, |point| if ruler.is_needed { ruler.snap(point) } else { point });
    let (mut mesh, mut seen) = (Mesh { vertices, ..Mesh::default() }, FxHashSet::default());
    for (triangle, face) in exact.as_chunks::<3>().0.iter().zip(faces) {
        let triangle = triangle.map(|point| welded[point as usize]);
        let mut sorted = triangle;
        sorted.sort_unstable();
        if seen.insert(sorted) {
            mesh.add_triangle(triangle, face);
        }
    }
    (mesh, near)
}

/// The first point in each place, and for every point the index of that.
fn number(points: &[DVec3], place: impl Fn(DVec3) -> DVec3) -> (Vec<DVec3>, Vec<u32>) {
    let (mut firsts, mut known) = (Vec::new(), FxHashMap::default());
    let index = |&point: &DVec3| {
        // Round numbers end in zeros, which the hash would not mix well.
        let key = (place(point) + 0.0).to_array().map(|value| value.to_bits() ^ value.to_bits() >> 32);
        *known.entry(key).or_insert_with(|| {
            firsts.push(point);
            firsts.len() as u32 - 1
        })
    };
    let indices = points.iter().map(index).collect();
    (firsts, indices)
}

/// Splits each unpaired side wherever the end of another lies on it. `None` if none does.
pub fn split_at_junctions(mesh: &Mesh, edges: &Edges, near: f64) -> Option<Mesh> {
    let mut unpaired = Vec::new();
    edges.for_each(|halves| unpaired.extend_from_slice(if halves.len() % 2 == 1 { halves } else { &[] }));
    let mut ends: Vec<u32> = unpaired.iter().flat_map(|&half| mesh.ends(half)).collect();
    ends.sort_unstable();
    ends.dedup();
    let point = |vertex: u32| mesh.vertices[vertex as usize];
    let tree = Boxes::new(ends.iter().map(|&end| Bounds::of([point(end)])));
    let mut junctions: FxHashMap<u32, Vec<(f64, u32)>> = FxHashMap::default();
    for half in unpaired {
        let ([from, to], triangle) = (mesh.ends(half).map(point), mesh.triangles[half as usize / 3]);
        tree.for_each_overlap(&Bounds::of([from, to]).padded(near), |index| {
            let end = ends[index];
            let share = (point(end) - from).dot(to - from) / from.distance_squared(to);
            if share > 0.0
                && share < 1.0
                && from.lerp(to, share).distance(point(end)) <= near
                && !triangle.contains(&end)
            {
                junctions.entry(half).or_default().push((share, end));
            }
        });
    }
    (!junctions.is_empty()).then(|| split(mesh, junctions))
}

fn split(mesh: &Mesh, mut junctions: FxHashMap<u32, Vec<(f64, u32)>>) -> Mesh {
    let mut mended = Mesh { vertices: mesh.vertices.clone(), ..Mesh::default() };
    for ((&triangle, &face), first) in mesh.triangles.iter().zip(&mesh.faces).zip((0..).step_by(3)) {
        let mut border = Vec::new();
        for (corner, half) in triangle.into_iter().zip(first..) {
            let mut along = junctions.remove(&half).unwrap_or_default();
            along.sort_by(|a, b| a.0.total_cmp(&b.0));
            border.push(corner);
            border.extend(along.into_iter().map(|(_, end)| end));
        }
        if border.len() == 3 {
            mended.add_triangle(triangle, face);
            continue;
        }
        let centre = mended.add_vertices([mesh.corners(triangle).iter().sum::<DVec3>() / 3.0]);
        crate::flat::sides(&border).for_each(|[from, to]| mended.add_triangle([from, to, centre], face));
    }
    mended
}

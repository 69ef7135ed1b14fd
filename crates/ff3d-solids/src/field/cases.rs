//! The triangles of marching cubes, worked out rather than listed.
//!
//! Corner `c` of a cell is at `(c & 1, c >> 1 & 1, c >> 2)`. An edge is its lower corner and its axis.

use std::sync::LazyLock;

pub type Edge = (u8, u8);

/// By the set of corners that are inside.
pub static CASES: LazyLock<Vec<Vec<[Edge; 3]>>> = LazyLock::new(|| (0..=255).map(triangles).collect());

/// Each anticlockwise from outside.
const FACES: [[u8; 4]; 6] = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

fn edge(from: u8, to: u8) -> Edge {
    (from.min(to), (from ^ to).trailing_zeros() as u8)
}

fn triangles(inside: u8) -> Vec<[Edge; 3]> {
    let (mut links, mut triangles) = (links(inside), Vec::new());
    while let Some((start, mut next)) = links.pop() {
        let mut polygon = vec![start];
        while let Some(index) = links.iter().position(|&(from, _)| from == next) {
            polygon.push(next);
            next = links.remove(index).1;
        }
        triangles.extend(fill(&polygon).expect("every loop of every case can be filled"));
    }
    triangles
}

/// The lines along which the surface meets the cell's faces. Inside corners that are diagonal to each other are kept
/// apart, so the two cells that share a face agree.
fn links(inside: u8) -> Vec<(Edge, Edge)> {
    let mut links = Vec::new();
    for face in FACES {
        let is_inside = |index: usize| inside >> face[index % 4] & 1 == 1;
        let side = |index: usize| edge(face[index % 4], face[(index + 1) % 4]);
        for entry in (0..4).filter(|&index| !is_inside(index) && is_inside(index + 1)) {
            links.extend(
                (entry + 1..entry + 4).find(|&index| !is_inside(index + 1)).map(|exit| (side(entry), side(exit))),
            );
        }
    }
    links
}

/// With no diagonal in a face of the cell, where the next cell might put the same one.
fn fill(polygon: &[Edge]) -> Option<Vec<[Edge; 3]>> {
    let last = polygon.len() - 1;
    if last < 2 {
        return Some(Vec::new());
    }
    let is_allowed = |from: usize, to: usize| to == from + 1 || !share_face(polygon[from], polygon[to]);
    (1..last).filter(|&apex| is_allowed(0, apex) && is_allowed(apex, last)).find_map(|apex| {
        let triangle = vec![[polygon[0], polygon[apex], polygon[last]]];
        Some([triangle, fill(&polygon[..=apex])?, fill(&polygon[apex..])?].concat())
    })
}

fn share_face(a: Edge, b: Edge) -> bool {
    (0..3).any(|axis| axis != a.1 && axis != b.1 && (a.0 ^ b.0) >> axis & 1 == 0)
}

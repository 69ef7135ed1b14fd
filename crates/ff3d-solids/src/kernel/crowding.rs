//! Cuts up a large face that many small solids will meet.
//!
//! The kernel triangulates what is left of each triangle, in a time that grows much faster than the number of holes.

use rustc_hash::FxHashMap;

use crate::boxes::Boxes;
use crate::mesh::doubled_area;
use crate::{Bounds, Face, Mesh};

const FEWEST_IN_A_CROWD: usize = 16;
/// A triangle is crowded when the small solids around it have more triangles than this.
const CROWDED: usize = 1500;
/// Not a half, which would often put the new corner on one of the small solids' own.
const SPLIT: f64 = 0.487_1;

pub struct Crowd {
    tree: Boxes,
    /// Each one's box, and its number of triangles.
    members: Vec<(Bounds, usize)>,
}

impl Crowd {
    pub fn of(meshes: &[Mesh]) -> Crowd {
        let meshes = if meshes.len() < FEWEST_IN_A_CROWD { &[] } else { meshes };
        let members: Vec<_> = meshes.iter().map(|mesh| (mesh.bounds(), mesh.triangles.len())).collect();
        Crowd { tree: Boxes::new(members.iter().map(|&(bounds, _)| bounds)), members }
    }

    /// The surface stays where it is.
    pub fn refine(&self, mesh: &mut Mesh) {
        if self.members.is_empty() || !self.crowds(mesh.bounds(), f64::INFINITY) {
            return;
        }
        let most = mesh.triangles.len() + 4 * self.members.len();
        while mesh.triangles.len() < most {
            let mut middles = FxHashMap::default();
            for index in 0..mesh.triangles.len() {
                let triangle = mesh.triangles[index];
                let corners = mesh.corners(triangle);
                if self.crowds(Bounds::of(corners), doubled_area(corners).length() / 2.0) {
                    let [from, to, _] = longest_side_first(mesh, triangle)[0];
                    let [start, end] = edge([from, to]).map(|end| mesh.vertices[end as usize]);
                    middles
                        .entry(edge([from, to]))
                        .or_insert_with(|| mesh.add_vertices([start + (end - start) * SPLIT]));
                }
            }
            if middles.is_empty() {
                return;
            }
            let (triangles, faces) = (std::mem::take(&mut mesh.triangles), std::mem::take(&mut mesh.faces));
            triangles.into_iter().zip(faces).for_each(|(triangle, face)| add_split(mesh, triangle, face, &middles));
        }
    }

    /// Whether many are small beside a surface with this box and area. A drill is small however long it is.
    fn crowds(&self, bounds: Bounds, area: f64) -> bool {
        let (mut count, mut triangles) = (0, 0);
        self.tree.for_each_overlap(&bounds, |index| {
            let (member, own) = self.members[index];
            let size = member.size();
            let width = size.element_sum() - size.max_element() - size.min_element();
            if 4.0 * width < area.sqrt().min(bounds.diagonal()) {
                (count, triangles) = (count + 1, triangles + own);
            }
        });
        count >= FEWEST_IN_A_CROWD && triangles > CROWDED
    }
}

fn edge([from, to]: [u32; 2]) -> [u32; 2] {
    [from.min(to), from.max(to)]
}

/// The three ways to list its corners, by the length of the side that comes first.
fn longest_side_first(mesh: &Mesh, [a, b, c]: [u32; 3]) -> [[u32; 3]; 3] {
    let length = |&[from, to, _]: &[u32; 3]| mesh.vertices[from as usize].distance_squared(mesh.vertices[to as usize]);
    let mut turns = [[a, b, c], [b, c, a], [c, a, b]];
    turns.sort_by(|one, other| length(other).total_cmp(&length(one)));
    turns
}

fn add_split(mesh: &mut Mesh, triangle: [u32; 3], face: Face, middles: &FxHashMap<[u32; 2], u32>) {
    let halves = |[a, b, c]: [u32; 3]| middles.get(&edge([a, b])).map(|&middle| [[a, middle, c], [middle, b, c]]);
    match longest_side_first(mesh, triangle).into_iter().find_map(halves) {
        Some(halves) => halves.into_iter().for_each(|half| add_split(mesh, half, face, middles)),
        None => mesh.add_triangle(triangle, face),
    }
}

//! Faces that were meant to lie in one plane, and miss by a rounding error.
//!
//! The kernel takes such a miss at its word: it would leave a crack between two blocks, or a skin over a hole. Along
//! the axes, nearly equal coordinates are simply made equal. A slanted plane holds few exact points, so its faces are
//! pushed a hair in the direction that settles the matter, and the result is put back on the true planes.

use glam::{DMat3, DVec3, DVec4};

use super::Ruler;
use super::exchange::{Imported, export};
use crate::mesh::doubled_area;
use crate::{Bounds, Face, Mesh};

// As shares of the largest coordinate.
pub const ROUNDING: f64 = 2e-13;
/// Well above the kernel's own tolerance, within which it may fold a face over itself.
const PUSH: f64 = 1e-10;
const SAME_PLANE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub enum Nudge {
    /// Into each other, for a union.
    All,
    /// The second of two: past a face that it is flush with, and away from one that it only touches.
    Cutter,
}

pub struct Contact {
    reach: f64,
    ruler: Ruler,
    first_faces: Vec<usize>,
    /// By source.
    faces: Vec<Face>,
    /// By source, as they were before the push. Empty if there was none.
    planes: Vec<Plane>,
}

/// The normal is zero for a sliver.
#[derive(Clone, Copy)]
struct Plane {
    normal: DVec3,
    offset: f64,
}

impl Contact {
    pub fn settle(meshes: &mut [Mesh], nudge: Nudge) -> Contact {
        let points = || meshes.iter().flat_map(|mesh| mesh.vertices.iter().copied());
        let reach = Bounds::of(points()).reach();
        let mut first_faces = vec![0];
        meshes.iter().for_each(|mesh| first_faces.push(first_faces[first_faces.len() - 1] + mesh.faces.len()));
        let faces = meshes.iter().flat_map(|mesh| mesh.faces.iter().copied()).collect();
        let mut contact =
            Contact { reach, ruler: Ruler::new(points(), ROUNDING * reach), first_faces, faces, planes: Vec::new() };

        let planes_of =
            |mesh: &Mesh| mesh.triangles.iter().map(|&triangle| Plane::of(mesh.corners(triangle))).collect::<Vec<_>>();
        let planes: Vec<Plane> = meshes.iter().flat_map(planes_of).collect();
        let pushes = contact.pushes(&planes, nudge);
        let mut is_any_pushed = false;
        for (mesh, &first) in meshes.iter_mut().zip(&contact.first_faces) {
            let is_pushed =
                (first..first + mesh.faces.len()).any(|face| pushes[face] != 0.0 && planes[face].is_slanted());
            if is_pushed {
                move_faces(mesh, |face, _| (planes[first + face].normal, pushes[first + face]), 4.0 * PUSH * reach);
            }
            if is_pushed || contact.ruler.is_needed {
                mesh.vertices.iter_mut().for_each(|vertex| *vertex = contact.ruler.snap(*vertex));
            }
            is_any_pushed |= is_pushed;
        }
        if is_any_pushed {
            contact.planes = planes;
        }
        contact
    }

    /// The source of an operand's first triangle.
    pub fn first_face(&self, operand: usize) -> usize {
        self.first_faces[operand]
    }

    pub fn restore(&self, result: &Imported) -> Mesh {
        let mut sources = Vec::new();
        let mut mesh = export(result, |source| {
            sources.push(source);
            self.faces[source]
        });
        if !self.planes.is_empty() {
            let gap = |face: usize, vertex: DVec3| {
                let Plane { normal, offset } = self.planes[sources[face]];
                (normal, offset - normal.dot(vertex))
            };
            move_faces(&mut mesh, gap, 16.0 * PUSH * self.reach);
            mesh.vertices.iter_mut().for_each(|vertex| *vertex = self.ruler.snap(*vertex));
        }
        mesh
    }

    /// How far outward each face should go.
    fn pushes(&self, planes: &[Plane], nudge: Nudge) -> Vec<f64> {
        let scaled = |face: u32| planes[face as usize].normal.extend(planes[face as usize].offset / self.reach);
        // Any direction will do that no everyday plane is at right angles to.
        let key = |face: u32| scaled(face).dot(DVec4::new(0.538_17, 0.291_73, 0.713_29, 0.877_51));
        let faces = (0..planes.len() as u32).filter(|&face| planes[face as usize].normal != DVec3::ZERO);
        let mut sorted: Vec<(u64, u32)> = faces.map(|face| (key(face).abs().to_bits(), face)).collect();
        sorted.sort_unstable();
        let is_same_plane = |&(a_key, a): &(u64, u32), &(b_key, b): &(u64, u32)| {
            f64::from_bits(b_key) - f64::from_bits(a_key) < SAME_PLANE
                && (scaled(a) * key(a).signum()).abs_diff_eq(scaled(b) * key(b).signum(), SAME_PLANE)
        };
        let operand = |face: u32| self.first_faces.partition_point(|&first| first <= face as usize) - 1;
        let mut pushes = vec![0.0; planes.len()];
        for plane in sorted.chunk_by(is_same_plane).filter(|plane| plane.len() > 1) {
            let faces = || plane.iter().map(|&(_, face)| face);
            if faces().min().map(operand) == faces().max().map(operand) {
                continue;
            }
            let body_faces = |is_positive| faces().any(|face| operand(face) == 0 && (key(face) > 0.0) == is_positive);
            let is_flush = [false, true].map(body_faces);
            for face in faces() {
                let share = match nudge {
                    // Each by an amount of its own, so that one of two flush faces is clearly the outer.
                    Nudge::All => 2.0 - (0.618_034 * operand(face) as f64).fract(),
                    Nudge::Cutter if operand(face) == 0 => 0.0,
                    Nudge::Cutter if is_flush[usize::from(key(face) > 0.0)] => 1.0,
                    Nudge::Cutter => -1.0,
                };
                pushes[face as usize] = share * PUSH * self.reach;
            }
        }
        pushes
    }
}

impl Plane {
    fn of(corners: [DVec3; 3]) -> Plane {
        let (area, [a, b, c]) = (doubled_area(corners), corners);
        let is_sliver = area.length() <= 1e-7 * a.distance_squared(b).max(a.distance_squared(c));
        let normal = if is_sliver { DVec3::ZERO } else { area.normalize_or_zero() };
        Plane { normal, offset: normal.dot(a) }
    }

    fn is_slanted(&self) -> bool {
        self.normal.abs().element_sum() > 1.0 + SAME_PLANE
    }
}

/// Moves each corner, by least squares, as its faces wish: each along a normal by a distance.
fn move_faces(mesh: &mut Mesh, wish: impl Fn(usize, DVec3) -> (DVec3, f64), farthest: f64) {
    // It holds a corner still in any direction that its faces leave free.
    let damping = DMat3::from_diagonal(DVec3::splat(1e-6));
    let mut sums = vec![(damping, DVec3::ZERO); mesh.vertices.len()];
    for (face, triangle) in mesh.triangles.iter().enumerate() {
        for &vertex in triangle {
            let (normal, distance) = wish(face, mesh.vertices[vertex as usize]);
            if distance.abs() <= farthest {
                let (matrix, target) = &mut sums[vertex as usize];
                *matrix += DMat3::from_cols(normal * normal.x, normal * normal.y, normal * normal.z);
                *target += normal * distance;
            }
        }
    }
    for (vertex, (matrix, target)) in mesh.vertices.iter_mut().zip(sums).filter(|(_, sum)| sum.1 != DVec3::ZERO) {
        *vertex += (matrix.inverse() * target).clamp_length_max(farthest);
    }
}

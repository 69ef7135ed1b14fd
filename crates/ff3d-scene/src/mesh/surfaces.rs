//! Loose triangles. Those that meet at a shallow angle share vertices, and are shaded as one smooth sheet.

use glam::{DVec3, Vec3};

use super::MeshOptions;
use super::buckets::Buckets;
use super::patch::{Patch, Route, Vertex};
use crate::shapes::{exact_key, position_key};
use crate::{GroupId, Look, Triangle};

/// Triangles are smoothed this many at a time, which bounds the memory.
const WINDOW: usize = 1 << 16;
/// The cosine of 25 degrees. A sharper edge stays sharp.
const SMOOTH: f64 = 0.906;
/// The middle of a fan is not smoothed, since that takes quadratic time.
const MOST_NEIGHBOURS: usize = 32;

pub struct Surfaces<'a> {
    options: &'a MeshOptions,
    faces: Vec<Face>,
}

struct Face {
    corners: Triangle,
    normal: DVec3,
    area: f64,
    route: Route,
    order: Option<f32>,
}

#[derive(Clone, Copy, Default)]
struct Corner {
    normal: Vec3,
    /// The first corner that makes the same vertex.
    twin: usize,
    /// The serial of the patch that has that vertex, and its index there.
    written: Option<(u64, u16)>,
}

impl<'a> Surfaces<'a> {
    pub fn new(options: &'a MeshOptions) -> Surfaces<'a> {
        Surfaces { options, faces: Vec::new() }
    }

    /// Returns whether it is time to flush.
    pub fn add(&mut self, triangle: &Triangle, look: Look, group: GroupId, step: u64) -> bool {
        let cross = (triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]);
        self.faces.push(Face {
            corners: triangle.map(|corner| corner - self.options.origin),
            normal: cross.try_normalize().filter(|normal| normal.is_normalized()).unwrap_or(DVec3::Y),
            area: cross.length(),
            route: self.options.route(look, group, step as f64),
            order: self.options.order(step as f64 + 1.0),
        });
        self.faces.len() >= WINDOW
    }

    pub fn flush(&mut self, patches: &mut Buckets<Patch>) {
        let mut corners = match self.options.is_exact {
            true => self.smooth(exact_key),
            false => self.smooth(|corner| position_key(corner.as_vec3())),
        };
        for (index, face) in self.faces.drain(..).enumerate() {
            let patch = patches.with_room(face.route.key(), 3);
            patch.is_two_sided = true;
            let triangle = [0, 1, 2].map(|corner| {
                let twin = corners[3 * index + corner].twin;
                let Corner { normal, written, .. } = &mut corners[twin];
                if let Some((_, index)) = written.filter(|(serial, _)| *serial == patch.serial) {
                    return index;
                }
                let anchor = self.options.anchor(face.corners[corner]);
                let position = (face.corners[corner] - anchor.unwrap_or_default()).as_vec3();
                let index = patch.add([Vertex { position, normal: *normal }].into_iter(), face.route.color, face.order);
                patch.set_anchor(anchor);
                *written = Some((patch.serial, index));
                index
            });
            patch.add_unless_collapsed(triangle);
        }
    }

    /// Corners with the same key meet.
    fn smooth<Key: Ord>(&self, key: impl Fn(DVec3) -> Key) -> Vec<Corner> {
        let positions = self.faces.iter().flat_map(|face| face.corners);
        let mut by_position: Vec<_> = positions.map(key).zip(0_u32..).collect();
        by_position.sort_unstable();
        let face = |corner: usize| &self.faces[corner / 3];
        let mut corners = vec![Corner::default(); by_position.len()];
        for meeting in by_position.chunk_by(|a, b| a.0 == b.0) {
            let neighbours = if meeting.len() <= MOST_NEIGHBOURS { meeting } else { &[] };
            let neighbours = || neighbours.iter().map(|&(_, corner)| corner as usize);
            for corner in meeting.iter().map(|&(_, corner)| corner as usize) {
                let own = face(corner);
                // A neighbour wound the other way is still part of the sheet.
                let pull = |other: &Face| match other.normal.dot(own.normal) {
                    agreement if agreement.abs() >= SMOOTH => other.normal * other.area.copysign(agreement),
                    _ => DVec3::ZERO,
                };
                let sum: DVec3 = neighbours().map(face).map(pull).sum();
                let normal =
                    sum.try_normalize().filter(|normal| normal.is_normalized()).unwrap_or(own.normal).as_vec3();
                let is_twin = |&other: &usize| {
                    corners[other].normal == normal && face(other).route == own.route && face(other).order == own.order
                };
                let twin = neighbours().take_while(|&other| other < corner).find(is_twin).unwrap_or(corner);
                corners[corner] = Corner { normal, twin, written: None };
            }
        }
        corners
    }
}

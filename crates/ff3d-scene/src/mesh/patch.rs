//! A piece of triangle mesh with one material, small enough for 16-bit indices.

use std::borrow::Cow;

use bytemuck::{Pod, Zeroable};
use glam::{BVec3A, DVec3, Vec3, Vec3A, Vec4};

use super::buckets::{Bucket, emptied};
use crate::GroupId;
use crate::material::{Material, VertexColor};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
}

/// The object that geometry belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Part {
    pub group: GroupId,
    /// Of the timeline; 0 if there is none.
    pub slice: u32,
}

/// How new vertices are coloured, and where they go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Route {
    pub part: Part,
    pub material: Material,
    pub color: Option<VertexColor>,
}

impl Route {
    /// Of the patch that takes them.
    #[inline]
    pub fn key(&self) -> (Part, Material) {
        (self.part, self.material)
    }
}

#[derive(Debug)]
pub struct Patch {
    pub part: Part,
    pub material: Material,
    pub serial: u64,
    pub vertices: Vec<Vertex>,
    /// Empty, or one for each vertex.
    pub colors: Vec<VertexColor>,
    /// Empty, or the step at which each vertex is drawn.
    pub orders: Vec<f32>,
    /// Empty, or for each vertex the point that its position is measured from.
    pub anchors: Vec<DVec3>,
    pub triangles: Vec<[u16; 3]>,
    /// It has surfaces, which show from both sides.
    pub is_two_sided: bool,
}

impl Bucket for Patch {
    type Key = (Part, Material);
    /// The largest index is reserved.
    const CAPACITY: usize = u16::MAX as usize;

    fn open((part, material): Self::Key, serial: u64, used: Option<Patch>) -> Patch {
        let (vertices, colors, orders, triangles) = used
            .map(|used| (emptied(used.vertices), emptied(used.colors), emptied(used.orders), emptied(used.triangles)))
            .unwrap_or_default();
        Patch { part, material, serial, vertices, colors, orders, anchors: Vec::new(), triangles, is_two_sided: false }
    }

    fn len(&self) -> usize {
        self.vertices.len()
    }
}

impl Patch {
    /// Returns the index of the first.
    #[inline]
    pub fn add(
        &mut self,
        vertices: impl Iterator<Item = Vertex>,
        color: Option<VertexColor>,
        order: Option<f32>,
    ) -> u16 {
        let first = self.vertices.len() as u16;
        self.vertices.extend(vertices);
        if let Some(color) = color {
            self.colors.resize(self.vertices.len(), color);
        }
        if let Some(order) = order {
            self.orders.resize(self.vertices.len(), order);
        }
        first
    }

    /// Of the vertices that were added since the last call.
    #[inline]
    pub fn set_anchor(&mut self, anchor: Option<DVec3>) {
        if let Some(anchor) = anchor {
            self.anchors.resize(self.vertices.len(), anchor);
        }
    }

    /// Leaving out a triangle with two corners in one place opens no hole.
    pub fn add_unless_collapsed(&mut self, triangle: [u16; 3]) {
        let differ = |first: usize, second: usize| {
            self.vertices[first].position != self.vertices[second].position
                || self.anchors.get(first) != self.anchors.get(second)
        };
        let [a, b, c] = triangle.map(usize::from);
        if differ(a, b) && differ(b, c) && differ(c, a) {
            self.triangles.push(triangle);
        }
    }

    /// `None` if a position is not finite.
    pub fn finite_bounds(&self) -> Option<[Vec3; 2]> {
        finite_bounds(&self.vertices)
    }

    /// With their bounds. A wide pen at the edge of a float's range reaches beyond it, and is cut back.
    pub fn finite_vertices(&self) -> (Cow<'_, [Vertex]>, [Vec3; 2]) {
        if let Some(bounds) = finite_bounds(&self.vertices) {
            return (Cow::Borrowed(&self.vertices), bounds);
        }
        let cut_back = |value: f32| if value.is_nan() { 0.0 } else { value.clamp(f32::MIN, f32::MAX) };
        let vertices = self.vertices.iter().map(|&vertex| Vertex { position: vertex.position.map(cut_back), ..vertex });
        let vertices: Cow<_> = vertices.collect();
        let bounds = finite_bounds(&vertices).unwrap_or_default();
        (vertices, bounds)
    }
}

/// The nearest point that 32-bit floats can hold. Text and thickness can reach beyond where the firefly may go.
pub fn within_range(point: DVec3) -> DVec3 {
    point.clamp(Vec3::MIN.as_dvec3(), Vec3::MAX.as_dvec3())
}

fn finite_bounds(vertices: &[Vertex]) -> Option<[Vec3; 2]> {
    let (mut low, mut high, mut are_finite) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY, BVec3A::TRUE);
    for vertex in vertices {
        let position = Vec3A::from_vec4(Vec4::from_slice(bytemuck::cast_ref::<_, [f32; 6]>(vertex)));
        (low, high) = (low.min(position), high.max(position));
        are_finite &= position.abs().cmplt(Vec3A::INFINITY);
    }
    are_finite.all().then(|| [low.into(), high.into()])
}

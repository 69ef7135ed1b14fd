//! The one kind of mesh: closed, with shared corners, and anticlockwise seen from outside.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};

use glam::{DAffine3, DVec3};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxBuildHasher;

use crate::Bounds;

/// Stands for a face's appearance. Its bits mean nothing here.
pub type LookId = u64;

/// Stands for where a face came from, and survives every operation. 0 is none.
pub type Tag = u16;

/// A face keeps its tag above the bits of its surface, so that tags take no room.
const SURFACE_BITS: u32 = u64::BITS - Tag::BITS;

/// Replaces some bits of every look. The default one replaces none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Repaint {
    pub mask: LookId,
    pub bits: LookId,
    /// For the faces that have none yet.
    pub tag: Tag,
}

impl Repaint {
    pub fn all(look: LookId) -> Repaint {
        Repaint { mask: LookId::MAX, bits: look, tag: 0 }
    }

    pub fn apply(self, look: LookId) -> LookId {
        look & !self.mask | self.bits & self.mask
    }

    pub(crate) fn then(self, later: Repaint) -> Repaint {
        Repaint { mask: self.mask | later.mask, bits: later.apply(self.bits & self.mask), tag: later.tag_for(self.tag) }
    }

    fn tag_for(self, earlier: Tag) -> Tag {
        if earlier == 0 { self.tag } else { earlier }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Face {
    pub look: LookId,
    /// There is a crease wherever two surfaces meet. An odd one is round, however coarse its faces are.
    surface: u64,
}

impl Face {
    /// Of a new surface, which has creases where it bends sharply.
    pub(crate) fn new(look: LookId) -> Face {
        // Surfaces are only compared, so the order in which threads come here changes nothing.
        static SURFACES: AtomicU64 = AtomicU64::new(0);
        Face { look, surface: SURFACES.fetch_add(2, Ordering::Relaxed) }
    }

    pub(crate) fn round(look: LookId) -> Face {
        Face { look, surface: Face::new(look).surface | 1 }
    }

    pub(crate) fn with_look(self, look: LookId) -> Face {
        Face { look, ..self }
    }

    pub fn tag(self) -> Tag {
        (self.surface >> SURFACE_BITS) as Tag
    }

    pub(crate) fn is_round(self) -> bool {
        self.surface & 1 == 1
    }

    pub(crate) fn shares_surface(self, other: Face) -> bool {
        self.surface == other.surface
    }
}

#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub vertices: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    /// One for each triangle.
    pub faces: Vec<Face>,
}

impl Mesh {
    pub fn is_empty(&self) -> bool {
        self.triangles.is_empty()
    }

    #[inline]
    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        triangle.map(|index| self.vertices[index as usize])
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.vertices.iter().copied())
    }

    pub fn volume(&self) -> f64 {
        let origin = self.vertices.first().copied().unwrap_or_default();
        let sixfold = self.triangles.iter().map(|&triangle| sixfold_volume(self.corners(triangle), origin));
        sixfold.sum::<f64>() / 6.0 + 0.0
    }

    pub fn area(&self) -> f64 {
        self.triangles.iter().map(|&triangle| doubled_area(self.corners(triangle)).length()).sum::<f64>() / 2.0
    }

    pub fn append(&mut self, other: &Mesh) {
        let first = self.add_vertices(other.vertices.iter().copied());
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|index| index + first)));
        self.faces.extend_from_slice(&other.faces);
    }

    pub(crate) fn joined(meshes: impl IntoIterator<Item = Mesh>) -> Mesh {
        let mut meshes = meshes.into_iter();
        let mut all = meshes.next().unwrap_or_default();
        meshes.for_each(|mesh| all.append(&mesh));
        all
    }

    pub(crate) fn placed(mut self, transform: &DAffine3, repaint: Repaint) -> Mesh {
        // A copy in another place is another surface.
        let salt = FxBuildHasher.hash_one(transform.to_cols_array().map(f64::to_bits)) << 1;
        for face in &mut self.faces {
            let surface = (face.surface.wrapping_mul(0x9e37_79b9) ^ salt) & (u64::MAX >> Tag::BITS);
            let tag = u64::from(repaint.tag_for(face.tag())) << SURFACE_BITS;
            *face = Face { look: repaint.apply(face.look), surface: surface | tag };
        }
        self.vertices.iter_mut().for_each(|vertex| *vertex = transform.transform_point3(*vertex));
        if transform.matrix3.determinant() < 0.0 {
            self.reverse();
        }
        self
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.vertices[..]) + size_of_val(&self.triangles[..]) + size_of_val(&self.faces[..])
    }

    /// Returns the index of the first.
    pub(crate) fn add_vertices(&mut self, vertices: impl IntoIterator<Item = DVec3>) -> u32 {
        let first = self.vertices.len() as u32;
        self.vertices.extend(vertices);
        first
    }

    /// Leaving out a triangle that has a corner twice opens no hole.
    #[inline]
    pub(crate) fn add_triangle(&mut self, [a, b, c]: [u32; 3], face: Face) {
        if a != b && b != c && c != a {
            self.triangles.push([a, b, c]);
            self.faces.push(face);
        }
    }

    #[inline]
    pub(crate) fn add_quad(&mut self, [a, b, c, d]: [u32; 4], face: Face) {
        self.add_triangle([a, b, c], face);
        self.add_triangle([a, c, d], face);
    }

    pub(crate) fn reverse(&mut self) {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
    }

    pub(crate) fn turned_outward(mut self) -> Mesh {
        if self.volume() < 0.0 {
            self.reverse();
        }
        self
    }

    /// Some of its triangles, with only the corners that they use.
    pub(crate) fn select(&self, triangles: impl IntoIterator<Item = ([u32; 3], Face)>) -> Mesh {
        let (mut part, mut indices) = (Mesh::default(), rustc_hash::FxHashMap::default());
        for (triangle, face) in triangles {
            let triangle = triangle
                .map(|old| *indices.entry(old).or_insert_with(|| part.add_vertices([self.vertices[old as usize]])));
            part.add_triangle(triangle, face);
        }
        part
    }

    /// Which corners are joined by edges.
    pub(crate) fn shells(&self) -> UnionFind<u32> {
        let mut shells = UnionFind::new(self.vertices.len());
        for &[a, b, c] in &self.triangles {
            shells.union(a, b);
            shells.union(a, c);
        }
        shells
    }
}

/// It points the way that the triangle faces.
#[inline]
pub fn doubled_area([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a)
}

#[inline]
pub fn sixfold_volume(corners: [DVec3; 3], origin: DVec3) -> f64 {
    doubled_area(corners).dot(corners[0] - origin)
}

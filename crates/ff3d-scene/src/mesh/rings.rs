//! Skins a series of rings into a shell, which stays closed where it passes from one patch to the next.

use std::f64::consts::TAU;

use glam::{DVec3, Vec2, Vec3A};

use super::buckets::Buckets;
use super::patch::{Patch, Route, Vertex};
use crate::material::Material;
use crate::{Look, mesh::Part};

/// Two vectors that span a ring. Their cross product points along the tube.
pub type Axes = [Vec3A; 2];

/// An ellipse with its normals: each vertex is a constant plus the axes weighted by a cosine and a sine.
#[derive(Clone, Copy, Default)]
pub struct Ring {
    pub centre: Vec3A,
    pub axes: Axes,
    pub normal_lean: Vec3A,
    pub normal_axes: Axes,
    /// The vertices on the inside of a bend use other axes.
    pub inside: Option<Inside>,
    pub order: Option<f32>,
}

#[derive(Clone, Copy)]
pub struct Inside {
    /// The cosine and sine of the innermost point.
    pub inward: Vec2,
    /// Whether it includes the points on the bend's axis.
    pub has_rim: bool,
    pub axes: Axes,
}

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Behind,
    Ahead,
}

#[inline]
pub fn scaled(axes: Axes, factor: f32) -> Axes {
    [axes[0] * factor, axes[1] * factor]
}

/// Points around the unit circle, exact on the axes.
pub fn circle(sides: usize) -> Vec<Vec2> {
    let exact = |value: f64| if value.abs() < 1e-9 { 0.0 } else { value as f32 };
    let angles = (0..sides).map(|side| TAU * side as f64 / sides as f64);
    angles.map(|angle| Vec2::new(exact(angle.cos()), exact(angle.sin()))).collect()
}

/// Their indices fill three vector registers.
const TRIANGLES_AT_ONCE: usize = 8;

pub struct Skin {
    circle: Vec<Vec2>,
    /// The triangles between a ring that starts at vertex 0 and the next, padded to fill the last array.
    band: Vec<[u16; 3 * TRIANGLES_AT_ONCE]>,
    pub route: Route,
    /// What new rings are measured from, in an exact mesh.
    pub anchor: Option<DVec3>,
    last: Ring,
    last_anchor: Option<DVec3>,
    /// The patch that has the last ring, its length just after, and the ring's route.
    last_written: Option<(u64, usize, Route)>,
}

impl Skin {
    pub fn new(sides: u16) -> Skin {
        let quad = |side: u16| {
            let next = (side + 1) % sides;
            [[side, next, next + sides], [side, next + sides, side + sides]]
        };
        let mut indices: Vec<u16> = (0..sides).flat_map(quad).flatten().collect();
        indices.resize(indices.len().next_multiple_of(3 * TRIANGLES_AT_ONCE), 0);
        Skin {
            circle: circle(sides.into()),
            band: indices.as_chunks().0.to_vec(),
            route: Route { part: Part::default(), material: Material::Plain(Look::default()), color: None },
            anchor: None,
            last: Ring::default(),
            last_anchor: None,
            last_written: None,
        }
    }

    pub fn start(&mut self, ring: Ring) {
        (self.last, self.last_anchor, self.last_written) = (ring, self.anchor, None);
    }

    /// Joins the last ring to this one.
    #[inline(always)]
    pub fn extend(&mut self, ring: Ring, patches: &mut Buckets<Patch>) {
        let (patch, first) = self.advance(ring, patches);
        for indices in &self.band {
            let indices = indices.map(|index| index + first);
            patch.triangles.extend_from_slice(indices.as_chunks().0);
        }
        let surplus = (TRIANGLES_AT_ONCE * self.band.len()) - 2 * self.circle.len();
        patch.triangles.truncate(patch.triangles.len() - surplus);
    }

    /// The same, for rings that may have points in common or be a point.
    pub fn extend_touching(&mut self, ring: Ring, patches: &mut Buckets<Patch>) {
        let (patch, first) = self.advance(ring, patches);
        let band = self.band.as_flattened().as_chunks::<3>().0;
        band[..2 * self.circle.len()]
            .iter()
            .for_each(|triangle| patch.add_unless_collapsed(triangle.map(|index| index + first)));
    }

    /// Closes the last ring with a point, ahead of it or behind it.
    pub fn close(&mut self, tip: Vec3A, normal: Vec3A, end: End, patches: &mut Buckets<Patch>) {
        let sides = self.circle.len() as u16;
        let patch = patches.with_room(self.route.key(), self.circle.len() + 1);
        let tip = [Vertex { position: tip.into(), normal: normal.into() }].into_iter();
        // The tip goes on the far side of the ring, so that the ring stays next to its neighbour.
        let (tip, first) = if end == End::Ahead {
            let first = self.write_last(patch);
            (patch.add(tip, self.route.color, self.last.order), first)
        } else {
            (patch.add(tip, self.route.color, self.last.order), self.write_last(patch))
        };
        patch.set_anchor(self.last_anchor);
        patch.triangles.extend((0..sides).map(|side| {
            let (this, next) = (first + side, first + if side + 1 == sides { 0 } else { side + 1 });
            if end == End::Ahead { [this, next, tip] } else { [next, this, tip] }
        }));
    }

    /// Leaves the last ring and `ring` side by side in a patch, and gives the index where they start.
    #[inline(always)]
    fn advance<'a>(&mut self, ring: Ring, patches: &'a mut Buckets<Patch>) -> (&'a mut Patch, u16) {
        let patch = patches.with_room(self.route.key(), 2 * self.circle.len());
        let first = self.write_last(patch);
        self.write(&ring, patch);
        patch.set_anchor(self.anchor);
        (self.last, self.last_anchor) = (ring, self.anchor);
        (patch, first)
    }

    #[inline]
    fn write_last(&mut self, patch: &mut Patch) -> u16 {
        let is_there = |(serial, length, route): &(u64, usize, Route)| {
            *serial == patch.serial && *length == patch.vertices.len() && route.color == self.route.color
        };
        if !self.last_written.as_ref().is_some_and(is_there) {
            self.write_again(patch);
        }
        (patch.vertices.len() - self.circle.len()) as u16
    }

    #[inline(never)]
    fn write_again(&mut self, patch: &mut Patch) {
        self.write(&{ self.last }, patch);
        patch.set_anchor(self.last_anchor);
    }

    #[inline(always)]
    fn write(&mut self, ring: &Ring, patch: &mut Patch) {
        let Ring { centre, axes, normal_lean, normal_axes, inside, order } = *ring;
        let vertex = |point: &Vec2, axes: Axes| Vertex {
            position: (centre + (axes[0] * point.x + axes[1] * point.y)).into(),
            normal: (normal_lean + (normal_axes[0] * point.x + normal_axes[1] * point.y)).into(),
        };
        match inside {
            None => patch.add(self.circle.iter().map(|point| vertex(point, axes)), self.route.color, order),
            Some(inside) => {
                let edge = if inside.has_rim { -1e-4 } else { 1e-4 };
                let choose = |point: &Vec2| if point.dot(inside.inward) > edge { inside.axes } else { axes };
                patch.add(self.circle.iter().map(|point| vertex(point, choose(point))), self.route.color, order)
            }
        };
        self.last_written = Some((patch.serial, patch.vertices.len(), self.route));
    }
}

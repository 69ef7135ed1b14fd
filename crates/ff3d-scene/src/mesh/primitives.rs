//! The primitives, each filling a cube of side 1 about the origin.

use ff3d_solids::Shaded;
use glam::{DVec3, Vec2, Vec3};

use super::MeshOptions;
use super::buckets::{Bucket, Buckets};
use super::patch::{Part, Patch, Vertex};
use super::rings::circle;
use crate::material::Material;
use crate::{Look, Primitive, PrimitiveKind, USUAL_SIDES};

/// Of a round solid whose mesh is shared.
pub const FINEST_SIDES: usize = USUAL_SIDES as usize;

/// Many solids are each small, and would otherwise make a very large file.
pub fn sides_for(solids: usize) -> usize {
    match solids {
        0..=1000 => FINEST_SIDES,
        1001..=5000 => 24,
        5001..=50_000 => 16,
        _ => 12,
    }
}

pub struct PrimitiveMesh(Patch);

/// A point of an outline that is spun about the Y axis, and its normal.
type Profile = (Vec2, Vec2);

impl PrimitiveMesh {
    /// In the order of [`PrimitiveKind`].
    pub fn all(sides: usize) -> [PrimitiveMesh; 4] {
        [PrimitiveKind::Sphere, PrimitiveKind::Cuboid, PrimitiveKind::Cylinder, PrimitiveKind::Cone]
            .map(|kind| PrimitiveMesh::new(kind, sides))
    }

    pub fn new(kind: PrimitiveKind, sides: usize) -> PrimitiveMesh {
        let mut mesh = PrimitiveMesh(Patch::open((Part::default(), Material::Plain(Look::default())), 0, None));
        let (bottom, top, rim) = (Vec2::new(0.0, -0.5), Vec2::new(0.0, 0.5), Vec2::new(0.5, 0.0));
        let base = [(bottom, Vec2::NEG_Y), (bottom + rim, Vec2::NEG_Y)];
        let slant = Vec2::new(2.0, 1.0).normalize();
        match kind {
            PrimitiveKind::Cuboid => mesh.add_box(),
            PrimitiveKind::Sphere => {
                let meridian = circle(sides).into_iter().take(sides / 2 + 1).map(|point| Vec2::new(point.y, -point.x));
                mesh.spin(&meridian.map(|normal| (normal / 2.0, normal)).collect::<Vec<_>>(), sides);
            }
            PrimitiveKind::Cylinder => {
                let (wall, lid) =
                    ([(bottom + rim, Vec2::X), (top + rim, Vec2::X)], [(top + rim, Vec2::Y), (top, Vec2::Y)]);
                [base, wall, lid].iter().for_each(|profile| mesh.spin(profile, sides));
            }
            PrimitiveKind::Cone => {
                // Rings that crowd toward the tip keep its shading smooth.
                let wall = [1.0, 0.5, 0.2, 0.05, 0.0].map(|share| (top.lerp(bottom + rim, share), slant));
                [&base[..], &wall].iter().for_each(|profile| mesh.spin(profile, sides));
            }
        }
        mesh
    }

    fn add_box(&mut self) {
        for (normal, first) in [(Vec3::X, Vec3::Y), (Vec3::Y, Vec3::Z), (Vec3::Z, Vec3::X)] {
            for normal in [normal, -normal] {
                let second = normal.cross(first);
                let corners = [-first - second, first - second, first + second, second - first].into_iter();
                let start =
                    self.0.add(corners.map(|corner| Vertex { position: (normal + corner) / 2.0, normal }), None, None);
                self.0.triangles.extend([[start, start + 1, start + 2], [start, start + 2, start + 3]]);
            }
        }
    }

    /// `profile` goes from the bottom up.
    fn spin(&mut self, profile: &[Profile], sides: usize) {
        let (circle, sides) = (circle(sides), sides as u16);
        let spun = |flat: Vec2, turn: &Vec2| Vec3::new(flat.x * turn.x, flat.y, -flat.x * turn.y) + 0.0;
        for (index, &(point, normal)) in profile.iter().enumerate() {
            let ring = circle.iter().map(|turn| Vertex { position: spun(point, turn), normal: spun(normal, turn) });
            let upper = self.0.add(ring, None, None);
            for side in (0..sides).filter(|_| index > 0) {
                let (lower, next) = (upper - sides, (side + 1) % sides);
                self.0.add_unless_collapsed([lower + side, lower + next, upper + next]);
                self.0.add_unless_collapsed([lower + side, upper + next, upper + side]);
            }
        }
    }

    /// Itself, for a node to scale and turn.
    pub fn with_material(self, material: Material) -> Patch {
        Patch { material, ..self.0 }
    }

    pub fn into_shaded(self) -> Shaded {
        let Patch { vertices, triangles, .. } = self.0;
        Shaded {
            tags: Vec::new(),
            positions: vertices.iter().map(|vertex| vertex.position.as_dvec3()).collect(),
            normals: vertices.iter().map(|vertex| vertex.normal).collect(),
            looks: vec![Look::default().bits(); triangles.len()],
            triangles: triangles.into_iter().map(|triangle| triangle.map(u32::from)).collect(),
        }
    }

    pub(super) fn place(&self, solid: &Primitive, options: &MeshOptions, patches: &mut Buckets<Patch>) {
        let largest = solid.size.max_element();
        if largest < f64::from(f32::MIN_POSITIVE) {
            return;
        }
        let (rotation, centre) = (solid.frame.rotation(), solid.frame.position - options.origin);
        let anchor = options.anchor(centre);
        let centre = centre - anchor.unwrap_or_default();
        let stretch = (solid.size / largest).max(DVec3::splat(1e-9));
        let vertices = self.0.vertices.iter().map(|vertex| Vertex {
            position: (centre + rotation * (vertex.position.as_dvec3() * solid.size)).as_vec3(),
            normal: (rotation * (vertex.normal.as_dvec3() / stretch)).normalize().as_vec3(),
        });
        let route = options.route(solid.look, solid.group, solid.order as f64);
        let patch = patches.with_room(route.key(), self.0.vertices.len());
        let first = patch.add(vertices, route.color, options.order(solid.order as f64 + 1.0));
        patch.set_anchor(anchor);
        self.0.triangles.iter().for_each(|triangle| patch.add_unless_collapsed(triangle.map(|index| index + first)));
    }
}

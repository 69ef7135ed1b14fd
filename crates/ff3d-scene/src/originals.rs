//! Primitives as closed meshes. Those of one kind are copies of one original.

use ff3d_solids::{Mesh, Repaint, Solid, cuboid, frustum, sphere};
use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use crate::{Primitive, PrimitiveKind};

/// Of a round primitive.
pub const USUAL_SIDES: u32 = 48;

#[derive(Default)]
pub struct Originals(FxHashMap<(PrimitiveKind, u32), Solid>);

impl Originals {
    pub fn copy(&mut self, &Primitive { kind, frame, size, look, .. }: &Primitive, sides: u32) -> Solid {
        if size.min_element() == 0.0 {
            return Mesh::default().into();
        }
        let original = self.0.entry((kind, sides)).or_insert_with(|| match kind {
            PrimitiveKind::Sphere => sphere(0.5, sides, 0).into(),
            PrimitiveKind::Cuboid => cuboid(DVec3::ONE, 0).into(),
            PrimitiveKind::Cylinder => frustum(1.0, [0.5, 0.5], sides, 0).into(),
            PrimitiveKind::Cone => frustum(1.0, [0.5, 0.0], sides, 0).into(),
        });
        let placement = frame.placement() * DAffine3::from_scale(size);
        original.clone().transformed(&placement).repainted(Repaint::all(look.bits()))
    }
}

//! Primitives and copies of models alike, as meshes with a place.

use std::io;

use ff3d_solids::{Repaint, Shaded};
use glam::{DAffine3, DMat3};

use crate::drawing::{Drawing, check_copied};
use crate::mesh::{PrimitiveMesh, sides_for};
use crate::{GroupId, Look, PrimitiveKind};

pub struct ShownSolids<'a> {
    drawing: &'a Drawing,
    primitives: [Shaded; 4],
}

pub struct ShownSolid<'a> {
    pub mesh: &'a Shaded,
    pub placement: DAffine3,
    repaint: Repaint,
    /// Present for a ball, which needs no mesh to be drawn.
    pub radius: Option<f64>,
    pub group: GroupId,
    pub order: u64,
}

impl<'a> ShownSolids<'a> {
    /// `most_sides` limits those of the round primitives.
    pub fn of(drawing: &'a Drawing, most_sides: usize) -> io::Result<ShownSolids<'a>> {
        check_copied(drawing.copies.all.iter().map(|copy| drawing.copies.triangles(copy)))?;
        let primitives =
            PrimitiveMesh::all(sides_for(drawing.primitives.len()).min(most_sides)).map(PrimitiveMesh::into_shaded);
        Ok(ShownSolids { drawing, primitives })
    }

    /// All but those that are wholly transparent.
    pub fn iter(&self) -> impl Iterator<Item = ShownSolid<'_>> {
        let Drawing { primitives, copies, .. } = self.drawing;
        let primitives = primitives.iter().filter(|solid| solid.look.is_visible()).map(|solid| {
            let is_ball = solid.kind == PrimitiveKind::Sphere && solid.size.min_element() == solid.size.max_element();
            ShownSolid {
                mesh: &self.primitives[solid.kind as usize],
                placement: solid.frame.placement() * DAffine3::from_scale(solid.size),
                repaint: Repaint::all(solid.look.bits()),
                radius: is_ball.then_some(solid.size.x / 2.0),
                group: solid.group,
                order: solid.order,
            }
        });
        let with_model = copies.all.iter().map(|copy| (copy, &copies.models[copy.model]));
        let visible = with_model.filter(|(copy, model)| model.looks.iter().any(|&look| copy.look(look).is_visible()));
        primitives.chain(visible.map(|(copy, model)| ShownSolid {
            mesh: &model.mesh,
            placement: DAffine3::from_mat3_translation(copy.rotation * copy.scale, copy.position),
            repaint: copy.repaint,
            radius: None,
            group: copy.group,
            order: copy.order,
        }))
    }
}

impl ShownSolid<'_> {
    pub fn look(&self, triangle: usize) -> Look {
        Look::from_bits(self.repaint.apply(self.mesh.looks[triangle]))
    }

    /// Takes the mesh's normals to the world, though not to a length of 1. It works for a solid with no thickness too.
    pub fn normal_matrix(&self) -> DMat3 {
        let matrix = self.placement.matrix3;
        let largest = matrix.to_cols_array().into_iter().fold(f64::MIN_POSITIVE, |most, part| most.max(part.abs()));
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = matrix / largest;
        DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y))
    }
}

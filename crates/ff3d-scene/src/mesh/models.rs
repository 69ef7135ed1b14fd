//! A copy of a model, cut into patches.

use std::io;

use super::MeshOptions;
use super::buckets::Buckets;
use super::patch::{Patch, Vertex};
use crate::copies::{Model, ModelCopy};

pub(super) fn place(model: &Model, copy: &ModelCopy, options: &MeshOptions, patches: &mut Buckets<Patch>) {
    place_with_orders(model, copy, options, patches, |_| options.order(copy.order as f64 + 1.0));
}

fn place_with_orders(
    model: &Model,
    copy: &ModelCopy,
    options: &MeshOptions,
    patches: &mut Buckets<Patch>,
    order_of: impl Fn(usize) -> Option<f32>,
) {
    let (mesh, centre) = (&model.mesh, copy.position - options.origin);
    let anchor = options.anchor(centre);
    let (copy, rotation) =
        (ModelCopy { position: centre - anchor.unwrap_or_default(), ..*copy }, copy.rotation.as_mat3());
    // For each vertex, the serial of the patch that has it, and its index there.
    let mut written = vec![(u64::MAX, 0); mesh.positions.len()];
    let mut triangles = mesh.triangles.iter();
    for looks in mesh.looks.chunk_by(u64::eq) {
        let route = options.route(copy.look(looks[0]), copy.group, copy.order as f64);
        for triangle in triangles.by_ref().take(looks.len()) {
            let patch = patches.with_room(route.key(), 3);
            let triangle = triangle.map(|index| index as usize).map(|index| {
                if written[index].0 != patch.serial {
                    let position = copy.place(mesh.positions[index]).as_vec3();
                    let vertex = Vertex { position, normal: rotation * mesh.normals[index] };
                    written[index] = (patch.serial, patch.add([vertex].into_iter(), route.color, order_of(index)));
                    patch.set_anchor(anchor);
                }
                written[index].1
            });
            patch.add_unless_collapsed(triangle);
        }
    }
}

/// The model by itself, in the paint of this copy, for a node to place.
pub fn model_patches(model: &Model, copy: &ModelCopy, options: &MeshOptions) -> io::Result<Vec<Patch>> {
    let at_rest = ModelCopy { position: options.origin, rotation: glam::DMat3::IDENTITY, scale: 1.0, ..*copy };
    let (mut patches, mut all) = (Buckets::default(), Vec::new());
    // The node has the step. So the vertices can tell which solid they came from, as a negative cause.
    let tags = &model.mesh.tags;
    let cause_of = |index: usize| (!tags.is_empty()).then(|| -f32::from(tags.get(index).copied().unwrap_or(0)));
    place_with_orders(model, &at_rest, options, &mut patches, cause_of);
    patches.close_all();
    patches.deliver(&mut |patch| {
        all.extend((!patch.triangles.is_empty()).then_some(patch));
        Ok(None)
    })?;
    Ok(all)
}

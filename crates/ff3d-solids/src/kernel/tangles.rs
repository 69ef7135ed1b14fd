//! Closed meshes that may pass through themselves.

use glam::DVec3;
use manifold_rust::robust;
use manifold_rust::types::WindingRule;

use super::afford;
use super::exchange::{checked, export, import};
use crate::boxes::Boxes;
use crate::mesh::sixfold_volume;
use crate::{Bounds, Error, Mesh, Workshop};

/// What the kernel's exact arithmetic takes wherever an edge passes through a triangle.
const BYTES_PER_CROSSING: u64 = 20_000;

pub fn crosses_itself(mesh: &Mesh, workshop: &Workshop) -> Result<bool, Error> {
    afford(std::slice::from_ref(mesh), workshop)?;
    Ok(robust::soup::has_self_intersections(&import(&[(mesh, 0)])?))
}

/// The space that it winds around. Rebuilding is slow, so it is done only to a mesh that crosses itself.
pub fn untangle(mesh: &Mesh, workshop: &Workshop) -> Result<Mesh, Error> {
    afford(std::slice::from_ref(mesh), workshop)?;
    let mut imported = import(&[(mesh, 0)])?;
    if robust::soup::has_self_intersections(&imported) {
        afford_crossings(mesh, workshop)?;
        imported = checked(robust::rebuild_with_rule(&imported, WindingRule::Nonzero, None, None))?;
    }
    Ok(export(&imported, |source| mesh.faces[source]))
}

fn afford_crossings(mesh: &Mesh, workshop: &Workshop) -> Result<(), Error> {
    let boxes = Boxes::new(mesh.triangles.iter().map(|&triangle| Bounds::of(mesh.corners(triangle))));
    let mut crossings = 0;
    for edge in (0..3 * mesh.triangles.len() as u32).map(|half| mesh.ends(half)).filter(|ends| ends.is_sorted()) {
        let ends = edge.map(|end| mesh.vertices[end as usize]);
        boxes.for_each_overlap(&Bounds::of(ends), |index| {
            let triangle = mesh.triangles[index];
            crossings +=
                u64::from(!edge.iter().any(|end| triangle.contains(end)) && pierces(ends, mesh.corners(triangle)));
        });
        workshop.afford_step(crossings * BYTES_PER_CROSSING)?;
    }
    Ok(())
}

fn pierces([from, to]: [DVec3; 2], corners @ [a, b, c]: [DVec3; 3]) -> bool {
    let turns = || [[a, b], [b, c], [c, a]].map(|[one, next]| sixfold_volume([one, next, to], from) > 0.0);
    sixfold_volume(corners, from) * sixfold_volume(corners, to) < 0.0
        && matches!(turns(), [true, true, true] | [false, false, false])
}

//! Meshes into the kernel and out again.
//!
//! Each triangle carries a *source*: its number among all the triangles that go into one operation.

use std::hash::BuildHasher;

use glam::DVec3;
pub use manifold_rust::impl_mesh::ManifoldImpl as Imported;
use manifold_rust::linalg::IVec3;
use manifold_rust::{edge_op, face_op, types};
use rustc_hash::FxBuildHasher;

use super::to_kernel;
use crate::{Error, Face, Mesh};

/// Meshes that do not touch each other, each with the source of its first triangle, as one operand.
pub fn import(meshes: &[(&Mesh, usize)]) -> Result<Imported, Error> {
    let mut imported = connect(meshes)?;
    if imported.vert_normal.len() != imported.num_vert() {
        face_op::calculate_vert_normals(&mut imported);
    }
    imported.remove_unreferenced_verts();
    imported.sort_geometry();
    Ok(imported)
}

/// The kernel's own import would also swap the diagonals of slivers, which can move a surface.
pub fn connect(meshes: &[(&Mesh, usize)]) -> Result<Imported, Error> {
    let (mut imported, mut triangles) = (Imported::new(), Vec::new());
    for (mesh, _) in meshes {
        let first = imported.vert_pos.len() as u32;
        imported.vert_pos.extend(mesh.vertices.iter().copied().map(to_kernel));
        let indices = mesh.triangles.iter().map(|triangle| triangle.map(|index| (index + first) as i32));
        triangles.extend(indices.map(|[a, b, c]| IVec3::new(a, b, c)));
    }
    if triangles.is_empty() {
        return Ok(Imported::new());
    }
    imported.create_halfedges(&triangles, &[]);
    if !imported.is_manifold() || !imported.is_finite() {
        return Err(Error::Kernel);
    }
    imported.initialize_original();
    let faces = meshes.iter().flat_map(|&(mesh, first)| mesh.faces.iter().zip(first..));
    for (reference, (face, source)) in imported.mesh_relation.tri_ref.iter_mut().zip(faces) {
        reference.original_id = source as i32;
        // The kernel merges triangles in one plane only if they agree in this.
        reference.face_id = (FxBuildHasher.hash_one(face.look) >> 33) as i32;
    }
    imported.calculate_bbox();
    imported.set_epsilon(0.0, false);
    imported.set_normals_and_coplanar();
    edge_op::cleanup_topology(&mut imported);
    Ok(imported)
}

pub fn checked(result: Imported) -> Result<Imported, Error> {
    if result.status == types::Error::NoError { Ok(result) } else { Err(Error::Kernel) }
}

/// Calls `face_of` with the source of each triangle in turn.
pub fn export(imported: &Imported, mut face_of: impl FnMut(usize) -> Face) -> Mesh {
    let mut mesh = Mesh::default();
    mesh.add_vertices(imported.vert_pos.iter().map(|point| DVec3::new(point.x, point.y, point.z)));
    for (halves, reference) in imported.halfedge.as_chunks::<3>().0.iter().zip(&imported.mesh_relation.tri_ref) {
        if halves[0].start_vert >= 0 {
            mesh.triangles.push(halves.each_ref().map(|half| half.start_vert as u32));
            mesh.faces.push(face_of(reference.original_id as usize));
        }
    }
    mesh
}

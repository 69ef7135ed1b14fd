//! Everything that `manifold-rust` does to meshes. What is ours is the order of the work, and the care over contact.

mod contact;
mod crowding;
mod exchange;
mod ruler;
mod schedule;
mod tangles;

use contact::{Contact, Nudge};
use crowding::Crowd;
use exchange::{Imported, export, import};
use glam::DVec3;
use manifold_rust::linalg::Vec3;
use manifold_rust::types::OpType;
use manifold_rust::{boolean3, edge_op, quickhull};
pub use ruler::Ruler;
pub use schedule::unite;
pub use tangles::{crosses_itself, untangle};

use crate::{Error, Face, Mesh, Workshop};

/// What a boolean takes for each triangle of its operands, with room to spare.
pub const WORKING_BYTES: u64 = 600;

pub fn to_kernel(point: DVec3) -> Vec3 {
    Vec3::new(point.x, point.y, point.z)
}

/// Takes the rest from the first.
pub fn subtract(mut meshes: Vec<Mesh>, workshop: &Workshop) -> Result<Mesh, Error> {
    let mut cutters = meshes.split_off(meshes.len().min(1));
    let mut body = meshes.pop().unwrap_or_default();
    let bounds = body.bounds();
    cutters.retain(|cutter| cutter.bounds().overlaps(&bounds));
    Crowd::of(&cutters).refine(&mut body);
    if cutters.is_empty() { Ok(body) } else { cut([body, unite(cutters, workshop)?], OpType::Subtract, workshop) }
}

pub fn intersect(meshes: Vec<Mesh>, workshop: &Workshop) -> Result<Mesh, Error> {
    let mut meshes = meshes.into_iter();
    let first = meshes.next().unwrap_or_default();
    meshes.try_fold(first, |body, other| cut([body, other], OpType::Intersect, workshop))
}

fn cut(mut pair: [Mesh; 2], operation: OpType, workshop: &Workshop) -> Result<Mesh, Error> {
    afford(&pair, workshop)?;
    workshop.progress.plan(1);
    let contact = Contact::settle(&mut pair, Nudge::Cutter);
    let import = |index: usize| import(&[(&pair[index], contact.first_face(index))]);
    let (body, cutter) = rayon::join(|| import(0), || import(1));
    Ok(contact.restore(&boolean(body?, cutter?, operation, workshop)?))
}

fn afford(meshes: &[Mesh], workshop: &Workshop) -> Result<(), Error> {
    let triangles = meshes.iter().map(|mesh| mesh.triangles.len() as u64).sum();
    workshop.afford_triangles(triangles)?;
    workshop.afford_step(triangles * WORKING_BYTES)
}

/// One step of progress.
fn boolean(a: Imported, b: Imported, operation: OpType, workshop: &Workshop) -> Result<Imported, Error> {
    workshop.afford_step((a.num_tri() + b.num_tri()) as u64 * WORKING_BYTES)?;
    let result = boolean3::boolean(&a, &b, operation);
    workshop.progress.step();
    exchange::checked(result)
}

/// Collapses the edges that are shorter than `length`, and parts what is joined only at a corner or an edge.
pub fn simplify(mesh: &Mesh, length: f64) -> Result<Mesh, Error> {
    let mut imported = exchange::connect(&[(mesh, 0)])?;
    imported.set_epsilon(length, false);
    edge_op::collapse_short_edges(&mut imported, 0);
    edge_op::cleanup_topology(&mut imported);
    let all = export(&imported, |source| mesh.faces[source]);
    Ok(all.select(all.triangles.iter().copied().zip(all.faces.iter().copied())))
}

pub fn hull<'a>(points: impl IntoIterator<Item = &'a DVec3>, face: Face) -> Mesh {
    let points: Vec<_> = points.into_iter().copied().map(to_kernel).collect();
    let hull = export(&quickhull::convex_hull(&points), |_| face);
    if hull.volume() > 0.0 { hull } else { Mesh::default() }
}

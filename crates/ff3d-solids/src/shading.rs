//! Normals: smooth across the faces of a curved surface, and sharp at its creases.

use glam::{DVec3, Vec3};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use crate::edges::{Edges, next};
use crate::mesh::doubled_area;
use crate::{Detail, Error, LookId, Mesh, Solid, Tag, Workshop};

/// The cosine of 25 degrees. A sharper edge is a crease, unless its surface is a round one.
const SMOOTH: f64 = 0.906;
/// Shading takes several times the memory of its mesh.
const WORKING_COPIES: u64 = 5;
const FLAT: f64 = 1.0 - 1e-10;

/// A mesh whose corners are split wherever its normal or its look changes.
#[derive(Debug, Default)]
pub struct Shaded {
    pub positions: Vec<DVec3>,
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
    /// One for each triangle.
    pub looks: Vec<LookId>,
    /// One for each position, up to the last that has any.
    pub tags: Vec<Tag>,
}

/// The [`Solid::shells`] of each.
pub fn shade_all(solids: &[Solid], detail: Detail, workshop: &Workshop) -> Result<Vec<Shaded>, Error> {
    let sizes = solids.iter().map(Solid::triangles);
    let working = sizes.clone().max().unwrap_or(0).saturating_mul(WORKING_COPIES);
    workshop.afford_triangles(sizes.fold(working, |sum, size| sum.saturating_add(size.saturating_mul(2))))?;
    let shade = |solid: &Solid| Ok(solid.shells(detail, workshop)?.shaded());
    if solids.len() < 2 { solids.iter().map(shade).collect() } else { solids.par_iter().map(shade).collect() }
}

impl Mesh {
    pub fn shaded(&self) -> Shaded {
        let areas: Vec<DVec3> = self.triangles.iter().map(|&triangle| doubled_area(self.corners(triangle))).collect();
        let normals: Vec<DVec3> = areas.iter().map(|area| area.normalize_or_zero()).collect();
        let (fans, facets) = self.join(&normals);
        let sums = self.sum_normals(&areas, &normals, &fans, &facets);

        let mut shaded = Shaded { looks: self.faces.iter().map(|face| face.look).collect(), ..Shaded::default() };
        // For each fan, the triangle that last made a vertex for it, and that vertex.
        let mut made = vec![[u32::MAX; 2]; fans.len()];
        for (index, (triangle, face)) in self.triangles.iter().zip(&self.faces).enumerate() {
            let triangle = [0, 1, 2].map(|corner| {
                let (fan, own) = (fans[3 * index + corner] as usize, normals[index].as_vec3());
                let smooth = sums[fan].normalize_or_zero().as_vec3();
                // At the tip of a cone, no one normal suits every face.
                let suits = smooth.dot(own) > if face.is_round() { 0.0 } else { 0.8 } || own == Vec3::ZERO;
                let [maker, vertex] = made[fan];
                if suits && self.faces.get(maker as usize).is_some_and(|maker| maker.look == face.look) {
                    return vertex;
                }
                let vertex = shaded.positions.len() as u32;
                shaded.positions.push(self.vertices[triangle[corner] as usize]);
                shaded.normals.push(if suits { smooth } else { own }.normalize_or(Vec3::Y));
                if face.tag() != 0 {
                    shaded.tags.resize(vertex as usize, 0);
                    shaded.tags.push(face.tag());
                }
                if suits {
                    made[fan] = [index as u32, vertex];
                }
                vertex
            });
            shaded.triangles.push(triangle);
        }
        shaded
    }

    /// The *fan* of each corner of each triangle, which shares a normal, and the flat *facet* of each triangle.
    fn join(&self, normals: &[DVec3]) -> (Vec<u32>, Vec<u32>) {
        let (mut fans, mut facets) = (UnionFind::new(3 * normals.len()), UnionFind::new(normals.len()));
        Edges::of(self).for_each(|halves| {
            let &[one, other] = halves else { return };
            let [a, b] = [one, other].map(|half| half as usize / 3);
            let agreement = normals[a].dot(normals[b]);
            if self.faces[a].shares_surface(self.faces[b]) && (agreement >= SMOOTH || self.faces[a].is_round()) {
                fans.union(one, next(other));
                fans.union(other, next(one));
                if agreement >= FLAT {
                    facets.union(a as u32, b as u32);
                }
            }
        });
        (fans.into_labeling(), facets.into_labeling())
    }

    /// Each facet pulls by its area and its angle, so that a large one beside a rounded edge stays flat.
    fn sum_normals(&self, areas: &[DVec3], normals: &[DVec3], fans: &[u32], facets: &[u32]) -> Vec<DVec3> {
        let mut facet_areas = vec![0.0; facets.len()];
        facets.iter().zip(areas).for_each(|(&facet, area)| facet_areas[facet as usize] += area.length());
        let mut sums = vec![DVec3::ZERO; fans.len()];
        for (index, &triangle) in self.triangles.iter().enumerate() {
            let ([a, b, c], sine) = (self.corners(triangle), areas[index].length());
            let pull = normals[index] * facet_areas[facets[index] as usize];
            for (corner, cosine) in [(b - a).dot(c - a), (a - b).dot(c - b), (a - c).dot(b - c)].into_iter().enumerate()
            {
                sums[fans[3 * index + corner] as usize] += pull * rough_angle(sine, cosine);
            }
        }
        sums
    }
}

/// In right angles, to within a few degrees, and the same on every computer.
fn rough_angle(sine: f64, cosine: f64) -> f64 {
    1.0 - cosine / (sine + cosine.abs()).max(f64::MIN_POSITIVE)
}

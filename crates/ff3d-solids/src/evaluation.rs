//! Works out the meshes of a tree: the lowest nodes first, and those of one height side by side.

use std::mem::take;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::solid::{Node, Source, lock};
use crate::{Error, Face, LookId, Mesh, Operation, Solid, Tubing, Workshop, kernel};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Full,
    /// Trails have three sides and pointed ends.
    Rough,
}

/// Does all the work that these solids wait for.
pub fn evaluate<'a>(solids: impl IntoIterator<Item = &'a Solid>, workshop: &Workshop) -> Result<(), Error> {
    let mut pending = pending_nodes(solids);
    pending.sort_by_key(|node| std::cmp::Reverse(node.height));
    workshop.progress.plan(pending.len());
    while let Some(height) = pending.last().map(|node| node.height) {
        let level = pending.split_off(pending.partition_point(|node| node.height > height));
        let work = |node: Arc<Node>| {
            node.keep(compute(&node, workshop)?);
            workshop.progress.step();
            Ok(())
        };
        if level.len() == 1 {
            level.into_iter().try_for_each(work)?;
        } else {
            level.into_par_iter().map(work).collect::<Vec<_>>().into_iter().collect::<Result<(), Error>>()?;
        }
    }
    Ok(())
}

fn pending_nodes<'a>(solids: impl IntoIterator<Item = &'a Solid>) -> Vec<Arc<Node>> {
    let (mut seen, mut pending) = (FxHashSet::default(), Vec::new());
    let mut add = |solid: &Solid, pending: &mut Vec<Arc<Node>>| {
        if solid.node.mesh.get().is_none() && seen.insert(Arc::as_ptr(&solid.node)) {
            pending.push(solid.node.clone());
        }
    };
    solids.into_iter().for_each(|solid| add(solid, &mut pending));
    let mut visited = 0;
    while let Some(node) = pending.get(visited).cloned() {
        match &node.source {
            Source::Gathering(parts) => parts.iter().for_each(|part| add(part, &mut pending)),
            Source::Operation(_, operands) => lock(operands).iter().for_each(|operand| add(operand, &mut pending)),
            Source::Given | Source::Tangle(_) | Source::Trail(..) => {}
        }
        visited += 1;
    }
    pending
}

fn compute(node: &Node, workshop: &Workshop) -> Result<Mesh, Error> {
    let meshes = |solids: &[Solid]| {
        workshop.afford_triangles(solids.iter().map(|solid| solid.body().triangles.len() as u64).sum())?;
        Ok(solids.iter().map(|solid| solid.place(solid.body().clone())).collect::<Vec<_>>())
    };
    match &node.source {
        Source::Given => Ok(Mesh::default()),
        Source::Tangle(mesh) => kernel::untangle(mesh, workshop),
        Source::Trail(strands, tubing) => kernel::unite(tubing.untangled_pieces(strands, workshop)?, workshop),
        Source::Gathering(parts) => kernel::unite(meshes(parts)?, workshop),
        Source::Operation(operation, operands) => {
            let placed = meshes(&lock(operands))?;
            let mesh = match *operation {
                Operation::Union => kernel::unite(placed, workshop),
                Operation::Difference => kernel::subtract(placed, workshop),
                Operation::Intersection => kernel::intersect(placed, workshop),
                Operation::Hull(look) => {
                    Ok(kernel::hull(placed.iter().flat_map(|mesh| &mesh.vertices), Face::new(look)))
                }
            }?;
            drop(take(&mut *lock(operands)));
            Ok(mesh)
        }
    }
}

impl Solid {
    fn body(&self) -> &Mesh {
        self.node.mesh.get().expect("it has been evaluated")
    }

    fn place(&self, mesh: Mesh) -> Mesh {
        mesh.placed(&self.transform, self.repaint)
    }

    /// One clean body: nothing in it overlaps.
    pub fn mesh(&self, workshop: &Workshop) -> Result<Mesh, Error> {
        evaluate([self], workshop)?;
        Ok(self.place(self.body().clone()))
    }

    pub fn volume(&self, workshop: &Workshop) -> Result<f64, Error> {
        evaluate([self], workshop)?;
        Ok(self.body().volume() * self.transform.matrix3.determinant().abs())
    }

    /// Closed shells that look like it, but overlap wherever its parts and trails do.
    pub fn shells(&self, detail: Detail, workshop: &Workshop) -> Result<Mesh, Error> {
        if !self.is_operation() {
            workshop.afford_triangles(self.triangles())?;
        }
        let mut all = Mesh::default();
        for part in self.parts() {
            let mesh = part.place(match &part.node.source {
                Source::Trail(strands, _) if detail == Detail::Rough => Tubing::pointed(3).shells(strands),
                Source::Trail(strands, tubing) => tubing.shells(strands),
                _ => part.with_shells(workshop, Mesh::clone)?,
            });
            all = Mesh::joined([all, mesh].into_iter().filter(|mesh| !mesh.is_empty()));
        }
        Ok(all)
    }

    /// Whether its shells may pass through each other.
    pub fn is_trail(&self) -> bool {
        matches!(&self.node.source, Source::Trail(strands, _) if strands.len() > 1)
    }

    /// For one of [`Solid::parts`]: whether any of its faces has such a look.
    pub fn has_look(&self, is_wanted: impl Fn(LookId) -> bool, workshop: &Workshop) -> Result<bool, Error> {
        let is_wanted = |look| is_wanted(self.repaint.apply(look));
        if let Source::Trail(strands, _) = &self.node.source {
            return Ok(strands.iter().any(|strand| is_wanted(strand.look)));
        }
        self.with_shells(workshop, |mesh| mesh.faces.iter().any(|face| is_wanted(face.look)))
    }

    /// For one of [`Solid::parts`]: reads the shells of its original.
    pub(crate) fn with_shells<T>(&self, workshop: &Workshop, read: impl FnOnce(&Mesh) -> T) -> Result<T, Error> {
        match &self.node.source {
            Source::Tangle(mesh) => Ok(read(mesh)),
            Source::Trail(strands, tubing) => {
                workshop.afford_triangles(self.triangles())?;
                Ok(read(&tubing.shells(strands)))
            }
            Source::Given | Source::Gathering(_) | Source::Operation(..) => {
                evaluate([self], workshop)?;
                Ok(read(self.body()))
            }
        }
    }
}

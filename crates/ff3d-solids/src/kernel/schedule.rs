//! The order in which many meshes are united.
//!
//! A boolean costs about as much as its operands are large, so there should be few of them. Meshes whose boxes do not
//! touch go into the kernel together, as one *layer*; layers are united in pairs of about equal size.

use std::sync::OnceLock;

use manifold_rust::types::OpType;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::contact::{Contact, Nudge, ROUNDING};
use super::crowding::Crowd;
use super::exchange::{Imported, import};
use super::{afford, boolean};
use crate::boxes::Boxes;
use crate::{Error, Mesh, Workshop};

/// Meshes that are linked by touching boxes, each with its layer.
#[derive(Default)]
struct Cluster {
    meshes: Vec<Mesh>,
    layers: Vec<usize>,
}

type Layer<'a> = Vec<(&'a Mesh, usize)>;

pub fn unite(mut meshes: Vec<Mesh>, workshop: &Workshop) -> Result<Mesh, Error> {
    meshes.retain(|mesh| !mesh.is_empty());
    let clusters = clusters(meshes);
    let booleans = clusters.iter().map(Cluster::last_layer).sum();
    if booleans == 0 {
        return Ok(Mesh::joined(clusters.into_iter().flat_map(|cluster| cluster.meshes)));
    }
    workshop.progress.plan(booleans);
    let united: Result<Vec<_>, _> = clusters.into_par_iter().map(|cluster| cluster.unite(workshop)).collect();
    united.map(Mesh::joined)
}

fn clusters(meshes: Vec<Mesh>) -> Vec<Cluster> {
    let boxes = meshes.iter().map(Mesh::bounds).map(|bounds| bounds.padded(ROUNDING * bounds.reach()));
    let boxes: Vec<_> = boxes.collect();
    let (tree, mut links) = (Boxes::new(boxes.iter().copied()), UnionFind::<usize>::new(meshes.len()));
    // For each layer, the latest mesh that touches something in it.
    let (mut layers, mut barred): (Vec<usize>, _) = (Vec::new(), vec![usize::MAX; meshes.len()]);
    for (index, bounds) in boxes.iter().enumerate() {
        tree.for_each_overlap(bounds, |other| {
            if let Some(&layer) = layers.get(other) {
                barred[layer] = index;
                links.union(other, index);
            }
        });
        layers.push(barred.iter().take_while(|&&latest| latest == index).count());
    }
    let mut clusters: Vec<Cluster> = std::iter::repeat_with(Cluster::default).take(meshes.len()).collect();
    for ((mesh, layer), leader) in meshes.into_iter().zip(layers).zip(links.into_labeling()) {
        clusters[leader].meshes.push(mesh);
        clusters[leader].layers.push(layer);
    }
    clusters.retain(|cluster| !cluster.meshes.is_empty());
    clusters
}

impl Cluster {
    fn last_layer(&self) -> usize {
        self.layers.iter().copied().max().unwrap_or(0)
    }

    fn unite(mut self, workshop: &Workshop) -> Result<Mesh, Error> {
        if self.meshes.len() == 1 {
            return Ok(Mesh::joined(self.meshes));
        }
        afford(&self.meshes, workshop)?;
        let crowd = Crowd::of(&self.meshes);
        self.meshes.iter_mut().for_each(|mesh| crowd.refine(mesh));
        let contact = Contact::settle(&mut self.meshes, Nudge::All);
        let mut layers = vec![Layer::new(); self.last_layer() + 1];
        for (index, (mesh, &layer)) in self.meshes.iter().zip(&self.layers).enumerate() {
            layers[layer].push((mesh, contact.first_face(index)));
        }
        Ok(contact.restore(&unite_layers(&layers, &OnceLock::new(), workshop)?))
    }
}

/// The first failure stops the work on every core.
fn unite_layers(layers: &[Layer], failure: &OnceLock<Error>, workshop: &Workshop) -> Result<Imported, Error> {
    if let Some(&error) = failure.get() {
        return Err(error);
    }
    if let [only] = layers {
        return import(only);
    }
    let size = |layer: &Layer| layer.iter().map(|(mesh, _)| mesh.triangles.len()).sum::<usize>();
    let (total, mut before) = (layers.iter().map(size).sum::<usize>(), 0);
    let is_in_first_half = |layer: &&Layer| {
        before += size(layer);
        2 * before - size(layer) < total
    };
    let middle = layers.iter().take_while(is_in_first_half).count().clamp(1, layers.len() - 1);
    let half = |layers| unite_layers(layers, failure, workshop).map_err(|error| *failure.get_or_init(|| error));
    let (first, second) = rayon::join(|| half(&layers[..middle]), || half(&layers[middle..]));
    boolean(first?, second?, OpType::Add, workshop)
}

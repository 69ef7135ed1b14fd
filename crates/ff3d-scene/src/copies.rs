//! Bodies as a picture shows them: shaded models, and the places where copies of them stand.

use ff3d_solids::{Bounds, Detail, Error, LookId, Repaint, Shaded, Solid, Tag, Workshop, shade_all};
use glam::{DAffine3, DMat3, DVec3};
use rustc_hash::FxHashMap;

use crate::{Body, GroupId, Look, Settings};

/// A gathering with fewer triangles is always one model.
const FEWEST_TO_OPEN: u64 = 200_000;
/// An object of its own costs a reader about as much as this many triangles.
const TRIANGLES_PER_OBJECT: u64 = 200;
const BYTES_PER_OBJECT: u64 = 1000;
/// A browser cannot turn a scene with many more.
const MOST_IN_PREVIEW: u64 = 30_000_000;
const MOST_LEVELS_OPENED: usize = 64;

#[derive(Default)]
pub struct Copies {
    pub models: Vec<Model>,
    /// In the order made.
    pub all: Vec<ModelCopy>,
}

pub struct Model {
    /// About the middle of its box, with its triangles sorted by look.
    pub mesh: Shaded,
    /// Each once, before a copy repaints them.
    pub looks: Vec<LookId>,
    pub copies: usize,
    pub is_stamped: bool,
}

#[derive(Clone, Copy)]
pub struct ModelCopy {
    pub model: usize,
    pub position: DVec3,
    pub rotation: DMat3,
    pub scale: f64,
    pub repaint: Repaint,
    pub group: GroupId,
    pub order: u64,
}

impl ModelCopy {
    pub fn place(&self, point: DVec3) -> DVec3 {
        self.position + self.rotation * point * self.scale
    }

    pub fn look(&self, look: LookId) -> Look {
        Look::from_bits(self.repaint.apply(look))
    }
}

impl Copies {
    /// Their operations have been evaluated.
    pub fn of(bodies: &[Body], settings: &Settings, workshop: &Workshop) -> Result<Copies, Error> {
        let triangles = bodies.iter().map(|body| body.solid.triangles()).fold(0, u64::saturating_add);
        let detail = if settings.replay_data && triangles > MOST_IN_PREVIEW { Detail::Rough } else { Detail::Full };
        let bodies = open_gatherings(bodies.to_vec(), workshop)?;
        let mut sorter = Sorter::default();
        let mut all: Vec<ModelCopy> = bodies.iter().map(|body| sorter.copy(body)).collect();
        let centred = shade_all(&sorter.solids, detail, workshop)?.into_iter().map(Model::centred);
        let (mut models, middles): (Vec<Model>, Vec<DVec3>) = centred.unzip();
        for (copy, body) in all.iter_mut().zip(bodies) {
            copy.position = copy.place(middles[copy.model]);
            models[copy.model].copies += 1;
            models[copy.model].is_stamped |= body.is_stamp;
        }
        Ok(Copies { models, all })
    }

    pub fn looks(&self) -> impl Iterator<Item = Look> {
        let mut seen = rustc_hash::FxHashSet::default();
        let different = self.all.iter().filter(move |copy| seen.insert((copy.model, copy.repaint)));
        different.flat_map(|copy| self.models[copy.model].looks.iter().map(|&look| copy.look(look)))
    }

    pub fn triangles(&self, copy: &ModelCopy) -> u64 {
        self.models[copy.model].mesh.triangles.len() as u64
    }
}

impl Model {
    /// Also gives where its middle was.
    fn centred(mut mesh: Shaded) -> (Model, DVec3) {
        let bounds = Bounds::of(mesh.positions.iter().copied());
        mesh.positions.iter_mut().for_each(|position| *position -= bounds.middle());
        if !mesh.looks.is_sorted() {
            let mut faces: Vec<_> = mesh.looks.iter().copied().zip(mesh.triangles.iter().copied()).collect();
            faces.sort_by_key(|&(look, _)| look);
            (mesh.looks, mesh.triangles) = faces.into_iter().unzip();
        }
        let looks = mesh.looks.chunk_by(LookId::eq).map(|same| same[0]).collect();
        (Model { mesh, looks, copies: 0, is_stamped: false }, bounds.middle())
    }
}

/// Replaces a large gathering by its members where that is cheaper, as it is for a forest made into one shape.
fn open_gatherings(mut bodies: Vec<Body>, workshop: &Workshop) -> Result<Vec<Body>, Error> {
    for _ in 0..MOST_LEVELS_OPENED {
        // For each original, how many triangles it has, and how many objects would replace its copies.
        let mut costs: FxHashMap<usize, (u64, u64)> = FxHashMap::default();
        for Body { solid, .. } in bodies.iter().filter(|body| body.solid.triangles() >= FEWEST_TO_OPEN) {
            if let Some(members) = solid.members() {
                costs.entry(solid.original_id()).or_insert((solid.triangles(), 0)).1 += members.len() as u64;
            }
        }
        costs.retain(|_, &mut (triangles, objects)| objects * TRIANGLES_PER_OBJECT < triangles);
        if costs.is_empty() {
            break;
        }
        workshop.afford_bytes(costs.values().map(|&(_, objects)| objects * BYTES_PER_OBJECT).sum())?;
        for body in std::mem::take(&mut bodies) {
            match body.solid.members().filter(|_| costs.contains_key(&body.solid.original_id())) {
                Some(members) => bodies.extend(members.map(|solid| Body { solid, is_stamp: true, ..body })),
                None => bodies.push(body.clone()),
            }
        }
    }
    Ok(bodies)
}

/// Finds the bodies that differ only in place, turn, size and paint, which is all that a glTF node can change.
#[derive(Default)]
struct Sorter {
    /// A model, and how its original was stretched and turned.
    known: FxHashMap<Likeness, (usize, DMat3)>,
    solids: Vec<Solid>,
}

/// The original, the bits that are repainted, the tag and the proportions.
type Likeness = (usize, LookId, Tag, [i64; 3]);

impl Sorter {
    fn copy(&mut self, body: &Body) -> ModelCopy {
        let (original, DAffine3 { matrix3: linear, translation: position }, repaint) =
            body.solid.clone().into_original();
        let key = (original.original_id(), repaint.mask, repaint.tag, proportions(linear));
        let similar = |&(model, first): &(usize, DMat3)| Some((model, rotation_and_scale(linear * first.inverse())?));
        let (model, (rotation, scale)) = self.known.get(&key).and_then(similar).unwrap_or_else(|| {
            self.known.insert(key, (self.solids.len(), linear));
            let blanked = original.repainted(Repaint { bits: 0, ..repaint });
            self.solids.push(blanked.transformed(&DAffine3::from_mat3(linear)));
            (self.solids.len() - 1, (DMat3::IDENTITY, 1.0))
        });
        ModelCopy { model, position, rotation, scale, repaint, group: body.group, order: body.order }
    }
}

/// Equal, but for a rare rounding, for transforms that differ by a turn and a scale.
fn proportions(linear: DMat3) -> [i64; 3] {
    let [x, y, z] = [0, 1, 2].map(|axis| linear.col(axis).length());
    [y / x, z / x, linear.determinant() / (x * y * z)].map(|ratio| (ratio * 1e6).round() as i64)
}

fn rotation_and_scale(linear: DMat3) -> Option<(DMat3, f64)> {
    let scale = linear.x_axis.length();
    let rotation = linear / scale;
    let is_rigid = (rotation.transpose() * rotation).abs_diff_eq(DMat3::IDENTITY, 1e-9) && rotation.determinant() > 0.0;
    (is_rigid && (1e-6..1e6).contains(&scale)).then_some((rotation, scale))
}

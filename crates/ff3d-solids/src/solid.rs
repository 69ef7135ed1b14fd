//! The lazy tree. Building it costs next to nothing; [`crate::evaluate`] does the work.

use std::mem::take;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::{DAffine3, DVec3};

use crate::workshop::Held;
use crate::{Bounds, LookId, Mesh, Repaint, Strand, Tag, Tubing};

/// Copies share their node, and whatever has been worked out for it.
#[derive(Clone)]
pub struct Solid {
    pub(crate) node: Arc<Node>,
    pub(crate) transform: DAffine3,
    pub(crate) repaint: Repaint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    /// Takes the rest from the first.
    Difference,
    Intersection,
    Hull(LookId),
}

pub(crate) struct Node {
    _charge: Held<()>,
    pub source: Source,
    /// One clean body.
    pub mesh: OnceLock<Held<Mesh>>,
    /// More than that of any node below it.
    pub height: u32,
    estimate: Estimate,
    /// Once they are known exactly.
    pub bounds: OnceLock<Bounds>,
}

/// What is known of a node before any work is done.
#[derive(Clone, Copy)]
struct Estimate {
    triangles: u64,
    envelope: Bounds,
}

impl Estimate {
    fn of_mesh(mesh: &Mesh) -> Estimate {
        Estimate { triangles: mesh.triangles.len() as u64, envelope: mesh.bounds() }
    }

    fn of_all(solids: &[Solid]) -> Estimate {
        let Bounds { low, high } = solids.iter().map(Solid::envelope).fold(Bounds::default(), Bounds::with);
        // It grows with each turn, and must stay finite.
        let envelope = Bounds { low: low.max(DVec3::splat(-1e100)), high: high.min(DVec3::splat(1e100)) };
        Estimate { triangles: solids.iter().map(Solid::triangles).fold(0, u64::saturating_add), envelope }
    }
}

pub(crate) enum Source {
    Given,
    /// A closed mesh that may pass through itself.
    Tangle(Mesh),
    Trail(Vec<Strand>, Tubing),
    /// A union that a picture shows as its parts.
    Gathering(Vec<Solid>),
    /// The operands are let go once there is a mesh.
    Operation(Operation, Mutex<Vec<Solid>>),
}

impl From<Mesh> for Solid {
    fn from(mesh: Mesh) -> Solid {
        let solid = Solid::new(Source::Given, 0, Estimate::of_mesh(&mesh));
        solid.node.keep(mesh);
        solid
    }
}

impl Solid {
    fn new(source: Source, height: u32, estimate: Estimate) -> Solid {
        let bytes = match &source {
            Source::Given => 0,
            Source::Tangle(mesh) => mesh.bytes(),
            Source::Trail(strands, _) => size_of_val(&strands[..]),
            Source::Gathering(parts) => size_of_val(&parts[..]),
            Source::Operation(_, operands) => size_of_val(&lock(operands)[..]),
        };
        let _charge = Held::new((), size_of::<Node>() + bytes);
        let node = Arc::new(Node { _charge, source, mesh: OnceLock::new(), height, estimate, bounds: OnceLock::new() });
        Solid { node, transform: DAffine3::IDENTITY, repaint: Repaint::default() }
    }

    pub(crate) fn tangle(mesh: Mesh) -> Solid {
        let estimate = Estimate::of_mesh(&mesh);
        Solid::new(Source::Tangle(mesh), 0, estimate)
    }

    /// The same, but even a picture shows it clean.
    pub(crate) fn untangled(mesh: Mesh) -> Solid {
        Solid::combine(Operation::Union, vec![Solid::tangle(mesh)])
    }

    /// What a ball leaves as it follows the strands.
    pub fn trail(mut strands: Vec<Strand>, tubing: Tubing) -> Solid {
        strands.retain(Strand::is_something);
        let envelope = strands.iter().map(Strand::envelope).fold(Bounds::default(), Bounds::with);
        let estimate = Estimate { triangles: tubing.triangles(&strands), envelope };
        Solid::new(Source::Trail(strands, tubing), 0, estimate)
    }

    /// Their union, which [`Solid::parts`] can take apart again.
    pub fn gather(mut parts: Vec<Solid>) -> Solid {
        parts.retain(|part| part.triangles() > 0);
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let (height, estimate) = (height_above(&parts), Estimate::of_all(&parts));
        Solid::new(Source::Gathering(parts), height, estimate)
    }

    /// An operand that is itself such an operation, and has no other use, gives its operands instead. So a loop
    /// that adds one operand at a time builds one node.
    pub fn combine(operation: Operation, operands: Vec<Solid>) -> Solid {
        let (height, estimate) = (height_above(&operands), Estimate::of_all(&operands));
        let mut all: Vec<Solid> = Vec::new();
        for (index, operand) in operands.into_iter().enumerate() {
            let is_open = |inner: Operation| match (operation, inner) {
                (Operation::Difference, _) if index > 0 => inner == Operation::Union,
                (Operation::Hull(_), Operation::Hull(_) | Operation::Union) => true,
                _ => inner == operation,
            };
            let mut more = operand.opened(is_open);
            if more.len() > all.len() && (operation != Operation::Difference || index == 0) {
                std::mem::swap(&mut all, &mut more);
            }
            all.append(&mut more);
        }
        Solid::new(Source::Operation(operation, Mutex::new(all)), height, estimate)
    }

    fn opened(mut self, is_open: impl Fn(Operation) -> bool) -> Vec<Solid> {
        let operands = match Arc::get_mut(&mut self.node).filter(|node| node.mesh.get().is_none()) {
            Some(Node { source: Source::Gathering(parts), .. }) if is_open(Operation::Union) => take(parts),
            Some(Node { source: Source::Operation(inner, operands), .. }) if is_open(*inner) => {
                take(&mut *lock(operands))
            }
            _ => return vec![self],
        };
        let is_as_made = self.transform == DAffine3::IDENTITY && self.repaint == Repaint::default();
        if is_as_made { operands } else { operands.into_iter().map(|operand| self.adopt(operand)).collect() }
    }

    /// Something from within its node, as it stands in the world.
    fn adopt(&self, inner: Solid) -> Solid {
        inner.transformed(&self.transform).repainted(self.repaint)
    }

    pub fn transformed(self, transform: &DAffine3) -> Solid {
        if transform.matrix3.to_cols_array().iter().all(|&entry| entry == 0.0) {
            return Mesh::default().into();
        }
        Solid { transform: *transform * self.transform, ..self }
    }

    pub fn repainted(self, repaint: Repaint) -> Solid {
        Solid { repaint: self.repaint.then(repaint), ..self }
    }

    /// Gives this tag to its faces that have none.
    pub fn tagged(self, tag: Tag) -> Solid {
        // Otherwise a loop that adds one operand at a time would tag all the earlier ones again.
        let has_tags = match &self.node.source {
            _ if tag == 0 => true,
            Source::Operation(Operation::Hull(_), _) => false,
            Source::Operation(_, operands) => lock(operands).last().is_some_and(|last| last.repaint.tag != 0),
            _ => false,
        };
        if has_tags { self } else { self.repainted(Repaint { tag, ..Repaint::default() }) }
    }

    /// Splits it into what it shares with its copies, and the place and paint that are its own.
    pub fn into_original(self) -> (Solid, DAffine3, Repaint) {
        let Solid { node, transform, repaint } = self;
        (Solid { node, transform: DAffine3::IDENTITY, repaint: Repaint::default() }, transform, repaint)
    }

    /// Equal for copies of one original, while they live.
    pub fn original_id(&self) -> usize {
        Arc::as_ptr(&self.node).addr()
    }

    /// How many its [`Solid::shells`] have. Until an operation is evaluated, those of its operands stand in.
    pub fn triangles(&self) -> u64 {
        match self.node.mesh.get() {
            Some(mesh) if self.is_operation() => mesh.triangles.len() as u64,
            _ => self.node.estimate.triangles,
        }
    }

    /// A box that holds it, known without any work.
    pub fn envelope(&self) -> Bounds {
        self.node.bounds.get().unwrap_or(&self.node.estimate.envelope).transformed(&self.transform)
    }

    /// Whether even its shells need [`crate::evaluate`].
    pub fn is_operation(&self) -> bool {
        matches!(self.node.source, Source::Operation(..))
    }

    /// What was gathered to make it, if it was.
    pub fn members(&self) -> Option<impl ExactSizeIterator<Item = Solid>> {
        let Source::Gathering(parts) = &self.node.source else { return None };
        Some(parts.iter().map(|part| self.adopt(part.clone())))
    }

    /// Its members, and theirs in turn, down to those that have none.
    pub fn parts(&self) -> impl Iterator<Item = Solid> + use<> {
        let mut waiting = vec![self.clone()];
        std::iter::from_fn(move || {
            loop {
                let (next, start) = (waiting.pop()?, waiting.len());
                if next.members().map(|members| waiting.extend(members)).is_none() {
                    return Some(next);
                }
                waiting[start..].reverse();
            }
        })
    }
}

fn height_above(solids: &[Solid]) -> u32 {
    solids.iter().map(|solid| solid.node.height).max().unwrap_or(0) + 1
}

pub(crate) fn lock(operands: &Mutex<Vec<Solid>>) -> std::sync::MutexGuard<'_, Vec<Solid>> {
    operands.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Node {
    pub fn keep(&self, mesh: Mesh) {
        let bytes = mesh.bytes();
        if !matches!(self.source, Source::Trail(..) | Source::Gathering(_)) {
            self.bounds.get_or_init(|| mesh.bounds());
        }
        self.mesh.get_or_init(|| Held::new(mesh, bytes));
    }

    fn take_operands(&mut self) -> Vec<Solid> {
        match &mut self.source {
            Source::Gathering(parts) => take(parts),
            Source::Operation(_, operands) => take(&mut *lock(operands)),
            Source::Given | Source::Tangle(_) | Source::Trail(..) => Vec::new(),
        }
    }
}

/// Without recursion, since a loop can make a tree of any height.
impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = self.take_operands();
        while let Some(orphan) = orphans.pop() {
            if let Some(mut node) = Arc::into_inner(orphan.node) {
                orphans.append(&mut node.take_operands());
            }
        }
    }
}

impl std::fmt::Debug for Solid {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "a solid from {} triangles", self.triangles())
    }
}

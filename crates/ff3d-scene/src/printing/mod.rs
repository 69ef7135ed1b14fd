//! What a 3D printer gets: closed meshes with Z up, united into one clean body where that is wanted.

mod parts;
mod surfaces;

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;
use std::io;

use ff3d_solids::{Bounds, Boxes, Detail, Error, Mesh, Operation, Rounded, Solid, Workshop, any_overlap, evaluate};
use glam::{DAffine3, DMat3, DVec3};
use parts::Parts;
pub use parts::SlabOutlines;

use crate::drawing::{Drawing, check_copied};
use crate::mesh::MeshOptions;
use crate::notes::MOST_MERGED_UNASKED;
use crate::remoteness::Remoteness;
use crate::{GroupId, Merge, Note};

const Z_UP: DMat3 = DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y);
/// In bytes. Few triangles can cross each other so often that uniting them takes an hour.
const LARGEST_STEP_UNASKED: u64 = 400_000_000;
/// More shells than this are taken to overlap, so that their boxes need not be kept.
const MOST_BOXES: usize = 500_000;

/// In millimetres. Only the size is known of shells that overlap.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measures {
    /// The height comes last.
    pub size: [f64; 3],
    pub volume: Option<f64>,
    pub pieces: Option<u64>,
}

/// Does nothing until a format asks, and keeps what it has united for the next.
pub struct Print<'a> {
    drawing: &'a Drawing,
    slab_outlines: SlabOutlines,
    workshop: Workshop<'a>,
    plan: OnceCell<Plan>,
    measures: Cell<Option<Measures>>,
}

struct Plan {
    parts: Parts,
    to_printer: DAffine3,
    /// Otherwise, what to say if shells overlap.
    united: Result<United, Option<Note>>,
}

struct United {
    groups: Vec<(GroupId, Solid)>,
    whole: Rounded,
}

impl<'a> Print<'a> {
    pub fn new(drawing: &'a Drawing, slab_outlines: SlabOutlines, workshop: Workshop<'a>) -> Print<'a> {
        Print { drawing, slab_outlines, workshop, plan: OnceCell::new(), measures: Cell::new(None) }
    }

    /// Once a format has had its meshes.
    pub fn measures(&self) -> Option<Measures> {
        self.measures.get()
    }

    pub fn for_each_mesh(&self, mut visit: impl FnMut(&Mesh) -> io::Result<()>) -> io::Result<()> {
        match &self.plan()?.united {
            Ok(united) => visit(&united.whole.mesh),
            Err(_) => self.for_each_shell(|_, mesh| visit(&mesh)),
        }
    }

    /// One for each group that has anything to print. Where united groups overlap, the later one has the space.
    pub fn objects(&self) -> io::Result<Vec<(GroupId, Mesh)>> {
        let plan = self.plan()?;
        let mut objects = match &plan.united {
            Ok(United { groups, whole }) if groups.len() == 1 => vec![(groups[0].0, whole.mesh.clone())],
            Ok(United { groups, .. }) => self.divide(groups, plan).map_err(io_error)?,
            Err(_) => {
                let (mut objects, mut triangles) = (BTreeMap::<GroupId, Mesh>::new(), 0);
                self.for_each_shell(|group, mesh| {
                    triangles += mesh.triangles.len() as u64;
                    self.workshop.afford_triangles(2 * triangles).map_err(io_error)?;
                    objects.entry(group).or_default().append(&mesh);
                    Ok(())
                })?;
                objects.into_iter().collect()
            }
        };
        objects.retain(|(_, mesh)| !mesh.is_empty());
        Ok(objects)
    }

    fn plan(&self) -> io::Result<&Plan> {
        if let Some(plan) = self.plan.get() {
            return Ok(plan);
        }
        check_copied(self.drawing.bodies.iter().map(|body| body.solid.triangles()))?;
        let parts = Parts::of(self.drawing, &self.workshop)?;
        let to_printer = DAffine3::from_mat3(Z_UP) * DAffine3::from_translation(-choose_origin(self.drawing)?);
        let merge = self.drawing.settings.merge;
        let united = match self.groups_to_unite(&parts)?.map(|groups| self.unite(groups, &to_printer)) {
            Some(Ok(united)) => Ok(united),
            Some(Err(error)) if merge == Merge::Always => return Err(io_error(error)),
            Some(Err(_)) => Err(Some(Note::TooTangledToMerge)),
            None => Err((merge == Merge::Auto).then_some(Note::TooLargeToMerge)),
        };
        Ok(self.plan.get_or_init(|| Plan { parts, to_printer, united }))
    }

    /// `None` if there is too much, or no wish for it.
    fn groups_to_unite(&self, parts: &Parts) -> io::Result<Option<Vec<(GroupId, Solid)>>> {
        let most = match self.drawing.settings.merge {
            Merge::Auto => MOST_MERGED_UNASKED,
            Merge::Always => u64::MAX,
            Merge::Never => return Ok(None),
        };
        let (mut groups, mut triangles) = (BTreeMap::<GroupId, Vec<Solid>>::new(), 0);
        let outcome = parts.for_each(
            self.drawing,
            &self.slab_outlines,
            parts::Purpose::Uniting,
            &self.workshop,
            |group, part| {
                triangles += part.triangles();
                if triangles > most {
                    return Err(io::ErrorKind::Interrupted.into());
                }
                groups.entry(group).or_default().push(part);
                self.workshop.afford_triangles(triangles).map_err(io_error)
            },
        );
        if triangles > most {
            return Ok(None);
        }
        outcome.map(|()| Some(groups.into_iter().map(|(group, parts)| (group, Solid::gather(parts))).collect()))
    }

    fn unite(&self, groups: Vec<(GroupId, Solid)>, to_printer: &DAffine3) -> Result<United, Error> {
        let all = Solid::gather(groups.iter().map(|(_, solid)| solid.clone()).collect());
        let step_limit = if self.drawing.settings.merge == Merge::Auto { LARGEST_STEP_UNASKED } else { u64::MAX };
        let whole = all.transformed(to_printer).mesh(&Workshop { step_limit, ..self.workshop });
        let whole = whole.inspect_err(|_| self.workshop.progress.abandon())?.rounded()?;
        let (size, pieces) = (whole.mesh.bounds().size().into(), Some(whole.pieces as u64));
        self.measures.set(Some(Measures { size, volume: Some(whole.volume), pieces }));
        self.note_lost_detail(&whole);
        Ok(United { groups, whole })
    }

    fn divide(&self, groups: &[(GroupId, Solid)], plan: &Plan) -> Result<Vec<(GroupId, Mesh)>, Error> {
        let boxes = Boxes::new(groups.iter().map(|(_, solid)| solid.envelope()));
        let own_space = |(index, (_, solid)): (usize, &(GroupId, Solid))| {
            let mut later = Vec::new();
            boxes.for_each_overlap(&solid.envelope(), |other| later.extend((other > index).then_some(other)));
            later.sort_unstable();
            let operands = [index].into_iter().chain(later).map(|index| groups[index].1.clone());
            Solid::combine(Operation::Difference, operands.collect()).transformed(&plan.to_printer)
        };
        let spaces: Vec<Solid> = groups.iter().enumerate().map(own_space).collect();
        evaluate(&spaces, &self.workshop)?;
        let object =
            |(&(group, _), space): (&(GroupId, Solid), Solid)| Ok((group, space.mesh(&self.workshop)?.rounded()?.mesh));
        groups.iter().zip(spaces).map(object).collect()
    }

    /// In memory that does not grow with the drawing.
    fn for_each_shell(&self, mut visit: impl FnMut(GroupId, Mesh) -> io::Result<()>) -> io::Result<()> {
        let (plan, workshop) = (self.plan()?, &self.workshop);
        let (mut bounds, mut volume, mut pieces) = (Bounds::default(), 0.0, 0);
        // `None` once shells may well overlap.
        let mut boxes = Some(Vec::new());
        plan.parts.for_each(self.drawing, &self.slab_outlines, parts::Purpose::Shells, workshop, |group, part| {
            let (is_trail, part) = (part.is_trail(), part.transformed(&plan.to_printer));
            let mut mesh = part.shells(Detail::Full, workshop).map_err(io_error)?;
            let own = mesh.bounds();
            boxes.take_if(|boxes| is_trail || boxes.len() == MOST_BOXES);
            if !is_trail && (boxes.is_some() || part.is_operation()) {
                let rounded = mesh.rounded().map_err(io_error)?;
                self.note_lost_detail(&rounded);
                (mesh, volume, pieces) = (rounded.mesh, volume + rounded.volume, pieces + rounded.pieces as u64);
            }
            if let Some(boxes) = &mut boxes {
                boxes.push(own);
            }
            bounds = bounds.with(own);
            visit(group, mesh)
        })?;
        let is_tangled = matches!(plan.united, Err(Some(Note::TooTangledToMerge)));
        let are_apart = !is_tangled && boxes.is_some_and(|boxes| !any_overlap(&boxes));
        if let (Err(Some(note)), false) = (&plan.united, are_apart) {
            self.drawing.note(note.clone());
        }
        let (volume, pieces) = are_apart.then_some((volume, pieces)).unzip();
        self.measures.set(Some(Measures { size: bounds.size().into(), volume, pieces }));
        Ok(())
    }

    fn note_lost_detail(&self, rounded: &Rounded) {
        if rounded.loses_detail {
            self.drawing.note(Note::LostDetail);
        }
    }
}

/// A printer does not mind where a model stands.
fn choose_origin(drawing: &Drawing) -> io::Result<DVec3> {
    let in_place = MeshOptions { has_tubes: true, ..MeshOptions::default() };
    if !Remoteness::of(drawing, &in_place)?.loses_detail() {
        return Ok(DVec3::ZERO);
    }
    let moved = MeshOptions { origin: drawing.survey.origin(), ..in_place };
    if moved.origin != DVec3::ZERO {
        drawing.note(Note::MovedStl(moved.origin.as_vec3().into()));
    }
    if Remoteness::of(drawing, &moved)?.loses_detail() {
        drawing.note(Note::LostDetail);
    }
    Ok(moved.origin)
}

/// Once a solid has been made, only memory or the kernel can fail it.
pub fn io_error(error: Error) -> io::Error {
    match error {
        Error::OutOfMemory => io::ErrorKind::OutOfMemory.into(),
        _ => io::Error::other("the geometry kernel refused a solid; please report this with your program"),
    }
}

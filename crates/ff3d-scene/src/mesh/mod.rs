//! The one mesher: plays a drawing into patches of triangles, on a thread of its own.

mod buckets;
mod lines;
mod patch;
mod retracing;
mod rings;
mod solids;
mod surfaces;
mod tubes;

use std::sync::mpsc;
use std::{io, thread};

use buckets::Buckets;
use glam::DVec3;
pub use lines::{LineBlock, Lines};
pub use patch::{Brush, Part, Patch};
pub use solids::{FINEST_SIDES, SolidMesh, sides_for};
use surfaces::Surfaces;
use tubes::Tubes;

use crate::drawing::Drawing;
use crate::paint::{Paint, tint};
use crate::shapes::{EdgeBalance, thicken};
use crate::tape::{Item, Place};
use crate::timeline::Timeline;
use crate::{GroupId, Look, Solid, Stroke, Triangle};

/// Few enough that what they make is small, whatever the number of sides.
const STROKES_AT_ONCE: usize = 64;

/// What a format wants from the mesher.
#[derive(Clone, Copy, Default)]
pub struct Recipe {
    pub origin: DVec3,
    /// Otherwise strokes are left out.
    pub has_tubes: bool,
    pub is_tinted: bool,
    pub timeline: Option<Timeline>,
    pub has_orders: bool,
    /// Leaves out the solids that can be a scaled copy of a shared mesh.
    pub shares_solids: bool,
    /// Gives open surfaces a thickness.
    pub is_watertight: bool,
}

impl Recipe {
    pub fn plain(drawing: &Drawing, has_tubes: bool) -> Recipe {
        Recipe { has_tubes, is_tinted: drawing.survey.material_count(has_tubes).is_none(), ..Recipe::default() }
    }

    pub fn part(&self, group: GroupId, step: f64) -> Part {
        Part { group, slice: self.timeline.map_or(0, |timeline| timeline.slice_at(step)) }
    }

    pub fn brush(&self, look: Look, group: GroupId, step: f64) -> Brush {
        let paint = if self.is_tinted { Paint::tinted(look) } else { Paint::Plain(look) };
        Brush { key: (self.part(group, step), paint), tint: self.is_tinted.then(|| tint(look)) }
    }

    /// A scale of zero would leave a viewer without normals.
    pub fn is_shared(&self, solid: &Solid) -> bool {
        self.shares_solids && solid.size.as_vec3().to_array().iter().all(|extent| extent.is_normal())
    }

    fn order(&self, step: f64) -> Option<f32> {
        self.has_orders.then_some(step as f32)
    }
}

/// Calls `write` with each patch, while the next ones are being made.
pub fn for_each_patch(
    drawing: &Drawing,
    recipe: &Recipe,
    write: &mut dyn FnMut(&Patch) -> io::Result<()>,
) -> io::Result<()> {
    let ((made, to_write), (written, to_reuse)) = (mpsc::sync_channel::<Patch>(2), mpsc::channel());
    thread::scope(|scope| {
        let mesher = thread::Builder::new().spawn_scoped(scope, move || {
            mesh(drawing, recipe, &mut |patches| {
                to_reuse.try_iter().for_each(|patch| patches.recycle(patch));
                patches.ready.drain(..).filter(|patch| !patch.triangles.is_empty()).try_for_each(|mut patch| {
                    patch.seal();
                    made.send(patch).map_err(io::Error::other)
                })
            })
        })?;
        for patch in to_write {
            write(&patch)?;
            let _ = written.send(patch);
        }
        mesher.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

type Deliver<'a> = &'a mut dyn FnMut(&mut Buckets<Patch>) -> io::Result<()>;

fn mesh(drawing: &Drawing, recipe: &Recipe, deliver: Deliver) -> io::Result<()> {
    let mut patches = Buckets::default();
    let (mut tubes, mut surfaces) = (Tubes::new(drawing, recipe), Surfaces::new(recipe));
    let thickness = if recipe.is_watertight { sheet_thickness(drawing)? } else { None };
    drawing.play(|item, place| match item {
        Item::Strokes(strokes) if recipe.has_tubes => add_tubes(&mut tubes, strokes, place, &mut patches, deliver),
        Item::Surface(triangles, look) => {
            let slab = thickness.filter(|_| !is_closed(triangles)).map(|thickness| thicken(triangles, thickness));
            for (index, triangle) in slab.as_deref().unwrap_or(triangles).iter().enumerate() {
                if surfaces.add(triangle, look, place.group, place.step + index as u64) {
                    surfaces.flush(&mut patches);
                    deliver(&mut patches)?;
                }
            }
            Ok(())
        }
        _ => Ok(()),
    })?;
    tubes.end_run(&mut patches);
    surfaces.flush(&mut patches);

    let meshes = SolidMesh::all(sides_for(drawing.solids.len()));
    for solid in drawing.solids.iter().filter(|solid| !recipe.is_shared(solid)) {
        meshes[solid.kind as usize].place(solid, recipe, &mut patches);
        deliver(&mut patches)?;
    }
    patches.close_all();
    deliver(&mut patches)
}

fn add_tubes(
    tubes: &mut Tubes,
    strokes: &[Stroke],
    place: Place,
    patches: &mut Buckets<Patch>,
    deliver: Deliver,
) -> io::Result<()> {
    for (index, stroke) in strokes.iter().enumerate() {
        tubes.add(stroke, Place { step: place.step + index as u64, ..place }, patches);
        if index % STROKES_AT_ONCE == 0 && !patches.ready.is_empty() {
            deliver(patches)?;
        }
    }
    Ok(())
}

fn is_closed(triangles: &[Triangle]) -> bool {
    let mut balance = EdgeBalance::default();
    balance.add(triangles);
    balance.is_even()
}

/// `None` if the surfaces, taken together, are closed already.
fn sheet_thickness(drawing: &Drawing) -> io::Result<Option<f64>> {
    let mut balance = EdgeBalance::default();
    drawing.play(|item, _| {
        if let Item::Surface(triangles, _) = item {
            balance.add(triangles);
        }
        Ok(())
    })?;
    Ok((!balance.is_even()).then(|| drawing.survey.bounds().diagonal() / 200.0))
}

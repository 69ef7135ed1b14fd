//! The one mesher: plays a drawing into patches of triangles.

mod buckets;
mod lines;
mod patch;
mod retracing;
mod rings;
mod segments;
mod solids;
mod streaming;
mod surfaces;
mod tubes;
mod watertight;

use std::io;

use buckets::{Buckets, Write};
use glam::DVec3;
pub use lines::{LineBlock, Lines};
pub use patch::{Brush, Part, Patch};
pub use solids::{FINEST_SIDES, SolidMesh, sides_for};
use surfaces::Surfaces;
use tubes::Tubes;
use watertight::Watertight;

use crate::drawing::Drawing;
use crate::paint::{Paint, tint};
use crate::tape::{Item, Place};
use crate::timeline::Timeline;
use crate::{GroupId, Look, Solid, Stroke};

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
    /// Makes every surface a closed one.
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

pub fn for_each_patch(drawing: &Drawing, recipe: &Recipe, write: Write<Patch>) -> io::Result<()> {
    let write: Write<Patch> = &mut |patch| if patch.triangles.is_empty() { Ok(None) } else { write(patch) };
    let mut patches = Buckets::default();
    let (mut tubes, mut surfaces) = (Tubes::new(drawing, recipe), Surfaces::new(recipe));
    let mut watertight = if recipe.is_watertight { Watertight::for_drawing(drawing)? } else { Watertight::default() };
    drawing.play(|item, place| match item {
        Item::Strokes(strokes) if recipe.has_tubes => add_tubes(&mut tubes, strokes, place, &mut patches, write),
        Item::Surface(triangles, look) => {
            for (index, triangle) in watertight.mend(triangles).iter().enumerate() {
                if surfaces.add(triangle, look, place.group, place.step + index as u64) {
                    surfaces.flush(&mut patches);
                    patches.deliver(write)?;
                }
            }
            Ok(())
        }
        _ => Ok(()),
    })?;
    tubes.finish(&mut patches);
    surfaces.flush(&mut patches);

    let meshes = SolidMesh::all(sides_for(drawing.solids.len()));
    for solid in drawing.solids.iter().filter(|solid| !recipe.is_shared(solid)) {
        meshes[solid.kind as usize].place(solid, recipe, &mut patches);
        patches.deliver(write)?;
    }
    patches.close_all();
    patches.deliver(write)
}

fn add_tubes(
    tubes: &mut Tubes,
    strokes: &[Stroke],
    place: Place,
    patches: &mut Buckets<Patch>,
    write: Write<Patch>,
) -> io::Result<()> {
    for (strokes, step) in strokes.chunks(STROKES_AT_ONCE).zip((place.step..).step_by(STROKES_AT_ONCE)) {
        tubes.add(strokes, Place { step, ..place }, patches);
        patches.deliver(write)?;
    }
    Ok(())
}

//! The one mesher: plays a drawing into patches of triangles.

mod buckets;
mod lines;
mod models;
mod patch;
mod primitives;
mod retracing;
mod rings;
mod segments;
mod surfaces;
mod tubes;

use std::io;

use buckets::{Buckets, Write};
use glam::DVec3;
pub use lines::{LINES_IN_BLOCK, LineBlock, Lines};
pub use models::model_patches;
pub use patch::{Part, Patch, Route, within_range};
pub use primitives::{FINEST_SIDES, PrimitiveMesh, sides_for};
use surfaces::Surfaces;
pub use tubes::MANY_SEGMENTS;
use tubes::Tubes;

use crate::copies::Model;
use crate::drawing::{Drawing, check_copied};
use crate::material::{Material, vertex_color};
use crate::rounding::Rounding;
use crate::tape::{Item, Progress};
use crate::timeline::Timeline;
use crate::{GroupId, Look, Primitive, Stroke, Triangle};

/// Few enough that what they make is small, whatever the number of sides.
const STROKES_AT_ONCE: usize = 64;

/// Fewer triangles take about as much room as a node that would place them.
const FEWEST_WORTH_SHARING: usize = 16;

/// What a format wants from the mesher.
#[derive(Clone, Copy, Default)]
pub struct MeshOptions {
    pub origin: DVec3,
    /// Otherwise strokes are left out.
    pub has_tubes: bool,
    /// Present if lines keep their widths: the width of those that have none of their own.
    pub automatic_width_of_curves: Option<f64>,
    pub has_vertex_colors: bool,
    pub rounding: Option<Rounding>,
    /// Gives positions more digits than a 32-bit float has; see [`Patch::anchors`].
    pub is_exact: bool,
    pub timeline: Option<Timeline>,
    pub has_orders: bool,
    /// Leaves out the solids that can be a scaled copy of a shared mesh.
    pub shares_solids: bool,
    /// The same for stamps alone.
    pub shares_stamps: bool,
}

impl MeshOptions {
    pub fn part(&self, group: GroupId, step: f64) -> Part {
        Part { group, slice: self.timeline.map_or(0, |timeline| timeline.slice_at(step)) }
    }

    pub fn route(&self, look: Look, group: GroupId, step: f64) -> Route {
        let look = self.rounding.map_or(look, |rounding| rounding.apply(look));
        let material = if self.has_vertex_colors { Material::vertex_colored(look) } else { Material::Plain(look) };
        Route { part: self.part(group, step), material, color: self.has_vertex_colors.then(|| vertex_color(look)) }
    }

    /// A scale of zero would leave a viewer without normals.
    pub fn is_shared(&self, solid: &Primitive) -> bool {
        self.shares_solids && solid.size.as_vec3().to_array().iter().all(|extent| extent.is_normal())
    }

    pub fn shares_model(&self, model: &Model) -> bool {
        let is_large = model.mesh.triangles.len() >= FEWEST_WORTH_SHARING;
        let is_worth_it =
            model.is_stamped && model.copies > 1 && (is_large || self.automatic_width_of_curves.is_some());
        self.shares_solids || (self.shares_stamps && is_worth_it)
    }

    /// For vertices that lie around this point.
    fn anchor(&self, point: DVec3) -> Option<DVec3> {
        self.is_exact.then_some(point)
    }

    fn order(&self, step: f64) -> Option<f32> {
        self.has_orders.then_some(step as f32)
    }
}

pub fn for_each_patch(drawing: &Drawing, options: &MeshOptions, write: Write<Patch>) -> io::Result<()> {
    let write: Write<Patch> = &mut |patch| if patch.triangles.is_empty() { Ok(None) } else { write(patch) };
    let mut patches = Buckets::default();
    let (mut tubes, mut surfaces) = (Tubes::new(drawing, options), Surfaces::new(options));
    let copies = drawing.copies.all.iter().filter(|copy| !options.shares_model(&drawing.copies.models[copy.model]));
    check_copied(copies.clone().map(|copy| drawing.copies.triangles(copy)))?;
    drawing.play(|item, progress| match item {
        Item::Strokes(strokes) if options.has_tubes => add_tubes(&mut tubes, strokes, progress, &mut patches, write),
        Item::Surface(triangles, look) => add_surface(&mut surfaces, (triangles, look), progress, &mut patches, write),
        _ => Ok(()),
    })?;
    tubes.finish(&mut patches);
    surfaces.flush(&mut patches);

    let meshes = PrimitiveMesh::all(sides_for(drawing.primitives.len()));
    for solid in drawing.primitives.iter().filter(|solid| !options.is_shared(solid)) {
        meshes[solid.kind as usize].place(solid, options, &mut patches);
        patches.deliver(write)?;
    }
    for copy in copies {
        models::place(&drawing.copies.models[copy.model], copy, options, &mut patches);
        patches.deliver(write)?;
    }
    patches.close_all();
    patches.deliver(write)
}

/// The surfaces alone, smoothly shaded. Each vertex has its step, and its exact place as its anchor.
pub fn for_each_surface_patch(drawing: &Drawing, mut visit: impl FnMut(&Patch, Look)) -> io::Result<()> {
    let options = MeshOptions { is_exact: true, has_orders: true, ..MeshOptions::default() };
    let (mut patches, mut surfaces) = (Buckets::default(), Surfaces::new(&options));
    let write: Write<Patch> = &mut |patch| {
        if let Material::Plain(look) = patch.material {
            visit(&patch, look);
        }
        Ok(None)
    };
    drawing.play(|item, progress| match item {
        Item::Surface(triangles, look) => add_surface(&mut surfaces, (triangles, look), progress, &mut patches, write),
        _ => Ok(()),
    })?;
    surfaces.flush(&mut patches);
    patches.close_all();
    patches.deliver(write)
}

fn add_surface(
    surfaces: &mut Surfaces,
    (triangles, look): (&[Triangle], Look),
    progress: Progress,
    patches: &mut Buckets<Patch>,
    write: Write<Patch>,
) -> io::Result<()> {
    for (triangle, step) in triangles.iter().zip(progress.step..) {
        if surfaces.add(triangle, look, progress.group, step) {
            surfaces.flush(patches);
            patches.deliver(write)?;
        }
    }
    Ok(())
}

fn add_tubes(
    tubes: &mut Tubes,
    strokes: &[Stroke],
    progress: Progress,
    patches: &mut Buckets<Patch>,
    write: Write<Patch>,
) -> io::Result<()> {
    for (strokes, step) in strokes.chunks(STROKES_AT_ONCE).zip((progress.step..).step_by(STROKES_AT_ONCE)) {
        tubes.add(strokes, Progress { step, ..progress }, patches);
        patches.deliver(write)?;
    }
    Ok(())
}

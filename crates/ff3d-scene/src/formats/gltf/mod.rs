//! glTF 2.0, binary or as one JSON file.

mod binary;
mod camera;
mod document;
mod lines;
mod objects;
mod replay;
mod storing;

use std::io;
use std::path::Path;

use binary::{Binary, LARGEST_GLB, past_largest_glb};
use document::Document;
use glam::DVec3;
use gltf_json::Scene;
use objects::Objects;
use storing::Storer;

use crate::drawing::{Drawing, MOST_AUTOMATIC_TUBES};
use crate::mesh::{Lines, MeshOptions, for_each_patch};
use crate::remoteness::Remoteness;
use crate::rounding::Rounding;
use crate::tape::{Item, Progress};
use crate::{Format, GroupId, Line, Look, Note, Sink, Stroke, Style};

/// With more solids than this, they merge into their groups' meshes.
const MOST_SOLID_OBJECTS: usize = 1000;

pub struct GltfWriter {
    storer: Storer,
    options: MeshOptions,
    lines: Lines,
}

impl GltfWriter {
    /// If the trail is lines, writes what there is of it; more may follow through [`Self::add_strokes`] and [`Self::add_lines`].
    pub fn start(path: &Path, format: Format, drawing: &Drawing) -> io::Result<GltfWriter> {
        if format == Format::Glb && least_tube_bytes(drawing) > LARGEST_GLB {
            return Err(past_largest_glb());
        }
        let options = MeshOptions {
            origin: choose_origin(drawing),
            has_tubes: drawing.has_tubes(),
            automatic_width_of_curves: is_curves(drawing).then(|| drawing.survey.automatic_width()),
            timeline: drawing.timeline(),
            has_orders: drawing.settings.replay_data,
            ..MeshOptions::default()
        };
        let line_bytes = if options.has_tubes { 0 } else { drawing.segments * size_of::<Line>() as u64 };
        let document =
            Document::new(Binary::create(&*drawing.storage, path, format, room_for_json(drawing), line_bytes)?);
        let mut writer = GltfWriter { storer: Storer::start(document)?, options, lines: Lines::default() };
        if !options.has_tubes {
            drawing.play(|item, progress| match item {
                Item::Strokes(strokes) => writer.add_strokes(strokes, progress),
                _ => Ok(()),
            })?;
        }
        Ok(writer)
    }

    pub fn origin(&self) -> DVec3 {
        self.options.origin
    }

    pub fn lines_wanted(&self, group: GroupId) -> usize {
        self.lines.wanted(self.options.part(group, 0.0))
    }

    pub fn add_lines(
        &mut self,
        lines: (&mut Vec<Line>, usize),
        looks: impl Iterator<Item = (Look, usize)>,
        group: GroupId,
    ) -> io::Result<()> {
        self.lines.add_plain(lines, looks, self.options.part(group, 0.0), &mut |block| self.storer.add_lines(block))
    }

    pub fn add_strokes(&mut self, strokes: &[Stroke], progress: Progress) -> io::Result<()> {
        self.lines.add(strokes, progress, &self.options, &mut |block| self.storer.add_lines(block))
    }

    pub fn finish(self, drawing: &Drawing) -> io::Result<Box<dyn Sink>> {
        let GltfWriter { mut storer, mut options, mut lines } = self;
        options.has_vertex_colors = drawing.material_count().is_none();
        options.rounding = Rounding::for_vertex_colors(drawing).filter(|_| options.has_vertex_colors);
        (options.shares_solids, options.shares_stamps) =
            (drawing.solid_count() <= MOST_SOLID_OBJECTS && !is_curves(drawing), true);
        note_losses(drawing, &options)?;

        lines.finish(&mut |block| storer.add_lines(block))?;
        for_each_patch(drawing, &options, &mut |mut patch| {
            // While it plays, an animation shows the open end of a tube.
            patch.is_two_sided |= options.timeline.is_some();
            storer.add_patch(patch)
        })?;
        let (mut document, parts) = storer.finish()?;

        let mut objects = Objects::new(&mut document, drawing, &options);
        parts.into_iter().for_each(|(part, primitives)| objects.add_part(part, primitives));
        drawing
            .primitives
            .iter()
            .filter(|solid| options.is_shared(solid))
            .try_for_each(|solid| objects.add_primitive(solid))?;
        for copy in drawing.copies.all.iter().filter(|copy| options.shares_model(&drawing.copies.models[copy.model])) {
            objects.add_copy(copy)?;
        }
        let mut nodes = objects.finish()?;
        nodes.extend(drawing.camera.map(|camera| camera::add(&mut document.root, camera, drawing.survey.bounds())));
        let extras = options.has_orders.then(|| replay::preview_extras(&mut document, drawing)).transpose()?;
        let (name, extras) = (Some(drawing.settings.name.clone()), extras.as_ref().and_then(objects::extras));
        document.root.scene = Some(document.root.push(Scene { name, nodes, extras, extensions: None }));
        document.binary.finish(document.root.to_vec()?)
    }
}

fn is_curves(drawing: &Drawing) -> bool {
    drawing.settings.style == Style::Curves
}

/// A long drawing of lines is written before the rest of it is known, and that may lie anywhere in the range.
fn choose_origin(drawing: &Drawing) -> DVec3 {
    // Less than half of a float's last step, so adding it to any float gives a float.
    const LARGEST_SAFE: DVec3 = DVec3::splat(1e30);
    let origin = drawing.survey.origin();
    if drawing.has_tubes() || drawing.segments <= MOST_AUTOMATIC_TUBES {
        return origin;
    }
    DVec3::select(origin.abs().cmple(LARGEST_SAFE), origin, DVec3::ZERO)
}

fn note_losses(drawing: &Drawing, options: &MeshOptions) -> io::Result<()> {
    let has_glow = drawing.survey.anything_else_glows() || (options.has_tubes && drawing.survey.trail_glows());
    if options.has_vertex_colors && has_glow {
        drawing.note(Note::RoundedGlow);
    }
    if options.rounding.is_some() {
        drawing.note(Note::RoundedFinishes);
    }
    if Remoteness::if_quick(drawing, options)?.is_some_and(Remoteness::loses_detail) {
        drawing.note(Note::LostDetail);
    }
    Ok(())
}

/// One ring and one band for each segment.
fn least_tube_bytes(drawing: &Drawing) -> u64 {
    if drawing.has_tubes() { drawing.segments * u64::from(drawing.settings.sides) * 36 } else { 0 }
}

/// A guess on the generous side. Guessing too low costs one copy of the buffer.
fn room_for_json(drawing: &Drawing) -> u64 {
    const BYTES_PER_PRIMITIVE: u64 = 900;
    const BYTES_PER_NODE: u64 = 150;
    let bytes = 3 * least_tube_bytes(drawing) + 100 * drawing.triangles + 5000 * drawing.primitives.len() as u64;
    let materials = drawing.material_count().unwrap_or(1) as u64;
    let primitives = (bytes >> 20) + materials * drawing.groups_used.len() as u64 * (1 + (bytes >> 23));
    (32 << 10) + BYTES_PER_NODE * drawing.copies.all.len() as u64 + (primitives * BYTES_PER_PRIMITIVE).min(bytes / 50)
}

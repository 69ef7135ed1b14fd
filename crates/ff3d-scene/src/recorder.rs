//! Takes a drawing as it is made, in memory that does not grow with it, and writes its scenes.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ff3d_solids::{Workshop, evaluate};
use glam::DVec3;

use crate::copies::Copies;
use crate::drawing::{Drawing, MOST_AUTOMATIC_TUBES};
use crate::formats::GltfWriter;
use crate::printing::{Measures, Print, SlabOutlines, io_error};
use crate::shapes::missing_characters;
use crate::survey::Survey;
use crate::tape::{Item, Progress};
use crate::{
    Camera, Diagram, Format, GroupId, Line, Look, Note, Settings, Sink, Solids, Storage, Stroke, Style, Triangle,
};

/// Of segments, of triangles and of solids, so that it is quick to write and to open.
const MOST_IN_PARTIAL_SCENE: u64 = MOST_AUTOMATIC_TUBES;
/// Of operands, which bounds the time that the booleans of a partial scene take.
const MOST_PARTIAL_OPERAND_TRIANGLES: u64 = 500_000;

#[derive(Debug)]
pub struct SceneError {
    pub path: PathBuf,
    pub cause: io::Error,
}

#[derive(Debug)]
pub struct Summary {
    pub segments: u64,
    pub triangles: u64,
    pub solids: u64,
    pub switched_to_lines: bool,
    /// With their sizes in bytes.
    pub files: Vec<(PathBuf, u64)>,
    /// If a scene is for a printer.
    pub printed: Option<Measures>,
    /// The millimetres for each unit that an SVG chose for itself, unless that is 1.
    pub svg_scale: Option<f64>,
    pub notes: Vec<Note>,
}

/// Tells a surface from the others of its drawing.
#[derive(Clone, Copy, Debug)]
pub struct SurfaceId {
    number: u64,
    triangles: u64,
}

pub struct Recorder {
    drawing: Drawing,
    progress: Progress,
    outputs: Vec<Output>,
    missing_characters: BTreeSet<char>,
    surfaces: u64,
    slab_outlines: SlabOutlines,
}

struct Output {
    path: PathBuf,
    format: Format,
    /// Present once lines go straight into the file.
    stream: Option<GltfWriter>,
}

fn failure_of(path: &Path) -> impl Fn(io::Error) -> SceneError {
    move |cause| SceneError { path: path.to_owned(), cause }
}

impl Recorder {
    /// There must be at least one output.
    pub fn new(settings: Settings, outputs: Vec<(PathBuf, Format)>, storage: Rc<dyn Storage>) -> Recorder {
        Recorder {
            drawing: Drawing::new(settings, storage, outputs[0].0.clone()),
            progress: Progress::default(),
            outputs: outputs.into_iter().map(|(path, format)| Output { path, format, stream: None }).collect(),
            missing_characters: BTreeSet::new(),
            surfaces: 0,
            slab_outlines: SlabOutlines::default(),
        }
    }

    pub fn uses_every_core(&self) -> bool {
        self.outputs.iter().any(|output| output.format.uses_every_core())
    }

    fn is_for_printer(&self) -> bool {
        self.outputs.iter().any(|output| output.format.is_for_printer())
    }

    /// `name` matters the first time only.
    pub fn select_group(&mut self, group: GroupId, name: &str) -> Result<(), SceneError> {
        if group.0 as usize == self.drawing.group_names.len() {
            self.drawing.group_names.push(name.to_owned());
        }
        if group == self.progress.group { Ok(()) } else { self.record(Item::Group(group)) }
    }

    pub fn add_strokes(&mut self, strokes: &[Stroke]) -> Result<(), SceneError> {
        if strokes.is_empty() {
            return Ok(());
        }
        // The start is always taped, for the partial scene.
        let needs_tape = self.outputs.iter().any(|output| output.stream.is_none());
        for Output { path, stream, .. } in &mut self.outputs {
            if let Some(stream) = stream {
                stream.add_strokes(strokes, self.progress).map_err(failure_of(path))?;
            }
        }
        let was_small = self.drawing.segments <= MOST_AUTOMATIC_TUBES;
        self.drawing.segments += strokes.len() as u64;
        if needs_tape {
            self.drawing.survey.add_strokes(strokes);
            self.record(Item::Strokes(strokes))?;
        }
        if was_small && self.drawing.segments > MOST_AUTOMATIC_TUBES { self.start_streams() } else { Ok(()) }
    }

    /// Present once every scene takes its lines as they come, so that [`Self::add_lines`] will do.
    pub fn origin_of_lines(&self) -> Option<DVec3> {
        let mut origins = self.outputs.iter().map(|output| output.stream.as_ref().map(GltfWriter::origin));
        origins.next_back()?.filter(|_| origins.all(|origin| origin.is_some()))
    }

    /// How many lines would complete a block, after which whole ones can follow.
    pub fn lines_wanted(&self) -> Option<usize> {
        Some(self.outputs[0].stream.as_ref()?.lines_wanted(self.progress.group))
    }

    /// Adds the first `count` of [`LINES_IN_BLOCK`](crate::LINES_IN_BLOCK) lines, and may exchange their buffer for another.
    /// `looks` gives each look with the number of lines in a row that have it.
    pub fn add_lines(
        &mut self,
        lines: &mut Vec<Line>,
        count: usize,
        looks: impl Iterator<Item = (Look, usize)> + Clone,
    ) -> Result<(), SceneError> {
        let last = self.outputs.len() - 1;
        for (index, Output { path, stream, .. }) in self.outputs.iter_mut().enumerate().filter(|_| count > 0) {
            let mut copy = (index < last && count == lines.len()).then(|| lines.clone());
            let (stream, lines) =
                (stream.as_mut().expect("there is an origin of lines"), copy.as_mut().unwrap_or(lines));
            stream.add_lines((lines, count), looks.clone(), self.progress.group).map_err(failure_of(path))?;
        }
        self.drawing.segments += count as u64;
        Ok(())
    }

    /// Tubes and curves must wait for the automatic width, and a replay for the number of steps. Plain lines need neither.
    fn start_streams(&mut self) -> Result<(), SceneError> {
        let drawing = &self.drawing;
        let Settings { style, animate, replay_data, .. } = drawing.settings;
        if drawing.has_tubes() || style == Style::Curves || animate.is_some() || replay_data {
            return Ok(());
        }
        for output in self.outputs.iter_mut().filter(|output| output.format.is_gltf()) {
            let stream = GltfWriter::start(&output.path, output.format, drawing).map_err(failure_of(&output.path))?;
            output.stream = Some(stream);
        }
        Ok(())
    }

    /// One fill, label or triangle. Gives `None` if it is empty.
    pub fn add_triangles(&mut self, triangles: &[Triangle], look: Look) -> Result<Option<SurfaceId>, SceneError> {
        if triangles.is_empty() {
            return Ok(None);
        }
        let surface = SurfaceId { number: self.surfaces, triangles: triangles.len() as u64 };
        self.surfaces += 1;
        self.drawing.triangles += surface.triangles;
        self.drawing.survey.add_surface(triangles, look);
        self.record(Item::Surface(triangles, look)).map(|()| Some(surface))
    }

    /// Takes a surface out of the drawing, and leaves its turn for a solid. Gives how many triangles it had.
    pub fn withdraw(&mut self, surface: SurfaceId) -> u64 {
        self.drawing.withdrawn.insert(surface.number, surface.triangles);
        surface.triangles
    }

    /// A trail of automatic width along it is not printed.
    pub fn note_slab_outline(&mut self, outline: &[DVec3]) {
        if self.drawing.segments > 0 && self.is_for_printer() {
            self.slab_outlines.add(outline);
        }
    }

    /// Takes the text of a label, so that the summary can name the characters that the font lacks.
    pub fn note_lettering(&mut self, text: &str) {
        self.missing_characters.extend(missing_characters(text));
    }

    /// Keeps a solid's turn. The solid itself comes with [`Self::finish`].
    pub fn add_solid(&mut self) -> Result<(), SceneError> {
        self.drawing.solid_turns += 1;
        self.record(Item::Solid)
    }

    pub fn set_diagram(&mut self, diagram: Diagram) {
        self.drawing.diagram = Some(diagram);
    }

    pub fn set_camera(&mut self, camera: Camera) {
        self.drawing.camera = Some(camera);
    }

    pub fn set_causes(&mut self, causes: crate::Causes) {
        self.drawing.causes = causes;
    }

    /// Discards everything drawn. The current group and the camera stay.
    pub fn clear(&mut self) -> Result<(), SceneError> {
        let drawing = &mut self.drawing;
        drawing.tape.clear();
        drawing.groups_used.clear();
        drawing.withdrawn.clear();
        (drawing.survey, drawing.segments, drawing.triangles, drawing.solid_turns) = (Survey::default(), 0, 0, 0);
        (self.surfaces, self.slab_outlines) = Default::default();
        self.outputs.iter_mut().for_each(|output| output.stream = None);
        self.record(Item::Group(self.progress.group))
    }

    fn record(&mut self, item: Item) -> Result<(), SceneError> {
        match item {
            Item::Group(group) => self.progress.group = group,
            _ => _ = self.drawing.groups_used.insert(self.progress.group),
        }
        self.drawing.tape.push(item).map_err(failure_of(&self.outputs[0].path))
    }

    /// No file takes its place until all have been written.
    pub fn finish(mut self, solids: Solids, workshop: &Workshop) -> Result<Summary, SceneError> {
        self.add_solids(solids, workshop).map_err(failure_of(&self.outputs[0].path))?;
        let Recorder { drawing, outputs, missing_characters, slab_outlines, .. } = self;
        if !missing_characters.is_empty() {
            drawing.note(Note::MissingCharacters(missing_characters.into_iter().collect()));
        }
        let print = Print::new(&drawing, slab_outlines, *workshop);
        let can_have_lines = outputs.iter().any(|output| output.format.can_have_lines());
        let mut written: Vec<(PathBuf, Box<dyn Sink>)> = Vec::new();
        for Output { path, format, stream } in outputs {
            let files = match stream {
                Some(stream) => stream.finish(&drawing).map(|sink| vec![(path.clone(), sink)]),
                None => format.write(&path, &drawing, &print),
            };
            written.extend(files.map_err(failure_of(&path))?);
        }
        let commit = |(path, sink): (PathBuf, Box<dyn Sink>)| {
            let size = sink.size().and_then(|size| sink.commit().map(|()| size));
            size.map_err(failure_of(&path)).map(|size| (path.clone(), size))
        };
        Ok(Summary {
            segments: drawing.segments,
            triangles: drawing.triangles - drawing.withdrawn.values().sum::<u64>(),
            solids: drawing.solid_count() as u64,
            switched_to_lines: drawing.settings.style == Style::Auto && !drawing.has_tubes() && can_have_lines,
            files: written.into_iter().map(commit).collect::<Result<_, _>>()?,
            printed: print.measures(),
            svg_scale: drawing.svg_scale.get(),
            notes: drawing.take_notes(),
        })
    }

    fn add_solids(&mut self, Solids { primitives, mut bodies }: Solids, workshop: &Workshop) -> io::Result<()> {
        let drawing = &mut self.drawing;
        if !drawing.withdrawn.is_empty() {
            let mut survey = std::mem::take(&mut drawing.survey);
            survey.forget_all_but_the_trail();
            drawing.play(|item, _| {
                if let Item::Surface(triangles, look) = item {
                    survey.add_surface(triangles, look);
                }
                Ok(())
            })?;
            drawing.survey = survey;
        }
        evaluate(bodies.iter().map(|body| &body.solid).filter(|solid| solid.is_operation()), workshop)
            .map_err(io_error)?;
        let has_booleans = bodies.iter().any(|body| body.solid.is_operation());
        bodies.retain(|body| body.solid.triangles() > 0);
        if has_booleans && bodies.is_empty() && primitives.is_empty() && drawing.segments + drawing.triangles == 0 {
            drawing.note(Note::NothingLeft);
        }
        if self.outputs.iter().any(|output| !output.format.is_for_printer()) {
            drawing.copies = Copies::of(&bodies, &drawing.settings, workshop).map_err(io_error)?;
        }
        primitives.iter().for_each(|primitive| drawing.survey.add_primitive(primitive));
        bodies.iter().for_each(|body| drawing.survey.add_body(body.solid.envelope()));
        drawing.copies.looks().for_each(|look| drawing.survey.add_body_look(look));
        (drawing.primitives, drawing.bodies) = (primitives, bodies);
        Ok(())
    }

    /// Writes the start of the drawing to `path`, and none of the scenes that were asked for.
    pub fn finish_partial(self, mut solids: Solids, path: &Path, workshop: &Workshop) -> Result<Summary, SceneError> {
        let Recorder { drawing, outputs, .. } = self;
        drop(outputs);
        let settings = Settings { animate: None, ..drawing.settings.clone() };
        let mut start = Recorder::new(settings, vec![(path.to_owned(), Format::Glb)], drawing.storage.clone());
        start.drawing.group_names.clone_from(&drawing.group_names);
        (start.drawing.camera, start.drawing.causes) = (drawing.camera, drawing.causes.clone());
        // Ends early, with an error, at the first item that it cannot keep. What came before is still worth having.
        let _ = drawing.tape.play(&mut |item, _| {
            let Drawing { segments, triangles, solid_turns, .. } = start.drawing;
            let copied = match item {
                _ if segments.max(triangles).max(solid_turns) >= MOST_IN_PARTIAL_SCENE => {
                    return Err(io::ErrorKind::Interrupted.into());
                }
                Item::Strokes(strokes) => {
                    start.add_strokes(&strokes[..strokes.len().min((MOST_IN_PARTIAL_SCENE - segments) as usize)])
                }
                Item::Surface(triangles, look) => start.add_triangles(triangles, look).map(drop),
                Item::Solid => start.add_solid(),
                Item::Group(_) => start.record(item),
            };
            copied.map_err(|error| error.cause)
        });
        start.drawing.withdrawn =
            drawing.withdrawn.into_iter().filter(|&(number, _)| number < start.surfaces).collect();
        let (steps, mut operands) = (start.drawing.steps(), 0);
        solids.primitives.retain(|primitive| primitive.order < steps);
        solids.bodies.retain(|body| {
            let more = if body.solid.is_operation() { body.solid.triangles() } else { 0 };
            let is_kept = body.order < steps && more <= MOST_PARTIAL_OPERAND_TRIANGLES - operands;
            operands += if is_kept { more } else { 0 };
            is_kept
        });
        start.finish(solids, workshop)
    }
}

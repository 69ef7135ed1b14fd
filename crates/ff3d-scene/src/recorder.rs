//! Takes a drawing as it is made, in memory that does not grow with it, and writes its scenes.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::drawing::{Drawing, MOST_AUTOMATIC_TUBES};
use crate::formats::GltfWriter;
use crate::shapes::missing_characters;
use crate::survey::Survey;
use crate::tape::{Item, Progress};
use crate::{Format, GroupId, Look, Note, Settings, Sink, Solid, Storage, Stroke, Style, Triangle};

/// Of segments, of triangles and of solids, so that it is quick to write and to open.
const MOST_IN_PARTIAL_SCENE: u64 = MOST_AUTOMATIC_TUBES;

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
    pub notes: Vec<Note>,
}

pub struct Recorder {
    drawing: Drawing,
    progress: Progress,
    outputs: Vec<Output>,
    missing_characters: BTreeSet<char>,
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
        }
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
                stream.add_lines(strokes, self.progress).map_err(failure_of(path))?;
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

    /// Tubes must wait for the automatic width, and a replay for the number of steps. Plain lines need neither.
    fn start_streams(&mut self) -> Result<(), SceneError> {
        let drawing = &self.drawing;
        if drawing.has_tubes() || drawing.settings.animate.is_some() || drawing.settings.replay_data {
            return Ok(());
        }
        for output in self.outputs.iter_mut().filter(|output| output.format.is_gltf()) {
            let stream = GltfWriter::start(&output.path, output.format, drawing).map_err(failure_of(&output.path))?;
            output.stream = Some(stream);
        }
        Ok(())
    }

    /// One fill, label or triangle.
    pub fn add_triangles(&mut self, triangles: &[Triangle], look: Look) -> Result<(), SceneError> {
        if triangles.is_empty() {
            return Ok(());
        }
        self.drawing.triangles += triangles.len() as u64;
        self.drawing.survey.add_surface(triangles, look);
        self.record(Item::Surface(triangles, look))
    }

    /// Takes the text of a label, so that the summary can name the characters that the font lacks.
    pub fn note_lettering(&mut self, text: &str) {
        self.missing_characters.extend(missing_characters(text));
    }

    /// Keeps a solid's turn. The solid itself comes with [`Self::finish`].
    pub fn add_solid(&mut self) -> Result<(), SceneError> {
        self.record(Item::Solid)
    }

    pub fn set_svg(&mut self, svg: String) {
        self.drawing.svg = Some(svg);
    }

    /// Discards everything drawn. The current group stays.
    pub fn clear(&mut self) -> Result<(), SceneError> {
        let drawing = &mut self.drawing;
        drawing.tape.clear();
        drawing.groups_used.clear();
        (drawing.survey, drawing.segments, drawing.triangles) = (Survey::default(), 0, 0);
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
    pub fn finish(self, solids: Vec<Solid>) -> Result<Summary, SceneError> {
        let Recorder { mut drawing, outputs, missing_characters, .. } = self;
        if !missing_characters.is_empty() {
            drawing.note(Note::MissingCharacters(missing_characters.into_iter().collect()));
        }
        solids.iter().for_each(|solid| drawing.survey.add_solid(solid));
        drawing.solids = solids;
        let can_have_lines = outputs.iter().any(|output| output.format.can_have_lines());
        let mut written: Vec<(PathBuf, Box<dyn Sink>)> = Vec::new();
        for Output { path, format, stream } in outputs {
            let files = match stream {
                Some(stream) => stream.finish(&drawing).map(|sink| vec![(path.clone(), sink)]),
                None => format.write(&path, &drawing),
            };
            written.extend(files.map_err(failure_of(&path))?);
        }
        let commit = |(path, sink): (PathBuf, Box<dyn Sink>)| {
            let size = sink.size().and_then(|size| sink.commit().map(|()| size));
            size.map_err(failure_of(&path)).map(|size| (path.clone(), size))
        };
        Ok(Summary {
            segments: drawing.segments,
            triangles: drawing.triangles,
            solids: drawing.solids.len() as u64,
            switched_to_lines: drawing.settings.style == Style::Auto && !drawing.has_tubes() && can_have_lines,
            files: written.into_iter().map(commit).collect::<Result<_, _>>()?,
            notes: drawing.take_notes(),
        })
    }

    /// Writes the start of the drawing to `path`, and none of the scenes that were asked for.
    pub fn finish_partial(self, mut solids: Vec<Solid>, path: &Path) -> Result<Summary, SceneError> {
        let Recorder { drawing, outputs, .. } = self;
        drop(outputs);
        let settings = Settings { animate: None, ..drawing.settings.clone() };
        let mut start = Recorder::new(settings, vec![(path.to_owned(), Format::Glb)], drawing.storage.clone());
        start.drawing.group_names.clone_from(&drawing.group_names);
        let mut kept_solids = 0;
        // Ends early, with an error, at the first item that it cannot keep. What came before is still worth having.
        let _ = drawing.play(|item, _| {
            let Drawing { segments, triangles, .. } = start.drawing;
            let copied = match item {
                _ if segments.max(triangles).max(kept_solids) >= MOST_IN_PARTIAL_SCENE => {
                    return Err(io::ErrorKind::Interrupted.into());
                }
                Item::Strokes(strokes) => {
                    start.add_strokes(&strokes[..strokes.len().min((MOST_IN_PARTIAL_SCENE - segments) as usize)])
                }
                Item::Surface(triangles, look) => start.add_triangles(triangles, look),
                Item::Solid | Item::Group(_) => start.record(item),
            };
            kept_solids += u64::from(matches!(item, Item::Solid));
            copied.map_err(|error| error.cause)
        });
        solids.truncate(kept_solids as usize);
        start.finish(solids)
    }
}

//! A drawing, as the formats read it.

use std::cell::{Cell, RefCell};
use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::copies::Copies;
use crate::survey::Survey;
use crate::tape::{Item, Progress, Tape};
use crate::timeline::Timeline;
use crate::{Body, Camera, Causes, Diagram, GroupId, Note, Primitive, Settings, Storage, Style};

/// `Style::Auto` draws tubes up to this many segments.
pub const MOST_AUTOMATIC_TUBES: u64 = 200_000;

/// In a format that must write out every copy of every body: some gigabytes, and some minutes.
const MOST_COPIED_TRIANGLES: u64 = 100_000_000;

pub struct Drawing {
    pub settings: Settings,
    pub storage: Rc<dyn Storage>,
    pub tape: Tape,
    pub survey: Survey,
    pub segments: u64,
    pub triangles: u64,
    /// Also of solids that have since been used up.
    pub solid_turns: u64,
    /// The surfaces that have become solids, by their number, with how many triangles each had.
    pub withdrawn: FxHashMap<u64, u64>,
    /// These three are empty until the drawing ends, and the last unless a picture is made of it.
    pub primitives: Vec<Primitive>,
    pub bodies: Vec<Body>,
    pub copies: Copies,
    pub group_names: Vec<String>,
    /// Those that hold something.
    pub groups_used: FxHashSet<GroupId>,
    /// Replaces the SVG that would be made from the geometry.
    pub diagram: Option<Diagram>,
    pub camera: Option<Camera>,
    pub causes: Causes,
    /// The millimetres for each unit that an SVG chose for itself, unless that is 1.
    pub svg_scale: Cell<Option<f64>>,
    /// The formats add to them while they read the drawing.
    notes: RefCell<Vec<Note>>,
}

impl Drawing {
    pub fn new(settings: Settings, storage: Rc<dyn Storage>, spill_beside: PathBuf) -> Drawing {
        Drawing {
            group_names: vec![settings.name.clone()],
            tape: Tape::new(storage.clone(), spill_beside, settings.style),
            settings,
            storage,
            survey: Survey::default(),
            segments: 0,
            triangles: 0,
            solid_turns: 0,
            withdrawn: FxHashMap::default(),
            primitives: Vec::new(),
            bodies: Vec::new(),
            copies: Copies::default(),
            groups_used: FxHashSet::default(),
            diagram: None,
            camera: None,
            causes: Causes::default(),
            svg_scale: Cell::new(None),
            notes: RefCell::default(),
        }
    }

    /// Keeps it for the summary, unless it is there already.
    pub fn note(&self, note: Note) {
        let mut notes = self.notes.borrow_mut();
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    pub fn take_notes(&self) -> Vec<Note> {
        self.notes.take()
    }

    pub fn has_tubes(&self) -> bool {
        match self.settings.style {
            Style::Auto => self.segments <= MOST_AUTOMATIC_TUBES,
            style => style == Style::Tubes,
        }
    }

    /// The number of materials that its triangles need, or `None` if that is too many.
    pub fn material_count(&self) -> Option<usize> {
        if self.has_tubes() { self.survey.look_count() } else { self.survey.look_count_without_trail() }
    }

    pub fn steps(&self) -> u64 {
        self.segments + self.triangles + self.solid_turns
    }

    pub fn solid_count(&self) -> usize {
        self.primitives.len() + self.bodies.len()
    }

    pub fn timeline(&self) -> Option<Timeline> {
        self.settings.animate.map(|seconds| Timeline::new(seconds, self.steps(), self.groups_used.len().max(1)))
    }

    pub fn group_name(&self, group: GroupId) -> &str {
        &self.group_names[group.0 as usize]
    }

    /// A withdrawn surface comes as the turn of a solid.
    pub fn play(&self, mut visit: impl FnMut(Item, Progress) -> io::Result<()>) -> io::Result<()> {
        let mut numbers = 0..;
        self.tape.play(&mut |item, progress| {
            let number = matches!(item, Item::Surface(..)).then(|| numbers.next()).flatten();
            visit(
                if number.is_some_and(|number| self.withdrawn.contains_key(&number)) { Item::Solid } else { item },
                progress,
            )
        })
    }
}

/// Takes the triangles of each copy that a format would have to write out.
pub fn check_copied(triangles: impl Iterator<Item = u64>) -> io::Result<()> {
    let millions = MOST_COPIED_TRIANGLES / 1_000_000;
    if triangles.fold(0, u64::saturating_add) <= MOST_COPIED_TRIANGLES {
        return Ok(());
    }
    let message =
        format!("its solids come to over {millions} million triangles; only in a .glb file do stamps share theirs");
    Err(io::Error::new(io::ErrorKind::FileTooLarge, message))
}

//! A drawing, as the formats read it.

use std::cell::RefCell;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::survey::Survey;
use crate::tape::{Item, Progress, Tape};
use crate::timeline::Timeline;
use crate::{GroupId, Note, Settings, Solid, Storage, Style};

/// `Style::Auto` draws tubes up to this many segments.
pub const MOST_AUTOMATIC_TUBES: u64 = 200_000;

pub struct Drawing {
    pub settings: Settings,
    pub storage: Rc<dyn Storage>,
    pub tape: Tape,
    pub survey: Survey,
    pub segments: u64,
    pub triangles: u64,
    /// Empty until the drawing ends.
    pub solids: Vec<Solid>,
    pub group_names: Vec<String>,
    /// Those that hold something.
    pub groups_used: FxHashSet<GroupId>,
    /// Replaces the SVG that would be made from the geometry.
    pub svg: Option<String>,
    /// The formats add to them while they read the drawing.
    notes: RefCell<Vec<Note>>,
}

impl Drawing {
    pub fn new(settings: Settings, storage: Rc<dyn Storage>, spill_beside: PathBuf) -> Drawing {
        Drawing {
            group_names: vec![settings.name.clone()],
            settings,
            tape: Tape::new(storage.clone(), spill_beside),
            storage,
            survey: Survey::default(),
            segments: 0,
            triangles: 0,
            solids: Vec::new(),
            groups_used: FxHashSet::default(),
            svg: None,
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
        self.segments + self.triangles + self.solids.len() as u64
    }

    pub fn timeline(&self) -> Option<Timeline> {
        self.settings.animate.map(|seconds| Timeline::new(seconds, self.steps(), self.groups_used.len().max(1)))
    }

    pub fn group_name(&self, group: GroupId) -> &str {
        &self.group_names[group.0 as usize]
    }

    pub fn play(&self, mut visit: impl FnMut(Item, Progress) -> io::Result<()>) -> io::Result<()> {
        self.tape.play(&mut visit)
    }
}

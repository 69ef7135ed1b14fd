//! All the state of one run. Its commands are in files of their own, by topic.

use std::any::Any;
use std::cmp::Ordering;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::rc::Rc;

use ff3d_scene::{Camera, Diagram, Format, Originals, Recorder, Settings, Storage};

use crate::canvas::Canvas;
use crate::fault::Fault;
use crate::firefly::{Firefly, Pose};
use crate::groups::Groups;
use crate::host::Host;
use crate::solid_table::SolidTable;
use crate::tracer::Tracer;
use crate::tracks::Tracks;
use crate::workbench::Workbench;

/// No run is long enough for steps of this size to add up to more than a scene can hold.
const SAFE_DISTANCE: f64 = 1e18;
/// In degrees. A narrower or a wider one would be 0 or 180 to some reader.
const FIELDS_OF_VIEW: RangeInclusive<f64> = 0.001..=179.999;

pub struct Run {
    /// The place in the source of the command that is being carried out.
    pub(crate) site: u64,
    pub(crate) tracer: Option<Tracer>,
    pub(crate) host: Rc<dyn Host>,
    pub(crate) canvas: Canvas,
    pub(crate) groups: Groups,
    pub(crate) solids: SolidTable,
    pub(crate) originals: Originals,
    pub(crate) tracks: Tracks,
    pub(crate) workbench: Workbench,
    pub(crate) tube_sides: u32,
    /// The bytes that the host has counted for meshes and the workbench.
    settled: usize,
    /// The firefly has been near the edge of what a scene can hold, so every move is checked.
    pub(crate) has_flown_far: bool,
    pub(crate) draft: Option<Box<dyn Draft>>,
}

/// What a language on top of the core has collected, and will draw only when it has all of it.
pub trait Draft: Any {
    /// Draws enough for the partial scene of a run that has failed.
    fn draw_start(self: Box<Self>, run: &mut Run) -> Result<(), Fault>;
}

impl Run {
    /// There must be at least one scene. `most_drawn` limits the segments, triangles and solids together.
    pub fn new(
        settings: Settings,
        scenes: Vec<(PathBuf, Format)>,
        most_drawn: u64,
        storage: Rc<dyn Storage>,
        host: Rc<dyn Host>,
    ) -> Run {
        Run {
            site: 0,
            tracer: settings.replay_data.then(Tracer::default),
            groups: Groups::new(&settings.name),
            tube_sides: settings.sides,
            canvas: Canvas::new(Recorder::new(settings, scenes, storage), most_drawn, host.clone()),
            host,
            solids: SolidTable::default(),
            originals: Originals::default(),
            tracks: Tracks::default(),
            workbench: Workbench::default(),
            settled: 0,
            has_flown_far: false,
            draft: None,
        }
    }

    /// Lets the hot path draw by itself. No command may be given until [`Self::take_back_strokes`].
    pub fn lend_strokes(&mut self, firefly: &mut Firefly) {
        let is_traced = self.tracer.as_ref().is_some_and(|tracer| !tracer.is_full());
        let needs_every_move =
            is_traced || self.has_flown_far || self.tracks.need_every_move() || self.workbench.is_open();
        firefly.room = self.canvas.room(if needs_every_move { 0 } else { u64::MAX });
        firefly.safe_distance = if needs_every_move { -1.0 } else { SAFE_DISTANCE };
    }

    /// Adds what the hot path has drawn since [`Self::lend_strokes`].
    pub fn take_back_strokes(&mut self, firefly: &Firefly) {
        self.canvas.take_back(&firefly.room);
    }

    pub fn select_group(&mut self, name: &str) -> Result<(), Fault> {
        let group = self.groups.select(name, &*self.host)?;
        Ok(self.canvas.recorder()?.select_group(group, name)?)
    }

    pub fn clear(&mut self) -> Result<(), Fault> {
        self.solids.clear();
        self.workbench.clear();
        self.settle_memory()?;
        self.canvas.clear()
    }

    /// Brings the host's count up to date with what meshes and the workbench hold.
    pub(crate) fn settle_memory(&mut self) -> Result<(), Fault> {
        let held = ff3d_solids::held_bytes() as usize + self.workbench.bytes();
        match held.cmp(&self.settled) {
            Ordering::Greater => self.host.reserve_memory(held - self.settled)?,
            Ordering::Less => self.host.release_memory(self.settled - held),
            Ordering::Equal => {}
        }
        self.settled = held;
        Ok(())
    }

    /// Replaces the SVG that would be made from the geometry.
    pub fn set_diagram(&mut self, diagram: Diagram) -> Result<(), Fault> {
        self.canvas.recorder()?.set_diagram(diagram);
        Ok(())
    }

    pub fn place_camera(&mut self, pose: &Pose, field_of_view: f64) -> Result<(), Fault> {
        if !FIELDS_OF_VIEW.contains(&field_of_view) {
            return Err(Fault::BadFieldOfView(field_of_view));
        }
        self.canvas.recorder()?.set_camera(Camera { frame: pose.frame(), field_of_view });
        Ok(())
    }

    pub fn begin_draft(&mut self, draft: impl Draft) {
        self.draft = Some(Box::new(draft));
    }

    pub fn draft<D: Draft>(&mut self) -> Option<&mut D> {
        (self.draft.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    pub fn take_draft<D: Draft>(&mut self) -> Option<Box<D>> {
        (self.draft.take()? as Box<dyn Any>).downcast().ok()
    }
}

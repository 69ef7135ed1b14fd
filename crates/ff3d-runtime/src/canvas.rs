//! The drawing as the program's thread sees it.
//!
//! While the program runs, the unused part of the current batch is lent to the C hot path, which appends strokes
//! to it. [`draw`] takes it back for the length of one command.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::atomic::Ordering;

use ff3d_scene::{GroupId, Look, Recorder, SceneError, Solid, Stroke, Triangle};
use glam::DVec3;

use crate::abi::{Site, Text, read_text, with_firefly};
use crate::console::{PROGRESS, with_commas};
use crate::disk::Disk;
use crate::faults::Fault;
use crate::solids::Solids;
use crate::start::this_run;

/// No run is long enough for steps of this size to add up to more than a scene can hold.
const SAFE_DISTANCE: f64 = 1e18;

/// Few enough to be still in the processor's nearest cache when the recorder reads them.
const STROKES_PER_BATCH: usize = 384;

thread_local!(static CANVAS: RefCell<Option<Canvas>> = const { RefCell::new(None) });

pub struct Canvas {
    recorder: Recorder,
    batch: Vec<Stroke>,
    failure: Option<SceneError>,
    /// Segments, triangles and solids, since the start.
    drawn: u64,
    drawn_before_clear: u64,
    groups: HashMap<String, GroupId>,
    pub group: GroupId,
    pub solids: Solids,
    /// The corners walked since `beginFill`.
    pub outline: Option<Vec<DVec3>>,
    /// The firefly has been near the edge of what a scene can hold, so every move is checked.
    pub has_flown_far: bool,
}

pub struct Drawing {
    pub recorder: Recorder,
    pub solids: Vec<Solid>,
    pub is_empty: bool,
    pub was_ever_drawn_on: bool,
    pub has_unfinished_fill: bool,
}

pub fn open() {
    let run = this_run();
    let recorder = Recorder::new(run.options.settings(&run.stem), run.options.scenes(&run.stem), Rc::new(Disk));
    let mut canvas = Canvas {
        recorder,
        batch: Vec::with_capacity(STROKES_PER_BATCH),
        failure: None,
        drawn: 0,
        drawn_before_clear: 0,
        groups: HashMap::from([(run.stem.clone(), GroupId(0))]),
        group: GroupId(0),
        solids: Solids::default(),
        outline: None,
        has_flown_far: false,
    };
    canvas.lend_strokes();
    CANVAS.set(Some(canvas));
}

pub fn close() -> Result<Drawing, SceneError> {
    let mut canvas = CANVAS.take().expect("a run ends once");
    canvas.take_back_strokes();
    canvas.record_batch();
    let (is_empty, was_ever_drawn_on) = (canvas.order() == 0, canvas.drawn > 0);
    canvas.failure.map_or(Ok(()), Err)?;
    Ok(Drawing {
        recorder: canvas.recorder,
        solids: canvas.solids.into_vec(),
        is_empty,
        was_ever_drawn_on,
        has_unfinished_fill: canvas.outline.is_some(),
    })
}

/// Runs one drawing command, and ends the run if it fails.
pub fn draw<T>(site: Site, command: impl FnOnce(&mut Canvas) -> Result<T, Fault>) -> T {
    let (result, is_recording) = CANVAS.with_borrow_mut(|canvas| {
        let canvas = canvas.as_mut().expect("the canvas is open while the program runs");
        canvas.take_back_strokes();
        let outcome = (command(canvas), canvas.failure.is_none());
        canvas.lend_strokes();
        outcome
    });
    if !is_recording && let Err(error) = close() {
        crate::ending::scene_failed(error)
    }
    result.unwrap_or_else(|fault| fault.raise(site))
}

impl Canvas {
    pub fn add_stroke(&mut self, stroke: Stroke) -> Result<(), Fault> {
        self.count(1)?;
        self.batch.push(stroke);
        if self.batch.len() == self.batch.capacity() {
            self.record_batch();
        }
        Ok(())
    }

    pub fn add_triangles(&mut self, triangles: &[Triangle], look: Look) -> Result<(), Fault> {
        self.count(triangles.len() as u64)?;
        self.record(|recorder| recorder.add_triangles(triangles, look));
        Ok(())
    }

    /// Gives a solid its place in the drawing, and returns its handle.
    pub fn add_solid(&mut self, solid: Solid) -> Result<i64, Fault> {
        let solid = Solid { order: self.order(), group: self.group, ..solid };
        self.count(1)?;
        self.record(Recorder::add_solid);
        self.solids.add(solid)
    }

    pub fn select_group(&mut self, name: String) {
        let unused = GroupId(self.groups.len() as u32);
        self.group = if name.is_empty() { GroupId(0) } else { *self.groups.entry(name.clone()).or_insert(unused) };
        let group = self.group;
        self.record(|recorder| recorder.select_group(group, &name));
    }

    pub fn note_lettering(&mut self, text: &str) {
        self.recorder.note_lettering(text);
    }

    pub fn set_svg(&mut self, svg: String) {
        self.recorder.set_svg(svg);
    }

    /// Records the strokes so far, and then something else. A failure ends the run once the command is over.
    fn record(&mut self, then: impl FnOnce(&mut Recorder) -> Result<(), SceneError>) {
        if self.failure.is_none() {
            self.failure = self.recorder.add_strokes(&self.batch).and_then(|()| then(&mut self.recorder)).err();
        }
        self.batch.clear();
        PROGRESS.store(self.drawn, Ordering::Relaxed);
    }

    fn record_batch(&mut self) {
        self.record(|_| Ok(()));
    }

    fn order(&self) -> u64 {
        self.drawn - self.drawn_before_clear
    }

    fn allowance(&self) -> u64 {
        this_run().options.max_segments - self.drawn
    }

    fn count(&mut self, more: u64) -> Result<(), Fault> {
        if more > self.allowance() {
            let limit = with_commas(this_run().options.max_segments);
            return Err(Fault(format!(
                "the drawing has more than {limit} segments, triangles and solids; \
                 if that is not an endless loop, raise the limit with --max-segments"
            )));
        }
        self.drawn += more;
        Ok(())
    }

    fn lend_strokes(&mut self) {
        let allowance = usize::try_from(self.allowance()).unwrap_or(usize::MAX);
        let room = self.batch.spare_capacity_mut();
        // The move that finds no room comes back here, and needs the last place.
        let length = (room.len() - 1).min(allowance);
        let lent = room[..length].as_mut_ptr_range();
        let needs_every_move = self.has_flown_far || self.outline.is_some();
        with_firefly(|firefly| {
            (firefly.next_stroke, firefly.strokes_end) = (lent.start.cast(), lent.end.cast());
            firefly.safe_distance = if needs_every_move { -1.0 } else { SAFE_DISTANCE };
        });
    }

    fn take_back_strokes(&mut self) {
        let (strokes, next) = (&mut self.batch, with_firefly(|firefly| firefly.next_stroke));
        let length = (next.addr() - strokes.as_ptr().addr()) / size_of::<Stroke>();
        self.drawn += (length - strokes.len()) as u64;
        // SAFETY: the hot path has filled the lent part of this vector up to `next`.
        unsafe { strokes.set_len(length) };
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ff3d_group(name: *const Text) {
    // SAFETY: the program lends a live string.
    let name = unsafe { read_text(name) };
    draw(Site::NOWHERE, |canvas| {
        canvas.select_group(name);
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn ff3d_clear() {
    draw(Site::NOWHERE, |canvas| {
        canvas.drawn_before_clear = canvas.drawn;
        canvas.solids.clear();
        canvas.record(Recorder::clear);
        Ok(())
    });
}

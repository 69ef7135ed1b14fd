//! Carries the drawing to the recorder, in order, and counts it against the run's limit.

use std::rc::Rc;

use ff3d_scene::{Look, Recorder, Stroke, SurfaceId, Triangle};

use crate::batch::{Batch, Room};
use crate::fault::Fault;
use crate::host::Host;

pub struct Canvas {
    recorder: Recorder,
    host: Rc<dyn Host>,
    batch: Batch,
    /// Segments, triangles and solids, since the start.
    drawn: u64,
    /// How many of those are no step of the drawing, since they were cleared or went into a shape.
    unseen: u64,
    /// The steps that have been taken back.
    withdrawn: i64,
    most_drawn: u64,
}

impl Canvas {
    pub fn new(recorder: Recorder, most_drawn: u64, host: Rc<dyn Host>) -> Canvas {
        Canvas { recorder, host, batch: Batch::new(), drawn: 0, unseen: 0, withdrawn: 0, most_drawn }
    }

    /// Where the hot path may add moves. Nothing else may be drawn before [`Self::take_back`].
    pub fn room(&mut self, most: u64) -> Room {
        self.batch.lend(usize::try_from(self.allowance().min(most)).unwrap_or(usize::MAX))
    }

    pub fn take_back(&mut self, room: &Room) {
        self.drawn += self.batch.take_back(room) as u64;
    }

    pub fn add_stroke(&mut self, stroke: Stroke) -> Result<(), Fault> {
        self.count(1)?;
        self.batch.push(stroke);
        if self.batch.is_full() { self.record_batch() } else { Ok(()) }
    }

    pub fn add_triangles(&mut self, triangles: &[Triangle], look: Look) -> Result<Option<SurfaceId>, Fault> {
        self.count(triangles.len() as u64)?;
        Ok(self.recorder()?.add_triangles(triangles, look)?)
    }

    /// Keeps a solid's turn.
    pub fn add_solid(&mut self) -> Result<(), Fault> {
        self.count(1)?;
        Ok(self.recorder()?.add_solid()?)
    }

    /// Its steps become the turn of one solid.
    pub fn withdraw(&mut self, surface: SurfaceId) -> Result<(), Fault> {
        self.withdrawn += self.recorder()?.withdraw(surface) as i64 - 1;
        Ok(())
    }

    /// For a solid that took no step.
    pub fn lend_turn(&mut self) {
        self.withdrawn -= 1;
    }

    pub fn use_up_solid(&mut self) {
        self.withdrawn += 1;
    }

    /// For what goes into a shape.
    pub fn count_unseen(&mut self, more: u64) -> Result<(), Fault> {
        self.count(more)?;
        self.unseen += more;
        self.host.show_progress(self.drawn);
        Ok(())
    }

    /// Makes room for so much of it to be drawn after all.
    pub fn uncount_unseen(&mut self, fewer: u64) {
        (self.drawn, self.unseen) = (self.drawn - fewer, self.unseen - fewer);
    }

    pub fn clear(&mut self) -> Result<(), Fault> {
        (self.unseen, self.withdrawn) = (self.drawn, 0);
        self.recorder()?.clear()?;
        self.batch.follow(&self.recorder);
        Ok(())
    }

    /// The recorder, once it has every stroke so far.
    pub fn recorder(&mut self) -> Result<&mut Recorder, Fault> {
        self.record_batch()?;
        Ok(&mut self.recorder)
    }

    pub fn into_recorder(mut self) -> Result<Recorder, Fault> {
        self.record_batch()?;
        Ok(self.recorder)
    }

    /// How many segments, triangles and solids have had their turn in the drawing.
    pub fn steps(&self) -> u64 {
        self.drawn - self.unseen
    }

    pub fn is_empty(&self) -> bool {
        self.steps() as i64 == self.withdrawn
    }

    pub fn was_ever_drawn_on(&self) -> bool {
        self.drawn > 0
    }

    fn record_batch(&mut self) -> Result<(), Fault> {
        self.host.show_progress(self.drawn);
        Ok(self.batch.empty_into(&mut self.recorder)?)
    }

    fn allowance(&self) -> u64 {
        self.most_drawn - self.drawn
    }

    fn count(&mut self, more: u64) -> Result<(), Fault> {
        if more > self.allowance() {
            return Err(Fault::TooMuchDrawn { most: self.most_drawn });
        }
        self.drawn += more;
        Ok(())
    }
}

//! Carries the drawing to the second thread in batches. A few buffers go round, so memory stays flat.

use std::ops::Range;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};

use ff3d_scene::{GroupId, Look, Recorder, SceneError, Stroke, Triangle};

use crate::memory;

const STROKES_PER_BATCH: usize = 8192;
const BATCHES: usize = 8;

pub struct Batch {
    pub strokes: Vec<Stroke>,
    pub triangles: Vec<Triangle>,
    /// Everything but strokes, each with the number of this batch's strokes that come before it.
    pub events: Vec<(usize, Event)>,
}

pub enum Event {
    Group(GroupId, String),
    Triangles(Range<usize>, Look),
    Solid,
    Clear,
    Svg(String),
}

impl Batch {
    pub fn new() -> Batch {
        Batch { strokes: Vec::with_capacity(STROKES_PER_BATCH), triangles: Vec::new(), events: Vec::new() }
    }

    pub fn is_full(&self) -> bool {
        self.strokes.len().max(self.triangles.len()).max(self.events.len()) >= STROKES_PER_BATCH
    }

    fn record(&mut self, recorder: &mut Recorder) -> Result<(), SceneError> {
        let mut recorded = 0;
        for (strokes_before, event) in self.events.drain(..) {
            recorder.add_strokes(&self.strokes[recorded..strokes_before])?;
            recorded = strokes_before;
            match event {
                Event::Group(group, name) => recorder.select_group(group, &name),
                Event::Triangles(range, look) => recorder.add_triangles(&self.triangles[range], look)?,
                Event::Solid => recorder.add_solid(),
                Event::Clear => recorder.clear(),
                Event::Svg(text) => recorder.set_svg(text),
            }
        }
        recorder.add_strokes(&self.strokes[recorded..])?;
        self.strokes.clear();
        self.triangles.clear();
        Ok(())
    }
}

pub struct Pipeline {
    full: Sender<Batch>,
    emptied: Receiver<Batch>,
    worker: JoinHandle<Result<Recorder, SceneError>>,
    batches_made: usize,
}

impl Pipeline {
    pub fn start(mut recorder: Recorder) -> Pipeline {
        let ((full, to_record), (recorded, emptied)) = (channel::<Batch>(), channel());
        let work = move || {
            for mut batch in to_record {
                batch.record(&mut recorder)?;
                let _ = recorded.send(batch);
            }
            Ok(recorder)
        };
        let worker = thread::Builder::new().spawn(work).unwrap_or_else(|_| memory::out_of_memory());
        Pipeline { full, emptied, worker, batches_made: 1 }
    }

    /// Swaps a batch for an empty one. `false` means that recording has failed, and [`Self::finish`] says why.
    pub fn exchange(&mut self, batch: &mut Batch) -> bool {
        let empty = match self.emptied.try_recv() {
            Ok(empty) => Ok(empty),
            Err(_) if self.batches_made < BATCHES => {
                self.batches_made += 1;
                Ok(Batch::new())
            }
            Err(_) => self.emptied.recv(),
        };
        empty.is_ok_and(|empty| self.full.send(std::mem::replace(batch, empty)).is_ok())
    }

    pub fn finish(self, last: Batch) -> Result<Recorder, SceneError> {
        let _ = self.full.send(last);
        drop(self.full);
        self.worker.join().expect("a panic ends the process")
    }
}

//! Cuts an animated drawing into slices, which appear one after another.

const SLICES_PER_SECOND: f64 = 24.0;
const MOST_SLICES: usize = 240;
/// Each group has a node in each slice that it is drawn in.
const MOST_NODES: usize = 2000;
/// The rest of the time shows the finished drawing, which a player that loops would otherwise never do.
const SHARE_SPENT_DRAWING: f64 = 0.9;

#[derive(Clone, Copy)]
pub struct Timeline {
    pub seconds: f64,
    slices: u32,
    steps: f64,
}

impl Timeline {
    pub fn new(seconds: f64, steps: u64, groups: usize) -> Timeline {
        let wanted = ((seconds * SLICES_PER_SECOND) as usize).clamp(8, MOST_SLICES);
        Timeline { seconds, slices: wanted.min(MOST_NODES / groups).max(8) as u32, steps: steps.max(1) as f64 }
    }

    pub fn slice_at(&self, step: f64) -> u32 {
        ((step / self.steps * f64::from(self.slices)) as u32).min(self.slices - 1)
    }

    pub fn time_of(&self, slice: u32) -> f64 {
        self.seconds * SHARE_SPENT_DRAWING * f64::from(slice + 1) / f64::from(self.slices)
    }

    /// A drawing of few moves has its tubes cut up, so that they grow and do not pop in whole.
    pub fn pieces_per_stroke(&self) -> u32 {
        (f64::from(self.slices) / self.steps).max(1.0) as u32
    }
}

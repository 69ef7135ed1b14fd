//! The solids of a run, by the handles through which a program changes them.

use ff3d_scene::Solid;

use crate::fault::Fault;
use crate::host::Host;

/// Solids stay here until the run ends, since any of them may still change. Handles count up from 1.
#[derive(Default)]
pub struct SolidTable {
    live: Vec<Solid>,
    discarded: usize,
}

impl SolidTable {
    /// After this, [`Self::add`] needs no more memory.
    pub fn make_room(&mut self, host: &dyn Host) -> Result<(), Fault> {
        if self.live.len() == self.live.capacity() {
            let more = self.live.len().max(16);
            host.reserve_memory(more * size_of::<Solid>())?;
            self.live.reserve_exact(more);
        }
        Ok(())
    }

    pub fn add(&mut self, solid: Solid) -> i64 {
        self.live.push(solid);
        (self.discarded + self.live.len()) as i64
    }

    pub fn find(&mut self, shape: i64) -> Result<&mut Solid, Fault> {
        if shape == 0 {
            return Err(Fault::UnsetShape);
        }
        let index = (shape as usize - 1).checked_sub(self.discarded).ok_or(Fault::DiscardedShape)?;
        Ok(&mut self.live[index])
    }

    pub fn clear(&mut self) {
        self.discarded += self.live.len();
        self.live.clear();
    }

    pub fn into_vec(self) -> Vec<Solid> {
        self.live
    }
}

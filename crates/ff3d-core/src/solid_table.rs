//! The solids of a run, by the handles through which a program changes them.

use ff3d_scene::{Body, Frame, GroupId, Look, Primitive, Solids, SurfaceId};
use glam::DVec3;

use crate::fault::Fault;
use crate::host::Host;

/// Solids stay here until the run ends, since any of them may still change. Handles count up from 1.
#[derive(Default)]
pub struct SolidTable {
    entries: Vec<Entry>,
    discarded: usize,
}

/// A primitive or a slab becomes a piece when a command needs more of it.
pub enum Entry {
    /// With where it was made, once it has moved from there.
    Primitive(Primitive, Option<Box<Frame>>),
    Slab(Box<Slab>),
    Piece(Box<Piece>),
    UsedUp(Use),
}

#[derive(Clone)]
pub struct Piece {
    pub body: Body,
    /// Of its first part.
    pub look: Look,
    /// The firefly when it was made.
    pub maker: Frame,
}

/// It has been drawn as a surface, since most are never touched again.
pub struct Slab {
    pub surface: Option<SurfaceId>,
    pub outline: Vec<DVec3>,
    pub thickness: f64,
    pub look: Look,
    pub maker: Frame,
    pub group: GroupId,
    pub order: u64,
}

/// A call that uses up solids.
#[derive(Clone, Copy)]
pub struct Use {
    pub function: &'static str,
    pub site: u64,
}

impl SolidTable {
    /// Returns its handle.
    pub fn add(&mut self, entry: Entry, host: &dyn Host) -> Result<i64, Fault> {
        if self.entries.len() == self.entries.capacity() {
            let more = self.entries.len().max(16);
            host.reserve_memory(more * size_of::<Entry>())?;
            self.entries.reserve_exact(more);
        }
        match &entry {
            Entry::Slab(slab) => host.reserve_memory(size_of::<Slab>() + size_of_val(&slab.outline[..]))?,
            Entry::Piece(_) => host.reserve_memory(size_of::<Piece>())?,
            Entry::Primitive(..) | Entry::UsedUp(_) => {}
        }
        self.entries.push(entry);
        Ok((self.discarded + self.entries.len()) as i64)
    }

    /// Never one that is used up.
    pub fn find(&mut self, shape: i64, host: &dyn Host) -> Result<&mut Entry, Fault> {
        if shape == 0 {
            return Err(Fault::UnsetShape);
        }
        let index = (shape as usize - 1).checked_sub(self.discarded).ok_or(Fault::DiscardedShape)?;
        match &mut self.entries[index] {
            Entry::UsedUp(by) => Err(by.fault(host)),
            entry => Ok(entry),
        }
    }

    pub fn is_used_up(&self, shape: i64) -> bool {
        matches!(self.entries[shape as usize - 1 - self.discarded], Entry::UsedUp(_))
    }

    pub fn clear(&mut self) {
        self.discarded += self.entries.len();
        self.entries.clear();
    }

    pub fn into_solids(self) -> Solids {
        let mut bodies = Vec::new();
        let sort = |entry| match entry {
            Entry::Primitive(primitive, _) => Some(primitive),
            Entry::Piece(piece) => {
                bodies.push(piece.body);
                None
            }
            Entry::Slab(_) | Entry::UsedUp(_) => None,
        };
        Solids { primitives: self.entries.into_iter().filter_map(sort).collect(), bodies }
    }
}

impl Use {
    pub fn fault(self, host: &dyn Host) -> Fault {
        Fault::UsedUpShape { function: self.function, place: host.describe_site(self.site) }
    }
}

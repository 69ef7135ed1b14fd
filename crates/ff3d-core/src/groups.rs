//! The named groups of a drawing.

use std::collections::HashMap;

use ff3d_scene::GroupId;

use crate::fault::Fault;
use crate::host::Host;

/// About what a group takes here and in the recorder, besides two copies of its name.
const BYTES_PER_GROUP: usize = 160;

pub struct Groups {
    ids: HashMap<String, GroupId>,
    pub current: GroupId,
}

impl Groups {
    /// A drawing starts in the group that has the scene's name.
    pub fn new(scene_name: &str) -> Groups {
        Groups { ids: HashMap::from([(scene_name.to_owned(), GroupId(0))]), current: GroupId(0) }
    }

    /// No name at all means the first group.
    pub fn select(&mut self, name: &str, host: &dyn Host) -> Result<GroupId, Fault> {
        self.current = match self.ids.get(name) {
            _ if name.is_empty() => GroupId(0),
            Some(&known) => known,
            None => self.add(name, host)?,
        };
        Ok(self.current)
    }

    fn add(&mut self, name: &str, host: &dyn Host) -> Result<GroupId, Fault> {
        host.reserve_memory(BYTES_PER_GROUP + 2 * name.len())?;
        let id = GroupId(self.ids.len() as u32);
        self.ids.insert(name.to_owned(), id);
        Ok(id)
    }
}

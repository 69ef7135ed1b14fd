//! The exact box of a solid, found without uniting its parts, and without visiting those that cannot matter.

use std::collections::hash_map::Entry;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use crate::{Bounds, Error, Solid, Workshop};

/// As a share of the largest coordinate. Without it, copies that end level with each other would all be visited.
const SLACK: f64 = 1e-14;

impl Solid {
    pub fn bounds(&self, workshop: &Workshop) -> Result<Bounds, Error> {
        let mut search = Search::default();
        (0..6).try_for_each(|side| search.push_out(side, self, workshop))?;
        if self.transform == DAffine3::IDENTITY {
            self.node.bounds.get_or_init(|| search.found);
        }
        Ok(search.found)
    }
}

#[derive(Default)]
struct Search {
    found: Bounds,
    /// Of each original that has been looked at.
    corners: FxHashMap<usize, Vec<DVec3>>,
}

impl Search {
    /// Takes in whatever reaches farther on one of the six sides, trying the most promising first.
    fn push_out(&mut self, side: usize, solid: &Solid, workshop: &Workshop) -> Result<(), Error> {
        let reach = |bounds: Bounds| if side < 3 { -bounds.low[side] } else { bounds.high[side - 3] };
        let mut waiting = vec![(reach(solid.envelope()), solid.clone())];
        while let Some((promise, part)) = waiting.pop() {
            if promise <= reach(self.found) + SLACK * self.found.reach() {
                continue;
            }
            if part.node.bounds.get().is_some() && keeps_axes(&part.transform) {
                self.found = self.found.with(part.envelope());
            } else if let Some(members) = part.members() {
                let start = waiting.len();
                waiting.extend(members.map(|member| (reach(member.envelope()), member)));
                waiting[start..].sort_by(|a, b| a.0.total_cmp(&b.0));
            } else {
                self.include(&part, workshop)?;
            }
        }
        Ok(())
    }

    fn include(&mut self, part: &Solid, workshop: &Workshop) -> Result<(), Error> {
        let corners = match self.corners.entry(part.original_id()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(part.with_shells(workshop, |mesh| mesh.vertices.clone())?),
        };
        part.node.bounds.get_or_init(|| Bounds::of(corners.iter().copied()));
        corners.iter().for_each(|&corner| self.found.include(part.transform.transform_point3(corner)));
        Ok(())
    }
}

fn keeps_axes(transform: &DAffine3) -> bool {
    (0..3).all(|axis| transform.matrix3.row(axis).cmpne(DVec3::ZERO).bitmask().count_ones() <= 1)
}

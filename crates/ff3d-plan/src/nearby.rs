//! Finds the segments near a place without looking at them all.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::{Area, Segment};

pub struct Nearby(RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>);

impl Nearby {
    pub fn new(segments: impl Iterator<Item = Segment>) -> Nearby {
        let boxes = segments.map(|segment| Rectangle::from_aabb(Area::around(segment.ends()).envelope()));
        Nearby(RTree::bulk_load(boxes.enumerate().map(|(index, area)| GeomWithData::new(area, index)).collect()))
    }

    /// The indexes, in order, of the segments whose boxes come within `reach` of this one's.
    pub fn find(&self, segment: Segment, reach: f64) -> Vec<usize> {
        let wanted = Area::around(segment.ends()).grown(reach).envelope();
        let mut found: Vec<_> = self.0.locate_in_envelope_intersecting(wanted).map(|entry| entry.data).collect();
        found.sort_unstable();
        found
    }
}

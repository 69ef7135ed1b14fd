//! Turns an SFPL floor plan into an architect's drawing and a 3D model.
//!
//! `x` grows right and `y` grows down. In the model, the plan's (x, y) lies at (x, 0, y).

mod geometry;
mod model;
mod nearby;
mod openings;
mod part;
mod proportions;
mod region;
mod svg;
mod symbols;
mod traces;
mod walls;

use ff3d_scene::Diagram;
pub use geometry::{Area, Segment};
pub use model::Surface;
pub use part::{Color, Paints, Part, Swing};
pub use proportions::Overrides;

use crate::openings::Opening;
use crate::proportions::Proportions;
use crate::region::Grid;
use crate::walls::{Footprint, Walls};

/// A whole plan, with its openings fitted into its walls and its corners joined.
pub struct Plan {
    /// In drawing order. Doors and windows are where they were fitted.
    parts: Vec<Part>,
    proportions: Proportions,
    grid: Grid,
    /// In drawing order.
    footprints: Vec<Footprint>,
}

impl Plan {
    pub fn new(parts: Vec<Part>, overrides: Overrides) -> Plan {
        let mut parts = part::visible(parts);
        let extent = Area::around(parts.iter().flat_map(Part::anchors));
        let proportions = Proportions::new(&parts, extent, overrides);
        let grid = Grid::covering(extent.grown(2.0 * proportions.wall_thickness));
        let walls = Walls::of(&parts, proportions.wall_thickness);
        let openings: Vec<Opening> = openings::fit(&mut parts, &walls);
        let footprints = walls.with_those_over(&openings).footprints(&openings, grid);
        Plan { parts, proportions, grid, footprints }
    }

    /// The architect's drawing.
    pub fn diagram(&self) -> Diagram {
        svg::write(self, traces::of(self))
    }

    /// Hands over the model one surface at a time.
    pub fn model(&self, receive: &mut dyn FnMut(Surface)) {
        model::build(self, receive);
    }
}

//! The ground that each wall stands on, once corners are joined and openings are cut.

mod corners;

use crate::nearby::Nearby;
use crate::openings::Opening;
use crate::region::{Grid, Region};
use crate::{Color, Part, Segment};

/// A cut is a little wider than its wall, so that rounding leaves no skin on a slanted one.
const CUT_WIDTH: f64 = 1.002;
/// In wall thicknesses: no outline reaches farther than half of this from its wall.
const REACH: f64 = 3.0;

#[derive(Clone, Copy)]
pub struct Wall {
    pub segment: Segment,
    pub color: Color,
    /// Its part's place in the drawing.
    pub order: usize,
}

pub struct Walls {
    pub thickness: f64,
    /// In drawing order.
    all: Vec<Wall>,
    nearby: Nearby,
}

/// The three regions do not overlap each other, nor the footprint of a wall of another colour.
pub struct Footprint {
    pub order: usize,
    pub color: Color,
    pub solid: Region,
    pub doorways: Region,
    pub window_bays: Region,
}

impl Walls {
    pub fn of(parts: &[Part], thickness: f64) -> Walls {
        let wall = |(order, part): (usize, &Part)| match *part {
            Part::Wall(segment, color) => Some(Wall { segment, color, order }),
            _ => None,
        };
        Walls::new(parts.iter().enumerate().filter_map(wall).collect(), thickness)
    }

    fn new(mut all: Vec<Wall>, thickness: f64) -> Walls {
        all.sort_by_key(|wall| wall.order);
        Walls { thickness, nearby: Nearby::new(all.iter().map(|wall| wall.segment)), all }
    }

    /// Adds the walls that openings in gaps imply.
    pub fn with_those_over(mut self, openings: &[Opening]) -> Walls {
        self.all.extend(openings.iter().filter_map(|opening| opening.implied_wall));
        Walls::new(self.all, self.thickness)
    }

    pub fn near(&self, segment: Segment, reach: f64) -> impl Iterator<Item = Wall> {
        self.nearby.find(segment, reach).into_iter().map(|index| self.all[index])
    }

    pub fn footprints(&self, openings: &[Opening], grid: Grid) -> Vec<Footprint> {
        let segments: Vec<_> = self.all.iter().map(|wall| wall.segment).collect();
        let outlines: Vec<_> = corners::outlines(&segments, self.thickness).iter().map(|it| grid.region(it)).collect();
        let cut = |opening: &Opening| grid.region(&opening.segment.band(CUT_WIDTH * self.thickness));
        let cuts: Vec<_> = openings.iter().map(cut).collect();
        let nearby_openings = Nearby::new(openings.iter().map(|opening| opening.segment));

        let footprint = |(wall, outline): (&Wall, &Region)| {
            let neighbours = self.nearby.find(wall.segment, REACH * self.thickness).into_iter();
            let covering = neighbours.filter(|&other| self.covers(&self.all[other], wall));
            let whole = outline.clone().without(&covering.map(|other| &outlines[other]).collect());
            let near = nearby_openings.find(wall.segment, REACH * self.thickness);
            let [doors, windows]: [Region; 2] = [true, false].map(|is_door| {
                near.iter().filter(|&&index| openings[index].is_door == is_door).map(|&index| &cuts[index]).collect()
            });
            let (doorways, rest) = (whole.within(&doors), whole.without(&doors));
            let (window_bays, solid) = (rest.within(&windows), rest.without(&windows));
            Footprint { order: wall.order, color: wall.color, solid, doorways, window_bays }
        };
        self.all.iter().zip(&outlines).map(footprint).collect()
    }

    /// Where two colours overlap the later one shows, except that a wall stops at the face of one it runs into.
    fn covers(&self, upper: &Wall, lower: &Wall) -> bool {
        if upper.color == lower.color {
            return false;
        }
        match (self.runs_into(lower.segment, upper.segment), self.runs_into(upper.segment, lower.segment)) {
            (true, false) => true,
            (false, true) => false,
            _ => upper.order > lower.order,
        }
    }

    fn runs_into(&self, stem: Segment, bar: Segment) -> bool {
        let half = self.thickness / 2.0;
        let is_in_bar = |end| bar.aside(end) <= half && (half..=bar.length() - half).contains(&bar.along(end));
        !stem.is_parallel_to(bar) && stem.ends().into_iter().any(is_in_bar)
    }
}

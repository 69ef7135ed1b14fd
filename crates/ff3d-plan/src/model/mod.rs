//! The plan in three dimensions.

mod fittings;
pub mod floor;
pub mod prisms;

use std::collections::BTreeMap;

use ff3d_scene::Triangle;
use glam::DVec3;

use crate::region::Region;
use crate::symbols::{Flight, Mark, marks};
use crate::{Color, Part, Plan};

/// As shares of the wall's height: where a window starts, and where it and a door end.
const SILL: f64 = 0.35;
const HEAD: f64 = 0.82;
const MOST_WALLS_SEARCHED: usize = 2000;

/// Triangles of one look, for the scene object called `group`.
pub struct Surface {
    pub group: &'static str,
    pub color: Color,
    pub opacity: f64,
    pub triangles: Vec<Triangle>,
    /// Its index in the plan. Walls have none, since they merge.
    pub part: Option<usize>,
}

impl Surface {
    fn opaque(group: &'static str, color: Color, triangles: Vec<Triangle>) -> Surface {
        Surface { group, color, opacity: 1.0, triangles, part: None }
    }

    fn of_part(self, index: usize) -> Surface {
        Surface { part: Some(index), ..self }
    }
}

/// In the order of building: floor, walls, fittings.
pub fn build(plan: &Plan, receive: &mut dyn FnMut(Surface)) {
    let proportions = &plan.proportions;
    let marks: Vec<_> = (0..plan.parts.len()).flat_map(|index| floor_marks(plan, index)).collect();
    floor::lay(&marks, proportions, receive);
    raise_walls(plan, receive);
    for (index, part) in plan.parts.iter().enumerate() {
        let surfaces = match *part {
            Part::Window(segment, color) => fittings::window(segment, color, proportions),
            Part::Door(segment, color, swing) => fittings::door(segment, color, swing, proportions),
            Part::Stair { area, paints, has_vertical_steps } => {
                fittings::stair(&Flight::new(area, has_vertical_steps, proportions), paints, proportions)
            }
            _ => continue,
        };
        surfaces.into_iter().for_each(|surface| receive(surface.of_part(index)));
    }
}

/// What a part leaves on the floor, with its index and the scene object that it belongs to.
fn floor_marks(plan: &Plan, index: usize) -> Vec<(usize, &'static str, Mark<'_>)> {
    let part = &plan.parts[index];
    let group = match part {
        Part::Wall(..) | Part::Window(..) | Part::Stair { .. } => return Vec::new(),
        Part::Line(..) | Part::Rectangle(..) | Part::Ellipse(..) => "floor",
        Part::Label { .. } => "labels",
        Part::Dimension { .. } => "dimensions",
        Part::Door(..) => "doors",
    };
    let is_flat = |mark: &Mark| !matches!(part, Part::Door(..)) || matches!(mark, Mark::Arc { .. });
    marks(part, &plan.proportions).into_iter().filter(is_flat).map(|mark| (index, group, mark)).collect()
}

/// The walls of one colour merge. Sills and lintels are closed blocks of their own, which fit exactly between them.
fn raise_walls(plan: &Plan, receive: &mut dyn FnMut(Surface)) {
    let mut by_color: BTreeMap<Color, [Vec<&Region>; 3]> = BTreeMap::new();
    for footprint in &plan.footprints {
        let [solid, sills, lintels] = by_color.entry(footprint.color).or_default();
        solid.push(&footprint.solid);
        sills.push(&footprint.window_bays);
        lintels.extend([&footprint.window_bays, &footprint.doorways]);
    }
    let height = plan.proportions.wall_height;
    for (color, regions) in by_color {
        for (pieces, [bottom, top]) in regions.iter().zip([[0.0, 1.0], [0.0, SILL], [HEAD, 1.0]]) {
            for island in plan.grid.islands(&Region::union(pieces)) {
                receive(Surface::opaque("walls", color, prisms::extrude(&island, bottom * height..top * height)));
            }
        }
    }
}

impl Plan {
    /// The index of the wall that is nearest to a triangle of the model, unless there are too many to search.
    pub fn wall_under(&self, triangle: &Triangle) -> Option<usize> {
        let middle = (triangle.iter().sum::<DVec3>() / 3.0).with_y(0.0);
        let distance = |index: usize| {
            let Part::Wall(segment, _) = self.parts[index] else { return f64::INFINITY };
            let [from, to] = segment.ends().map(|end| prisms::lift(end, 0.0));
            let share = (middle - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
            middle.distance_squared(from.lerp(to, share.clamp(0.0, 1.0)))
        };
        let walls = Some(&self.footprints).filter(|walls| walls.len() <= MOST_WALLS_SEARCHED)?;
        Some(walls.iter().map(|wall| (distance(wall.order), wall.order)).min_by(|a, b| a.0.total_cmp(&b.0))?.1)
    }
}

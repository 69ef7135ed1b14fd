//! Fits doors and windows into the walls that they lie on.

use glam::DVec2;

use crate::walls::{Wall, Walls};
use crate::{Part, Segment};

/// Coordinates are whole numbers, so a point on a slanted wall may be nearly this far off it.
const ROUNDING: f64 = 0.99;

pub struct Opening {
    pub segment: Segment,
    pub is_door: bool,
    /// For one in a gap between walls: the wall that it would have been cut into.
    pub implied_wall: Option<Wall>,
}

/// Moves each door and window onto its wall and clear of the walls across its ends.
pub fn fit(parts: &mut [Part], walls: &Walls) -> Vec<Opening> {
    let fit_one = |(order, part): (usize, &mut Part)| {
        let (segment, is_door) = match part {
            Part::Door(segment, ..) => (segment, true),
            Part::Window(segment, _) => (segment, false),
            _ => return None,
        };
        let half = walls.thickness / 2.0;
        let near: Vec<Wall> = walls.near(*segment, half.max(ROUNDING)).collect();
        let drawn = snap(*segment, &near, half);
        let implied_wall = bridged_wall(drawn, &near, half).map(|wall| Wall { segment: drawn, order, ..wall });
        let [start, end] = [drawn, drawn.reversed()].map(|inward| clearance(inward, &near, half));
        *segment = drawn.between(start, drawn.length() - end);
        Some(Opening { segment: *segment, is_door, implied_wall })
    };
    parts.iter_mut().enumerate().filter_map(fit_one).collect()
}

/// The opening on the middle line of the nearest wall that it runs along, if there is one.
fn snap(opening: Segment, walls: &[Wall], half: f64) -> Segment {
    let offset = |wall: &Segment| wall.aside(opening.from).max(wall.aside(opening.to));
    let is_host = |wall: &Segment| {
        let [first, second] = opening.ends().map(|end| wall.along(end));
        let overlaps = first.max(second) > 0.0 && first.min(second) < wall.length();
        overlaps && wall.is_parallel_to(opening) && offset(wall) <= half.max(ROUNDING)
    };
    let hosts = walls.iter().map(|wall| wall.segment).filter(is_host);
    match hosts.min_by(|a, b| offset(a).total_cmp(&offset(b))) {
        Some(wall) => wall.between(wall.along(opening.from), wall.along(opening.to)),
        None => opening,
    }
}

/// The wall that an opening continues, unless it lies wholly on one or stands free.
fn bridged_wall(opening: Segment, walls: &[Wall], half: f64) -> Option<Wall> {
    let touches = |wall: &Wall, point: DVec2| wall.segment.distance_to(point) <= half;
    if walls.iter().any(|wall| touches(wall, opening.from) && touches(wall, opening.to)) {
        return None;
    }
    let touching = |point| walls.iter().copied().filter(move |wall| touches(wall, point));
    let in_line = opening.ends().into_iter().flat_map(touching).find(|wall| wall.segment.is_parallel_to(opening));
    in_line.or_else(|| touching(opening.to).next().and(touching(opening.from).next()))
}

/// How far the opening's start must move inward to be out of any wall that crosses it there.
fn clearance(inward: Segment, walls: &[Wall], half: f64) -> f64 {
    let is_in_the_way = |wall: &Segment| !wall.is_parallel_to(inward) && wall.distance_to(inward.from) < half;
    let way_out = |wall: Segment| {
        let normal = wall.normal_toward(inward.direction());
        (half - normal.dot(inward.from - wall.from)) / normal.dot(inward.direction())
    };
    let longest = walls.iter().map(|wall| wall.segment).filter(is_in_the_way).map(way_out).fold(0.0, f64::max);
    longest.min(inward.length() / 4.0)
}

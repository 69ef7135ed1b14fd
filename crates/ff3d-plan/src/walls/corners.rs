//! Mitres the walls that end at the same point.

use std::collections::HashMap;
use std::f64::consts::TAU;

use glam::DVec2;

use crate::Segment;
use crate::geometry::key;

/// A mitre that would reach more than this many half thicknesses past the corner is cut off.
const LONGEST_MITRE: f64 = 2.5;

/// A wall as seen from one of its ends.
struct Arm {
    wall: usize,
    end: usize,
    outward: Segment,
}

/// The outline across one end of a wall: from the side that `perp` gives, through the end point, to the other side.
#[derive(Clone, Default)]
struct End {
    first_side: Vec<DVec2>,
    second_side: Vec<DVec2>,
}

/// Each wall's outline. Neighbours share the points of the mitre between them, so no crack can open there.
pub fn outlines(walls: &[Segment], thickness: f64) -> Vec<Vec<DVec2>> {
    let mut corners: HashMap<_, Vec<Arm>> = HashMap::new();
    for (wall, &segment) in walls.iter().enumerate() {
        for (end, outward) in [segment, segment.reversed()].into_iter().enumerate() {
            corners.entry(key(outward.from)).or_default().push(Arm { wall, end, outward });
        }
    }
    let mut ends = vec![[End::default(), End::default()]; walls.len()];
    for arms in corners.values_mut() {
        arms.sort_by(|a, b| a.angle().total_cmp(&b.angle()));
        for (index, arm) in arms.iter().enumerate() {
            let next = &arms[(index + 1) % arms.len()];
            let gap = next.angle() - arm.angle() + if index + 1 == arms.len() { TAU } else { 0.0 };
            let [own, theirs] = join(arm.outward, next.outward, gap, thickness / 2.0);
            ends[arm.wall][arm.end].first_side = own;
            ends[next.wall][next.end].second_side = theirs;
        }
    }
    let across = |(end, point): (End, DVec2)| [end.first_side, vec![point], end.second_side].concat();
    ends.into_iter()
        .zip(walls)
        .map(|(ends, wall)| ends.into_iter().zip(wall.ends()).flat_map(across).collect())
        .collect()
}

impl Arm {
    fn angle(&self) -> f64 {
        self.outward.direction().to_angle()
    }
}

/// The points that close the facing sides of two arms, which are the angle `gap` apart.
fn join(first: Segment, second: Segment, gap: f64, half: f64) -> [Vec<DVec2>; 2] {
    let first_edge = first.moved(first.direction().perp() * half);
    let second_edge = second.moved(second.direction().perp() * -half);
    let square_ends = [vec![first_edge.from], vec![second_edge.from]];
    // How far along the arms their edges cross. It is negative on the outside of a corner.
    let crossing = half / (gap / 2.0).tan();
    if gap > TAU - 1e-9 || crossing > first.length().min(second.length()) / 2.0 {
        return square_ends;
    }
    if crossing >= -LONGEST_MITRE * half {
        return [vec![first_edge.point_at(crossing)], vec![first_edge.point_at(crossing)]];
    }
    let (first_tip, second_tip) = (first_edge.point_at(-half), second_edge.point_at(-half));
    let middle = first_tip.midpoint(second_tip);
    [vec![first_tip, middle], vec![middle, second_tip]]
}

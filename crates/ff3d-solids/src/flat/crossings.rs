//! Whether loops in a chart cross or touch, and which lie inside which.

use glam::DVec2;

use super::chart::sides;
use crate::Bounds;
use crate::boxes::Boxes;

/// In the units of a chart.
const NEAR: f64 = 1e-5;

#[derive(Clone, Copy, PartialEq)]
pub enum Meeting {
    Touch(DVec2),
    Cross(DVec2),
}

fn bounds_of(points: &[DVec2]) -> Bounds {
    Bounds::of(points.iter().map(|point| point.extend(0.0))).padded(NEAR)
}

/// The first crossing, or else a touch, between sides that do not follow on from each other.
pub fn first_meeting(loops: &[Vec<DVec2>]) -> Option<Meeting> {
    let mut all = Vec::new();
    for points in loops {
        let (first, count) = (all.len(), points.len());
        all.extend(sides(points).enumerate().map(|(index, ends)| (ends, first + (index + 1) % count)));
    }
    let (tree, mut found) = (Boxes::new(all.iter().map(|(ends, _)| bounds_of(ends))), None);
    let is_crossing = |found: Option<Meeting>| matches!(found, Some(Meeting::Cross(_)));
    for (index, &(ends, next)) in all.iter().enumerate() {
        tree.for_each_overlap(&bounds_of(&ends), |other| {
            if other > index && other != next && all[other].1 != index && !is_crossing(found) {
                found = meet(ends, all[other].0).or(found);
            }
        });
        if is_crossing(found) {
            break;
        }
    }
    found
}

fn meet(one: [DVec2; 2], other: [DVec2; 2]) -> Option<Meeting> {
    let heights =
        |[from, to]: [DVec2; 2], ends: [DVec2; 2]| ends.map(|end| (to - from).normalize_or_zero().perp_dot(end - from));
    let straddles = |[a, b]: [f64; 2]| a.min(b) < -NEAR && a.max(b) > NEAR;
    let [start, end] = heights(one, other);
    if straddles([start, end]) && straddles(heights(other, one)) {
        return Some(Meeting::Cross(other[0].lerp(other[1], start / (start - end))));
    }
    let touching = |ends: [DVec2; 2], side| ends.into_iter().find(|&end| is_on(end, side));
    touching(one, other).or_else(|| touching(other, one)).map(Meeting::Touch)
}

fn is_on(point: DVec2, [from, to]: [DVec2; 2]) -> bool {
    let share = ((point - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
    point.distance_squared(from.lerp(to, share)) <= NEAR * NEAR
}

/// For each loop, how many others it lies inside.
pub fn depths(loops: &[Vec<DVec2>]) -> Vec<usize> {
    let boxes: Vec<Bounds> = loops.iter().map(|points| bounds_of(points)).collect();
    let tree = Boxes::new(boxes.iter().copied());
    let mut depths = vec![0; loops.len()];
    for (outer, points) in loops.iter().enumerate() {
        let mut fence = None;
        tree.for_each_overlap(&boxes[outer], |inner| {
            if inner != outer && boxes[outer].padded(NEAR).contains(&boxes[inner]) {
                let fence = fence.get_or_insert_with(|| Fence::new(points));
                depths[inner] += usize::from(fence.holds(&loops[inner]));
            }
        });
    }
    depths
}

struct Fence {
    sides: Vec<[DVec2; 2]>,
    tree: Boxes,
}

impl Fence {
    fn new(points: &[DVec2]) -> Fence {
        let sides: Vec<_> = sides(points).collect();
        Fence { tree: Boxes::new(sides.iter().map(|ends| bounds_of(ends))), sides }
    }

    /// They may touch it, but not all of them.
    fn holds(&self, points: &[DVec2]) -> bool {
        let probes = sides(points).flat_map(|[from, to]| [from, from.midpoint(to)]);
        let mut answers = probes.filter_map(|point| self.is_around(point)).peekable();
        answers.peek().is_some() && answers.all(|is_inside| is_inside)
    }

    /// `None` for a point on it.
    fn is_around(&self, point: DVec2) -> Option<bool> {
        let (mut winding, mut is_touching) = (0, false);
        self.tree.for_each_overlap(&bounds_of(&[point, point.with_x(f64::MAX)]), |side| {
            let [from, to] = self.sides[side];
            is_touching |= is_on(point, [from, to]);
            let is_rising = to.y > from.y;
            if (from.y > point.y) != (to.y > point.y) && ((to - from).perp_dot(point - from) > 0.0) == is_rising {
                winding += if is_rising { 1 } else { -1 };
            }
        });
        (!is_touching).then_some(winding != 0)
    }
}

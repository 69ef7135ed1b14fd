//! Makes coordinates that differ only by rounding equal.

use glam::DVec3;

pub struct Ruler {
    /// For each axis, in order.
    marks: [Vec<Mark>; 3],
    slack: f64,
    /// Whether any of the points that it was made from would move.
    pub is_needed: bool,
}

/// Stands for the values from `lowest` to the slack above it.
#[derive(Clone, Copy)]
struct Mark {
    lowest: f64,
    value: f64,
}

impl Ruler {
    pub fn new(points: impl Iterator<Item = DVec3> + Clone, slack: f64) -> Ruler {
        let mut is_needed = false;
        let marks = [0, 1, 2].map(|axis| {
            let mut values: Vec<u64> = points.clone().map(|point| sortable(point[axis] + 0.0)).collect();
            values.sort_unstable();
            values.dedup();
            let mut marks: Vec<Mark> = Vec::new();
            for value in values.into_iter().map(from_sortable) {
                match marks.last_mut().filter(|mark| value - mark.lowest <= slack) {
                    Some(mark) => {
                        is_needed = true;
                        mark.value = std::cmp::max_by_key(value, mark.value, |value| value.to_bits().trailing_zeros());
                    }
                    None => marks.push(Mark { lowest: value, value }),
                }
            }
            marks
        });
        Ruler { marks, slack, is_needed }
    }

    /// Of several values that are nearly one, the roundest stands for all.
    pub fn snap(&self, point: DVec3) -> DVec3 {
        DVec3::from_array([0, 1, 2].map(|axis| {
            let (marks, value) = (&self.marks[axis], point[axis]);
            let nearest = marks.get(marks.partition_point(|mark| value - mark.lowest > self.slack));
            nearest.filter(|mark| mark.lowest - value <= self.slack).map_or(value, |mark| mark.value)
        }))
    }
}

fn sortable(value: f64) -> u64 {
    if value < 0.0 { !value.to_bits() } else { value.to_bits() | 1 << 63 }
}

fn from_sortable(bits: u64) -> f64 {
    f64::from_bits(if bits >> 63 == 0 { !bits } else { bits & !(1 << 63) })
}

//! How strands meet each other, which decides how much work it is to unite them.

use glam::DVec3;
use rustc_hash::FxHashSet;

use super::Strand;
use crate::boxes::Boxes;
use crate::{Bounds, Error};

/// As a share of the size of all the strands.
const SAME_PLACE: f64 = 1e-10;
/// Shorter strands, in radii, mostly bury each other where they meet.
const SLENDER: f64 = 16.0;

/// Of strands that lie on each other, keeps the last.
pub fn without_repeats(strands: &[Strand]) -> Vec<Strand> {
    let bounds = strands.iter().map(Strand::envelope).fold(Bounds::default(), Bounds::with);
    let grain = SAME_PLACE * bounds.diagonal();
    let key = |strand: &Strand| {
        let place = |end: usize| ((strand.ends[end] - bounds.low) / grain).round().as_i64vec3().to_array();
        let [from, to] = [0, 1].map(|end| (place(end), (strand.radii[end] as f32).to_bits()));
        [from.min(to), from.max(to)]
    };
    let mut seen = FxHashSet::default();
    let mut kept: Vec<Strand> = strands.iter().rev().filter(|strand| seen.insert(key(strand))).copied().collect();
    kept.reverse();
    kept
}

/// Counts where slender strands pass through each other's middles, for as long as `check` accepts the count.
pub fn count_crossings(strands: &[Strand], check: impl Fn(u64) -> Result<(), Error>) -> Result<(), Error> {
    let slender: Vec<&Strand> = strands.iter().filter(|strand| strand.length() > SLENDER * strand.radius()).collect();
    let (boxes, mut count) = (Boxes::new(slender.iter().map(|strand| strand.envelope())), 0);
    for (index, strand) in slender.iter().enumerate() {
        boxes.for_each_overlap(&strand.envelope(), |other| {
            count += u64::from(other < index && cross(strand, slender[other]))
        });
        check(count)?;
    }
    Ok(())
}

fn cross(one: &Strand, other: &Strand) -> bool {
    let ([along, onward], between) =
        ([one, other].map(|strand| strand.ends[1] - strand.ends[0]), other.ends[0] - one.ends[0]);
    let normal = along.cross(onward);
    let is_in_middle = |leg: DVec3| (0.01..0.99).contains(&(between.cross(leg).dot(normal) / normal.length_squared()));
    between.dot(normal).abs() < (one.radius() + other.radius()) * normal.length()
        && is_in_middle(along)
        && is_in_middle(onward)
}

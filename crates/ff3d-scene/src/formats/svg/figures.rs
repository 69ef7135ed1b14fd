//! All that shows in a drawing, each thing with the rank that settles which of two in one place is on top.

use std::collections::VecDeque;
use std::io;

use glam::DVec3;
use rustc_hash::FxHashSet;

use crate::drawing::Drawing;
use crate::shapes::exact_key;
use crate::tape::Item;
use crate::viewing::{ShownSolid, ShownSolids};
use crate::{GroupId, Look, Stroke, Triangle};

const MOST_OUTLINE_STROKES: usize = 100_000;

pub enum Figure<'a> {
    /// With the radii of its ends.
    Stroke(&'a Stroke, [f64; 2]),
    Surface(&'a [Triangle], Look),
    Solid(&'a ShownSolid<'a>),
}

pub type Visit<'a> = &'a mut dyn FnMut(Figure, Rank, GroupId) -> io::Result<()>;
pub type Player<'a> = &'a dyn Fn(Visit) -> io::Result<()>;

/// Trails lie on surfaces and surfaces on solids, except that in a flat drawing whatever is later is on top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u64);

impl Rank {
    const TIER: u64 = 1 << 60;

    fn of_solid(step: u64) -> Rank {
        Rank(step)
    }

    pub fn of_surface(step: u64) -> Rank {
        Rank(Rank::TIER + 2 * step)
    }

    pub fn of_stroke(step: u64, is_flat: bool) -> Rank {
        Rank(Rank::TIER * if is_flat { 1 } else { 2 } + 2 * step + 1)
    }
}

pub fn play(drawing: &Drawing, solids: &ShownSolids, is_flat: bool, visit: Visit) -> io::Result<()> {
    solids.iter().try_for_each(|solid| visit(Figure::Solid(&solid), Rank::of_solid(solid.order), solid.group))?;
    let automatic = drawing.survey.automatic_width();
    let mut latest: VecDeque<[DVec3; 2]> = VecDeque::new();
    drawing.play(|item, progress| match item {
        Item::Strokes(strokes) => {
            latest.extend(strokes.iter().map(Stroke::ends));
            latest.drain(..latest.len().saturating_sub(MOST_OUTLINE_STROKES));
            (progress.step..).zip(strokes).filter(|(_, stroke)| stroke.look.is_visible()).try_for_each(
                |(step, stroke)| {
                    let radii = stroke.widths(automatic).map(|width| width / 2.0);
                    visit(Figure::Stroke(stroke, radii), Rank::of_stroke(step, is_flat), progress.group)
                },
            )
        }
        Item::Surface(triangles, look) => {
            // A fill goes beneath its own outline, which was drawn first.
            let rank = Rank::of_surface(progress.step - outline_strokes(triangles, &latest));
            latest.clear();
            if look.is_visible() { visit(Figure::Surface(triangles, look), rank, progress.group) } else { Ok(()) }
        }
        Item::Solid => {
            latest.clear();
            Ok(())
        }
        Item::Group(_) => Ok(()),
    })
}

/// How many of the latest strokes run from corner to corner of a surface.
fn outline_strokes(triangles: &[Triangle], latest: &VecDeque<[DVec3; 2]>) -> u64 {
    if latest.is_empty() {
        return 0;
    }
    let corners: FxHashSet<_> = triangles.as_flattened().iter().map(|&corner| exact_key(corner)).collect();
    let (start, size) = (triangles[0][0], triangles[0][0].distance(triangles[0][1]));
    // An outline's last corner misses its first by a rounding error, and the fill keeps only one of the two.
    let is_corner = |end: &DVec3| {
        let is_near = |corner: &DVec3| corner.distance(*end) <= 1e-6 * (size + start.distance(*end));
        corners.contains(&exact_key(*end)) || triangles.as_flattened().iter().any(is_near)
    };
    latest.iter().rev().take_while(|ends| ends.iter().all(is_corner)).count() as u64
}

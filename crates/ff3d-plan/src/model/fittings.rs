//! Windows, doors and stairs, as boxes that touch but do not overlap.

use std::ops::Range;

use ff3d_scene::Triangle;

use super::prisms::block;
use super::{HEAD, SILL, Surface};
use crate::proportions::Proportions;
use crate::symbols::{Flight, open_leaf};
use crate::{Color, Paints, Segment, Swing};

const GLASS_OPACITY: f64 = 0.3;
const BRASS: Color = [212, 175, 55];

pub fn window(bay: Segment, color: Color, proportions: &Proportions) -> Vec<Surface> {
    let (sill, head) = (SILL * proportions.wall_height, HEAD * proportions.wall_height);
    let (depth, bar) = (proportions.wall_thickness / 2.0, bar_width(bay, proportions));
    let inside = bay.between(bar, bay.length() - bar);
    let frame = [surround(bay, depth, bar, sill..head), block(inside, depth, sill..sill + bar)].concat();
    let glass = block(inside, depth / 5.0, sill + bar..head - bar);
    vec![
        Surface::opaque("windows", color, frame),
        Surface { opacity: GLASS_OPACITY, ..Surface::opaque("windows", color, glass) },
    ]
}

/// The leaf stands open, as it does in the drawing.
pub fn door(doorway: Segment, color: Color, swing: Swing, proportions: &Proportions) -> Vec<Surface> {
    let (head, bar) = (HEAD * proportions.wall_height, bar_width(doorway, proportions));
    let frame = surround(doorway, proportions.wall_thickness, bar, 0.0..head);
    let (closed, opens) = swing.hang(doorway);
    let (leaf, thickness) = open_leaf(closed, opens, proportions);
    let panel = block(leaf, thickness, 0.0..head - bar);
    let handle =
        block(leaf.between(0.8 * leaf.length(), 0.93 * leaf.length()), 2.5 * thickness, 0.48 * head..0.5 * head);
    vec![Surface::opaque("doors", color, [frame, panel].concat()), Surface::opaque("doors", BRASS, handle)]
}

fn bar_width(opening: Segment, proportions: &Proportions) -> f64 {
    (proportions.wall_thickness / 4.0).min(opening.length() / 12.0).min(proportions.wall_height / 40.0)
}

/// Two posts, and a bar between their tops.
fn surround(opening: Segment, depth: f64, bar: f64, heights: Range<f64>) -> Vec<Triangle> {
    let [first, second] =
        [opening, opening.reversed()].map(|inward| block(inward.between(0.0, bar), depth, heights.clone()));
    [first, second, block(opening.between(bar, opening.length() - bar), depth, heights.end - bar..heights.end)].concat()
}

/// It reaches the top of the walls, unless that would make it steeper than 45 degrees.
/// The front edge of each step has the contour's colour.
pub fn stair(flight: &Flight, paints: Paints, proportions: &Proportions) -> Vec<Surface> {
    let tread = flight.tread();
    let rise = (proportions.wall_height / flight.steps as f64).min(tread);
    let (mut steps, mut edges) = (Vec::new(), Vec::new());
    for step in 0..flight.steps {
        let (front, top) = (step as f64 * tread, (step + 1) as f64 * rise);
        let (behind_edge, below_edge) = (front + tread / 8.0, top - rise / 8.0);
        let edge = flight.climb.between(front, behind_edge);
        edges.extend(block(edge, flight.width, below_edge..top));
        steps.extend(block(edge, flight.width, 0.0..below_edge));
        steps.extend(block(flight.climb.between(behind_edge, front + tread), flight.width, 0.0..top));
    }
    vec![Surface::opaque("stairs", paints.fill, steps), Surface::opaque("stairs", paints.contour, edges)]
}

//! Raises flat shapes into closed solids whose triangles face outward.

use std::ops::Range;

use ff3d_scene::Triangle;
use glam::{DVec2, DVec3};

use crate::Segment;
use crate::region::Island;

pub fn lift(point: DVec2, height: f64) -> DVec3 {
    DVec3::new(point.x, height, point.y)
}

/// A triangle of the plan, which has a positive signed area, at this height and facing the sky.
pub fn facing_up([a, b, c]: [DVec2; 3], height: f64) -> Triangle {
    [a, c, b].map(|corner| lift(corner, height))
}

pub fn extrude(island: &Island, heights: Range<f64>) -> Vec<Triangle> {
    let (bottom, top) = (heights.start, heights.end);
    let caps = |&triangle: &[DVec2; 3]| [facing_up(triangle, top), triangle.map(|corner| lift(corner, bottom))];
    let mut triangles: Vec<_> = island.triangles.iter().flat_map(caps).collect();
    for contour in &island.contours {
        for (&from, &to) in contour.iter().zip(contour.iter().cycle().skip(1)) {
            triangles.push([lift(from, bottom), lift(from, top), lift(to, top)]);
            triangles.push([lift(from, bottom), lift(to, top), lift(to, bottom)]);
        }
    }
    triangles
}

/// A box of this width along a segment.
pub fn block(segment: Segment, width: f64, heights: Range<f64>) -> Vec<Triangle> {
    let [a, b, c, d] = segment.band(width);
    extrude(&Island { contours: vec![vec![a, b, c, d]], triangles: vec![[a, b, c], [a, c, d]] }, heights)
}

//! What the kernel's polygon clipper and triangulator do for us.

use glam::{DVec2, DVec3};
use manifold_rust::cross_section::CrossSection;
use manifold_rust::linalg::Vec2;
use manifold_rust::polygon;

use super::Outline;
use super::chart::{Chart, signed_area};
use crate::Error;

const NON_ZERO: i32 = 1;
const ROUND_JOIN: i32 = 1;

fn to_kernel(points: &[DVec2]) -> Vec<Vec2> {
    points.iter().map(|point| Vec2::new(point.x, point.y)).collect()
}

fn all_to_kernel(loops: &[Vec<DVec2>]) -> Vec<Vec<Vec2>> {
    loops.iter().map(|points| to_kernel(points)).collect()
}

fn from_kernel(section: &CrossSection) -> Vec<Vec<DVec2>> {
    let convert = |points: Vec<Vec2>| points.into_iter().map(|point| DVec2::new(point.x, point.y)).collect();
    section.to_polygons().into_iter().map(convert).collect()
}

/// The borders of what one loop winds around, either way.
pub fn untangle(points: &[DVec2]) -> Vec<Vec<DVec2>> {
    from_kernel(&CrossSection::from_polygon_with_fill_rule(to_kernel(points), NON_ZERO))
}

/// The borders of what the loops together wind around anticlockwise.
pub fn merge(loops: &[Vec<DVec2>]) -> Vec<Vec<DVec2>> {
    from_kernel(&CrossSection::new(all_to_kernel(loops)))
}

/// The indices count through all the loops. Holes run clockwise.
pub fn triangulate(loops: &[Vec<DVec2>]) -> Vec<[u32; 3]> {
    let triangles = polygon::triangulate(&all_to_kernel(loops), -1.0, false);
    triangles.into_iter().map(|triangle| [triangle.x, triangle.y, triangle.z].map(|index| index as u32)).collect()
}

/// The largest part of a flat outline that has grown or shrunk, with round corners; no points if none is left.
/// It runs the same way, and starts as near as it can to where the outline did.
pub fn offset(points: &[DVec3], distance: f64, sides: u32) -> Result<Vec<DVec3>, Error> {
    let outline = Outline::new(points)?;
    outline.check_flat()?;
    if distance == 0.0 {
        return Ok(outline.points);
    }
    let chart = Chart::new(outline.points.iter().copied(), outline.normal(), distance.abs());
    let section = CrossSection::new(vec![to_kernel(&chart.flatten_all(&outline.points))]);
    let parts = from_kernel(&section.offset_with_params(distance * chart.scale, ROUND_JOIN, 2.0, sides as i32));
    let mut largest = parts.into_iter().max_by(|a, b| signed_area(a).total_cmp(&signed_area(b))).unwrap_or_default();
    let nearest = (0..largest.len()).min_by(|&a, &b| largest[a].length().total_cmp(&largest[b].length()));
    largest.rotate_left(nearest.unwrap_or(0));
    Ok(largest.into_iter().map(|point| chart.lift(point)).collect())
}

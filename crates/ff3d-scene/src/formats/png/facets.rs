//! The samples that a triangle covers.

use glam::{DVec3, Vec3A};

use super::lens::{Lens, NEAREST, Target, samples_between};
use super::shapes::Facet;
use crate::viewing::clip_polygon;

type Corner = (DVec3, Vec3A);

#[inline]
pub fn draw_facet(facet: &Facet, lens: &Lens, target: &mut impl Target) {
    let corners = [0, 1, 2].map(|corner| (facet.corners[corner], facet.normals[corner]));
    let clearance = |(point, _): Corner| -point.z - NEAREST;
    if !lens.is_perspective || corners.into_iter().all(|corner| clearance(corner) >= 0.0) {
        return fill(corners, facet, lens, target);
    }
    let between = |a: Corner, b: Corner, share: f64| (a.0.lerp(b.0, share), a.1.lerp(b.1, share as f32));
    let seen = clip_polygon(&corners, clearance, between);
    (2..seen.len()).for_each(|last| fill([seen[0], seen[last - 1], seen[last]], facet, lens, target));
}

/// The rows that it may touch.
pub fn rows_of_facet(facet: &Facet, lens: &Lens) -> [f64; 2] {
    let [a, b, c] = facet.corners;
    if lens.is_perspective && a.z.max(b.z).max(c.z) > -NEAREST {
        return if a.z.min(b.z).min(c.z) > -NEAREST { [0.0; 2] } else { [0.0, f64::INFINITY] };
    }
    let [a, b, c] = facet.corners.map(|corner| lens.project(corner));
    let is_turned_away = !facet.is_two_sided && (b - a).truncate().perp_dot((c - a).truncate()) >= 0.0;
    if is_turned_away { [0.0; 2] } else { [a.y.min(b.y).min(c.y), a.y.max(b.y).max(c.y)] }
}

fn fill(corners: [Corner; 3], facet: &Facet, lens: &Lens, target: &mut impl Target) {
    let [a, b, c] = corners.map(|(point, _)| lens.project(point));
    let (first, second) = (b - a, c - a);
    // Rows count downward, so a face that is turned toward the viewer has a negative area.
    let area = first.x * second.y - first.y * second.x;
    if !(area < 0.0 || (area > 0.0 && facet.is_two_sided)) {
        return;
    }
    let lower = |a: DVec3, b: DVec3| if a.y <= b.y { (a, b) } else { (b, a) };
    let (top, middle) = lower(a, b);
    let (middle, bottom) = lower(middle, c);
    let (top, middle) = lower(top, middle);
    let (columns, nearest) = (0..lens.columns(), a.z.max(b.z).max(c.z));
    let [long, upper, under] =
        [(top, bottom), (top, middle), (middle, bottom)].map(|(from, to)| (to.x - from.x) / (to.y - from.y));
    let across = (first * second.y - second * first.y) / area;
    let down = (second * first.x - first * second.x) / area;
    for row in samples_between(top.y, bottom.y, &target.rows()) {
        let y = row as f64 + 0.5;
        let one = top.x + (y - top.y) * long;
        let other = if y < middle.y { top.x + (y - top.y) * upper } else { middle.x + (y - middle.y) * under };
        for column in samples_between(one.min(other), one.max(other), &columns) {
            let (x, y) = (column as f64 + 0.5 - a.x, y - a.y);
            let nearness = (a.z + x * across.z + y * down.z).min(nearest) as f32;
            if !target.hides(column, row, nearness) {
                target.put(column, row, nearness, || {
                    let [of_b, of_c] = [(x * second.y - y * second.x) / area, (y * first.x - x * first.y) / area];
                    let shares = DVec3::new(1.0 - of_b - of_c, of_b, of_c);
                    let shares = if lens.is_perspective { shares * DVec3::new(a.z, b.z, c.z) } else { shares };
                    let shares = (shares * -area.signum()).as_vec3();
                    corners[0].1 * shares.x + corners[1].1 * shares.y + corners[2].1 * shares.z
                });
            }
        }
    }
}

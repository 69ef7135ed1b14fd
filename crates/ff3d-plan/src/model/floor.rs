//! Lays marks on the floor. Each lies a little above the earlier ones that it overlaps, so none flicker.

use std::f64::consts::{FRAC_PI_2, TAU};

use ff3d_scene::{Frame, Triangle, text_triangles};
use glam::DVec2;

use super::Surface;
use super::prisms::{facing_up, lift};
use crate::proportions::Proportions;
use crate::symbols::{Lettering, Mark};
use crate::{Area, Color, Paints};

/// Overlaps are found on a grid with this many cells a side.
const CELLS: usize = 96;
const CORNERS_OF_A_CIRCLE: usize = 64;

type Flat = Vec<[DVec2; 3]>;

pub fn lay(marks: &[(usize, &'static str, Mark)], proportions: &Proportions, receive: &mut dyn FnMut(Surface)) {
    let width = proportions.line_width;
    let layers = stack(&marks.iter().map(|(.., mark)| mark.extent().grown(width)).collect::<Vec<_>>());
    let highest = layers.iter().copied().max().unwrap_or(1);
    let spacing = (proportions.size / 2500.0).min(proportions.wall_height / 12.0 / f64::from(highest));
    for (&(part, group, ref mark), layer) in marks.iter().zip(layers) {
        let height = spacing * f64::from(layer);
        if let Mark::Text(lettering) = mark {
            receive(Surface::opaque(group, lettering.color, letters(lettering, height)).of_part(part));
        }
        for (color, flat) in flats(mark, width) {
            let has_area = |[a, b, c]: &[DVec2; 3]| (*b - *a).perp_dot(*c - *a) > 0.0;
            let triangles = flat.into_iter().filter(has_area).map(|triangle| facing_up(triangle, height));
            receive(Surface::opaque(group, color, triangles.collect()).of_part(part));
        }
    }
}

pub fn letters(lettering: &Lettering, height: f64) -> Vec<Triangle> {
    let (heading, up) = (lift(lettering.direction, 0.0), lift(-lettering.direction.perp(), 0.0));
    let frame = Frame { position: lift(lettering.baseline().from, height), heading, up };
    text_triangles(lettering.text, lettering.height, frame)
}

/// The layer of each area, counted from 1: one above the highest so far in any cell that it touches.
fn stack(areas: &[Area]) -> Vec<u32> {
    let whole = Area::around(areas.iter().flat_map(|area| [area.low, area.high]));
    let cell =
        |point: DVec2| ((point - whole.low) / whole.size() * (CELLS - 1) as f64).to_array().map(|at| at as usize);
    let mut heights = vec![[0; CELLS]; CELLS];
    let place = |area: &Area| {
        let ([left, top], [right, bottom]) = (cell(area.low), cell(area.high));
        let rows = &mut heights[top..=bottom];
        let layer = 1 + rows.iter().flat_map(|row| &row[left..=right]).copied().max().unwrap_or(0);
        rows.iter_mut().for_each(|row| row[left..=right].fill(layer));
        layer
    };
    areas.iter().map(place).collect()
}

/// A mark's colours lie side by side, so they can share a layer.
fn flats(mark: &Mark, line_width: f64) -> Vec<(Color, Flat)> {
    let half = line_width / 2.0;
    match *mark {
        Mark::Line(segment, color) => {
            vec![(color, fan(&segment.between(-half, segment.length() + half).band(line_width)))]
        }
        Mark::Patch(ref corners, color) => vec![(color, fan(corners))],
        Mark::Rectangle(area, paints) => outlined(&area.grown(half).corners(), &area.grown(-half).corners(), paints),
        Mark::Ellipse(area, paints) => outlined(&ellipse(area.grown(half)), &ellipse(area.grown(-half)), paints),
        Mark::Arc { centre, from, to, color } => {
            let [outer, inner] = [half, -half].map(|margin| quarter_circle(centre, [from, to], margin));
            vec![(color, strip(&outer, &inner, outer.len() - 1))]
        }
        Mark::Text(_) => Vec::new(),
    }
}

fn outlined(outer: &[DVec2], inner: &[DVec2], paints: Paints) -> Vec<(Color, Flat)> {
    vec![(paints.fill, fan(inner)), (paints.contour, strip(outer, inner, outer.len()))]
}

/// With its radius grown by `margin`.
pub fn quarter_circle(centre: DVec2, [from, to]: [DVec2; 2], margin: f64) -> Vec<DVec2> {
    let (from, to, steps) = (from - centre, to - centre, CORNERS_OF_A_CIRCLE / 4);
    let start = if from.perp_dot(to) > 0.0 { from } else { to };
    let spoke = start + start.normalize() * margin;
    (0..=steps).map(|step| centre + DVec2::from_angle(FRAC_PI_2 * step as f64 / steps as f64).rotate(spoke)).collect()
}

pub fn ellipse(area: Area) -> Vec<DVec2> {
    let spoke = |corner| DVec2::from_angle(TAU * corner as f64 / CORNERS_OF_A_CIRCLE as f64);
    (0..CORNERS_OF_A_CIRCLE).map(|corner| area.centre() + spoke(corner) * area.size() / 2.0).collect()
}

/// Fills a convex outline.
pub fn fan(outline: &[DVec2]) -> Flat {
    outline[1..].windows(2).map(|edge| [outline[0], edge[0], edge[1]]).collect()
}

/// Fills between two lines with matching corners, going round to their starts if `edges` is their length.
fn strip(outer: &[DVec2], inner: &[DVec2], edges: usize) -> Flat {
    let quad = |at: usize| {
        let next = (at + 1) % outer.len();
        fan(&[outer[at], outer[next], inner[next], inner[at]])
    };
    (0..edges).flat_map(quad).collect()
}

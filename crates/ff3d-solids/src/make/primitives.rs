//! Solids about the origin. The round ones stand along Y, with a corner on the X axis.

use glam::{DVec2, DVec3};

use super::revolve::{Profile, spin};
use super::{circle, direction};
use crate::{Error, Face, LookId, Mesh};

pub fn cuboid(size: DVec3, look: LookId) -> Mesh {
    let (mut mesh, face) = (Mesh::default(), Face::new(look));
    if size.min_element() > 0.0 {
        mesh.add_vertices(octants().map(|signs| signs * size / 2.0));
        let quads = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
        quads.into_iter().for_each(|quad| mesh.add_quad(quad, face));
    }
    mesh
}

fn octants() -> impl Iterator<Item = DVec3> {
    (0..8).map(|index| DVec3::from_array([1, 2, 4].map(|bit| if index & bit == 0 { -1.0 } else { 1.0 })))
}

pub fn rounded_cuboid(size: DVec3, rounding: f64, sides: u32, look: LookId) -> Result<Mesh, Error> {
    if rounding > size.min_element() / 2.0 {
        return Err(Error::RoundingTooLarge(size.min_element() / 2.0));
    }
    if rounding <= 1e-9 * size.max_element() {
        return Ok(cuboid(size, look));
    }
    // The rings of a ball, pulled apart at its equator and at every quarter of a turn.
    let steps = sides.div_ceil(4);
    let quarter = |index: u32| {
        (0..=steps).map(move |step| direction(90.0 * (f64::from(index) + f64::from(step) / f64::from(steps))))
    };
    let around: Vec<(DVec2, DVec2)> = (0..4)
        .flat_map(|index| quarter(index).map(move |turn| (turn, direction(90.0 * f64::from(index) + 45.0).signum())))
        .collect();
    let upward = quarter(3).map(|tilt| (tilt, -1.0)).chain(quarter(0).map(|tilt| (tilt, 1.0)));
    let (mut mesh, face, mut below) = (Mesh::default(), Face::new(look), Vec::new());
    let mut known = rustc_hash::FxHashMap::default();
    for (tilt, level) in upward {
        let mut vertex = |&(turn, signs): &(DVec2, DVec2)| {
            let (signs, normal) =
                (DVec3::new(signs.x, level, -signs.y), DVec3::new(turn.x * tilt.x, tilt.y, -turn.y * tilt.x));
            let point = signs * size / 2.0 + (normal - signs) * rounding + 0.0;
            *known.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| mesh.add_vertices([point]))
        };
        let ring: Vec<u32> = around.iter().map(&mut vertex).collect();
        for (side, next) in (0..below.len()).map(|side| (side, (side + 1) % ring.len())) {
            mesh.add_quad([below[side], below[next], ring[next], ring[side]], face);
        }
        if tilt.x == 0.0 {
            let [a, b, c, d] = [0, 1, 2, 3].map(|corner| ring[corner * (steps as usize + 1)]);
            mesh.add_quad(if level > 0.0 { [a, b, c, d] } else { [d, c, b, a] }, face);
        }
        below = ring;
    }
    Ok(mesh)
}

pub fn sphere(radius: f64, sides: u32, look: LookId) -> Mesh {
    // An even number of bands gives it an equator, and so its full width.
    let (steps, face) = (4 * sides.div_ceil(4), Face::new(look));
    let meridian = circle(steps).take(steps as usize / 2 + 1).map(|point| DVec2::new(point.y, -point.x) * radius);
    upright(meridian.map(|point| (point, face)).collect(), sides)
}

/// A cylinder, a cone, or a cone with its tip cut off.
pub fn frustum(height: f64, [bottom, top]: [f64; 2], sides: u32, look: LookId) -> Mesh {
    let corners = [(0.0, -0.5), (bottom, -0.5), (top, 0.5), (0.0, 0.5)];
    upright(corners.map(|(radius, level)| (DVec2::new(radius, level * height), Face::new(look))).to_vec(), sides)
}

fn upright(mut profile: Profile, sides: u32) -> Mesh {
    profile.dedup_by(|later, earlier| {
        let is_same = later.0 == earlier.0;
        if is_same {
            earlier.1 = later.1;
        }
        is_same
    });
    let size = crate::Bounds::of(profile.iter().map(|(point, _)| point.extend(0.0))).size();
    if size.x == 0.0 || size.y == 0.0 {
        return Mesh::default();
    }
    let turns: Vec<_> = circle(sides).chain([DVec2::X]).collect();
    spin(&profile, &turns, DVec3::ZERO, [DVec3::X, DVec3::Y]).0
}

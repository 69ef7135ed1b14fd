//! Spins an outline about an axis.

use glam::{DVec2, DVec3};

use super::direction;
use crate::flat::{Outline, sides as outline_sides};
use crate::{Bounds, Error, Face, LookId, Mesh, Solid, Workshop};

/// As a share of the outline's size.
const ON_AXIS: f64 = 1e-7;

/// A loop of points, as distance from the axis and height along it, each with the face of the side that it starts.
pub type Profile = Vec<(DVec2, Face)>;

/// The axis passes through `origin` along the unit vector `up`, and the turn is anticlockwise seen from above.
pub fn revolve(
    points: &[DVec3],
    [origin, up]: [DVec3; 2],
    degrees: f64,
    sides: u32,
    look: LookId,
    workshop: &Workshop,
) -> Result<Solid, Error> {
    let outline = Outline::new(points)?;
    let (outward, flat) = profile(&outline.points, origin, up)?;
    let degrees = degrees.clamp(-360.0, 360.0);
    if degrees.abs() < 1e-6 {
        return Err(Error::NoAngle);
    }
    let steps = (degrees.abs() / 360.0 * f64::from(sides) - 1e-9).ceil().max(1.0) as u32;
    workshop.afford_triangles(2 * flat.len() as u64 * u64::from(steps))?;
    let turns: Vec<_> = (0..=steps).map(|step| direction(degrees * f64::from(step) / f64::from(steps))).collect();
    let wall = Face::new(look);
    let profile: Profile = flat.into_iter().map(|point| (point, wall)).collect();
    let (mut mesh, ends) = spin(&profile, &turns, origin, [outward, up]);
    if degrees.abs() < 360.0 {
        let caps = [Face::new(look), Face::new(look)];
        for [a, b, c] in outline.triangles() {
            mesh.add_triangle([a, b, c].map(|index| ends[index as usize][0]), caps[0]);
            mesh.add_triangle([a, c, b].map(|index| ends[index as usize][1]), caps[1]);
        }
    }
    Ok(mesh.turned_outward().into())
}

/// The direction from the axis to the points, and their places in that half of a plane.
fn profile(points: &[DVec3], origin: DVec3, up: DVec3) -> Result<(DVec3, Vec<DVec2>), Error> {
    let offsets = points.iter().map(|point| (point - origin).reject_from_normalized(up));
    let farthest = offsets.clone().max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default();
    let (outward, near) = (farthest / farthest.length(), ON_AXIS * Bounds::of(points.iter().copied()).diagonal());
    if !offsets.clone().all(|offset| offset.reject_from_normalized(outward).length() <= 10.0 * near) {
        return Err(Error::AskewToAxis);
    }
    let place = |(point, offset): (&DVec3, DVec3)| match offset.dot(outward) {
        radius if radius < -near => Err(Error::CrossesAxis),
        radius => Ok(DVec2::new(if radius > near { radius } else { 0.0 }, up.dot(point - origin))),
    };
    Ok((outward, points.iter().zip(offsets).map(place).collect::<Result<_, _>>()?))
}

/// Also gives each point's first and last vertex, which are the same if the turns come full circle.
pub fn spin(profile: &Profile, turns: &[DVec2], origin: DVec3, [outward, up]: [DVec3; 2]) -> (Mesh, Vec<[u32; 2]>) {
    let (mut mesh, onward, steps) = (Mesh::default(), up.cross(outward), turns.len() as u32 - 1);
    let is_full = turns.first() == turns.last();
    let is_on_axis = |index: usize| profile[index % profile.len()].0.x == 0.0;
    // The first vertex of each point, and how many it has.
    let mut rings = Vec::new();
    for (index, (point, _)) in profile.iter().enumerate() {
        let is_unused = is_full && [profile.len() - 1, 0, 1].into_iter().all(|near| is_on_axis(index + near));
        let count = if is_on_axis(index) { 1 } else { steps + u32::from(!is_full) };
        let place = |turn: &DVec2| origin + (outward * turn.x + onward * turn.y) * point.x + up * point.y;
        rings.push((mesh.add_vertices(turns[..count as usize].iter().filter(|_| !is_unused).map(place)), count));
    }
    let at = |(first, count): (u32, u32), step: u32| first + step % count;
    for ([lower, upper], &(_, face)) in outline_sides(&rings).zip(profile) {
        for step in 0..steps {
            mesh.add_quad([at(lower, step), at(lower, step + 1), at(upper, step + 1), at(upper, step)], face);
        }
    }
    (mesh, rings.into_iter().map(|ring| [at(ring, 0), at(ring, steps)]).collect())
}

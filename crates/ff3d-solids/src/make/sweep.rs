//! Carries an outline along a path.

use std::ops::Range;

use glam::{DMat3, DVec3};
use manifold_rust::math::atan2;

use super::{carry, direction};
use crate::flat::{Outline, distinct_points, sides};
use crate::{Error, Face, LookId, Mesh, Solid, Workshop, kernel};

/// The outline lies where the path starts. Corners are mitred, and a path that ends where it began makes a ring.
pub fn sweep(outline: &[DVec3], path: &[DVec3], look: LookId, workshop: &Workshop) -> Result<Solid, Error> {
    let (outline, (path, is_ring)) = (Outline::new(outline)?, distinct_points(path));
    if path.len() < 2 {
        return Err(Error::PathTooShort);
    }
    workshop.afford_triangles(2 * outline.points.len() as u64 * path.len() as u64)?;
    let legs: Vec<DVec3> = sides(&path).take(path.len() - usize::from(!is_ring)).map(|[from, to]| to - from).collect();
    let headings: Vec<DVec3> = legs.iter().map(|leg| leg / leg.length()).collect();
    if outline.normal().dot(headings[0]).abs() < 1e-6 {
        return Err(Error::PathAlongOutline);
    }
    let turns = turns(&path, &headings)?;
    let twists = if is_ring { closing_twists(&legs, headings[0], turns[legs.len()]) } else { vec![0.0; path.len()] };

    let mut points = Vec::new();
    for (index, &corner) in path.iter().enumerate() {
        let leaving = index.min(legs.len() - 1);
        let (heading, twist) = (headings[leaving], direction(twists[index]));
        let is_end = !is_ring && (index == 0 || index == legs.len());
        let mitre = heading + headings[(index + legs.len() - 1) % legs.len()];
        points.extend(outline.points.iter().map(|point| {
            let offset = turns[leaving] * (point - path[0]);
            if is_end {
                return corner + offset;
            }
            let offset = offset * twist.x + heading.cross(offset) * twist.y;
            corner + offset - heading * (offset.dot(mitre) / heading.dot(mitre))
        }));
    }
    let (corners, cap, faces) = (outline.points.len(), outline.triangles(), [Face::new(look), Face::new(look)]);
    let (sections, mut pieces) = (Sections { points, corners, cap, faces, is_convex: outline.is_convex() }, Vec::new());
    sections.add_pieces(0..legs.len(), &mut pieces, workshop)?;
    Ok(kernel::unite(pieces, workshop)?.into())
}

/// For each leg, the turn from the first that does not twist. A ring has one more, for its first leg again.
fn turns(path: &[DVec3], headings: &[DVec3]) -> Result<Vec<DMat3>, Error> {
    let mut turns = vec![DMat3::IDENTITY];
    for (index, [from, to]) in
        sides(headings).enumerate().take(path.len() - 2 * usize::from(headings.len() < path.len()))
    {
        if from.dot(to) < -1.0 + 1e-6 {
            return Err(Error::PathTurnsBack(path[(index + 1) % path.len()]));
        }
        let [x, y, z] = [0, 1, 2].map(|axis| carry(turns[index].col(axis), from, to));
        turns.push(DMat3::from_cols(x, y, z));
    }
    Ok(turns)
}

/// A ring that is not flat comes back turned. This spreads the degrees that undo that evenly along it.
fn closing_twists(legs: &[DVec3], heading: DVec3, whole_turn: DMat3) -> Vec<f64> {
    let across = heading.any_orthonormal_vector();
    let returned = whole_turn * across;
    let degrees = atan2(returned.cross(across).dot(heading), returned.dot(across)).to_degrees();
    let degrees = if degrees.abs() < 1e-9 { 0.0 } else { degrees };
    let (length, mut so_far) = (legs.iter().map(|leg| leg.length()).sum::<f64>(), 0.0);
    let twist_before = |leg: &DVec3| {
        let twist = degrees * so_far / length;
        so_far += leg.length();
        twist
    };
    legs.iter().map(twist_before).collect()
}

/// The outline at each corner of the path.
struct Sections {
    points: Vec<DVec3>,
    /// Of each section.
    corners: usize,
    cap: Vec<[u32; 3]>,
    /// Of the wall and of the caps.
    faces: [Face; 2],
    is_convex: bool,
}

impl Sections {
    /// Cuts a stretch into pieces of which none passes through itself. Uniting those is far quicker than mending one.
    fn add_pieces(&self, legs: Range<usize>, pieces: &mut Vec<Mesh>, workshop: &Workshop) -> Result<(), Error> {
        let skin = self.skin(legs.clone());
        if !kernel::crosses_itself(&skin, workshop)? {
            pieces.push(skin.turned_outward());
        } else if legs.len() > 1 {
            let middle = legs.start.midpoint(legs.end);
            self.add_pieces(legs.start..middle, pieces, workshop)?;
            self.add_pieces(middle..legs.end, pieces, workshop)?;
        } else {
            // On the inside of a tight bend, the two sections pass through each other.
            let ends = [legs.start, legs.end].map(|index| self.section(index));
            let hull = |points: Vec<DVec3>| kernel::hull(&points, self.faces[0]);
            let of_triangle =
                |triangle: &[u32; 3]| hull(ends.map(|end| triangle.map(|index| end[index as usize])).concat());
            if self.is_convex {
                pieces.push(hull(ends.concat()))
            } else {
                pieces.extend(self.cap.iter().map(of_triangle))
            }
        }
        Ok(())
    }

    /// Past the last comes the first.
    fn section(&self, index: usize) -> &[DVec3] {
        &self.points[index * self.corners % self.points.len()..][..self.corners]
    }

    fn skin(&self, legs: Range<usize>) -> Mesh {
        let (mut mesh, [wall, cap], count) = (Mesh::default(), self.faces, self.corners as u32);
        let is_ring = legs.len() * self.corners == self.points.len();
        for index in legs.start..legs.end + usize::from(!is_ring) {
            mesh.add_vertices(self.section(index).iter().copied());
        }
        let (total, last) = (mesh.vertices.len() as u32, legs.len() as u32 * count);
        for (near, far) in (0..last).step_by(self.corners).map(|near| (near, (near + count) % total)) {
            for (side, next) in (0..count).map(|side| (side, (side + 1) % count)) {
                mesh.add_quad([near + side, near + next, far + next, far + side], wall);
            }
        }
        for &[a, b, c] in self.cap.iter().filter(|_| !is_ring) {
            mesh.add_triangle([a, c, b], cap);
            mesh.add_triangle([a, b, c].map(|index| index + last), cap);
        }
        mesh
    }
}

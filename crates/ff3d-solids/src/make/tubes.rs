//! Tubes of exact size, for trails that must be solids.
//!
//! Strands that follow on gently from each other are a *run*: one shell with mitred rings and round ends.

use glam::{DVec2, DVec3};

use super::crossings::{count_crossings, without_repeats};
use super::{carry, circle, direction};
use crate::kernel::WORKING_BYTES;
use crate::{Bounds, Error, Face, LookId, Mesh, Workshop};

/// A run cannot meet itself while it stays within 45 degrees of the way it set off.
const SAME_COURSE: f64 = 0.7;

/// One straight stretch of a trail.
#[derive(Clone, Copy, Debug)]
pub struct Strand {
    pub ends: [DVec3; 2],
    pub radii: [f64; 2],
    pub look: LookId,
}

impl Strand {
    pub(super) fn radius(&self) -> f64 {
        self.radii[0].max(self.radii[1])
    }

    pub(super) fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    fn heading(&self) -> DVec3 {
        (self.ends[1] - self.ends[0]) / self.length()
    }

    /// A mitre reaches a little beyond the radius.
    pub(crate) fn envelope(&self) -> Bounds {
        Bounds::of(self.ends).padded(1.5 * self.radius())
    }

    pub(crate) fn is_something(&self) -> bool {
        self.radius() > 0.0 && self.length() > 1e-9 * self.radius() && self.heading().is_finite()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Tubing {
    sides: u32,
    /// Of a round end.
    bands: u32,
    /// The cosine of the sharpest turn that is mitred.
    gentle: f64,
}

impl Tubing {
    pub fn new(sides: u32) -> Tubing {
        let gentle = direction(360.0 / f64::from(sides.clamp(8, 32))).x - 1e-9;
        Tubing { sides, bands: (sides / 4).clamp(2, 12), gentle }
    }

    /// With pointed ends and corners, which takes half the triangles.
    pub fn pointed(sides: u32) -> Tubing {
        Tubing { sides, bands: 1, gentle: -1e-9 }
    }

    /// About how many [`Tubing::shells`] makes.
    pub(crate) fn triangles(&self, strands: &[Strand]) -> u64 {
        let runs = strands.chunk_by(|last, next| self.joins(last, next)).count() as u64;
        2 * u64::from(self.sides) * (strands.len() as u64 + runs * u64::from(2 * self.bands - 1))
    }

    /// One for each run. They overlap each other, and may cross themselves.
    pub(crate) fn shells(&self, strands: &[Strand]) -> Mesh {
        let mut builder = Builder::new(*self);
        self.for_each_run(strands, |run| builder.add_run(run, f64::NEG_INFINITY));
        builder.mesh
    }

    /// Runs, cut into pieces of which none crosses itself.
    pub(crate) fn untangled_pieces(&self, strands: &[Strand], workshop: &Workshop) -> Result<Vec<Mesh>, Error> {
        let (strands, mut builder) = (without_repeats(strands), Builder::new(*self));
        workshop.afford_triangles(2 * self.triangles(&strands))?;
        count_crossings(&strands, |count| workshop.afford_step(count * 3 * u64::from(self.sides) * WORKING_BYTES))?;
        self.for_each_run(&strands, |run| {
            builder.add_run(run, SAME_COURSE);
            builder.finish_piece();
        });
        Ok(builder.pieces)
    }

    fn for_each_run(&self, strands: &[Strand], visit: impl FnMut(&[Strand])) {
        strands.chunk_by(|last, next| self.joins(last, next)).for_each(visit);
    }

    fn joins(&self, last: &Strand, next: &Strand) -> bool {
        let radius = last.radii[1];
        if last.ends[1] != next.ends[0] || radius != next.radii[0] || radius == 0.0 {
            return false;
        }
        // The inside of the mitre must stay within the nearer half of both.
        let (cosine, room) = (last.heading().dot(next.heading()), 0.49 * last.length().min(next.length()) / radius);
        cosine >= self.gentle && 1.0 - cosine <= (1.0 + cosine) * room * room
    }
}

struct Builder {
    circle: Vec<DVec2>,
    /// From the equator to the tip of a round end, without either.
    latitudes: Vec<DVec2>,
    mesh: Mesh,
    pieces: Vec<Mesh>,
    /// The first vertex of the latest ring, and 1 if it has a vertex for each side, or 0 if it is a point.
    last: (u32, u32),
}

/// A centre, and two vectors that span an ellipse about it.
type Ring = (DVec3, [DVec3; 2]);

impl Builder {
    fn new(tubing: Tubing) -> Builder {
        let latitudes = (1..tubing.bands).map(|band| direction(90.0 * f64::from(band) / f64::from(tubing.bands)));
        let circle = circle(tubing.sides).collect();
        Builder { circle, latitudes: latitudes.collect(), mesh: Mesh::default(), pieces: Vec::new(), last: (0, 0) }
    }

    /// A piece ends where the cosine between its first strand and the next falls below `same_course`.
    fn add_run(&mut self, run: &[Strand], same_course: f64) {
        let (mut face, mut heading) = (Face::round(run[0].look), run[0].heading());
        // Flat drawings then have every run turned the same way.
        let upward = if heading.y.abs() < 0.99 { DVec3::Y } else { DVec3::Z };
        let (mut across, mut course) = (upward.reject_from_normalized(heading).normalize(), heading);
        let axes = |across: DVec3, heading: DVec3, radius: f64| [across * radius, heading.cross(across) * radius];

        let (start, radius) = (run[0].ends[0], run[0].radii[0]);
        self.start((start - heading * radius, [DVec3::ZERO; 2]));
        for index in (0..self.latitudes.len()).rev().filter(|_| radius > 0.0) {
            let latitude = self.latitudes[index] * radius;
            self.extend((start - heading * latitude.y, axes(across, heading, latitude.x)), face);
        }
        if radius > 0.0 {
            self.extend((start, axes(across, heading, radius)), face);
        }
        for next in &run[1..] {
            let (onward, mitre) = (next.heading(), heading + next.heading());
            let slide = |axis: DVec3| axis - heading * (axis.dot(mitre) / heading.dot(mitre));
            let ring = (next.ends[0], axes(across, heading, next.radii[0]).map(slide));
            self.extend(ring, face);
            if onward.dot(course) < same_course {
                self.cut(ring, face);
                course = onward;
            }
            across = carry(across, heading, onward).reject_from_normalized(onward).normalize();
            (heading, face) = (onward, face.with_look(next.look));
        }
        let (end, radius) = (run[run.len() - 1].ends[1], run[run.len() - 1].radii[1]);
        self.extend((end, axes(across, heading, radius)), face);
        for index in (0..=self.latitudes.len()).filter(|_| radius > 0.0) {
            let latitude = self.latitudes.get(index).unwrap_or(&DVec2::Y) * radius;
            self.extend((end + heading * latitude.y, axes(across, heading, latitude.x)), face);
        }
    }

    /// Closes this piece and opens the next with the same flat face.
    fn cut(&mut self, ring: Ring, face: Face) {
        let centre = (ring.0, [DVec3::ZERO; 2]);
        self.extend(centre, face);
        self.finish_piece();
        self.start(centre);
        self.extend(ring, face);
    }

    fn finish_piece(&mut self) {
        self.pieces.push(std::mem::take(&mut self.mesh));
    }

    fn start(&mut self, (centre, [first, second]): Ring) {
        self.last = if first == DVec3::ZERO {
            (self.mesh.add_vertices([centre]), 0)
        } else {
            (self.mesh.add_vertices(self.circle.iter().map(|turn| centre + (first * turn.x + second * turn.y))), 1)
        };
    }

    fn extend(&mut self, ring: Ring, face: Face) {
        let (near, sides) = (self.last, self.circle.len() as u32);
        self.start(ring);
        let (far, at) = (self.last, |(first, stride): (u32, u32), side: u32| first + stride * side);
        for (side, next) in (0..sides).zip((1..sides).chain([0])) {
            self.mesh.add_quad([at(near, side), at(near, next), at(far, next), at(far, side)], face);
        }
    }
}

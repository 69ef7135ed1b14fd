//! One loop that encloses something and does not cross itself.

use glam::DVec3;

use super::chart::{Chart, sides, signed_area};
use super::clipping::{triangulate, untangle};
use super::crossings::{Meeting, first_meeting};
use crate::{Bounds, Error};

/// Points nearer than this share of a path's size are one.
const SAME_POINT: f64 = 1e-9;

pub struct Outline {
    /// Anticlockwise about the normal.
    pub points: Vec<DVec3>,
    chart: Chart,
}

/// Without any point that repeats the one before, and with whether the last then repeated the first and was dropped.
pub fn distinct_points(points: &[DVec3]) -> (Vec<DVec3>, bool) {
    let bounds = Bounds::of(points.iter().copied());
    let near = SAME_POINT * bounds.diagonal() + 1e-14 * bounds.reach();
    let mut points = points.to_vec();
    points.dedup_by(|later, earlier| later.distance(*earlier) <= near);
    let is_closed = points.len() > 1 && points[0].distance(points[points.len() - 1]) <= near;
    points.truncate(points.len() - usize::from(is_closed));
    (points, is_closed)
}

/// The direction that sees the loop run anticlockwise, or, if its parts cancel, any that sees it face on.
pub fn facing(points: &[DVec3]) -> Result<DVec3, Error> {
    if points.len() < 3 {
        return Err(Error::TooFewPoints(points.len()));
    }
    let size = Bounds::of(points.iter().copied()).diagonal();
    let fan = sides(points).map(|[from, to]| ((from - points[0]) / size).cross((to - points[0]) / size));
    let largest = fan.clone().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or_default();
    let total: DVec3 = fan.sum();
    let area = if total.length() > 1e-4 * largest.length() { total } else { largest };
    if area.length() > 1e-12 { Ok(area / area.length()) } else { Err(Error::NoArea) }
}

impl Outline {
    pub fn new(points: &[DVec3]) -> Result<Outline, Error> {
        let (points, _) = distinct_points(points);
        let chart = Chart::new(points.iter().copied(), facing(&points)?, 0.0);
        let flat = [chart.flatten_all(&points)];
        // Where it only touches itself it may still change sides, and then it encloses some part twice or backward.
        let changes_sides = || {
            let enclosed: f64 = untangle(&flat[0]).iter().map(|border| signed_area(border)).sum();
            (enclosed - signed_area(&flat[0])).abs() >= 1e-7 * enclosed
        };
        match first_meeting(&flat) {
            Some(Meeting::Cross(place)) => Err(Error::CrossesItself(chart.lift(place))),
            Some(Meeting::Touch(place)) if changes_sides() => Err(Error::CrossesItself(chart.lift(place))),
            _ => Ok(Outline { points, chart }),
        }
    }

    pub fn normal(&self) -> DVec3 {
        self.chart.normal
    }

    pub fn is_convex(&self) -> bool {
        let legs: Vec<DVec3> = sides(&self.points).map(|[from, to]| (to - from).normalize()).collect();
        sides(&legs).all(|[one, next]| one.cross(next).dot(self.normal()) > -1e-9)
    }

    pub fn check_flat(&self) -> Result<(), Error> {
        self.chart.check_flat(self.points.iter().copied())
    }

    /// The same loop the other way round, from the same first point.
    pub fn reversed(mut self) -> Outline {
        self.points[1..].reverse();
        Outline { chart: Chart::new(self.points.iter().copied(), -self.normal(), 0.0), ..self }
    }

    /// The same loop, with more points along its sides.
    pub fn through(&self, points: Vec<DVec3>) -> Outline {
        Outline { points, chart: self.chart }
    }

    pub fn triangles(&self) -> Vec<[u32; 3]> {
        triangulate(&[self.chart.flatten_all(&self.points)])
    }
}

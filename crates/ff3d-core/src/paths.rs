//! Paths: walked, worked out, and flown again.

use glam::DVec3;

use crate::fault::Fault;
use crate::firefly::{Firefly, Pose};
use crate::ranges::{check_number, check_points, check_size};
use crate::run::Run;

impl Run {
    pub fn begin_path(&mut self, pose: &Pose) -> Result<(), Fault> {
        self.tracks.begin_path(pose.position.into())
    }

    pub fn end_path(&mut self) -> Result<Vec<DVec3>, Fault> {
        self.tracks.end_path()
    }

    pub fn trace(&mut self, firefly: &mut Firefly, path: &[DVec3]) -> Result<(), Fault> {
        let Some((&first, rest)) = check_points("a point of the path", path)?.split_first() else { return Ok(()) };
        self.tracks.prepare_for_jump();
        let pen = (std::mem::replace(&mut firefly.pose.pen_is_down, false), firefly.moved_with_pen_up);
        let jump = self.move_to(firefly, first);
        (firefly.pose.pen_is_down, firefly.moved_with_pen_up) = pen;
        jump.and_then(|()| rest.iter().try_for_each(|&point| self.move_to(firefly, point)))
    }
}

impl Pose {
    pub fn circle(&self, radius: f64) -> Result<Vec<DVec3>, Fault> {
        let (radius, frame, left) = (check_size("the radius", radius)?, self.frame(), DVec3::from(self.left));
        let around = ff3d_solids::circle(self.sides.into());
        Ok(around.map(|turn| frame.position + (frame.heading * turn.x + left * turn.y) * radius + 0.0).collect())
    }

    pub fn offset(&self, outline: &[DVec3], distance: f64) -> Result<Vec<DVec3>, Fault> {
        let (outline, distance) =
            (check_points("a point of the outline", outline)?, check_number("the distance", distance)?);
        Ok(ff3d_solids::offset(outline, distance, self.sides.into())?.into_iter().map(|point| point + 0.0).collect())
    }
}

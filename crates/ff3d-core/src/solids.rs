//! Placing the five solids, and changing them through their handles.

use ff3d_scene::{Solid, SolidKind};
use glam::DVec3;

use crate::colors::check_color;
use crate::fault::Fault;
use crate::firefly::Pose;
use crate::ranges::{check_point, check_size};
use crate::run::Run;

impl Run {
    pub fn sphere(&mut self, pose: &Pose, radius: f64) -> Result<i64, Fault> {
        self.place(pose, SolidKind::Sphere, [2.0 * check_size("the radius", radius)?; 3])
    }

    pub fn cube(&mut self, pose: &Pose, side: f64) -> Result<i64, Fault> {
        self.place(pose, SolidKind::Cuboid, [check_size("the side", side)?; 3])
    }

    pub fn cuboid(&mut self, pose: &Pose, length: f64, height: f64, width: f64) -> Result<i64, Fault> {
        let size =
            [check_size("the length", length)?, check_size("the height", height)?, check_size("the width", width)?];
        self.place(pose, SolidKind::Cuboid, size)
    }

    pub fn cylinder(&mut self, pose: &Pose, height: f64, radius: f64) -> Result<i64, Fault> {
        self.place(pose, SolidKind::Cylinder, standing_round(height, radius)?)
    }

    pub fn cone(&mut self, pose: &Pose, height: f64, radius: f64) -> Result<i64, Fault> {
        self.place(pose, SolidKind::Cone, standing_round(height, radius)?)
    }

    pub fn translate(&mut self, shape: i64, offset: DVec3) -> Result<(), Fault> {
        let solid = self.solid(shape)?;
        solid.frame.position = check_point("the solid's new position", solid.frame.position + offset)?;
        Ok(())
    }

    pub fn scale(&mut self, shape: i64, factor: f64) -> Result<(), Fault> {
        let solid = self.solid(shape)?;
        let size = solid.size * check_size("the factor", factor)?;
        check_size("the solid's new size", size.max_element())?;
        solid.size = size;
        Ok(())
    }

    pub fn set_color(&mut self, shape: i64, color: [i64; 3]) -> Result<(), Fault> {
        let solid = self.solid(shape)?;
        solid.look.rgb = check_color(color)?;
        Ok(())
    }

    pub fn duplicate(&mut self, shape: i64) -> Result<i64, Fault> {
        let copy = *self.solid(shape)?;
        self.add_solid(copy)
    }

    pub fn solid(&mut self, shape: i64) -> Result<&mut Solid, Fault> {
        self.solids.find(shape)
    }

    /// `size` gives the full extents along the heading, up and to the right.
    fn place(&mut self, pose: &Pose, kind: SolidKind, size: [f64; 3]) -> Result<i64, Fault> {
        let (frame, group) = (pose.frame(), self.groups.current);
        self.add_solid(Solid { kind, frame, size: size.into(), look: pose.look, group, order: 0 })
    }

    /// Gives a solid its place in the drawing, and returns its handle.
    fn add_solid(&mut self, solid: Solid) -> Result<i64, Fault> {
        let solid = Solid { order: self.canvas.steps(), group: self.groups.current, ..solid };
        self.solids.make_room(&*self.host)?;
        self.canvas.add_solid()?;
        Ok(self.solids.add(solid))
    }
}

fn standing_round(height: f64, radius: f64) -> Result<[f64; 3], Fault> {
    let (height, diameter) = (check_size("the height", height)?, 2.0 * check_size("the radius", radius)?);
    Ok([diameter, height, diameter])
}

//! Solids from sizes, outlines, text and fields.

use ff3d_scene::{Triangle, text_outlines};
use ff3d_solids::{Bounds, Cores, Error, LookId, Mesh, Region, Solid, Soup, Workshop, frustum, rounded_cuboid};
use glam::{DAffine3, DVec2, DVec3};

use crate::fault::Fault;
use crate::firefly::Pose;
use crate::ranges::{check_above_zero, check_number, check_point, check_points, check_size};
use crate::run::Run;
use crate::surfaces::check_label;

const OUTLINE_POINT: &str = "a point of the outline";

/// How an `isosurface` is to be made. It is apart from the run, which a fault in the field will need.
#[derive(Clone, Copy)]
pub struct Sampling {
    bounds: Bounds,
    cell: f64,
    look: LookId,
    workshop: Workshop<'static>,
}

impl Sampling {
    pub fn mesh(&self, field: impl Fn(DVec3) -> f64 + Sync, cores: Cores) -> Result<Mesh, Error> {
        ff3d_solids::isosurface(field, cores, self.bounds, self.cell, self.look, &self.workshop)
    }
}

impl Run {
    /// An outline inside another is a hole.
    pub fn extrude(&mut self, pose: &Pose, outlines: &[Vec<DVec3>], thickness: f64) -> Result<i64, Fault> {
        let thickness = check_size("the thickness", thickness)?;
        for outline in outlines {
            self.canvas.recorder()?.note_slab_outline(check_points(OUTLINE_POINT, outline)?);
        }
        self.add_solid(pose, Region::of_outlines(outlines)?.extrude(pose.up.into(), thickness, pose.look.bits()))
    }

    pub fn rounded_cuboid(
        &mut self,
        pose: &Pose,
        [length, height, width]: [f64; 3],
        rounding: f64,
    ) -> Result<i64, Fault> {
        let size =
            [check_size("the length", length)?, check_size("the height", height)?, check_size("the width", width)?];
        let mesh =
            rounded_cuboid(size.into(), check_size("the rounding", rounding)?, pose.sides.into(), pose.look.bits())?;
        self.add_at_firefly(pose, mesh)
    }

    pub fn frustum(&mut self, pose: &Pose, height: f64, [bottom, top]: [f64; 2]) -> Result<i64, Fault> {
        let height = check_size("the height", height)?;
        let radii = [check_size("the bottom radius", bottom)?, check_size("the top radius", top)?];
        self.add_at_firefly(pose, frustum(height, radii, pose.sides.into(), pose.look.bits()))
    }

    pub fn revolve(&mut self, pose: &Pose, outline: &[DVec3], degrees: f64) -> Result<i64, Fault> {
        let (outline, degrees) = (check_points(OUTLINE_POINT, outline)?, check_number("the angle", degrees)?);
        let (axis, workshop) = ([pose.position, pose.up].map(DVec3::from), self.host.workshop());
        self.add_solid(
            pose,
            ff3d_solids::revolve(outline, axis, degrees, pose.sides.into(), pose.look.bits(), &workshop)?,
        )
    }

    pub fn sweep(&mut self, pose: &Pose, outline: &[DVec3], path: &[DVec3]) -> Result<i64, Fault> {
        let (outline, path) = (check_points(OUTLINE_POINT, outline)?, check_points("a point of the path", path)?);
        self.add_solid(pose, ff3d_solids::sweep(outline, path, pose.look.bits(), &self.host.workshop())?)
    }

    pub fn loft(&mut self, pose: &Pose, outlines: &[Vec<DVec3>]) -> Result<i64, Fault> {
        outlines.iter().try_for_each(|outline| check_points(OUTLINE_POINT, outline).map(drop))?;
        self.add_solid(pose, ff3d_solids::loft(outlines, pose.look.bits(), &self.host.workshop())?)
    }

    pub fn solid_label(&mut self, pose: &Pose, text: &str, height: f64, thickness: f64) -> Result<i64, Fault> {
        let (height, thickness) = (check_label(text, height)?, check_size("the thickness", thickness)?);
        self.note_lettering(text)?;
        let letter = |outlines: Vec<Vec<DVec2>>| {
            let lifted =
                outlines.into_iter().map(|outline| outline.into_iter().map(|point| point.extend(0.0)).collect());
            Region::by_winding(&lifted.collect::<Vec<_>>()).extrude(DVec3::Z, thickness, pose.look.bits())
        };
        let letters = Solid::gather(text_outlines(text, height).into_iter().map(letter).collect());
        self.add_solid(pose, letters.transformed(&pose.frame().placement()))
    }

    /// The solid that a file's triangles enclose, however each is wound. Its X is ahead, and its Z up.
    pub fn load_shape(&mut self, pose: &Pose, vertices: &[DVec3], triangles: &[[u32; 3]]) -> Result<i64, Fault> {
        let (mut soup, workshop) = (Soup::default(), self.host.workshop());
        workshop.afford_bytes((triangles.len() * size_of::<Triangle>()) as u64)?;
        for triangle in triangles {
            soup.add(&[triangle.map(|index| vertices[index as usize])], pose.look.bits());
        }
        let upright = DAffine3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y, DVec3::ZERO);
        self.add_solid(pose, soup.enclose(&workshop)?.transformed(&(pose.frame().placement() * upright)))
    }

    pub fn plan_isosurface(&self, pose: &Pose, [low, high]: [DVec3; 2], cell: f64) -> Result<Sampling, Fault> {
        let bounds = Bounds { low: check_point("the low corner", low)?, high: check_point("the high corner", high)? };
        let cell = check_above_zero("the cell", cell)?;
        Ok(Sampling { bounds, cell, look: pose.look.bits(), workshop: self.host.workshop() })
    }

    pub fn add_isosurface(&mut self, pose: &Pose, mesh: Mesh) -> Result<i64, Fault> {
        self.add_solid(pose, mesh.into())
    }

    /// The mesh is about the origin, with the heading along X.
    fn add_at_firefly(&mut self, pose: &Pose, mesh: Mesh) -> Result<i64, Fault> {
        let frame = pose.frame();
        self.add_piece(self.new_piece(
            Solid::from(mesh).transformed(&frame.placement()),
            frame.position,
            pose.look,
            frame,
        ))
    }
}

//! Fills, and the slabs that they become with a thickness.

use ff3d_scene::fill_triangles;
use ff3d_solids::Region;
use glam::DVec3;

use crate::fault::Fault;
use crate::firefly::Pose;
use crate::ranges::{check_points, check_size};
use crate::run::Run;
use crate::solid_table::{Entry, Slab};
use crate::tracks::Fill;

impl Run {
    pub fn begin_fill(&mut self, pose: &Pose) -> Result<(), Fault> {
        match self.tracks.fill.replace(Fill::new(pose.position.into(), self.site)) {
            Some(_) => Err(Fault::FillAlreadyBegun),
            None => Ok(()),
        }
    }

    pub fn next_loop(&mut self) -> Result<(), Fault> {
        self.tracks.fill.as_mut().map(Fill::next_loop).ok_or(Fault::NotBegun(["nextLoop", "beginFill"]))
    }

    pub fn end_fill(&mut self, pose: &Pose) -> Result<(), Fault> {
        let triangles = match &self.take_loops()?[..] {
            [outline] => fill_triangles(outline, pose.up.into(), None),
            loops => Region::of_scribbles(loops).triangles(pose.up.into()),
        };
        self.add_surface(&triangles, pose.look)
    }

    /// With no thickness the fill is flat, and the solid empty.
    pub fn extrude_fill(&mut self, pose: &Pose, thickness: f64) -> Result<i64, Fault> {
        let (maker, group, order) = (pose.frame(), self.groups.current, self.canvas.steps());
        let mut slab = Slab { surface: None, outline: Vec::new(), thickness, look: pose.look, maker, group, order };
        if check_size("the thickness", thickness)? == 0.0 {
            self.end_fill(pose)?;
            return self.solids.add(Entry::Slab(Box::new(slab)), &*self.host);
        }
        let mut loops = self.take_loops()?;
        let recorder = self.canvas.recorder()?;
        loops.iter().for_each(|outline| recorder.note_slab_outline(outline));
        if loops.len() > 1 || self.workbench.is_open() {
            return self.add_solid(pose, Region::of_scribbles(&loops).extrude(maker.up, thickness, pose.look.bits()));
        }
        slab.outline = loops.remove(0);
        slab.outline.shrink_to_fit();
        let triangles = fill_triangles(&slab.outline, maker.up, Some(thickness));
        check_points("a corner", triangles.as_flattened())?;
        slab.surface = self.canvas.add_triangles(&triangles, pose.look)?;
        self.solids.add(Entry::Slab(Box::new(slab)), &*self.host)
    }

    fn take_loops(&mut self) -> Result<Vec<Vec<DVec3>>, Fault> {
        self.tracks.fill.take().map(|fill| fill.loops).ok_or(Fault::NotBegun(["endFill", "beginFill"]))
    }
}

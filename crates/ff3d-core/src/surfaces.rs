//! Fills, triangles and text.

use ff3d_scene::{Look, Triangle, fill_triangles, text_triangles};
use glam::DVec3;

use crate::fault::Fault;
use crate::firefly::Pose;
use crate::ranges::{check_point, check_size};
use crate::run::Run;

/// These stop an endless loop from filling the memory before anything counts against `--max-segments`.
const MOST_CORNERS: usize = 5_000_000;
pub const LONGEST_LABEL: usize = 100_000;

pub fn add_corner(outline: &mut Vec<DVec3>, corner: DVec3) -> Result<(), Fault> {
    if outline.len() > MOST_CORNERS {
        return Err(Fault::TooManyCorners { most: MOST_CORNERS });
    }
    if outline.last() != Some(&corner) {
        outline.push(corner);
    }
    Ok(())
}

impl Run {
    pub fn begin_fill(&mut self, pose: &Pose) -> Result<(), Fault> {
        match self.outline.replace(vec![pose.position.into()]) {
            Some(_) => Err(Fault::FillAlreadyBegun),
            None => Ok(()),
        }
    }

    /// With no thickness, the fill is flat.
    pub fn end_fill(&mut self, pose: &Pose, thickness: f64) -> Result<(), Fault> {
        let thickness = Some(check_size("the thickness", thickness)?).filter(|&thickness| thickness > 0.0);
        let outline = self.outline.take().ok_or(Fault::FillNotBegun)?;
        self.add_surface(&fill_triangles(&outline, pose.up.into(), thickness), pose.look)
    }

    pub fn label(&mut self, pose: &Pose, text: &str, height: f64) -> Result<(), Fault> {
        if text.chars().count() > LONGEST_LABEL {
            return Err(Fault::LabelTooLong { most: LONGEST_LABEL });
        }
        let triangles = text_triangles(text, check_size("the height", height)?, pose.frame());
        self.note_lettering(text)?;
        self.add_surface(&triangles, pose.look)
    }

    /// Takes text that is drawn in the built-in font, which may lack some of its characters.
    pub fn note_lettering(&mut self, text: &str) -> Result<(), Fault> {
        self.canvas.recorder()?.note_lettering(text);
        Ok(())
    }

    pub fn add_surface(&mut self, triangles: &[Triangle], look: Look) -> Result<(), Fault> {
        for &corner in triangles.as_flattened() {
            check_point("a corner", corner)?;
        }
        self.canvas.add_triangles(triangles, look)
    }
}

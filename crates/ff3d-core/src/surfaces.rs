//! Triangles and flat text.

use ff3d_scene::{Look, Triangle, text_triangles};

use crate::fault::Fault;
use crate::firefly::Pose;
use crate::ranges::{check_points, check_size};
use crate::run::Run;

/// This stops a label from filling the memory before anything counts against `--max-segments`.
pub const LONGEST_LABEL: usize = 100_000;

/// Gives the height.
pub fn check_label(text: &str, height: f64) -> Result<f64, Fault> {
    if text.chars().count() > LONGEST_LABEL {
        return Err(Fault::LabelTooLong { most: LONGEST_LABEL });
    }
    check_size("the height", height)
}

pub fn text_width(text: &str, height: f64) -> Result<f64, Fault> {
    Ok(ff3d_scene::text_width(text, check_label(text, height)?))
}

impl Run {
    pub fn label(&mut self, pose: &Pose, text: &str, height: f64) -> Result<(), Fault> {
        let triangles = text_triangles(text, check_label(text, height)?, pose.frame());
        self.note_lettering(text)?;
        self.add_surface(&triangles, pose.look)
    }

    /// Takes text that is drawn in the built-in font, which may lack some of its characters.
    pub fn note_lettering(&mut self, text: &str) -> Result<(), Fault> {
        self.canvas.recorder()?.note_lettering(text);
        Ok(())
    }

    pub fn add_surface(&mut self, triangles: &[Triangle], look: Look) -> Result<(), Fault> {
        check_points("a corner", triangles.as_flattened())?;
        if !self.workbench.is_open() {
            return self.canvas.add_triangles(triangles, look).map(drop);
        }
        self.canvas.count_unseen(triangles.len() as u64)?;
        self.workbench.triangles.extend(triangles.iter().map(|&triangle| (triangle, look)));
        self.settle_memory()
    }
}

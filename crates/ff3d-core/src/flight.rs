//! The moves that the hot path leaves to the runtime.

use ff3d_scene::Stroke;
use glam::DVec3;

use crate::fault::Fault;
use crate::firefly::{Firefly, Pose};
use crate::ranges::{LARGEST, check_number, check_point};
use crate::run::Run;

impl Run {
    pub fn move_to(&mut self, firefly: &mut Firefly, target: DVec3) -> Result<(), Fault> {
        if target == firefly.pose.position.into() {
            return self.tracks.add_move(target, target);
        }
        self.fly(firefly, target, firefly.pose.end_width)
    }

    /// The pen keeps its width, which is the hot path's to set.
    pub fn forward(&mut self, firefly: &mut Firefly, distance: f64, end_width: f32) -> Result<(), Fault> {
        let frame = firefly.pose.frame();
        if check_number("the distance", distance)? == 0.0 {
            return self.tracks.add_move(frame.position, frame.position);
        }
        self.fly(firefly, frame.position + frame.heading * distance, end_width)
    }

    fn fly(&mut self, firefly: &mut Firefly, to: DVec3, end_width: f32) -> Result<(), Fault> {
        let Pose { position, start_width, look, pen_is_down, .. } = firefly.pose;
        let (from, to) = (DVec3::from(position), check_point("the firefly's new position", to)?);
        self.has_flown_far |= to.abs().max_element() > LARGEST / 2.0;
        let draws = pen_is_down && !self.tracks.is_between_loops();
        self.tracks.add_move(from, to)?;
        let stroke = Stroke { from: from.into(), to: to.into(), start_width, end_width, look };
        if draws && self.workbench.is_open() {
            self.canvas.count_unseen(1)?;
            self.workbench.strokes.push(stroke);
            self.settle_memory()?;
        } else if draws {
            self.canvas.add_stroke(stroke)?;
        }
        firefly.pose.position = to.into();
        firefly.moved_with_pen_up |= !pen_is_down;
        Ok(())
    }
}

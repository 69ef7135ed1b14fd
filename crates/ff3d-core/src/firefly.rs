//! The firefly, laid out as in `ff3d.h`, and the turns that the hot path leaves to the runtime.

use std::ptr::null_mut;

use ff3d_scene::{AUTOMATIC_WIDTH, Frame, Look, Stroke};
use glam::DVec3;

use crate::batch::Room;
use crate::fault::Fault;
use crate::ranges::check_point;

#[repr(C)]
pub struct Firefly {
    pub pose: Pose,
    pub(crate) room: Room,
    /// A longer move must go through the run. Negative when every move must.
    pub(crate) safe_distance: f64,
    saved: *mut Pose,
    pub(crate) saved_count: i64,
    saved_capacity: i64,
    pub(crate) moved_with_pen_up: bool,
}

/// What `push` saves.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Pose {
    pub position: Lanes,
    pub heading: Lanes,
    pub left: Lanes,
    pub up: Lanes,
    pub start_width: f32,
    pub end_width: f32,
    pub look: Look,
    pub width: f64,
    turns_until_straightened: i32,
    pub pen_is_down: bool,
    /// Of a full circle, from 3 to 1,024.
    pub sides: u16,
}

/// x, y, z and a zero.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Lanes([f64; 4]);

// `runtime-c/state.c` asserts the same.
const _: () = assert!(size_of::<Stroke>() == 64 && size_of::<Pose>() == 160);
const _: () = assert!(std::mem::offset_of!(Firefly, moved_with_pen_up) == 288);

impl Firefly {
    /// For use without the hot path, which has a firefly of its own: at home, with its pen down.
    pub fn at_home(look: Look) -> Firefly {
        let pose = Pose {
            position: DVec3::ZERO.into(),
            heading: DVec3::X.into(),
            left: DVec3::NEG_Z.into(),
            up: DVec3::Y.into(),
            start_width: AUTOMATIC_WIDTH,
            end_width: AUTOMATIC_WIDTH,
            look,
            width: 0.0,
            turns_until_straightened: 1,
            pen_is_down: true,
            sides: 48,
        };
        Firefly {
            pose,
            room: Room::NONE,
            safe_distance: -1.0,
            saved: null_mut(),
            saved_count: 0,
            saved_capacity: 0,
            moved_with_pen_up: false,
        }
    }
}

impl Pose {
    pub fn frame(&self) -> Frame {
        Frame { position: self.position.into(), heading: self.heading.into(), up: self.up.into() }
    }

    pub fn look_at(&mut self, target: DVec3) -> Result<(), Fault> {
        let frame = self.frame();
        let offset = check_point("the point to look at", target)? - frame.position;
        if offset == DVec3::ZERO {
            return Ok(());
        }
        let heading = unit(offset / offset.abs().max_element());
        // The shortest turn takes `up` where a mirror between the two headings does. An about-turn keeps it.
        let mirror = frame.heading + heading;
        let is_about_turn = mirror.length_squared() < 1e-18;
        let shift = if is_about_turn { 0.0 } else { 2.0 * mirror.dot(frame.up) / mirror.length_squared() };
        [self.heading, self.left, self.up] = axes(heading, frame.up - mirror * shift);
        Ok(())
    }

    /// Takes out the bend that rounding has given its axes.
    pub fn straighten(&mut self) {
        [self.heading, self.left, self.up] = axes(unit(self.heading.into()), self.up.into());
    }
}

fn axes(heading: DVec3, roughly_up: DVec3) -> [Lanes; 3] {
    let up = unit(roughly_up - heading * heading.dot(roughly_up));
    [heading, up.cross(heading), up].map(Lanes::from)
}

/// Divides, where `normalize` multiplies by a reciprocal, so that an axis stays exact.
fn unit(vector: DVec3) -> DVec3 {
    vector / vector.length()
}

impl From<Lanes> for DVec3 {
    fn from(Lanes([x, y, z, _]): Lanes) -> DVec3 {
        DVec3::new(x, y, z)
    }
}

impl From<DVec3> for Lanes {
    fn from(vector: DVec3) -> Lanes {
        Lanes([vector.x, vector.y, vector.z, 0.0])
    }
}

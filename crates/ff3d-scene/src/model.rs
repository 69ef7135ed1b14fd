//! What a drawing is made of. Y is up.

use bytemuck::{Pod, Zeroable};
use ff3d_solids::{Solid, Strand};
use glam::{DAffine3, DMat3, DVec3};

use crate::Look;

/// A stroke's width when the pen has none of its own.
pub const AUTOMATIC_WIDTH: f32 = -1.0;

/// One move with the pen down. Widths are diameters.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Stroke {
    pub from: [f64; 3],
    pub to: [f64; 3],
    pub start_width: f32,
    pub end_width: f32,
    pub look: Look,
}

/// Both ends of a segment, from its drawing's origin.
pub type Line = [f32; 6];

impl Stroke {
    pub fn as_line(&self, origin: DVec3) -> Line {
        let ends: [f64; 6] = bytemuck::cast([self.from, self.to]);
        std::array::from_fn(|part| (ends[part] - origin[part % 3]) as f32)
    }

    pub(crate) fn ends(&self) -> [DVec3; 2] {
        [self.from.into(), self.to.into()]
    }

    pub(crate) fn widths(&self, automatic: f64) -> [f64; 2] {
        [self.start_width, self.end_width].map(|width| if width < 0.0 { automatic } else { width.into() })
    }

    pub(crate) fn has_pen_of(&self, other: &Stroke) -> bool {
        (self.look.bits(), self.start_width, self.end_width) == (other.look.bits(), other.start_width, other.end_width)
    }

    pub fn has_automatic_width(&self) -> bool {
        self.start_width < 0.0 || self.end_width < 0.0
    }

    pub fn strand(&self, automatic_width: f64) -> Strand {
        let radii = self.widths(automatic_width).map(|width| width / 2.0);
        Strand { ends: self.ends(), radii, look: self.look.bits() }
    }
}

/// Anticlockwise seen from outside, where it has an outside.
pub type Triangle = [DVec3; 3];

/// A place, and two unit vectors at right angles.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub position: DVec3,
    pub heading: DVec3,
    pub up: DVec3,
}

impl Frame {
    pub(crate) fn rotation(&self) -> DMat3 {
        DMat3::from_cols(self.heading, self.up, self.heading.cross(self.up))
    }

    /// From its heading, up and right to the world.
    pub fn placement(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(self.rotation(), self.position)
    }
}

/// Cylinders and cones stand along their frame's `up`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PrimitiveKind {
    Sphere,
    Cuboid,
    Cylinder,
    Cone,
}

/// A solid that a few numbers describe.
#[derive(Clone, Copy, Debug)]
pub struct Primitive {
    pub kind: PrimitiveKind,
    /// At its centre.
    pub frame: Frame,
    /// The full extents along the heading, up and to the right.
    pub size: DVec3,
    pub look: Look,
    pub group: GroupId,
    /// How many segments, triangles and solids were drawn before it.
    pub order: u64,
}

impl Primitive {
    pub(crate) fn corners(&self) -> [DVec3; 8] {
        let side = |bit: usize| if bit == 0 { -0.5 } else { 0.5 };
        let corner = |index: usize| DVec3::new(side(index & 1), side(index & 2), side(index & 4));
        std::array::from_fn(|index| self.frame.position + self.frame.rotation() * (corner(index) * self.size))
    }
}

/// Any other solid.
#[derive(Clone, Debug)]
pub struct Body {
    pub solid: Solid,
    pub centre: DVec3,
    pub group: GroupId,
    pub order: u64,
    /// It shares its mesh with its copies, however many solids there are.
    pub is_stamp: bool,
}

/// Those that are left when a drawing ends, each kind in the order made.
#[derive(Default)]
pub struct Solids {
    pub primitives: Vec<Primitive>,
    pub bodies: Vec<Body>,
}

/// Groups count up from 0, which is the group that a drawing starts in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GroupId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Auto,
    Tubes,
    Lines,
    /// Lines that keep their widths and whole looks, for a reader that makes its own tubes.
    Curves,
}

/// It looks along its frame's heading.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub frame: Frame,
    /// Vertical, in degrees.
    pub field_of_view: f64,
}

impl Camera {
    /// From its right, its up and its back to the world.
    pub(crate) fn rotation(&self) -> DMat3 {
        let Frame { heading, up, .. } = self.frame;
        DMat3::from_cols(heading.cross(up), up, -heading)
    }
}

/// Where a picture looks from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// Through the camera if there is one; else face on to a flat drawing; else from the corner.
    #[default]
    Auto,
    Corner,
    Top,
    Front,
    Side,
}

/// For PNG and SVG.
#[derive(Clone, Debug, Default)]
pub struct PictureSettings {
    pub view: View,
    /// The pixels of a PNG, and the proportions of what a camera sees.
    pub size: [u32; 2],
    /// Millimetres for each unit.
    pub scale: Option<f64>,
    /// In millimetres.
    pub page: Option<[f64; 2]>,
    /// Whether an SVG is for a pen or a laser.
    pub is_plot: bool,
}

/// Whether the formats for printers unite what overlaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Merge {
    Auto,
    Always,
    Never,
}

#[derive(Clone, Debug)]
pub struct Settings {
    /// Of the scene, and of its first group.
    pub name: String,
    pub style: Style,
    /// Of a tube, from 3 to 256.
    pub sides: u32,
    pub merge: Merge,
    /// The seconds in which a glTF scene replays its drawing.
    pub animate: Option<f64>,
    /// Whether a glTF scene says when each part was drawn, for the preview page.
    pub replay_data: bool,
    pub picture: PictureSettings,
}

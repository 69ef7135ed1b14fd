//! Where an SVG looks from, and how large its page is.

use std::io;

use ff3d_solids::Bounds;
use glam::{DMat3, DVec2, DVec3};

use crate::drawing::Drawing;
use crate::shapes::Spread;
use crate::tape::Item;

/// From the front, the right and above, at angles that keep the corners of a grid from lining up.
const THREE_QUARTER_VIEW: DVec3 = DVec3::new(0.49, 0.42, 0.76);
/// A drawing this much thinner than it is long counts as flat.
const FLAT: f64 = 1e-3;

pub struct Camera {
    /// From the world to the page's right, the page's down, and toward the viewer.
    axes: DMat3,
    corner: DVec3,
    pub millimetres_per_unit: f64,
    /// In millimetres.
    pub page: DVec2,
    pub is_flat: bool,
}

impl Camera {
    pub fn framing(drawing: &Drawing) -> io::Result<Camera> {
        let spread = Spread::of(|visit| for_each_point(drawing, &mut |point, _| visit(point)))?;
        let is_flat = spread.reaches[2] <= FLAT * spread.reaches[0];
        let toward = if is_flat { face_on(&spread, drawing.survey.facing()) } else { THREE_QUARTER_VIEW.normalize() };
        // Seen from above, the firefly's first heading points right and its left points up the page.
        let up = if toward.y.abs() > 0.999 { DVec3::NEG_Z } else { DVec3::Y }.reject_from(toward).normalize();
        let axes = DMat3::from_cols(up.cross(toward), -up, toward).transpose();

        let mut bounds = Bounds::default();
        for_each_point(drawing, &mut |point, radius| {
            [-radius, radius].into_iter().for_each(|reach| bounds.include(axes * point + reach));
        })?;
        let size = bounds.size().truncate();
        let longest = if size.max_element() > 1e-30 { size.max_element() } else { 100.0 };
        let (margin, millimetres_per_unit) = (0.03 * longest, scale_for(longest));
        let corner = if bounds.low.is_finite() { bounds.low - margin } else { DVec3::ZERO };
        Ok(Camera { axes, corner, millimetres_per_unit, page: (size + 2.0 * margin) * millimetres_per_unit, is_flat })
    }

    /// The place on the page, and the height above it, in millimetres.
    pub fn project(&self, point: DVec3) -> DVec3 {
        (self.axes * point - self.corner) * self.millimetres_per_unit
    }

    pub fn turn(&self, direction: DVec3) -> DVec3 {
        self.axes * direction
    }
}

/// A unit is a millimetre where that gives a usable page. Otherwise it is a power of ten, which is easy to undo.
fn scale_for(longest: f64) -> f64 {
    if (30.0..=1000.0).contains(&longest) { 1.0 } else { 10_f64.powi((30.0 / longest).log10().ceil() as i32) }
}

/// From the side that its surfaces face, so that text is not mirrored; failing that, from the front.
fn face_on(spread: &Spread, facing: DVec3) -> DVec3 {
    let (normal, line) = (spread.normal(), spread.directions[0]);
    if normal != DVec3::ZERO {
        let wanted = if normal.dot(facing) == 0.0 { THREE_QUARTER_VIEW } else { facing };
        return if normal.dot(wanted) < 0.0 { -normal } else { normal };
    }
    let side = if line.y.abs() < 1e-6 { DVec3::Y } else { DVec3::Z };
    (side - line * line.dot(side)).try_normalize().unwrap_or(DVec3::Y)
}

/// Each with the radius of the pen there.
fn for_each_point(drawing: &Drawing, visit: &mut dyn FnMut(DVec3, f64)) -> io::Result<()> {
    let automatic = drawing.survey.automatic_width();
    drawing.primitives.iter().flat_map(|solid| solid.corners()).for_each(|corner| visit(corner, 0.0));
    for copy in &drawing.copies.all {
        drawing.copies.models[copy.model].mesh.positions.iter().for_each(|&point| visit(copy.place(point), 0.0));
    }
    drawing.play(|item, _| {
        match item {
            Item::Strokes(strokes) => {
                let ends = strokes.iter().flat_map(|stroke| stroke.ends().into_iter().zip(stroke.widths(automatic)));
                ends.for_each(|(end, width)| visit(end, width / 2.0));
            }
            Item::Surface(triangles, _) => triangles.as_flattened().iter().for_each(|&corner| visit(corner, 0.0)),
            Item::Solid | Item::Group(_) => {}
        }
        Ok(())
    })
}

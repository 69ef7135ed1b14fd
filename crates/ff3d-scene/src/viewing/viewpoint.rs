//! Where a picture looks from, and how much there is to see.

use std::io;

use ff3d_solids::Bounds;
use glam::{DAffine3, DMat3, DVec3};

use super::solids::ShownSolids;
use crate::drawing::Drawing;
use crate::shapes::Spread;
use crate::tape::Item;
use crate::{Camera, Stroke, View};

/// From the front, the right and above, at angles that keep the corners of a grid from lining up.
const CORNER: DVec3 = DVec3::new(0.49, 0.42, 0.76);
/// A drawing this much thinner than it is long counts as flat.
const FLAT: f64 = 1e-3;
/// So many points from its start show of most drawings that they are not flat.
const FIRST_POINTS: usize = 1 << 14;

/// In *view space* x is to the right, y is up and z is toward the viewer. A camera is at its origin.
pub struct Viewpoint {
    origin: DVec3,
    pub axes: DMat3,
    /// With a camera, the tangent of half of its vertical angle.
    pub slope: Option<f64>,
    pub is_flat: bool,
    /// In view space, with the pen's width.
    pub bounds: Bounds,
    /// Without it.
    pub bare_bounds: Bounds,
    /// How far the drawing gets from the origin of view space.
    pub reach: f64,
}

impl Viewpoint {
    pub fn of(drawing: &Drawing, solids: &ShownSolids) -> io::Result<Viewpoint> {
        let plane = plane_of(drawing, solids)?;
        let toward = match (drawing.settings.picture.view, &plane) {
            (View::Auto, Some(plane)) => face_on(plane, drawing.survey.facing()),
            (View::Auto | View::Corner, _) => CORNER.normalize(),
            (View::Top, _) => DVec3::Y,
            (View::Front, _) => DVec3::Z,
            (View::Side, _) => DVec3::X,
        };
        let unmeasured = match drawing.camera.filter(|_| drawing.settings.picture.view == View::Auto) {
            Some(camera) => Viewpoint::through(camera),
            None => Viewpoint::parallel(drawing.survey.bounds().middle(), toward),
        };
        Viewpoint { is_flat: plane.is_some(), ..unmeasured }.measured(drawing, solids)
    }

    /// It has seen nothing yet.
    pub fn parallel(origin: DVec3, toward: DVec3) -> Viewpoint {
        // Seen from above, the firefly's first heading points right and its left points up the page.
        let up = if toward.y.abs() > 0.999 { DVec3::NEG_Z } else { DVec3::Y }.reject_from(toward).normalize();
        let (axes, bounds) = (DMat3::from_cols(up.cross(toward), up, toward).transpose(), Bounds::default());
        Viewpoint { origin, axes, slope: None, is_flat: false, bounds, bare_bounds: bounds, reach: 0.0 }
    }

    fn through(camera: Camera) -> Viewpoint {
        let slope = Some((camera.field_of_view.to_radians() / 2.0).tan());
        Viewpoint { axes: camera.rotation().transpose(), slope, ..Viewpoint::parallel(camera.frame.position, DVec3::Z) }
    }

    fn measured(self, drawing: &Drawing, solids: &ShownSolids) -> io::Result<Viewpoint> {
        let (mut bounds, mut bare_bounds, mut reach) = (self.bounds, self.bounds, 0.0_f64);
        for_each_cloud(drawing, solids, &mut |points, girth| {
            let (mut seen, mut farthest) = (Bounds::default(), 0.0);
            for point in points.iter().map(|&point| self.see(point)) {
                seen.include(point);
                farthest = if point.length_squared() > farthest { point.length_squared() } else { farthest };
            }
            let (Girth::Pen(radius) | Girth::Ball(radius)) = girth;
            bounds = bounds.with(seen.padded(radius));
            bare_bounds = bare_bounds.with(seen.padded(if matches!(girth, Girth::Pen(_)) { 0.0 } else { radius }));
            reach = reach.max(farthest.sqrt() + radius);
            Ok(())
        })?;
        Ok(Viewpoint { bounds, bare_bounds, reach, ..self })
    }

    #[inline]
    pub fn see(&self, point: DVec3) -> DVec3 {
        self.axes * (point - self.origin)
    }

    /// Takes a placement in the world to one in view space.
    pub fn see_placed(&self, placement: DAffine3) -> DAffine3 {
        DAffine3::from_mat3_translation(self.axes * placement.matrix3, self.see(placement.translation))
    }
}

/// `None` unless the drawing is flat.
fn plane_of(drawing: &Drawing, solids: &ShownSolids) -> io::Result<Option<Spread>> {
    let spread_of_first = |most: usize| {
        Spread::of(|visit| {
            let mut count = 0;
            let played = for_each_cloud(drawing, solids, &mut |points, girth| {
                match girth {
                    Girth::Pen(_) => points.iter().for_each(|&point| visit(point)),
                    Girth::Ball(radius) => {
                        [DVec3::ZERO].iter().chain(&DVec3::AXES).for_each(|&axis| visit(points[0] + axis * radius));
                    }
                }
                count += points.len();
                if count < most { Ok(()) } else { Err(io::ErrorKind::Interrupted.into()) }
            });
            if count < most { played } else { Ok(()) }
        })
    };
    if spread_of_first(FIRST_POINTS)?.reaches[2] > 4.0 * FLAT * drawing.survey.bounds().diagonal() {
        return Ok(None);
    }
    Ok(Some(spread_of_first(usize::MAX)?).filter(|spread| spread.reaches[2] <= FLAT * spread.reaches[0]))
}

/// From the side that its surfaces face, so that text is not mirrored; failing that, from the front.
fn face_on(spread: &Spread, facing: DVec3) -> DVec3 {
    let (normal, line) = (spread.normal(), spread.directions[0]);
    if normal != DVec3::ZERO {
        let wanted = if normal.dot(facing) == 0.0 { CORNER } else { facing };
        return if normal.dot(wanted) < 0.0 { -normal } else { normal };
    }
    let side = if line.y.abs() < 1e-6 { DVec3::Y } else { DVec3::Z };
    (side - line * line.dot(side)).try_normalize().unwrap_or(DVec3::Y)
}

/// The radius of what is drawn around a point.
#[derive(Clone, Copy)]
enum Girth {
    Pen(f64),
    Ball(f64),
}

/// Visits all the points of what shows, some at a time.
fn for_each_cloud(
    drawing: &Drawing,
    solids: &ShownSolids,
    visit: &mut dyn FnMut(&[DVec3], Girth) -> io::Result<()>,
) -> io::Result<()> {
    let (automatic, mut points) = (drawing.survey.automatic_width(), Vec::new());
    for solid in solids.iter() {
        points.clear();
        match solid.radius {
            Some(_) => points.push(solid.placement.translation),
            None => points.extend(solid.mesh.positions.iter().map(|&point| solid.placement.transform_point3(point))),
        }
        visit(&points, solid.radius.map_or(Girth::Pen(0.0), Girth::Ball))?;
    }
    drawing.play(|item, _| match item {
        Item::Strokes(strokes) => {
            for same in strokes.chunk_by(Stroke::has_pen_of).filter(|same| same[0].look.is_visible()) {
                for (end, width) in same[0].widths(automatic).into_iter().enumerate() {
                    points.clear();
                    points.extend(same.iter().map(|stroke| stroke.ends()[end]));
                    visit(&points, Girth::Pen(width / 2.0))?;
                }
            }
            Ok(())
        }
        Item::Surface(triangles, look) if look.is_visible() => visit(triangles.as_flattened(), Girth::Pen(0.0)),
        _ => Ok(()),
    })
}

//! Where a picture looks from, and how much there is to see.

use std::io;

use ff3d_solids::Bounds;
use glam::{DAffine3, DMat3, DVec3};

use super::solids::ShownSolids;
use crate::drawing::Drawing;
use crate::shapes::Spread;
use crate::tape::Item;
use crate::{Camera, View};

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
        let (mut bounds, mut bare_bounds, mut farthest, mut widest) = (self.bounds, self.bounds, 0.0_f64, 0.0_f64);
        for_each_point(drawing, solids, |point, girth| {
            let point = self.see(point);
            let around = |radius: f64| Bounds { low: point - radius, high: point + radius };
            let (Girth::Pen(radius) | Girth::Ball(radius)) = girth;
            bounds = bounds.with(around(radius));
            bare_bounds = bare_bounds.with(around(if matches!(girth, Girth::Pen(_)) { 0.0 } else { radius }));
            let distance = point.length_squared();
            farthest = if distance > farthest { distance } else { farthest };
            widest = if radius > widest { radius } else { widest };
            Ok(())
        })?;
        Ok(Viewpoint { bounds, bare_bounds, reach: farthest.sqrt() + widest, ..self })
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
            let played = for_each_point(drawing, solids, |point, girth| {
                match girth {
                    Girth::Pen(_) => visit(point),
                    Girth::Ball(radius) => DVec3::AXES.into_iter().for_each(|axis| visit(point + axis * radius)),
                }
                count += 1;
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

fn for_each_point(
    drawing: &Drawing,
    solids: &ShownSolids,
    mut visit: impl FnMut(DVec3, Girth) -> io::Result<()>,
) -> io::Result<()> {
    for solid in solids.iter() {
        match solid.radius {
            Some(radius) => visit(solid.placement.translation, Girth::Ball(radius))?,
            None => (solid.mesh.positions.iter())
                .try_for_each(|&point| visit(solid.placement.transform_point3(point), Girth::Pen(0.0)))?,
        }
    }
    let automatic = drawing.survey.automatic_width();
    drawing.play(|item, _| match item {
        Item::Strokes(strokes) => strokes.iter().filter(|stroke| stroke.look.is_visible()).try_for_each(|stroke| {
            let ([from, to], [first, last]) = (stroke.ends(), stroke.widths(automatic));
            visit(from, Girth::Pen(first / 2.0)).and_then(|()| visit(to, Girth::Pen(last / 2.0)))
        }),
        Item::Surface(triangles, look) if look.is_visible() => {
            triangles.as_flattened().iter().try_for_each(|&corner| visit(corner, Girth::Pen(0.0)))
        }
        _ => Ok(()),
    })
}

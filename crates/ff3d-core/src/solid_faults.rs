//! The words for why there is no solid.

use std::fmt;

use ff3d_solids::Error;
use glam::DVec3;

use crate::wording::with_commas;

pub fn explain(error: Error, out: &mut fmt::Formatter) -> fmt::Result {
    match error {
        Error::TooFewPoints(count) => write!(out, "an outline needs at least 3 different points, but this has {count}"),
        Error::NoArea => write!(out, "the outline's points all lie on one line, so it encloses nothing"),
        Error::CrossesItself(point) => write!(out, "the outline crosses itself at {}", Place(point)),
        Error::NotFlat => write!(out, "this needs a flat outline, but the points do not all lie in one plane"),
        Error::AskewToAxis => write!(
            out,
            "`revolve` spins about the firefly's up, so the outline must stand upright, in a plane through the firefly"
        ),
        Error::CrossesAxis => write!(
            out,
            "the outline crosses the axis of `revolve`, which is the line through the firefly along its up; \
             keep it to one side"
        ),
        Error::NoAngle => write!(out, "`revolve` needs an angle other than 0"),
        Error::PathTooShort => write!(out, "the path of a `sweep` needs at least 2 different points"),
        Error::PathAlongOutline => write!(
            out,
            "the path sets off within the plane of the outline, which sweeps out nothing; \
             the outline must lie across the path"
        ),
        Error::PathTurnsBack(point) => {
            write!(out, "the path turns straight back at {}, where `sweep` can make no corner", Place(point))
        }
        Error::TooFewOutlines(count) => write!(out, "`loft` needs at least 2 outlines, but it was given {count}"),
        Error::PointInMiddle(index) => {
            write!(out, "outline {index} of the `loft` is a single point, which only the first and the last may be")
        }
        Error::NoVolume => write!(out, "the outlines enclose no volume between them; do they all lie in one plane?"),
        Error::RoundingTooLarge(most) => {
            write!(out, "the rounding can be at most {most:?}, which is half of the shortest side")
        }
        Error::EmptyBox => write!(out, "the low corner must be below the high corner in x, in y and in z"),
        Error::GridTooLarge(samples) if samples < 1e18 => write!(
            out,
            "the cell is too small for this box: a grid of {} points does not fit in memory",
            with_commas(samples as u64)
        ),
        Error::GridTooLarge(_) => {
            write!(out, "the cell is far too small for this box: its grid does not fit in memory")
        }
        Error::FieldIsNan(point) => write!(
            out,
            "the field is not a number (NaN) at {}; look for 0.0 / 0.0, or `sqrt` or `log` of a negative number",
            Place(point)
        ),
        Error::NotClosed(point) => write!(
            out,
            "this shape has a surface that encloses nothing, with an open edge at {}; close it, \
             or give it a thickness with `endFill(thickness)` or `label(text, height, thickness)`",
            Place(point)
        ),
        Error::OutOfMemory => write!(out, "the solids need more memory than there is"),
        Error::Kernel => write!(out, "the geometry kernel refused a solid; please report this with your program"),
    }
}

/// Without the noise of rounding.
struct Place(DVec3);

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let noise = 1e-9 * self.0.abs().max_element().max(1.0);
        let [x, y, z] = self.0.to_array().map(|value| if value.abs() < noise { 0.0 } else { value as f32 });
        write!(out, "({x:?}, {y:?}, {z:?})")
    }
}

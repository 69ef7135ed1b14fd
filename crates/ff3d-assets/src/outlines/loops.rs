//! From curves to loops of points that do not cross.

use std::collections::HashSet;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::IntOverlayOptions;
use i_overlay::core::simplify::Simplify;
use i_overlay::i_float::int::point::IntPoint;
use kurbo::{BezPath, PathEl, Point, Shape};
use usvg::tiny_skia_path::{self, PathSegment};

use crate::{Error, Format};

/// How far a side may stray from its curve: in millimetres, and as a share of the outline's size.
const MOST_STRAY: f64 = 0.02;
const MOST_STRAY_SHARE: f64 = 1.0 / 4000.0;
/// In steps of the grid. The drawing's own reach is at most a hundredth of this.
const FARTHEST: f64 = 4e8;

/// Points are whole steps of a decimal grid. That hides the parser's 32-bit rounding, so 10 mm is exactly 10.
#[derive(Clone, Copy)]
pub struct Grid {
    steps_per_millimetre: f64,
}

impl Grid {
    pub fn within(reach: f64) -> Grid {
        Grid { steps_per_millimetre: 10_f64.powi((3e6 / reach).log10().floor() as i32) }
    }

    pub fn place(self, point: [i32; 2]) -> [f64; 2] {
        point.map(|steps| f64::from(steps) / self.steps_per_millimetre)
    }
}

pub struct Loop {
    /// None repeats the one before it.
    pub points: Vec<[i32; 2]>,
    /// Whether the drawing returns to the first point.
    is_closed: bool,
}

impl Loop {
    pub fn flatten(mut curves: BezPath, grid: Grid) -> Result<Loop, Error> {
        curves.apply_affine(kurbo::Affine::scale(grid.steps_per_millimetre));
        let bounds = curves.control_box();
        if !curves.is_finite() || [bounds.x0, bounds.y0, bounds.x1, bounds.y1].iter().any(|edge| edge.abs() > FARTHEST)
        {
            return Err(Format::Svg.damaged("a point lies impossibly far from the rest"));
        }
        let size = curves.bounding_box().size().max_side();
        let stray = (size * MOST_STRAY_SHARE).min(MOST_STRAY * grid.steps_per_millimetre).max(1.0);
        let (mut points, mut is_closed) = (Vec::new(), false);
        kurbo::flatten(&curves, stray, |element| match element {
            PathEl::MoveTo(point) | PathEl::LineTo(point) => {
                points.push([point.x, point.y].map(|steps| steps.round() as i32))
            }
            _ => is_closed = true,
        });
        points.dedup();
        // Relative moves seldom add up to the very start.
        let is_start = |&[x, y]: &[i32; 2]| (x - points[0][0]).abs().max((y - points[0][1]).abs()) <= 2;
        let kept = points.iter().rposition(|point| !is_start(point)).map_or(0, |last| last + 1);
        is_closed |= kept < points.len();
        points.truncate(kept);
        Ok(Loop { points, is_closed })
    }

    /// Whether some point is clearly off the line through the first and the farthest.
    pub fn encloses_something(&self) -> bool {
        let offsets = self
            .points
            .iter()
            .map(|&[x, y]| Point::from((f64::from(x - self.points[0][0]), f64::from(y - self.points[0][1]))).to_vec2());
        let farthest = offsets.clone().max_by(|a, b| a.hypot2().total_cmp(&b.hypot2())).unwrap_or_default();
        { offsets }.any(|offset| offset.cross(farthest).abs() > 2.0 * farthest.hypot())
    }

    /// A closed one ends with its first point again.
    pub fn walk(&self) -> impl Iterator<Item = &[i32; 2]> {
        self.points.iter().chain(self.points.first().filter(|_| self.is_closed))
    }
}

pub fn subpaths(path: &tiny_skia_path::Path) -> Vec<BezPath> {
    let wide = |point: tiny_skia_path::Point| Point::new(point.x.into(), point.y.into());
    let element = |segment| match segment {
        PathSegment::MoveTo(to) => PathEl::MoveTo(wide(to)),
        PathSegment::LineTo(to) => PathEl::LineTo(wide(to)),
        PathSegment::QuadTo(control, to) => PathEl::QuadTo(wide(control), wide(to)),
        PathSegment::CubicTo(first, second, to) => PathEl::CurveTo(wide(first), wide(second), wide(to)),
        PathSegment::Close => PathEl::ClosePath,
    };
    let elements: Vec<_> = path.segments().map(element).collect();
    elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))).map(|run| run.iter().copied().collect()).collect()
}

/// The loops of one filled path, as they were drawn if none cross, and otherwise the borders of what is filled.
pub fn untangle(loops: Vec<Loop>, rule: usvg::FillRule) -> Vec<Loop> {
    let contour = |outline: &Loop| outline.points.iter().map(|&[x, y]| IntPoint::new(x, y)).collect();
    let contours: Vec<Vec<IntPoint>> = loops.iter().map(contour).collect();
    let borders = |rule| -> Vec<Loop> {
        let found = contours.simplify(rule, IntOverlayOptions::default()).into_iter().flatten();
        found
            .map(|border| Loop { points: border.iter().map(|point| [point.x, point.y]).collect(), is_closed: true })
            .collect()
    };
    let (drawn, alternating) =
        (loops.iter().flat_map(|outline| &outline.points).collect::<HashSet<_>>(), borders(FillRule::EvenOdd));
    let point_count: usize = loops.iter().map(|outline| outline.points.len()).sum();
    let has_new_point = alternating.iter().flat_map(|border| &border.points).any(|point| !drawn.contains(point));
    if !has_new_point && alternating.len() == loops.len() && drawn.len() == point_count {
        return loops;
    }
    let filled = if rule == usvg::FillRule::EvenOdd { alternating } else { borders(FillRule::NonZero) };
    filled.into_iter().filter(Loop::encloses_something).collect()
}

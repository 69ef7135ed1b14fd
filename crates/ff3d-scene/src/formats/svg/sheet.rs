//! The paper: its size, and where on it a point of view space falls.

use glam::{DVec2, DVec3, DVec4, Vec4Swizzles};

use crate::Note;
use crate::drawing::Drawing;
use crate::viewing::{Viewpoint, clip_polygon};

/// Around a drawing that is fitted to a page.
const MARGIN: f64 = 10.0;
/// Of a camera's picture, where nothing else decides.
const FRAME_HEIGHT: f64 = 150.0;
/// A camera sees nothing nearer than this share of the farthest thing's distance.
const NEAREST: f64 = 1e-5;

/// Its unit is the millimetre. Its x grows to the right, its y downward, and its z toward the viewer.
pub struct Sheet {
    pub viewpoint: Viewpoint,
    pub size: DVec2,
    /// Points nearer to each other than this are in one place.
    pub tolerance: f64,
    /// Where the z axis falls.
    centre: DVec2,
    /// Millimetres for each unit; in perspective, at a distance of one.
    zoom: f64,
    /// The planes around what a camera sees, facing inward. Empty without one.
    frustum: Vec<DVec4>,
}

impl Sheet {
    /// Tells the drawing what its summary should say about the sheet.
    pub fn new(viewpoint: Viewpoint, drawing: &Drawing) -> Sheet {
        let options = &drawing.settings.picture;
        let bounds = if options.is_plot { viewpoint.bare_bounds } else { viewpoint.bounds };
        let frame = DVec2::new(f64::from(options.size[0]) / f64::from(options.size[1]), 1.0) * FRAME_HEIGHT;
        let content = if viewpoint.slope.is_some() { frame } else { bounds.size().truncate() };
        let longest =
            Some(viewpoint.bounds.size().truncate().max_element()).filter(|&side| side > 1e-30).unwrap_or(100.0);
        let page = options.page.map(DVec2::from);
        let fitted = page.filter(|_| content.max_element() > 1e-30).map(|page| {
            ((page - 2.0 * MARGIN.min(page.min_element() / 4.0)) / content.max(DVec2::splat(1e-60))).min_element()
        });
        let scale =
            options.scale.or(fitted).unwrap_or(if viewpoint.slope.is_some() { 1.0 } else { usual_scale(longest) });
        let border = if viewpoint.slope.is_some() { 0.0 } else { 0.06 * longest };
        let size = page.unwrap_or((content + border) * scale);
        if (content * scale).cmpgt(size + 1e-6).any() {
            drawing.note(Note::OffTheSheet { drawing: (content * scale).into(), sheet: size.into() });
        }
        let Some(slope) = viewpoint.slope else {
            drawing.svg_scale.set(Some(scale).filter(|&scale| scale != 1.0 && options.scale.is_none()));
            let centre = size / 2.0 - bounds.middle().truncate() * DVec2::new(scale, -scale);
            let tolerance = 1e-6 * scale * longest.max(bounds.size().z);
            return Sheet { viewpoint, size, tolerance, centre, zoom: scale, frustum: Vec::new() };
        };
        let slopes = frame / FRAME_HEIGHT * slope;
        let sides =
            [-1.0, 1.0].map(|side| [DVec4::new(side, 0.0, -slopes.x, 0.0), DVec4::new(0.0, side, -slopes.y, 0.0)]);
        let near = DVec4::new(0.0, 0.0, -1.0, -(NEAREST * viewpoint.reach).max(1e-100));
        let (frustum, zoom) = ([&[near], sides.as_flattened()].concat(), scale * FRAME_HEIGHT / 2.0 / slope);
        Sheet { viewpoint, size, tolerance: 1e-6 * scale * frame.max_element(), centre: size / 2.0, zoom, frustum }
    }

    /// Millimetres for each unit. A camera's picture has none.
    pub fn scale(&self) -> Option<f64> {
        self.frustum.is_empty().then_some(self.zoom)
    }

    /// A flat face stays flat, also in perspective.
    pub fn project(&self, point: DVec3) -> DVec3 {
        let zoom = self.zoom_at(point);
        let nearness = if self.frustum.is_empty() { point.z } else { self.viewpoint.reach } * zoom;
        DVec3::new(self.centre.x + point.x * zoom, self.centre.y - point.y * zoom, nearness)
    }

    pub fn zoom_at(&self, point: DVec3) -> f64 {
        if self.frustum.is_empty() { self.zoom } else { self.zoom / -point.z }
    }

    /// How much z grows for a unit toward the viewer.
    pub fn depth_zoom_at(&self, point: DVec3) -> f64 {
        self.zoom_at(point) * if self.frustum.is_empty() { 1.0 } else { self.viewpoint.reach / -point.z }
    }

    /// Whether a face at this point is turned toward the viewer.
    pub fn faces_viewer(&self, point: DVec3, normal: DVec3) -> bool {
        let toward = if self.frustum.is_empty() { DVec3::Z } else { -point.normalize_or_zero() };
        normal.dot(toward) > 1e-9
    }

    /// The part that can be seen, on the sheet.
    pub fn project_polygon(&self, corners: &[DVec3]) -> Vec<DVec3> {
        let clip = |corners: Vec<DVec3>, plane: &DVec4| {
            clip_polygon(&corners, |corner| plane.dot(corner.extend(1.0)), DVec3::lerp)
        };
        self.frustum.iter().fold(corners.to_vec(), clip).into_iter().map(|corner| self.project(corner)).collect()
    }

    /// The span of a line of this radius that can be seen.
    pub fn seen_span(&self, ends: [DVec3; 2], radius: f64) -> Option<Span> {
        self.frustum.iter().enumerate().try_fold(Span::WHOLE, |span, (index, plane)| {
            // A camera inside the end of its own trail looks out of it.
            let allowance = if index == 0 { -radius } else { radius * plane.xyz().length() };
            span.where_positive(ends.map(|end| plane.dot(end.extend(1.0)) + allowance))
        })
    }
}

/// A unit is a millimetre where that gives a usable page. Otherwise it is a power of ten, which is easy to undo.
fn usual_scale(longest: f64) -> f64 {
    if (30.0..=1000.0).contains(&longest) { 1.0 } else { 10_f64.powi((30.0 / longest).log10().ceil() as i32) }
}

/// A part of a line, in shares of its length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub start: f64,
    pub end: f64,
}

impl Span {
    pub const WHOLE: Span = Span { start: 0.0, end: 1.0 };

    /// Takes what something that changes evenly along the line is at the line's two ends.
    pub fn where_positive(self, [first, last]: [f64; 2]) -> Option<Span> {
        let crossing = first / (first - last);
        let span = match (first >= 0.0, last >= 0.0) {
            (true, true) => self,
            (true, false) => Span { end: self.end.min(crossing), ..self },
            (false, true) => Span { start: self.start.max(crossing), ..self },
            (false, false) => return None,
        };
        (span.start < span.end).then_some(span)
    }

    /// The ends of this part of a line. Those of the whole line are kept exactly.
    pub fn of<T>(self, [first, last]: [T; 2]) -> [T; 2]
    where
        T: Copy + std::ops::Add<Output = T> + std::ops::Sub<Output = T> + std::ops::Mul<f64, Output = T>,
    {
        [first + (last - first) * self.start, last + (first - last) * (1.0 - self.end)]
    }

    /// Takes this out of some spans, which are in order.
    pub fn remove_from(self, spans: &mut Vec<Span>) {
        let touched =
            spans.partition_point(|span| span.end <= self.start)..spans.partition_point(|span| span.start < self.end);
        if !touched.is_empty() {
            let left =
                [Span { end: self.start, ..spans[touched.start] }, Span { start: self.end, ..spans[touched.end - 1] }];
            spans.splice(touched, left.into_iter().filter(|span| span.start < span.end));
        }
    }
}

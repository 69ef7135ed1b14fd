//! The built-in font, DejaVu Sans. Lengths here are in heights of a capital, with Y up.

use std::sync::LazyLock;

use glam::{DVec2, DVec3};
use lyon_tessellation::geometry_builder::{Positions, VertexBuffers};
use lyon_tessellation::math::{Point, point};
use lyon_tessellation::path::builder::WithSvg;
use lyon_tessellation::path::iterator::PathIterator;
use lyon_tessellation::path::{BuilderImpl, Event, Path};
use lyon_tessellation::{BuffersBuilder, FillOptions, FillTessellator};
use rustybuzz::Face;
use rustybuzz::ttf_parser::{GlyphId, OutlineBuilder};

use super::fill::turned_toward;
use crate::Triangle;

const CURVE_TOLERANCE: f64 = 0.002;

pub static FONT: LazyLock<Font> = LazyLock::new(|| {
    let face = Face::from_slice(dejavu::sans::regular(), 0).expect("the built-in font is sound");
    let capital = face.glyph_index('H').and_then(|glyph| face.glyph_bounding_box(glyph)).expect("it has an H");
    Font { face, capital_height: capital.y_max.into() }
});

pub struct Font {
    pub face: Face<'static>,
    /// In the font's own units.
    capital_height: f64,
}

impl Font {
    /// From the font's own units.
    pub fn length(&self, units: impl Into<f64>) -> f64 {
        units.into() / self.capital_height
    }

    pub fn kerning(&self, left: GlyphId, right: GlyphId) -> f64 {
        let mut tables = self.face.tables().kern.into_iter().flat_map(|kern| kern.subtables);
        self.length(tables.find_map(|table| table.glyphs_kerning(left, right)).unwrap_or(0))
    }

    /// In the XY plane, facing +Z.
    pub fn triangles(&self, glyph: GlyphId) -> Vec<Triangle> {
        let mut mesh = VertexBuffers::<Point, u32>::new();
        let options = FillOptions::non_zero().with_tolerance(self.tolerance());
        // A glyph that cannot be filled is left blank.
        let _ = FillTessellator::new().tessellate_path(
            &self.path(glyph),
            &options,
            &mut BuffersBuilder::new(&mut mesh, Positions),
        );
        let corner = |index: u32| self.point(mesh.vertices[index as usize]).extend(0.0);
        turned_toward(DVec3::Z, mesh.indices.as_chunks().0.iter().map(|triangle| triangle.map(corner)).collect())
    }

    pub fn outlines(&self, glyph: GlyphId) -> Vec<Vec<DVec2>> {
        let (mut outlines, mut corners) = (Vec::new(), Vec::new());
        for event in self.path(glyph).iter().flattened(self.tolerance()) {
            match event {
                Event::Begin { at } | Event::Line { to: at, .. } => corners.push(self.point(at)),
                _ => outlines.push(std::mem::take(&mut corners)),
            }
        }
        for outline in &mut outlines {
            outline.dedup();
            if outline.first() == outline.last() {
                outline.pop();
            }
            // TrueType goes clockwise.
            outline.reverse();
        }
        outlines.retain(|outline| outline.len() >= 3);
        outlines
    }

    fn path(&self, glyph: GlyphId) -> Path {
        let mut tracer = Tracer(Path::svg_builder());
        self.face.outline_glyph(glyph, &mut tracer);
        tracer.0.build()
    }

    fn point(&self, Point { x, y, .. }: Point) -> DVec2 {
        DVec2::new(self.length(x), self.length(y))
    }

    fn tolerance(&self) -> f32 {
        (CURVE_TOLERANCE * self.capital_height) as f32
    }
}

struct Tracer(WithSvg<BuilderImpl>);

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quadratic_bezier_to(point(x1, y1), point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_bezier_to(point(x1, y1), point(x2, y2), point(x, y));
    }

    fn close(&mut self) {
        self.0.close();
    }
}

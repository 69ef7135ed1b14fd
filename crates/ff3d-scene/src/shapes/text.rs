//! Text as flat triangles, in DejaVu Sans.

use glam::DVec3;
use lyon_tessellation::geometry_builder::{Positions, VertexBuffers};
use lyon_tessellation::math::{Point, point};
use lyon_tessellation::path::builder::WithSvg;
use lyon_tessellation::path::{BuilderImpl, Path};
use lyon_tessellation::{BuffersBuilder, FillOptions, FillTessellator};
use rustc_hash::FxHashMap;
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::fill::turned_toward;
use crate::{Frame, Triangle};

/// In heights of a capital.
const LINE_SPACING: f64 = 1.6;
const CURVE_TOLERANCE: f64 = 0.002;

/// The baseline starts at the frame's position and runs along its heading. Capitals are `height` tall.
pub fn text_triangles(text: &str, height: f64, frame: Frame) -> Vec<Triangle> {
    let (font, mut shapes, mut triangles) = (Font::load(), FxHashMap::default(), Vec::new());
    for (row, line) in text.split('\n').enumerate().filter(|_| height > 0.0) {
        for (glyph, start) in font.lay_out(line).0 {
            let place = |corner: DVec3| {
                let (along, above) = (start + corner.x, corner.y - LINE_SPACING * row as f64);
                frame.position + (frame.heading * along + frame.up * above) * height
            };
            let shape: &Vec<Triangle> = shapes.entry(glyph).or_insert_with(|| font.shape(glyph));
            triangles.extend(shape.iter().map(|triangle| triangle.map(place)));
        }
    }
    triangles
}

/// Of its longest line.
pub fn text_width(text: &str, height: f64) -> f64 {
    let font = Font::load();
    text.split('\n').map(|line| font.lay_out(line).1).fold(0.0, f64::max) * height
}

struct Font {
    face: Face<'static>,
    /// In the font's own units.
    capital_height: f64,
}

impl Font {
    fn load() -> Font {
        let face = Face::parse(dejavu::sans::regular(), 0).expect("the built-in font is sound");
        let capital = face.glyph_index('H').and_then(|glyph| face.glyph_bounding_box(glyph)).expect("it has an H");
        Font { face, capital_height: capital.y_max.into() }
    }

    /// Each glyph with where it starts, and where the line ends. A character that the font lacks is a box.
    fn lay_out(&self, line: &str) -> (Vec<(GlyphId, f64)>, f64) {
        let (mut glyphs, mut pen) = (Vec::<(GlyphId, f64)>::new(), 0.0);
        for character in line.chars().map(|character| if character.is_control() { ' ' } else { character }) {
            let glyph = self.face.glyph_index(character).unwrap_or_default();
            pen += glyphs.last().map_or(0.0, |&(previous, _)| self.kerning(previous, glyph));
            glyphs.push((glyph, pen));
            pen += f64::from(self.face.glyph_hor_advance(glyph).unwrap_or(0)) / self.capital_height;
        }
        (glyphs, pen)
    }

    fn kerning(&self, left: GlyphId, right: GlyphId) -> f64 {
        let mut tables = self.face.tables().kern.into_iter().flat_map(|kern| kern.subtables);
        f64::from(tables.find_map(|table| table.glyphs_kerning(left, right)).unwrap_or(0)) / self.capital_height
    }

    /// In the XY plane, facing +Z, in heights of a capital.
    fn shape(&self, glyph: GlyphId) -> Vec<Triangle> {
        let mut outline = Outline(Path::svg_builder());
        self.face.outline_glyph(glyph, &mut outline);
        let mut mesh = VertexBuffers::<Point, u32>::new();
        let options = FillOptions::non_zero().with_tolerance((CURVE_TOLERANCE * self.capital_height) as f32);
        // A glyph that cannot be filled is left blank.
        let _ = FillTessellator::new().tessellate_path(
            &outline.0.build(),
            &options,
            &mut BuffersBuilder::new(&mut mesh, Positions),
        );
        let corner = |index: u32| {
            let Point { x, y, .. } = mesh.vertices[index as usize];
            DVec3::new(x.into(), y.into(), 0.0) / self.capital_height
        };
        turned_toward(DVec3::Z, mesh.indices.as_chunks().0.iter().map(|triangle| triangle.map(corner)).collect())
    }
}

struct Outline(WithSvg<BuilderImpl>);

impl OutlineBuilder for Outline {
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

//! Text as geometry. Its first baseline starts at the origin, and its capitals are `height` tall.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::font::FONT;
use super::typesetting::Typeset;
use crate::{Frame, Triangle};

/// The baseline runs along the frame's heading.
pub fn text_triangles(text: &str, height: f64, frame: Frame) -> Vec<Triangle> {
    let (mut shapes, mut triangles) = (FxHashMap::default(), Vec::new());
    for (glyph, start) in Typeset::of(text).glyphs.into_iter().filter(|_| height > 0.0) {
        let place = |corner: DVec3| {
            frame.position + (frame.heading * (start.x + corner.x) + frame.up * (start.y + corner.y)) * height
        };
        let shape: &Vec<Triangle> = shapes.entry(glyph).or_insert_with(|| FONT.triangles(glyph));
        triangles.extend(shape.iter().map(|triangle| triangle.map(place)));
    }
    triangles
}

/// Each visible glyph's closed outlines, with Y up, to be filled by the non-zero rule.
/// Outlines may overlap, within a glyph and between glyphs.
pub fn text_outlines(text: &str, height: f64) -> Vec<Vec<Vec<DVec2>>> {
    let place = |(glyph, start): (_, DVec2)| {
        let mut outlines = FONT.outlines(glyph);
        outlines.iter_mut().flatten().for_each(|corner| *corner = (start + *corner) * height);
        outlines
    };
    Typeset::of(text).glyphs.into_iter().map(place).filter(|outlines| !outlines.is_empty()).collect()
}

/// How far its longest line advances.
pub fn text_width(text: &str, height: f64) -> f64 {
    Typeset::of(text).width * height
}

/// Those that are drawn as boxes, as often as they come.
pub fn missing_characters(text: &str) -> Vec<char> {
    Typeset::of(text).missing
}

#[test]
fn outlines_enclose_what_triangles_cover() {
    let (text, frame) = ("Ho 8\né", Frame { position: DVec3::ZERO, heading: DVec3::X, up: DVec3::Y });
    let covered: f64 = text_triangles(text, 10.0, frame).iter().map(|[a, b, c]| (b - a).cross(c - a).z / 2.0).sum();
    let glyphs = text_outlines(text, 10.0);
    assert_eq!(glyphs.iter().map(Vec::len).collect::<Vec<_>>(), [1, 2, 3, 3]);
    let edges = glyphs.iter().flatten().flat_map(|outline| outline.iter().zip(outline.iter().cycle().skip(1)));
    let enclosed: f64 = edges.map(|(from, to)| from.perp_dot(*to) / 2.0).sum();
    assert!((enclosed / covered - 1.0).abs() < 1e-3, "{enclosed} {covered}");
}

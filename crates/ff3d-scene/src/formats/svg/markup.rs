//! Text and numbers as an SVG file has them.

use std::fmt::{self, Display};

use glam::DVec2;

/// Keeps an attribute below what XML parsers accept.
pub const MOST_PATH_POINTS: usize = 20_000;

/// Makes text safe as XML content or as an attribute's value. Characters that XML forbids become spaces.
pub fn escape(text: &str) -> String {
    let text = text.replace(|character: char| character.is_control() || "\u{fffe}\u{ffff}".contains(character), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// To a thousandth of a millimetre.
#[derive(Clone, Copy)]
pub struct Number(pub f64);

impl Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        ((self.0 * 1000.0).round() / 1000.0 + 0.0).fmt(formatter)
    }
}

pub struct Point(pub DVec2);

impl Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", Number(self.0.x), Number(self.0.y))
    }
}

/// Path data for a loop through these corners.
pub fn closed_path(corners: &[DVec2]) -> String {
    open_path(corners) + "Z"
}

/// Path data for a line, which is closed if it ends where it began.
pub fn line_path(points: &[DVec2]) -> String {
    match points {
        [first, _, _, .., last] if first.distance(*last) < 1e-6 => closed_path(&points[..points.len() - 1]),
        _ => open_path(points),
    }
}

fn open_path(points: &[DVec2]) -> String {
    points
        .iter()
        .enumerate()
        .map(|(index, &point)| format!("{}{}", if index == 0 { 'M' } else { 'L' }, Point(point)))
        .collect()
}

//! The sizes that a program does not give. A plan has no unit, so they follow from its extent.

use crate::{Area, Part};

/// Sizes that the user has chosen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Overrides {
    pub wall_height: Option<f64>,
    pub wall_thickness: Option<f64>,
    pub text_height: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Proportions {
    /// The longer side of the whole plan.
    pub size: f64,
    pub wall_height: f64,
    pub wall_thickness: f64,
    /// Of a capital letter.
    pub text_height: f64,
    pub line_width: f64,
    /// The depth that a stair's steps aim for.
    pub tread: f64,
}

/// For a plan that is only a label, or nothing.
const SIZE_OF_A_POINT: f64 = 500.0;

impl Proportions {
    /// The ratios give a flat 10 m long the walls it would really have: 2.5 m high and 18 cm thick.
    pub fn new(parts: &[Part], extent: Area, overrides: Overrides) -> Proportions {
        let size = Some(extent.size().max_element()).filter(|&size| size > 0.0).unwrap_or(SIZE_OF_A_POINT);
        let thinnest = size / 20_000.0;
        let thickness = natural_thickness(parts).unwrap_or(size / 56.0).max(thinnest);
        Proportions {
            size,
            wall_height: overrides.wall_height.unwrap_or(14.0 * thickness),
            wall_thickness: overrides.wall_thickness.unwrap_or(thickness).max(thinnest),
            text_height: overrides.text_height.unwrap_or(size / 75.0),
            line_width: (size / 600.0).min(thickness / 6.0),
            tread: 1.4 * thickness,
        }
    }
}

/// A plan of many short walls, such as a maze, gets thinner ones.
fn natural_thickness(parts: &[Part]) -> Option<f64> {
    let walls = || parts.iter().filter(|part| matches!(part, Part::Wall(..))).map(Part::anchors);
    let total_length = walls().map(|[from, to]| from.distance(to)).reduce(|sum, length| sum + length)?;
    let building = Area::around(walls().flatten()).size().max_element();
    // The spacing that the walls would have as a square grid over the building.
    let spacing = 2.0 * building * building / total_length;
    Some((building / 56.0).min(spacing / 10.0))
}

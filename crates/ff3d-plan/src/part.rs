//! What a program draws.

use std::collections::HashSet;

use glam::DVec2;

use crate::geometry::key;
use crate::{Area, Segment};

/// sRGB.
pub type Color = [u8; 3];

#[derive(Clone, Copy, Debug)]
pub struct Paints {
    pub contour: Color,
    pub fill: Color,
}

/// For a door that runs across the page, `right` places the handle and `top` is the side it opens to.
/// For one that runs down the page, they swap jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Swing {
    pub right: bool,
    pub top: bool,
}

#[derive(Clone, Debug)]
pub enum Part {
    Line(Segment, Color),
    Rectangle(Area, Paints),
    Ellipse(Area, Paints),
    Label { upper_left: DVec2, text: String, color: Color },
    Wall(Segment, Color),
    Window(Segment, Color),
    Door(Segment, Color, Swing),
    Stair { area: Area, paints: Paints, has_vertical_steps: bool },
    Dimension { arrow: Segment, text: String, is_above_or_right: bool, color: Color },
}

/// Leaves out parts with no extent, and walls, windows and doors that a later one replaces exactly.
pub fn visible(parts: Vec<Part>) -> Vec<Part> {
    let mut places = HashSet::new();
    let is_last_there = |part: &Part| {
        let swing = match part {
            Part::Wall(..) | Part::Window(..) => None,
            Part::Door(.., swing) => Some(*swing),
            _ => return true,
        };
        let mut ends = part.anchors().map(key);
        ends.sort_unstable();
        places.insert((part.name(), ends, swing))
    };
    let mut kept: Vec<_> = parts.into_iter().rev().filter(Part::has_extent).filter(is_last_there).collect();
    kept.reverse();
    kept
}

impl Part {
    /// The word that a program draws it with.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Part::Line(..) => "line",
            Part::Rectangle(..) => "rectangle",
            Part::Ellipse(..) => "ellipse",
            Part::Label { .. } => "label",
            Part::Wall(..) => "wall",
            Part::Window(..) => "window",
            Part::Door(..) => "door",
            Part::Stair { .. } => "stair",
            Part::Dimension { .. } => "dimension",
        }
    }

    /// Two points whose box holds it, apart from line widths, swings and text.
    pub(crate) fn anchors(&self) -> [DVec2; 2] {
        match self {
            Part::Line(segment, _)
            | Part::Wall(segment, _)
            | Part::Window(segment, _)
            | Part::Door(segment, ..)
            | Part::Dimension { arrow: segment, .. } => segment.ends(),
            Part::Rectangle(area, _) | Part::Ellipse(area, _) | Part::Stair { area, .. } => [area.low, area.high],
            Part::Label { upper_left, .. } => [*upper_left; 2],
        }
    }

    /// Whether there is anything to see.
    fn has_extent(&self) -> bool {
        let [first, second] = self.anchors();
        match self {
            Part::Label { text, .. } => !text.is_empty(),
            Part::Stair { area, .. } => area.size().min_element() > 0.0,
            _ => first != second,
        }
    }
}

impl Swing {
    /// The closed door from its hinge to its handle, and the direction in which the open one points.
    pub(crate) fn hang(self, doorway: Segment) -> (Segment, DVec2) {
        let across_page = if self.right { DVec2::X } else { DVec2::NEG_X };
        let down_page = if self.top { DVec2::NEG_Y } else { DVec2::Y };
        let (handle, opens) = if doorway.is_level() { (across_page, down_page) } else { (down_page, across_page) };
        (doorway.pointing(handle), doorway.normal_toward(opens))
    }
}

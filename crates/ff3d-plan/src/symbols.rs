//! The marks with which an architect draws each part. The drawing shows them all; the model lays some on its floor.

use ff3d_scene::text_width;
use glam::DVec2;

use crate::proportions::Proportions;
use crate::{Area, Color, Paints, Part, Segment, Swing};

pub const PAPER: Color = [255; 3];

pub enum Mark<'a> {
    Line(Segment, Color),
    /// A quarter circle, in a finer line.
    Arc {
        centre: DVec2,
        from: DVec2,
        to: DVec2,
        color: Color,
    },
    /// A filled triangle or rectangle.
    Patch(Vec<DVec2>, Color),
    Rectangle(Area, Paints),
    Ellipse(Area, Paints),
    Text(Lettering<'a>),
}

pub struct Lettering<'a> {
    pub text: &'a str,
    /// A point on the baseline: the middle if `is_centred`, else the start.
    pub anchor: DVec2,
    pub is_centred: bool,
    pub direction: DVec2,
    /// Of a capital letter.
    pub height: f64,
    pub color: Color,
}

/// A stair's steps, from the lowest to the highest.
pub struct Flight {
    /// Up the middle.
    pub climb: Segment,
    pub width: f64,
    pub steps: usize,
}

/// Walls have none: their shape depends on their neighbours.
pub fn marks<'a>(part: &'a Part, proportions: &Proportions) -> Vec<Mark<'a>> {
    match *part {
        Part::Wall(..) => Vec::new(),
        Part::Line(segment, color) => vec![Mark::Line(segment, color)],
        Part::Rectangle(area, paints) => vec![Mark::Rectangle(area, paints)],
        Part::Ellipse(area, paints) => vec![Mark::Ellipse(area, paints)],
        Part::Label { upper_left, ref text, color } => {
            let height = proportions.text_height;
            let anchor = upper_left + DVec2::Y * height;
            vec![Mark::Text(Lettering { text, anchor, is_centred: false, direction: DVec2::X, height, color })]
        }
        Part::Window(segment, color) => window(segment, color, proportions),
        Part::Door(segment, color, swing) => door(segment, color, swing, proportions),
        Part::Stair { area, paints, has_vertical_steps } => {
            stair(area, Flight::new(area, has_vertical_steps, proportions), paints, proportions)
        }
        Part::Dimension { arrow, ref text, is_above_or_right, color } => {
            dimension(arrow, text, is_above_or_right, color, proportions)
        }
    }
}

/// A box as thick as the wall, with the glass as a double line along it.
fn window(segment: Segment, color: Color, proportions: &Proportions) -> Vec<Mark<'static>> {
    let frame = segment.band(proportions.wall_thickness - proportions.line_width);
    let sides = (0..4).map(|corner| Segment::new(frame[corner], frame[(corner + 1) % 4]));
    let glass = [-0.14, 0.14].map(|side| segment.moved(segment.direction().perp() * side * proportions.wall_thickness));
    let lines = sides.chain(glass).map(|line| Mark::Line(line, color));
    [Mark::Patch(frame.into(), PAPER)].into_iter().chain(lines).collect()
}

/// The leaf standing open, and the arc that its edge sweeps.
fn door(doorway: Segment, color: Color, swing: Swing, proportions: &Proportions) -> Vec<Mark<'static>> {
    let (closed, opens) = swing.hang(doorway);
    let (leaf, thickness) = open_leaf(closed, opens, proportions);
    let across = opens * proportions.wall_thickness / 2.0;
    let jambs = closed.ends().map(|end| Mark::Line(Segment::new(end - across, end + across), color));
    let [hinge, handle] = closed.moved(across).ends();
    let arc = Mark::Arc { centre: hinge, from: handle, to: hinge + opens * closed.length(), color };
    jambs.into_iter().chain([arc, Mark::Patch(leaf.band(thickness).into(), color)]).collect()
}

/// The middle line and the thickness of a leaf that stands at right angles to the face of its wall.
pub fn open_leaf(closed: Segment, opens: DVec2, proportions: &Proportions) -> (Segment, f64) {
    let thickness = (proportions.wall_thickness / 4.0).min(closed.length() / 12.0);
    let hinge = closed.point_at(thickness / 2.0) + opens * proportions.wall_thickness / 2.0;
    (Segment::new(hinge, hinge + opens * closed.length()), thickness)
}

/// A line for each step, and an arrow that points up the stair.
fn stair(area: Area, flight: Flight, paints: Paints, proportions: &Proportions) -> Vec<Mark<'static>> {
    let (climb, tread) = (flight.climb, flight.tread());
    let across = climb.direction().perp() * flight.width / 2.0;
    let edges = (1..flight.steps).map(|step| climb.point_at(step as f64 * tread));
    let mut marks = vec![Mark::Rectangle(area, paints)];
    marks.extend(edges.map(|middle| Mark::Line(Segment::new(middle - across, middle + across), paints.contour)));
    let walk = climb.between(tread / 2.0, climb.length() - tread / 4.0);
    let head = (1.5 * proportions.text_height).min(1.5 * tread).min(flight.width);
    marks.push(Mark::Line(walk.between(0.0, walk.length() - head / 2.0), paints.contour));
    marks.push(arrowhead(walk, head, paints.contour));
    let start = Area::around([walk.from]).grown(head / 7.0);
    marks.push(Mark::Ellipse(start, Paints { fill: paints.contour, ..paints }));
    marks
}

/// An arrow between two stops, with text that reads from the bottom or the right of the page.
fn dimension<'a>(
    arrow: Segment,
    text: &'a str,
    is_above_or_right: bool,
    color: Color,
    proportions: &Proportions,
) -> Vec<Mark<'a>> {
    let head = proportions.text_height.min(arrow.length() / 3.0);
    let stop = arrow.direction().perp() * 0.6 * head;
    let mut marks = vec![Mark::Line(arrow.between(head / 2.0, arrow.length() - head / 2.0), color)];
    for toward_end in [arrow, arrow.reversed()] {
        marks.push(Mark::Line(Segment::new(toward_end.to - stop, toward_end.to + stop), color));
        marks.push(arrowhead(toward_end, head, color));
    }
    let height = 0.9 * proportions.text_height;
    let direction = arrow.pointing(if arrow.is_level() { DVec2::X } else { DVec2::NEG_Y }).direction();
    // The tops of the letters point up the page or to its left.
    let stands_on_arrow = is_above_or_right == arrow.is_level();
    let anchor = arrow.middle() + direction.perp() * height * if stands_on_arrow { -0.6 } else { 1.6 };
    marks.push(Mark::Text(Lettering { text, anchor, is_centred: true, direction, height, color }));
    marks
}

fn arrowhead(shaft: Segment, length: f64, color: Color) -> Mark<'static> {
    let (base, barb) = (shaft.to - shaft.direction() * length, shaft.direction().perp() * length / 4.0);
    Mark::Patch(vec![base - barb, shaft.to, base + barb], color)
}

impl Flight {
    /// A stair climbs up the page, or to its right.
    pub fn new(area: Area, has_vertical_steps: bool, proportions: &Proportions) -> Flight {
        let direction = if has_vertical_steps { DVec2::X } else { DVec2::NEG_Y };
        let reach = direction * area.size() / 2.0;
        let climb = Segment::new(area.centre() - reach, area.centre() + reach);
        let steps = (climb.length() / proportions.tread).round().clamp(4.0, 18.0) as usize;
        Flight { climb, width: area.size().dot(direction.perp().abs()), steps }
    }

    pub fn tread(&self) -> f64 {
        self.climb.length() / self.steps as f64
    }
}

impl Lettering<'_> {
    /// From the first letter to the last.
    pub fn baseline(&self) -> Segment {
        let run = self.direction * text_width(self.text, self.height);
        let start = if self.is_centred { self.anchor - run / 2.0 } else { self.anchor };
        Segment::new(start, start + run)
    }
}

impl Mark<'_> {
    /// Apart from the width of its lines.
    pub fn extent(&self) -> Area {
        match self {
            Mark::Line(segment, _) => Area::around(segment.ends()),
            &Mark::Arc { centre, from, to, .. } => Area::around([centre, from, to, from + to - centre]),
            Mark::Patch(corners, _) => Area::around(corners.iter().copied()),
            Mark::Rectangle(area, _) | Mark::Ellipse(area, _) => *area,
            Mark::Text(lettering) => {
                let (baseline, down) = (lettering.baseline(), lettering.direction.perp() * lettering.height);
                Area::around([-1.3, 0.4].into_iter().flat_map(|depth| baseline.moved(down * depth).ends()))
            }
        }
    }
}

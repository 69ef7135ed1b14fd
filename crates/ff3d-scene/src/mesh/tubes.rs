//! Tubes: the shape that a ball leaves as it follows the trail.
//!
//! Strokes that follow on from each other are a run, and a run is one closed shell with round ends. A gentle corner
//! is one mitred ring. A sharp one is several about the same point, which rounds its outside.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{DVec3, Vec2, Vec3A};

use super::Recipe;
use super::buckets::Buckets;
use super::patch::{Brush, Patch};
use super::retracing::Retracing;
use super::rings::{Axes, Inside, Ring, Skin, scaled};
use crate::drawing::{Drawing, MOST_AUTOMATIC_TUBES};
use crate::tape::Place;
use crate::{GroupId, Look, Stroke};

type Patches = Buckets<Patch>;

/// A drawing with more segments than this gives its thinnest tubes pointed ends and corners, which halves
/// its size.
const MANY_SEGMENTS: u64 = 20_000;
/// A radius this near a corner's own simply blends into it.
const NEARLY_AS_WIDE: f32 = 0.97;

pub struct Tubes<'a> {
    recipe: &'a Recipe,
    skin: Skin,
    automatic_width: f64,
    /// The cosine of the sharpest turn that one ring takes.
    gentle: f32,
    /// The cosine and sine of each ring of a round end, from the tube toward the tip.
    latitudes: Vec<Vec2>,
    thinnest_round: f32,
    /// Its memory grows with the drawing, so a very large one does without.
    retracing: Option<Retracing>,
    /// The latest look and group, with their brush.
    painting: ((Look, GroupId), Brush),
    /// Its far end waits for the next stroke.
    unfinished: Option<Segment>,
    /// Across the unfinished segment. Each corner turns them as little as it can, so a tube never twists.
    axes: Axes,
}

#[derive(Clone, Copy)]
struct Segment {
    ends: [DVec3; 2],
    radii: [f32; 2],
    steps: [f64; 2],
    direction: Vec3A,
    length: f32,
    brush: Brush,
}

impl Segment {
    /// How fast it narrows.
    fn slope(&self) -> f32 {
        if self.radii[0] == self.radii[1] {
            0.0
        } else {
            ((self.radii[0] - self.radii[1]) / self.length).clamp(-1e6, 1e6)
        }
    }
}

/// A place along a tube, and how its surface faces there.
struct Section {
    centre: Vec3A,
    direction: Vec3A,
    axes: Axes,
    slope: f32,
    step: f64,
}

impl<'a> Tubes<'a> {
    pub fn new(drawing: &Drawing, recipe: &'a Recipe) -> Tubes<'a> {
        let sides = drawing.settings.sides;
        let bands = (sides / 4).clamp(2, 12);
        let (is_large, diagonal) = (drawing.segments > MANY_SEGMENTS, drawing.survey.bounds().diagonal());
        Tubes {
            recipe,
            skin: Skin::new(sides as u16),
            automatic_width: drawing.survey.automatic_width(),
            gentle: (TAU / sides.clamp(8, 32) as f32).cos() - 1e-5,
            latitudes: (1..bands).map(|band| Vec2::from_angle(FRAC_PI_2 * band as f32 / bands as f32)).collect(),
            thinnest_round: if is_large { (diagonal / 1000.0) as f32 } else { 0.0 },
            retracing: (drawing.segments <= MOST_AUTOMATIC_TUBES).then(|| Retracing::new(diagonal)),
            painting: (Default::default(), recipe.brush(Look::default(), GroupId::default(), 0.0)),
            unfinished: None,
            axes: [Vec3A::Y, Vec3A::Z],
        }
    }

    pub fn add(&mut self, stroke: &Stroke, place: Place, patches: &mut Patches) {
        let (from, to) = (DVec3::from(stroke.from) - self.recipe.origin, DVec3::from(stroke.to) - self.recipe.origin);
        let (length, [first, last]) = (from.distance(to), stroke.widths(self.automatic_width));
        if length.min(first + last) < 4.0 * f64::from(f32::MIN_POSITIVE) {
            return;
        }
        let (direction, step) = ((to - from) * length.recip(), place.step as f64);
        let half = self.retracing.as_mut().map_or(1.0, |retracing| retracing.swell([from, to], direction)) / 2.0;
        if self.painting.0 != (stroke.look, place.group) || self.recipe.timeline.is_some() {
            self.painting = ((stroke.look, place.group), self.recipe.brush(stroke.look, place.group, step));
        }
        let whole = Segment {
            ends: [from, to],
            radii: [(first * half) as f32, (last * half) as f32],
            steps: [step, step + 1.0],
            direction: direction.as_vec3a(),
            length: length as f32,
            brush: self.painting.1,
        };
        match self.recipe.timeline.map_or(1, |timeline| timeline.pieces_per_stroke()) {
            1 => self.add_segment(&whole, patches),
            pieces => (0..pieces).for_each(|piece| self.add_segment(&self.piece_of(&whole, piece, pieces), patches)),
        }
    }

    fn piece_of(&self, whole: &Segment, piece: u32, pieces: u32) -> Segment {
        let shares = [piece, piece + 1].map(|cut| f64::from(cut) / f64::from(pieces));
        let ((look, group), steps) = (self.painting.0, shares.map(|share| whole.steps[0] + share));
        Segment {
            ends: shares.map(|share| whole.ends[0].lerp(whole.ends[1], share)),
            radii: shares
                .map(|share| share as f32)
                .map(|share| whole.radii[0] * (1.0 - share) + whole.radii[1] * share),
            steps,
            direction: whole.direction,
            length: whole.length / pieces as f32,
            brush: self.recipe.brush(look, group, steps[0].midpoint(steps[1])),
        }
    }

    fn add_segment(&mut self, next: &Segment, patches: &mut Patches) {
        let follows = |last: &Segment| {
            last.ends[1] == next.ends[0] && last.brush.key.0.group == next.brush.key.0.group && last.radii[1] > 0.0
        };
        match self.unfinished.filter(follows) {
            Some(ref last) => self.join(last, next, patches),
            None => {
                self.end_run(patches);
                self.start_run(next, patches);
            }
        }
        self.unfinished = Some(*next);
    }

    fn start_run(&mut self, segment: &Segment, patches: &mut Patches) {
        // Flat drawings then have every run turned the same way.
        let upward = if segment.direction.y.abs() < 0.99 { Vec3A::Y } else { Vec3A::Z };
        let first = upward.reject_from_normalized(segment.direction).normalize();
        self.axes = [first, segment.direction.cross(first)];
        self.skin.brush = segment.brush;
        let (base, radius) = (self.section(segment, 0), segment.radii[0]);
        let height = -dome_height(radius, base.step);
        let latitudes = if radius < self.thinnest_round { 0 } else { self.latitudes.len() };
        for index in (0..=latitudes).rev() {
            let ring = match index.checked_sub(1) {
                Some(index) => self.dome_ring(&base, radius, height, self.latitudes[index]),
                None => self.ring(&base, scaled(base.axes, radius)),
            };
            if index == latitudes {
                self.skin.start(ring);
                self.skin.close(base.centre + base.direction * height, -base.direction, false, patches);
            } else {
                self.skin.extend(ring, patches);
            }
        }
    }

    pub fn end_run(&mut self, patches: &mut Patches) {
        let Some(segment) = self.unfinished.take() else { return };
        let (base, radius) = (self.section(&segment, 1), segment.radii[1]);
        let ring = self.ring(&base, scaled(base.axes, radius));
        if radius == 0.0 {
            return self.skin.extend_touching(ring, patches);
        }
        self.skin.extend(ring, patches);
        let height = dome_height(radius, base.step - 0.5);
        for index in 0..if radius < self.thinnest_round { 0 } else { self.latitudes.len() } {
            self.skin.extend(self.dome_ring(&base, radius, height, self.latitudes[index]), patches);
        }
        self.skin.close(base.centre + base.direction * height, base.direction, true, patches);
    }

    /// Turns the corner at the larger of the two radii.
    fn join(&mut self, last: &Segment, next: &Segment, patches: &mut Patches) {
        let radius = last.radii[1].max(next.radii[0]);
        if last.radii[1] < NEARLY_AS_WIDE * radius {
            self.shoulder(last, 1, radius, patches);
        }
        let cosine = last.direction.dot(next.direction);
        // Whether the two tubes cut each other within the nearer half of both.
        let has_room = (1.0 - cosine) <= (1.0 + cosine) * (last.length.min(next.length) / (2.0 * radius)).powi(2);
        if (cosine >= self.gentle && has_room) || (radius < self.thinnest_round && cosine > -0.01) {
            let ring = self.mitre(last, [last.direction, next.direction], radius, last.slope().midpoint(next.slope()));
            self.skin.extend(ring, patches);
        } else {
            let is_even = last.radii[1].min(next.radii[0]) >= NEARLY_AS_WIDE * radius;
            self.elbow(last, next, radius, has_room && is_even && cosine > -0.9, patches);
        }
        // Rounding bends the axes by so little that one step of Newton's method does for a square root.
        let first = self.axes[0] - next.direction * next.direction.dot(self.axes[0]);
        let first = first * (1.5 - 0.5 * first.length_squared());
        self.axes = [first, next.direction.cross(first)];
        self.skin.brush = next.brush;
        if next.radii[0] < NEARLY_AS_WIDE * radius {
            self.shoulder(next, 0, radius, patches);
        }
    }

    /// The ring halfway through a turn at the end of `segment`. It carries the axes through the turn.
    #[inline(always)]
    fn mitre(&mut self, segment: &Segment, [from, to]: [Vec3A; 2], radius: f32, slope: f32) -> Ring {
        // Each axis moves in proportion to how far it leans into the turn.
        let (sum, inverse) = (from + to, (1.0 + from.dot(to)).recip());
        let leans = [self.axes[0].dot(to) * inverse, self.axes[1].dot(to) * inverse];
        let moved = |shift: Vec3A| [self.axes[0] - shift * leans[0], self.axes[1] - shift * leans[1]];
        let secant = (2.0 * inverse).sqrt();
        let halfway = sum * (secant / 2.0);
        let axes = moved((from + halfway) / (1.0 + secant));
        let section =
            Section { centre: segment.ends[1].as_vec3a(), direction: halfway, axes, slope, step: segment.steps[1] };
        let ring = self.ring(&section, scaled(moved(from), radius));
        self.axes = moved(sum);
        ring
    }

    #[inline(never)]
    fn elbow(&mut self, last: &Segment, next: &Segment, radius: f32, has_crease: bool, patches: &mut Patches) {
        let (cosine, before) = (last.direction.dot(next.direction), self.section(last, 1));
        let sideways = next.direction - last.direction * cosine;
        let inward = if sideways.length_squared() > 1e-7 {
            sideways.reject_from_normalized(last.direction).normalize()
        } else {
            self.axes[1]
        };
        let inside = |ring: Ring, own_axes: Axes| {
            let inward = Vec2::new(before.axes[0].dot(inward), before.axes[1].dot(inward));
            let axes =
                if has_crease { scaled(slant(before.axes, last.direction, next.direction), radius) } else { own_axes };
            Ring { inside: Some(Inside { inward, axes, has_rim: has_crease }), ..ring }
        };

        let (mut rings, mut turn) = (1, cosine.clamp(-1.0, 1.0));
        while turn < self.gentle || rings == 1 {
            (rings, turn) = (2 * rings, ((1.0 + turn) / 2.0).sqrt());
        }
        let (turn, mut turned) = (Vec2::new(turn, (1.0 - turn * turn).max(0.0).sqrt()), Vec2::X);
        for index in 0..rings {
            let directions = [turned, turn.rotate(turned)].map(|at| last.direction * at.x + inward * at.y);
            turned = turn.rotate(turned);
            let mitre = self.mitre(last, directions, radius, 0.0);
            let closed = inside(mitre, [Vec3A::ZERO; 2]);
            // The first and last rings keep their own segment's normals, so that a straight tube is shaded evenly.
            if index == 0 {
                self.skin.extend(inside(self.ring(&before, mitre.axes), scaled(before.axes, radius)), patches);
                if rings == 2 && !has_crease {
                    self.skin.extend_touching(closed, patches);
                }
            } else if index == rings - 1 {
                let ring = self.ring(&self.section(next, 0), mitre.axes);
                self.skin.extend_touching(inside(ring, scaled(self.axes, radius)), patches);
            } else {
                self.skin.extend_touching(closed, patches);
            }
        }
    }

    /// Rounds off the step between one end of `segment` and a wider corner there.
    fn shoulder(&mut self, segment: &Segment, end: usize, wide: f32, patches: &mut Patches) {
        let (base, share) = (self.section(segment, end), segment.radii[end] / wide);
        let (rise, clear_of_mitre) =
            ((1.0 - share * share).sqrt(), (1.0 / (self.gentle * self.gentle) - 1.0).sqrt() / 2.0);
        let distance = (wide * rise.max(clear_of_mitre)).min(segment.length / 2.0);
        let offset = if end == 0 { distance } else { -distance };
        let narrow = Section { centre: base.centre + base.direction * offset, ..base };
        let narrow = self.ring(&narrow, scaled(base.axes, segment.radii[end] - offset * base.slope));
        let halfway = Vec2::new(1.0 + share, rise).normalize();
        let middle = (share < 0.8).then(|| self.dome_ring(&base, wide, offset / rise, halfway));
        let rings = if end == 0 { [middle, Some(narrow)] } else { [Some(narrow), middle] };
        rings.into_iter().flatten().for_each(|ring| self.skin.extend(ring, patches));
    }

    fn section(&self, segment: &Segment, end: usize) -> Section {
        let Segment { ends, steps, direction, .. } = *segment;
        Section { centre: ends[end].as_vec3a(), direction, axes: self.axes, slope: segment.slope(), step: steps[end] }
    }

    #[inline(always)]
    fn ring(&self, section: &Section, axes: Axes) -> Ring {
        let facing = if section.slope == 0.0 { Vec2::X } else { Vec2::new(1.0, section.slope).normalize() };
        Ring {
            centre: section.centre,
            axes,
            normal_lean: (section.direction * facing.y),
            normal_axes: scaled(section.axes, facing.x),
            inside: None,
            order: self.recipe.order(section.step),
        }
    }

    /// A ring of a dome that stands on `base`. A negative height points backward.
    fn dome_ring(&self, base: &Section, radius: f32, height: f32, latitude: Vec2) -> Ring {
        let centre = base.centre + base.direction * (height * latitude.y);
        let section = Section { centre, slope: height.signum() * latitude.y / latitude.x, ..*base };
        self.ring(&section, scaled(base.axes, radius * latitude.x))
    }
}

/// A shade flatter than a ball, by an amount of its own, so that two ends in one place never coincide.
fn dome_height(radius: f32, step: f64) -> f32 {
    radius * (1.0 - 0.008 * (0.618_034 * step).fract() as f32)
}

/// Slides axes along `from` into the plane halfway between two directions.
#[inline]
fn slant([first, second]: Axes, from: Vec3A, to: Vec3A) -> Axes {
    let slide = from * (1.0 + from.dot(to)).recip();
    [first - slide * first.dot(to), second - slide * second.dot(to)]
}

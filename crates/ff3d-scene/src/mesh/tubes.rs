//! Tubes: the shape that a ball leaves as it follows the trail.
//!
//! Strokes that follow on from each other are a run, and a run is one closed shell with round ends. A gentle corner
//! is one mitred ring. A sharp one is several about the same point, which rounds its outside.

use std::f32::consts::{FRAC_PI_2, TAU};
use std::mem::take;

use glam::{DVec3, Vec2, Vec3A};

use super::MeshOptions;
use super::buckets::Buckets;
use super::patch::Patch;
use super::rings::{Axes, End, Inside, Ring, Skin, scaled};
use super::segments::{Bend, Measurer, Segment};
use crate::Stroke;
use crate::drawing::Drawing;
use crate::tape::Progress;

type Patches = Buckets<Patch>;

/// A drawing with more segments than this gives its thinnest tubes pointed ends and corners, which halves
/// its size.
pub const MANY_SEGMENTS: u64 = 20_000;
/// A radius this near a corner's own simply blends into it.
const NEARLY_AS_WIDE: f32 = 0.97;

pub struct Tubes<'a> {
    options: &'a MeshOptions,
    skin: Skin,
    measurer: Measurer<'a>,
    /// The cosine of the sharpest turn that one ring takes.
    gentle: f32,
    /// The cosine and sine of each ring of a round end, from the tube toward the tip.
    latitudes: Vec<Vec2>,
    thinnest_round: f32,
    /// Between calls, only the unfinished one, whose far end waits for the next stroke.
    segments: Vec<Segment>,
    bends: Vec<Bend>,
    /// Across the unfinished segment. Each corner turns them as little as it can, so a tube never twists.
    axes: Axes,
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
    pub fn new(drawing: &Drawing, options: &'a MeshOptions) -> Tubes<'a> {
        let sides = drawing.settings.sides;
        let bands = (sides / 4).clamp(2, 12);
        let (is_large, diagonal) = (drawing.segments > MANY_SEGMENTS, drawing.survey.bounds().diagonal());
        Tubes {
            options,
            skin: Skin::new(sides as u16),
            measurer: Measurer::new(drawing, options),
            gentle: (TAU / sides.clamp(8, 32) as f32).cos() - 1e-5,
            latitudes: (1..bands).map(|band| Vec2::from_angle(FRAC_PI_2 * band as f32 / bands as f32)).collect(),
            thinnest_round: if is_large { (diagonal / 1000.0) as f32 } else { 0.0 },
            segments: Vec::new(),
            bends: Vec::new(),
            axes: [Vec3A::Y, Vec3A::Z],
        }
    }

    pub fn add(&mut self, strokes: &[Stroke], progress: Progress, patches: &mut Patches) {
        let (mut segments, mut bends) = (take(&mut self.segments), take(&mut self.bends));
        let is_first = segments.is_empty();
        self.measurer.measure(strokes, progress, &mut segments);
        bends.clear();
        bends.extend(segments.windows(2).map(|pair| Bend::between(pair[0].direction, pair[1].direction)));
        if let Some(first) = segments.first().filter(|_| is_first) {
            self.start_run(first, patches);
        }
        for (pair, bend) in segments.windows(2).zip(&bends) {
            if pair[0].leads_into(&pair[1]) {
                self.join(&pair[0], &pair[1], bend, patches);
            } else {
                self.end_run(&pair[0], patches);
                self.start_run(&pair[1], patches);
            }
        }
        segments.drain(..bends.len());
        if let Some(unfinished) = segments.first() {
            self.square_axes(unfinished.direction, self.axes[0]);
        }
        (self.segments, self.bends) = (segments, bends);
    }

    pub fn finish(mut self, patches: &mut Patches) {
        if let Some(unfinished) = self.segments.pop() {
            self.end_run(&unfinished, patches);
        }
    }

    /// Also undoes the little that rounding bends them.
    fn square_axes(&mut self, direction: Vec3A, roughly_first: Vec3A) {
        let first = roughly_first.reject_from_normalized(direction).normalize();
        self.axes = [first, direction.cross(first)];
    }

    fn start_run(&mut self, segment: &Segment, patches: &mut Patches) {
        // Flat drawings then have every run turned the same way.
        let upward = if segment.direction.y.abs() < 0.99 { Vec3A::Y } else { Vec3A::Z };
        self.square_axes(segment.direction, upward);
        self.skin.route = segment.route;
        self.skin.anchor = self.options.anchor(segment.ends[0]);
        let (mut base, radius) = (self.section(segment, 0), segment.radii[0]);
        let height = -dome_height(radius, base.step);
        // The preview would otherwise take this cap for the end of the step before.
        base.step = (base.step as f32).max(f32::EPSILON).next_up().into();
        let latitudes = if radius < self.thinnest_round { 0 } else { self.latitudes.len() };
        for index in (0..=latitudes).rev() {
            let ring = match index.checked_sub(1) {
                Some(index) => self.dome_ring(&base, radius, height, self.latitudes[index]),
                None => self.ring(&base, scaled(base.axes, radius)),
            };
            if index == latitudes {
                self.skin.start(ring);
                self.skin.close(base.centre + base.direction * height, -base.direction, End::Behind, patches);
            } else {
                self.skin.extend(ring, patches);
            }
        }
    }

    fn end_run(&mut self, segment: &Segment, patches: &mut Patches) {
        self.skin.anchor = self.options.anchor(segment.ends[1]);
        let (base, radius) = (self.section(segment, 1), segment.radii[1]);
        let ring = self.ring(&base, scaled(base.axes, radius));
        if radius == 0.0 {
            return self.skin.extend_touching(ring, patches);
        }
        self.skin.extend(ring, patches);
        let height = dome_height(radius, base.step - 0.5);
        for index in 0..if radius < self.thinnest_round { 0 } else { self.latitudes.len() } {
            self.skin.extend(self.dome_ring(&base, radius, height, self.latitudes[index]), patches);
        }
        self.skin.close(base.centre + base.direction * height, base.direction, End::Ahead, patches);
    }

    /// Turns the corner at the larger of the two radii.
    fn join(&mut self, last: &Segment, next: &Segment, bend: &Bend, patches: &mut Patches) {
        self.skin.anchor = self.options.anchor(last.ends[1]);
        let radius = last.radii[1].max(next.radii[0]);
        if last.radii[1] < NEARLY_AS_WIDE * radius {
            self.shoulder(last, 1, radius, patches);
        }
        // Whether the two tubes cut each other within the nearer half of both.
        let has_room =
            || (1.0 - bend.cosine) <= (1.0 + bend.cosine) * (last.length.min(next.length) / (2.0 * radius)).powi(2);
        if (radius < self.thinnest_round && bend.cosine > -0.01) || (bend.cosine >= self.gentle && has_room()) {
            let ring = self.mitre(last, bend, radius, (last.slope() + next.slope()) / 2.0);
            self.skin.extend(ring, patches);
        } else {
            let is_even = last.radii[1].min(next.radii[0]) >= NEARLY_AS_WIDE * radius;
            self.elbow(last, next, radius, has_room() && is_even && bend.cosine > -0.9, patches);
            self.square_axes(next.direction, self.axes[0]);
        }
        self.skin.route = next.route;
        if next.radii[0] < NEARLY_AS_WIDE * radius {
            self.shoulder(next, 0, radius, patches);
        }
    }

    /// The ring halfway through a turn at the end of `segment`. It carries the axes through the turn.
    #[inline(always)]
    fn mitre(&mut self, segment: &Segment, bend: &Bend, radius: f32, slope: f32) -> Ring {
        let (centre, axes) = (self.centre(segment.ends[1]), shifted(self.axes, bend, bend.half_turn));
        let section = Section { centre, direction: bend.halfway, axes, slope, step: segment.steps[1] };
        let ring = self.ring(&section, scaled(shifted(self.axes, bend, bend.into_mitre), radius));
        self.axes = shifted(self.axes, bend, bend.whole_turn);
        ring
    }

    #[inline(never)]
    fn elbow(&mut self, last: &Segment, next: &Segment, radius: f32, has_crease: bool, patches: &mut Patches) {
        let (whole, before) = (Bend::between(last.direction, next.direction), self.section(last, 1));
        let sideways = next.direction - last.direction * whole.cosine;
        let inward = if sideways.length_squared() > 1e-7 {
            sideways.reject_from_normalized(last.direction).normalize()
        } else {
            self.axes[1]
        };
        let inside = |ring: Ring, own_axes: Axes| {
            let inward = Vec2::new(before.axes[0].dot(inward), before.axes[1].dot(inward));
            let axes =
                if has_crease { scaled(shifted(before.axes, &whole, whole.into_mitre), radius) } else { own_axes };
            Ring { inside: Some(Inside { inward, axes, has_rim: has_crease }), ..ring }
        };

        let (mut rings, mut turn) = (1, whole.cosine.clamp(-1.0, 1.0));
        while turn < self.gentle || rings == 1 {
            (rings, turn) = (2 * rings, ((1.0 + turn) / 2.0).sqrt());
        }
        let (turn, mut turned) = (Vec2::new(turn, (1.0 - turn * turn).max(0.0).sqrt()), Vec2::X);
        for index in 0..rings {
            let directions = [turned, turn.rotate(turned)].map(|at| last.direction * at.x + inward * at.y);
            turned = turn.rotate(turned);
            let mitre = self.mitre(last, &Bend::between(directions[0], directions[1]), radius, 0.0);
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

    #[inline(always)]
    fn centre(&self, point: DVec3) -> Vec3A {
        self.skin.anchor.map_or(point, |anchor| point - anchor).as_vec3a()
    }

    fn section(&self, segment: &Segment, end: usize) -> Section {
        let Segment { ends, steps, direction, .. } = *segment;
        Section { centre: self.centre(ends[end]), direction, axes: self.axes, slope: segment.slope(), step: steps[end] }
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
            order: self.options.order(section.step),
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

#[inline(always)]
fn shifted([first, second]: Axes, bend: &Bend, shift: Vec3A) -> Axes {
    [first + shift * first.dot_into_vec(bend.lean), second + shift * second.dot_into_vec(bend.lean)]
}

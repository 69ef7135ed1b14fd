//! The samples that a capsule covers. It is never meshed: each sample finds the ball along it that its ray meets first.

use glam::{DVec2, Vec2, Vec3, Vec3A, Vec4};

use super::lens::{BACKDROP, Lens, NEAREST, TIE, Target, samples_between};
use super::shapes::Capsule;

/// Enough to cut the whole stage into pieces no longer than [`NEAREST`].
const MOST_HALVINGS: u32 = 24;

#[inline]
pub fn draw_capsule(capsule: &Capsule, lens: &Lens, target: &mut impl Target) {
    match lens.is_perspective {
        true => draw_in_perspective(capsule, lens, target, MOST_HALVINGS),
        false if capsule.ends[0] == capsule.ends[1] => draw_ball(capsule, lens, target),
        false => draw_parallel(capsule, lens, target),
    }
}

/// The rows that it may touch.
#[inline]
pub fn rows_of_capsule(capsule: &Capsule, lens: &Lens) -> [f64; 2] {
    match Outline::of(capsule, lens) {
        Some(Outline { ends: [from, to], radius }) => [from.y.min(to.y) - radius, from.y.max(to.y) + radius],
        None if is_out_of_sight(capsule, lens) => [0.0; 2],
        None => [0.0, f64::INFINITY],
    }
}

/// Holds all the samples of a capsule.
struct Outline {
    ends: [DVec2; 2],
    radius: f64,
}

impl Outline {
    /// `None` if it comes close to the camera's plane.
    #[inline]
    fn of(Capsule { ends, radii, .. }: &Capsule, lens: &Lens) -> Option<Outline> {
        let mut radius = f64::from(radii[0].max(radii[1]));
        if lens.is_perspective {
            let clearance = f64::from(-ends[0].z.max(ends[1].z)) - radius;
            // Away from the middle of the picture, a ball is drawn out.
            let stretch = ends.map(|end| end.length() / -end.z);
            radius = (clearance > radius.max(NEAREST))
                .then(|| radius / clearance * f64::from(stretch[0].max(stretch[1])))?;
        }
        Some(Outline { ends: ends.map(|end| lens.project(end.as_dvec3()).truncate()), radius: radius * lens.zoom })
    }

    #[inline]
    fn for_each_sample<T: Target>(&self, lens: &Lens, target: &mut T, mut visit: impl FnMut(&mut T, usize, usize)) {
        let ([from, to], radius) = (self.ends, self.radius);
        let (top, bottom) = if from.y <= to.y { (from, to) } else { (to, from) };
        let (height, columns) = (bottom.y - top.y, 0..lens.columns());
        let whole_width = samples_between(from.x.min(to.x) - radius, from.x.max(to.x) + radius, &columns);
        for row in samples_between(top.y - radius, bottom.y + radius, &target.rows()) {
            let span = if height > radius {
                let x_at = |y: f64| top.x + (bottom.x - top.x) * ((y - top.y) / height).clamp(0.0, 1.0);
                let (one, other) = (x_at(row as f64 + 0.5 - radius), x_at(row as f64 + 0.5 + radius));
                samples_between(one.min(other) - radius, one.max(other) + radius, &columns)
            } else {
                whole_width.clone()
            };
            span.for_each(|column| visit(target, column, row));
        }
    }
}

/// Four samples at a time, since the specks of a dense drawing come in millions and are mostly hidden.
#[inline]
fn draw_ball(&Capsule { ends: [middle, _], radii, .. }: &Capsule, lens: &Lens, target: &mut impl Target) {
    let (at, radius) = (lens.project(middle.as_dvec3()), f64::from(radii[0].max(radii[1])) * lens.zoom);
    let columns = samples_between(at.x - radius, at.x + radius, &(0..lens.columns()));
    let (corner, square, depth_of_a_sample) =
        (at.truncate().as_vec2() - 0.5, (radius * radius) as f32, lens.zoom.recip() as f32);
    for row in samples_between(at.y - radius, at.y + radius, &target.rows()) {
        let up = corner.y - row as i32 as f32;
        for first in columns.clone().step_by(4) {
            let across = Vec4::new(0.0, 1.0, 2.0, 3.0) + (first as i32 as f32 - corner.x);
            let squares = (square - up * up) - across * across;
            let bulges = squares.max(Vec4::ZERO).map(f32::sqrt);
            let nearnesses = bulges * depth_of_a_sample + at.z as f32;
            let stored = &target.row(row)[first..];
            let stored = stored.first_chunk().map_or_else(|| padded(stored), |&four| Vec4::from(four));
            let mut shown = (squares.cmpgt(Vec4::ZERO) & (nearnesses * TIE).cmpge(stored)).bitmask();
            while shown != 0 {
                let lane = shown.trailing_zeros() as usize;
                target.put(first + lane, row, nearnesses[lane], || Vec3A::new(across[lane], up, bulges[lane]));
                shown &= shown - 1;
            }
        }
    }
}

/// The end of a row, beyond which nothing shows.
#[cold]
fn padded(nearnesses: &[f32]) -> Vec4 {
    Vec4::from(std::array::from_fn(|lane| nearnesses.get(lane).copied().unwrap_or(f32::INFINITY)))
}

#[inline]
fn draw_parallel(capsule: &Capsule, lens: &Lens, target: &mut impl Target) {
    let Some(outline) = Outline::of(capsule, lens) else { return };
    let (Capsule { ends: [from, to], radii, .. }, zoom) = (*capsule, lens.zoom as f32);
    let nearest = (from.z + radii[0]).max(to.z + radii[1]) + BACKDROP;
    // In samples from here on, which suits 32-bit floats whatever the zoom.
    let (axis, radii, start) = ((to - from) * zoom, radii.map(|radius| radius * zoom), outline.ends[0].as_vec2() - 0.5);
    let beam = Beam::new(axis.truncate().extend(0.0).into(), axis.z, radii);
    outline.for_each_sample(lens, target, |target, column, row| {
        if target.hides(column, row, nearest) {
            return;
        }
        let start = Vec2::new(start.x - column as i32 as f32, row as i32 as f32 - start.y);
        if let Some(hit) = beam.meet(start.extend(0.0).into(), start.perp_dot(axis.truncate())) {
            let nearness = from.z + BACKDROP + hit.height / zoom;
            if !target.hides(column, row, nearness) {
                target.put(column, row, nearness, || hit.normal(Vec3A::Z));
            }
        }
    });
}

fn draw_in_perspective(capsule: &Capsule, lens: &Lens, target: &mut impl Target, halvings: u32) {
    let (Capsule { ends: [from, to], radii, .. }, outline) = (*capsule, Outline::of(capsule, lens));
    if is_out_of_sight(capsule, lens) {
        return;
    }
    // An outline is as wide all along as the nearer end is.
    let is_loose = outline.is_none() || from.z.min(to.z) < 2.0 * from.z.max(to.z);
    if is_loose && halvings > 0 && from.distance(to) > radii[0].max(radii[1]) {
        let (middle, radius) = (from.midpoint(to), radii[0].midpoint(radii[1]));
        for (ends, radii) in [([from, middle], [radii[0], radius]), ([middle, to], [radius, radii[1]])] {
            draw_in_perspective(&Capsule { ends, radii, ..*capsule }, lens, target, halvings - 1);
        }
        return;
    }
    let everywhere = Outline { ends: [DVec2::ZERO; 2], radius: f64::from(lens.size.max_element()) };
    let nearest = 1.0 / (-(from.z + radii[0]).max(to.z + radii[1])).max(NEAREST as f32);
    // In units of its distance, so that no square is too small for a 32-bit float.
    let unit = from.length().max(NEAREST as f32);
    let (start, axis) = (Vec3A::from(from / unit), Vec3A::from((to - from) / unit));
    let (radii, pole) = (radii.map(|radius| radius / unit), start.cross(axis));
    outline.unwrap_or(everywhere).for_each_sample(lens, target, |target, column, row| {
        if target.hides(column, row, nearest) {
            return;
        }
        let back = -lens.point_at(Vec2::new(column as f32, row as f32) + 0.5, 1.0).normalize();
        let beam = Beam::new(axis.reject_from_normalized(back), axis.dot(back), radii);
        if let Some(hit) = beam.meet(start.reject_from_normalized(back), pole.dot(back)) {
            let depth = -(start.dot(back) + hit.height) * back.z * unit;
            if depth > NEAREST as f32 && !target.hides(column, row, 1.0 / depth) {
                target.put(column, row, 1.0 / depth, || hit.normal(back));
            }
        }
    });
}

fn is_out_of_sight(Capsule { ends, radii, .. }: &Capsule, lens: &Lens) -> bool {
    let slopes = (lens.centre / lens.zoom).as_vec2();
    let is_beyond = |outward: Vec3| (0..2).all(|end| outward.dot(ends[end]) >= radii[end] * outward.length());
    let sides = [-1.0, 1.0].map(|side| [Vec3::new(side, 0.0, slopes.x), Vec3::new(0.0, side, slopes.y)]);
    is_beyond(Vec3::Z) || sides.as_flattened().iter().any(|&outward| is_beyond(outward))
}

/// A capsule as seen along a ray.
struct Beam {
    /// Its axis, split into what lies across the ray and what comes toward the viewer.
    across: Vec3A,
    rise: f32,
    radius: f32,
    flare: f32,
    /// How far along the axis the only ball that shows is, if one end hides the rest.
    only_ball: Option<f32>,
    over_spread: f32,
    lean: f32,
}

struct Hit {
    /// From the ray to the middle of the ball, at right angles to the ray.
    offset: Vec3A,
    bulge: f32,
    /// Toward the viewer, from the capsule's start.
    height: f32,
}

impl Beam {
    #[inline]
    fn new(across: Vec3A, rise: f32, [radius, last]: [f32; 2]) -> Beam {
        let flare = last - radius;
        let spread = across.length_squared() - flare * flare;
        let slant = spread + rise * rise;
        let is_one_ball = slant <= 0.0 || (spread <= 1e-9 * slant && rise * flare >= 0.0);
        let only_ball = is_one_ball.then(|| f32::from(u8::from(if flare == 0.0 { rise > 0.0 } else { flare > 0.0 })));
        Beam { across, rise, radius, flare, only_ball, over_spread: 1.0 / spread, lean: rise / slant.sqrt() }
    }

    /// `start` is the offset of the capsule's start, and `moment` its cross product with `across`.
    #[inline]
    fn meet(&self, start: Vec3A, moment: f32) -> Option<Hit> {
        let share = match self.only_ball {
            Some(share) => share,
            None => {
                // Where `height` peaks along the axis. With no room, the ray misses the whole endless cone.
                let room = (self.across * self.radius - start * self.flare).length_squared() - moment * moment;
                let level = self.radius * self.flare - start.dot(self.across);
                let peak = (room >= 0.0).then(|| (level + self.lean * room.sqrt()) * self.over_spread)?;
                if peak > 0.0 { peak.min(1.0) } else { 0.0 }
            }
        };
        let (offset, radius) = (start + self.across * share, self.radius + self.flare * share);
        let square = radius * radius - offset.length_squared();
        (square > 0.0).then(|| Hit { offset, bulge: square.sqrt(), height: self.rise * share + square.sqrt() })
    }
}

impl Hit {
    fn normal(&self, toward_viewer: Vec3A) -> Vec3A {
        toward_viewer * self.bulge - self.offset
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]

        #[test]
        fn a_ray_meets_the_nearest_of_all_the_balls(
            axis in prop::array::uniform3(-6.0_f32..6.0),
            radii in prop::array::uniform2(0.1_f32..6.0),
            start in prop::array::uniform2(-6.0_f32..6.0),
        ) {
            let (axis, start) = (Vec3::from(axis), Vec2::from(start));
            let height_of_ball = |step: u32| {
                let share = step as f32 / 2000.0;
                let radius = radii[0] + (radii[1] - radii[0]) * share;
                let square = radius * radius - (start + axis.truncate() * share).length_squared();
                (square > 1e-3).then(|| axis.z * share + square.sqrt())
            };
            let beam = Beam::new(axis.truncate().extend(0.0).into(), axis.z, radii);
            let hit = beam.meet(start.extend(0.0).into(), start.perp_dot(axis.truncate()));
            match ((0..=2000).filter_map(height_of_ball).reduce(f32::max), hit) {
                (Some(height), hit) => prop_assert!(hit.is_some_and(|hit| (hit.height - height).abs() < 0.05)),
                (None, hit) => prop_assert!(hit.is_none_or(|hit| hit.bulge < 0.1)),
            }
        }
    }
}

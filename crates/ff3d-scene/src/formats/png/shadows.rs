//! What each light reaches: a fine depth map for the sun, and coarse ones for many directions of the sky.

use std::ops::Range;
use std::sync::LazyLock;

use glam::{DVec2, Mat3A, UVec2, Vec2, Vec3A, Vec3Swizzles, Vec4};
use rayon::prelude::*;

use super::capsules::draw_capsule;
use super::casters::{Casters, thin_out};
use super::facets::draw_facet;
use super::lens::{BACKDROP, Lens, Target};
use super::shapes::{Capsule, Facet, Shapes};
use super::sieve::Sieve;
use crate::Look;
use crate::material::share;

/// From the upper left, over the viewer's shoulder.
pub const SUN: Vec3A = Vec3A::new(-0.4508, 0.6312, 0.6312);
/// The tangent of the sun's radius, which sets how quickly a shadow softens.
const SUN_SPREAD: f32 = 0.1;
/// As a share of its map.
const WIDEST_PENUMBRA: f32 = 0.014;
const SKY_DIRECTIONS: usize = 48;
/// Little that faces the viewer gets light from farther behind.
const LOWEST_SKY: f32 = -0.6;
const SUN_TAPS: usize = 24;
/// The cosine and sine of the angle between one seed of a sunflower and the next, which spreads points evenly.
const GOLDEN_TURN: Vec2 = Vec2::new(-0.737_368_9, 0.675_490_3);

static DISC: LazyLock<Vec<Vec2>> =
    LazyLock::new(|| spiral(SUN_TAPS).map(|(share, direction)| direction * share.sqrt()).collect());

/// Shares from 0 to 1, each with a direction.
pub fn spiral(count: usize) -> impl Iterator<Item = (f32, Vec2)> {
    let directions = std::iter::successors(Some(Vec2::X), |direction| Some(direction.rotate(GOLDEN_TURN).normalize()));
    (0..count).map(move |index| (index as f32 + 0.5) / count as f32).zip(directions)
}

#[derive(Clone, Copy)]
pub struct Sphere {
    centre: Vec3A,
    radius: f32,
}

impl Sphere {
    pub const UNIT: Sphere = Sphere { centre: Vec3A::ZERO, radius: 1.0 };

    /// With room to spare.
    pub fn around(points: impl Iterator<Item = Vec3A> + Clone) -> Option<Sphere> {
        let centre = points.clone().reduce(Vec3A::min)?.midpoint(points.clone().reduce(Vec3A::max)?);
        let radius = 1.25 * points.map(|point| point.distance(centre)).reduce(f32::max)?;
        (radius > 1e-4 * centre.length()).then_some(Sphere { centre, radius })
    }
}

pub struct Shadows {
    /// What the maps cover.
    sphere: Sphere,
    sun: DepthMap,
    sky: Vec<DepthMap>,
    /// The rows of the sky's maps' axes, four maps at a time.
    sky_axes: Vec<[[Vec4; 3]; 3]>,
    sieves: [Sieve; 2],
}

struct DepthMap {
    /// From the stage to the light's view of the sphere, which has a radius of 1 there.
    axes: Mat3A,
    lens: Lens,
    nearnesses: Vec<f32>,
    /// The nearness and the opacity of the nearest translucent thing. Empty until there is one.
    veils: Vec<[f32; 2]>,
}

/// Varies from pixel to pixel, so that the steps between a few lookups become a fine grain.
#[derive(Clone, Copy)]
pub struct Jitter {
    pub share: f32,
    pub direction: Vec2,
}

impl Shadows {
    pub fn new(sphere: Sphere, picture_side: u32) -> Shadows {
        let map = |toward: Vec3A, side: u32| {
            let (right, up) = toward.any_orthonormal_pair();
            let half = f64::from(side) / 2.0;
            let lens = Lens { size: UVec2::splat(side), is_perspective: false, centre: DVec2::splat(half), zoom: half };
            let axes = Mat3A::from_cols(right, up, toward).transpose() / sphere.radius;
            DepthMap { axes, lens, nearnesses: vec![0.0; (side * side) as usize], veils: Vec::new() }
        };
        let (sun_side, sky_side) = ((picture_side * 5 / 4).clamp(512, 4096), (picture_side * 3 / 10).clamp(192, 640));
        let sky = spiral(SKY_DIRECTIONS).map(|(share, direction)| {
            let height = 1.0 + share * (LOWEST_SKY - 1.0);
            map((direction * (1.0 - height * height).sqrt()).extend(height).into(), sky_side)
        });
        let sky: Vec<_> = sky.collect();
        let lanes = |four: &[DepthMap], row, part| Vec4::from([0, 1, 2, 3].map(|lane| four[lane].axes.row(row)[part]));
        let sky_axes = sky.chunks(4).map(|four| [0, 1, 2].map(|row| [0, 1, 2].map(|part| lanes(four, row, part))));
        let texel = |side: u32| 2.0 * sphere.radius / side as f32;
        let sieves = [Sieve::new(texel(sun_side), 15), Sieve::new(0.7 * texel(sky_side), 19)];
        Shadows { sphere, sun: map(SUN.normalize(), sun_side), sky_axes: sky_axes.collect(), sky, sieves }
    }

    pub fn cast(&mut self, shapes: &Shapes) {
        let Shadows { sphere, sun, sky, sieves: [fine, coarse], .. } = self;
        let capsules = thin_out(shapes, fine);
        rayon::join(
            || sun.draw(&capsules, &shapes.facets, *sphere),
            || {
                let Casters { shapes, specks } = Casters::of(&capsules, &shapes.facets, coarse);
                sky.par_iter_mut().for_each(|map| {
                    map.draw(&shapes.capsules, &shapes.facets, *sphere);
                    map.draw_specks(&specks, *sphere);
                });
            },
        );
    }

    /// The share of the sun that a place sees.
    pub fn sunlight(&self, point: Vec3A, normal: Vec3A, jitter: Jitter) -> f32 {
        let (map, half) = (&self.sun, self.sun.lens.zoom as f32);
        let texel = 1.0 / half;
        let facing = map.axes * normal * self.sphere.radius;
        let place = map.axes * (point - self.sphere.centre) + facing * texel;
        let (middle, nearness) = (Vec2::new(place.x, -place.y) * half + half, place.z + BACKDROP + texel);
        // A surface must not shade itself where it rises toward the light.
        let slope = Vec2::new(-facing.x, facing.y) * texel / facing.z.max(0.15);
        let level = |offset: Vec2| nearness + slope.dot(offset).max(0.0);
        let height_of_cover = |offset: Vec2| map.nearest_at(middle + offset) - level(offset);
        let disc = |radius: f32| DISC.iter().map(move |tap| tap.rotate(jitter.direction) * radius);

        let widest = WIDEST_PENUMBRA * 2.0 * half;
        let scouts = disc(widest).step_by(3).chain(disc(0.2 * widest).step_by(5)).chain([Vec2::ZERO]);
        // Only what is high enough can reach so far in, and the nearest cover counts most.
        let covers = scouts.map(|offset| (offset, height_of_cover(offset) * SUN_SPREAD * half));
        let covers = covers.filter(|(offset, spread)| *spread > 0.0 && 4.0 * spread * spread > offset.length_squared());
        let (count, sharpness) =
            covers.fold((0.0, 0.0), |(count, sum), (_, spread)| (count + 1.0, sum + 1.0 / (spread + 2.0)));
        if count == 0.0 {
            return 1.0;
        }
        let radius = (count / sharpness - 2.0).clamp(1.2, widest);
        disc(radius).map(|offset| map.light_at(middle + offset, level(offset))).sum::<f32>() / SUN_TAPS as f32
    }

    /// The share of the sky that a place sees.
    pub fn skylight(&self, point: Vec3A, normal: Vec3A, jitter: Jitter) -> f32 {
        let half = self.sky[0].lens.zoom as f32;
        let place = point - self.sphere.centre + normal * (self.sphere.radius * 1.5 / half);
        let apply = |[x, y, z]: [Vec4; 3], vector: Vec3A| x * vector.x + y * vector.y + z * vector.z;
        let (mut seen, mut all, mut nudge) = (Vec4::ZERO, Vec4::ZERO, jitter.direction * (0.3 + 0.7 * jitter.share));
        for (four, &[right, up, toward]) in self.sky.chunks_exact(4).zip(&self.sky_axes) {
            let weights = apply(toward, normal).max(Vec4::ZERO);
            let columns = apply(right, place) * half + (half + nudge.x);
            let rows = apply(up, place) * -half + (half + nudge.y);
            let levels = apply(toward, place) + (BACKDROP + 1.0 / half);
            let light =
                [0, 1, 2, 3].map(|lane| four[lane].light_at(Vec2::new(columns[lane], rows[lane]), levels[lane]));
            (seen, all) = (seen + weights * Vec4::from(light), all + weights);
            nudge = nudge.rotate(GOLDEN_TURN);
        }
        seen.element_sum() / all.element_sum().max(f32::MIN_POSITIVE)
    }
}

impl DepthMap {
    fn draw(&mut self, capsules: &[Capsule], facets: &[Facet], Sphere { centre, radius }: Sphere) {
        let (axes, lens) = (self.axes, self.lens);
        for capsule in capsules {
            let ends = capsule.ends.map(|end| (axes * (Vec3A::from(end) - centre)).into());
            let seen = Capsule { ends, radii: capsule.radii.map(|own| own / radius), ..*capsule };
            draw_capsule(&seen, &lens, &mut self.stencil(capsule.look));
        }
        let (axes, centre) = (axes.as_dmat3(), centre.as_dvec3());
        for facet in facets {
            let seen = Facet { corners: facet.corners.map(|corner| axes * (corner - centre)), ..*facet };
            draw_facet(&seen, &lens, &mut self.stencil(facet.look));
        }
    }

    fn draw_specks(&mut self, specks: &[(Vec3A, Look)], sphere: Sphere) {
        let half = self.lens.zoom as f32;
        for &(point, look) in specks {
            let place = self.axes * (point - sphere.centre);
            if let Some([column, row]) = self.texel_at(place.xy() * Vec2::new(half, -half) + half) {
                let mut stencil = self.stencil(look);
                if !stencil.hides(column, row, place.z + BACKDROP) {
                    stencil.put(column, row, place.z + BACKDROP, || Vec3A::Z);
                }
            }
        }
    }

    #[inline]
    fn stencil(&mut self, look: Look) -> Stencil<'_> {
        if !look.is_opaque() && self.veils.is_empty() {
            self.veils = vec![[0.0; 2]; self.nearnesses.len()];
        }
        Stencil { map: self, opacity: (!look.is_opaque()).then(|| share(look.opacity())) }
    }

    #[inline]
    fn texel_at(&self, at: Vec2) -> Option<[usize; 2]> {
        let texel = at.as_ivec2().as_uvec2();
        texel.cmplt(self.lens.size).all().then_some([texel.x as usize, texel.y as usize])
    }

    /// Of anything, translucent or not.
    #[inline]
    fn nearest_at(&self, at: Vec2) -> f32 {
        let Some([column, row]) = self.texel_at(at) else { return 0.0 };
        let index = row * self.lens.columns() + column;
        self.veils.get(index).map_or(self.nearnesses[index], |veil| veil[0].max(self.nearnesses[index]))
    }

    /// The share of the light that gets down to this nearness.
    #[inline]
    fn light_at(&self, at: Vec2, level: f32) -> f32 {
        let Some([column, row]) = self.texel_at(at) else { return 1.0 };
        // Far behind the sphere a level is negative, and an empty texel must not be taken for a cover.
        let (index, level) = (row * self.lens.columns() + column, level.max(0.0));
        let passed = self.veils.get(index).filter(|veil| veil[0] > level).map_or(1.0, |veil| 1.0 - veil[1]);
        if self.nearnesses[index] > level { 0.0 } else { passed }
    }
}

struct Stencil<'a> {
    map: &'a mut DepthMap,
    /// `None` if it is opaque.
    opacity: Option<f32>,
}

impl Target for Stencil<'_> {
    #[inline]
    fn rows(&self) -> Range<usize> {
        0..self.map.lens.rows()
    }

    #[inline]
    fn row(&self, row: usize) -> &[f32] {
        &self.map.nearnesses[row * self.map.lens.columns()..][..self.map.lens.columns()]
    }

    #[inline]
    fn put(&mut self, column: usize, row: usize, nearness: f32, _: impl FnOnce() -> Vec3A) {
        let index = row * self.map.lens.columns() + column;
        match self.opacity {
            None => self.map.nearnesses[index] = nearness,
            Some(opacity) if nearness > self.map.veils[index][0] => self.map.veils[index] = [nearness, opacity],
            Some(_) => {}
        }
    }
}

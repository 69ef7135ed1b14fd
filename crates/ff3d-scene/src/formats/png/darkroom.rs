//! From the samples of a film to the bytes of pixels.

use std::sync::LazyLock;

use glam::{Vec2, Vec3A};
use rayon::prelude::*;

use super::film::{Band, Film, Sight};
use super::glow::Halo;
use super::lens::Lens;
use super::lighting::{Openness, shade};
use super::shadows::{Jitter, Shadows, spiral};
use crate::material::{share, srgb};

/// Brighter light is eased toward white, rather than cut off.
const KNEE: f32 = 0.9;
/// In samples. Sights that are nearer to each other than this may be one surface.
const CLOSE: f32 = 12.0;
const LEVELS: usize = 1 << 14;
const JITTERS: usize = 64;

static ENCODED: LazyLock<Vec<u8>> = LazyLock::new(|| {
    (0..LEVELS).map(|level| (srgb((level * usize::from(u16::MAX) / (LEVELS - 1)) as u16) * 255.0 + 0.5) as u8).collect()
});
static JITTER: LazyLock<Vec<Jitter>> =
    LazyLock::new(|| spiral(JITTERS).map(|(share, direction)| Jitter { share, direction }).collect());

pub struct Darkroom<'a> {
    pub shadows: &'a Shadows,
    pub halo: Option<&'a Halo>,
    pub background: Vec3A,
    pub exposure: f32,
    /// Samples along the side of a pixel.
    pub fineness: usize,
}

/// The samples of a pixel that show one surface, which is lit once.
struct Spot {
    first: Sight,
    at: Vec2,
    normal: Vec3A,
    /// The sum of their normals.
    normals: Vec3A,
    weight: f32,
    openness: Openness,
}

impl Darkroom<'_> {
    /// Red, green and blue for each band.
    pub fn develop(&self, film: &Film) -> Vec<Vec<u8>> {
        film.bands.par_iter().map(|band| self.develop_band(band, &film.lens)).collect()
    }

    fn develop_band(&self, band: &Band, lens: &Lens) -> Vec<u8> {
        let (mut bytes, mut spots, blank) = (Vec::new(), Vec::new(), encode(self.background));
        for row in band.rows.clone().step_by(self.fineness) {
            for column in (0..lens.columns()).step_by(self.fineness) {
                let light = (!band.is_blank_at(column, row, self.fineness)).then(|| {
                    let uncovered = self.gather(band, lens, [column, row], &mut spots);
                    self.background * uncovered + self.light(&mut spots, lens, self.jitter([column, row]))
                });
                let place = (Vec2::new(column as f32, row as f32) + self.fineness as f32 / 2.0) / lens.size.as_vec2();
                bytes.extend(match self.halo {
                    Some(halo) => encode(screened(light.unwrap_or(self.background), halo.at(place))),
                    None => light.map_or(blank, encode),
                });
            }
        }
        bytes
    }

    /// Gives the share of the pixel where the background shows.
    fn gather(&self, band: &Band, lens: &Lens, [left, top]: [usize; 2], spots: &mut Vec<Spot>) -> f32 {
        spots.clear();
        let mut uncovered = 0.0;
        for (column, row) in
            (top..top + self.fineness).flat_map(|row| (left..left + self.fineness).map(move |column| (column, row)))
        {
            let mut left_over = 1.0 / (self.fineness * self.fineness) as f32;
            for sight in band.sights_at(column, row) {
                let (weight, normal) = (left_over * share(sight.look.opacity()), sight.normal());
                left_over -= weight;
                let is_same =
                    |spot: &&mut Spot| spot.first.look == sight.look && spot.is_beside(sight, normal, 0.7, lens);
                match spots.iter_mut().find(is_same) {
                    Some(spot) => (spot.normals, spot.weight) = (spot.normals + normal, spot.weight + weight),
                    None => {
                        let (at, openness) = (Vec2::new(column as f32, row as f32) + 0.5, Openness::default());
                        spots.push(Spot { first: sight, at, normal, normals: normal, weight, openness });
                    }
                }
            }
            uncovered += left_over;
        }
        uncovered
    }

    fn light(&self, spots: &mut [Spot], lens: &Lens, jitter: Jitter) -> Vec3A {
        let mut sum = Vec3A::ZERO;
        for index in 0..spots.len() {
            let Spot { first, at, normals, weight, .. } = spots[index];
            let (point, normal) = (lens.point_at(at, first.nearness), normals.normalize());
            let neighbour = spots[..index].iter().find(|spot| spot.is_beside(first, normal, 0.2, lens));
            let openness =
                neighbour.map_or_else(|| Openness::at(point, normal, self.shadows, jitter), |spot| spot.openness);
            spots[index].openness = openness;
            sum += toned(shade(first.look, normal, lens.toward_viewer(point), openness, self.exposure)) * weight;
        }
        sum
    }

    /// Neighbouring pixels get very different ones, so that the grain has no clumps.
    fn jitter(&self, sample: [usize; 2]) -> Jitter {
        let [column, row] = sample.map(|index| (index / self.fineness) as u32);
        let noise = column.wrapping_mul(3_242_174_889).wrapping_add(row.wrapping_mul(2_447_445_414));
        JITTER[((u64::from(noise) * JITTERS as u64) >> 32) as usize]
    }
}

impl Spot {
    /// `agreement` is the least cosine between the normals.
    fn is_beside(&self, sight: Sight, normal: Vec3A, agreement: f32, lens: &Lens) -> bool {
        let gap = (self.first.nearness - sight.nearness).abs();
        gap <= CLOSE * lens.nearness_of_a_sample(sight.nearness) && self.normal.dot(normal) > agreement
    }
}

/// Keeps the hue, and lets only very bright light turn pale.
fn toned(light: Vec3A) -> Vec3A {
    let peak = light.max_element();
    if peak <= KNEE {
        return light;
    }
    let eased = 1.0 - (1.0 - KNEE) * (1.0 - KNEE) / (peak + 1.0 - 2.0 * KNEE);
    let excess = (peak - 1.1).max(0.0);
    (light * (eased / peak)).lerp(Vec3A::splat(eased), excess / (excess + 3.0))
}

/// Adds light without ever passing white.
fn screened(light: Vec3A, more: Vec3A) -> Vec3A {
    light + more * (Vec3A::ONE - light)
}

fn encode(light: Vec3A) -> [u8; 3] {
    light.to_array().map(|channel| ENCODED[((channel * (LEVELS - 1) as f32 + 0.5) as usize).min(LEVELS - 1)])
}

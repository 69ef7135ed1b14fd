//! The colour of a place, in a studio that turns with the viewer: a sun, a lamp on the other side, and a sky.

use glam::{Vec2, Vec3A};

use super::shadows::{Jitter, SUN, Shadows};
use crate::Look;
use crate::material::{linear, share};
use crate::viewing::Viewpoint;

/// Together they give a matt face that is turned to the viewer about its own colour.
const SUN_LIGHT: Vec3A = Vec3A::new(0.84, 0.82, 0.78);
const LAMP_LIGHT: Vec3A = Vec3A::new(0.2, 0.21, 0.24);
const SKY_LIGHT: Vec3A = Vec3A::new(0.36, 0.38, 0.42);
/// Comes from the viewer, so that even a closed room can be made out.
const TORCH_LIGHT: f32 = 0.06;
const LAMP: Vec3A = Vec3A::new(0.9705, 0.1078, 0.2157);
/// What plastic reflects when it is seen straight on.
const GLOSS: f32 = 0.04;
/// The sun has a size, so even a mirror shows it as more than a point.
const LEAST_ROUGHNESS: f32 = 0.22;

/// The shares of each light that reach a place.
#[derive(Clone, Copy, Default)]
pub struct Openness {
    sun: f32,
    sky: f32,
}

impl Openness {
    pub fn at(point: Vec3A, normal: Vec3A, shadows: &Shadows, jitter: Jitter) -> Openness {
        Openness { sun: shadows.sunlight(point, normal, jitter), sky: shadows.skylight(point, normal, jitter) }
    }
}

/// A flat drawing keeps its pens' colours, and anything else leaves room for its brighter sides. A camera that stands
/// in the shade opens up, as an eye does. `spots` are places that it sees, with their normals.
pub fn exposure(viewpoint: &Viewpoint, spots: &[[Vec3A; 2]], shadows: &Shadows) -> f32 {
    const WANTED: f32 = 0.5;
    let brightness = |&[point, normal]: &[Vec3A; 2]| {
        let openness = Openness::at(point, normal, shadows, Jitter { share: 0.5, direction: Vec2::X });
        shade(Look::opaque([200; 3]), normal, -point.normalize(), openness, 1.0).y / linear([200; 3])[1]
    };
    match spots.len() {
        0 if viewpoint.is_flat => 1.02,
        0 => 0.95,
        count => (WANTED * count as f32 / spots.iter().map(brightness).sum::<f32>()).clamp(0.95, 10.0),
    }
}

/// Linear light, which may pass 1.
pub fn shade(look: Look, normal: Vec3A, toward_viewer: Vec3A, open: Openness, exposure: f32) -> Vec3A {
    let (color, [metal, roughness]) = (Vec3A::from(linear(look.rgb)), look.finish().shares());
    let (facing, sunward) = (normal.dot(toward_viewer).clamp(0.01, 1.0), normal.dot(SUN).max(0.0));
    let sky = bounced(open.sky, color);
    let ambient = SKY_LIGHT * (1.0 + 0.2 * normal.y) + LAMP_LIGHT * normal.dot(LAMP).max(0.0);
    let sun = SUN_LIGHT * sunward * open.sun;
    // Some of the sun that is kept from a place reaches it by way of its neighbours.
    let scattered = color * SUN_LIGHT * (0.12 * (1.0 - open.sky) * (0.3 + open.sky));
    let matt = color * (1.0 - metal) * (sun + ambient * sky + scattered + TORCH_LIGHT * facing);

    let smoothness = 1.0 - roughness;
    let tint = Vec3A::splat(GLOSS).lerp(color, metal);
    let grazing = (1.0 - facing) * (1.0 - facing);
    let mirror = Vec3A::splat(GLOSS * smoothness * smoothness).lerp(color, metal);
    let mirror =
        mirror + (Vec3A::splat(smoothness) - mirror).max(Vec3A::ZERO) * (0.6 * grazing * grazing * (1.0 - facing));
    let reflected = surroundings(normal * 2.0 * facing - toward_viewer, roughness) * sky + TORCH_LIGHT;
    let glossy = tint * sun * highlight(normal, toward_viewer, roughness) + mirror * reflected;

    let glow = share(look.glow());
    (matt + glossy) * exposure * (1.0 - 0.75 * glow) + color * glow
}

/// A hollow in a pale thing is lit by its own walls, and takes on more of their colour.
fn bounced(openness: f32, color: Vec3A) -> Vec3A {
    Vec3A::splat(openness) / (Vec3A::ONE - color * (0.62 * (1.0 - openness)))
}

/// The GGX distribution of tiny mirrors, with Hammon's estimate of how many are hidden.
fn highlight(normal: Vec3A, toward_viewer: Vec3A, roughness: f32) -> f32 {
    let spread = roughness.max(LEAST_ROUGHNESS) * roughness.max(LEAST_ROUGHNESS);
    let aim = normal.dot((SUN + toward_viewer).normalize_or_zero()).max(0.0);
    let falloff = 1.0 + aim * aim * (spread * spread - 1.0);
    let (sunward, facing) = (normal.dot(SUN).max(0.01), normal.dot(toward_viewer).max(0.01));
    let shown = 0.5 / (2.0 * sunward * facing * (1.0 - spread) + (sunward + facing) * spread);
    spread * spread / (falloff * falloff) * shown
}

/// What a mirror shows in a direction: a pale sky, a dark floor and the lamp, blurred by its roughness.
fn surroundings(direction: Vec3A, roughness: f32) -> Vec3A {
    let blur = 0.06 + 1.2 * roughness * roughness;
    let step = |value: f32| {
        let share = (value / blur * 0.5 + 0.5).clamp(0.0, 1.0);
        share * share * (3.0 - 2.0 * share)
    };
    let (floor, sky) = (0.5 + 0.3 * direction.y, 1.9 - 0.5 * direction.y);
    let room = floor + (sky - floor) * step(direction.y + 0.12);
    SKY_LIGHT * room + LAMP_LIGHT * (step(direction.dot(LAMP) - 0.85) * 1.2 / (0.2 + blur))
}

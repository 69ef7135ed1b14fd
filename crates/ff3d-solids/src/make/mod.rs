//! The ways to make a solid from sizes, outlines and paths.

mod crossings;
mod loft;
mod primitives;
mod revolve;
mod sweep;
mod tubes;

use glam::{DMat3, DVec2, DVec3};
pub use loft::loft;
use manifold_rust::types::{cosd, sind};
pub use primitives::{cuboid, frustum, rounded_cuboid, sphere};
pub use revolve::revolve;
pub use sweep::sweep;
pub use tubes::{Strand, Tubing};

/// The cosine and sine, exact at right angles.
fn direction(degrees: f64) -> DVec2 {
    DVec2::new(cosd(degrees), sind(degrees)) + 0.0
}

/// About a unit vector, by the right-hand rule.
pub fn rotation(axis: DVec3, degrees: f64) -> DMat3 {
    let DVec2 { x: cosine, y: sine } = direction(degrees % 360.0);
    let turned = |vector: DVec3| {
        let along = axis * axis.dot(vector);
        along + (vector - along) * cosine + axis.cross(vector) * sine
    };
    DMat3::from_cols(turned(DVec3::X), turned(DVec3::Y), turned(DVec3::Z))
}

/// Points around the unit circle, anticlockwise from the X axis.
pub fn circle(sides: u32) -> impl Iterator<Item = DVec2> + Clone {
    (0..sides).map(move |side| direction(360.0 * f64::from(side) / f64::from(sides)))
}

/// Turns `vector` by the shortest turn from one unit vector to another, which must not be its opposite.
fn carry(vector: DVec3, from: DVec3, to: DVec3) -> DVec3 {
    vector - (from + to) * (vector.dot(from + to) / (1.0 + from.dot(to))) + to * (2.0 * vector.dot(from))
}

//! The shapes, made coarse enough to be drawn once for every light.

use glam::Vec3A;

use super::shapes::{Capsule, Facet, Shapes};
use super::sieve::Sieve;
use crate::Look;

/// A shape that spans fewer cells than this is drawn as specks.
const SMALL: f32 = 2.0;

#[derive(Default)]
pub struct Casters {
    pub shapes: Shapes,
    /// Each shades the one texel that it falls in.
    pub specks: Vec<(Vec3A, Look)>,
}

/// For a map whose texels are a cell wide.
pub fn thin_out(shapes: &Shapes, sieve: &mut Sieve) -> Vec<Capsule> {
    let adds_something = |Capsule { ends: [from, to], radii, look, .. }: &&Capsule| {
        from.distance_squared(*to) > sieve.cell * sieve.cell
            || sieve.is_new((*to).into(), radii[1], look.opacity().into())
    };
    shapes.capsules.iter().filter(adds_something).copied().collect()
}

impl Casters {
    /// The sieve's cells are narrow enough that a sheet of them leaves no texel out.
    pub fn of(capsules: &[Capsule], facets: &[Facet], sieve: &mut Sieve) -> Casters {
        let (mut casters, small) = (Casters::default(), SMALL * sieve.cell);
        for capsule @ &Capsule { ends, radii, look, .. } in capsules {
            let (length, radius) = (ends[0].distance(ends[1]), radii[0].max(radii[1]));
            if length < small && radius < sieve.cell / 2.0 {
                casters.add_speck(ends[1].into(), look, sieve);
            } else if length > sieve.cell || sieve.is_new(ends[1].into(), radius, look.opacity().into()) {
                casters.shapes.capsules.push(*capsule);
            }
        }
        for facet in facets {
            let [a, b, c] = facet.corners.map(|corner| corner.as_vec3a());
            if (a.max(b).max(c) - a.min(b).min(c)).max_element() < small {
                [a, b, c].into_iter().for_each(|corner| casters.add_speck(corner, facet.look, sieve));
            } else {
                casters.shapes.facets.push(*facet);
            }
        }
        casters
    }

    fn add_speck(&mut self, point: Vec3A, look: Look, sieve: &mut Sieve) {
        if sieve.is_new(point, 0.0, look.opacity().into()) {
            self.specks.push((sieve.middle_of_cell(point), look));
        }
    }
}

//! The two things that a picture is made of. They lie on the *stage*: view space, shrunk to fit in a sphere of radius 1.

use glam::{DVec3, Vec3, Vec3A};

use crate::Look;

/// Settles which of two things in one place shows: trails, then surfaces, then solids, and of each the later.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct Rank(u32);

impl Rank {
    const STEPS: u64 = 1 << 30;

    pub fn of_solid(step: u64) -> Rank {
        Rank((step % Rank::STEPS) as u32)
    }

    pub fn of_surface(step: u64) -> Rank {
        Rank((Rank::STEPS + step % Rank::STEPS) as u32)
    }

    /// A stroke's number is one more than that of a stroke that it continues, and otherwise at least two more.
    pub fn of_stroke(number: u64) -> Rank {
        Rank((2 * Rank::STEPS + number % (2 * Rank::STEPS)) as u32)
    }

    /// Whether both are one tube, whose joints must not show through it.
    pub fn continues(self, earlier: Rank) -> bool {
        earlier >= Rank::of_stroke(0) && self.0.wrapping_sub(earlier.0) <= 1
    }
}

/// The hull of two balls.
#[derive(Clone, Copy)]
pub struct Capsule {
    pub ends: [Vec3; 2],
    pub radii: [f32; 2],
    pub look: Look,
    pub rank: Rank,
}

#[derive(Clone, Copy)]
pub struct Facet {
    pub corners: [DVec3; 3],
    pub normals: [Vec3A; 3],
    pub look: Look,
    pub rank: Rank,
    pub is_two_sided: bool,
}

#[derive(Default)]
pub struct Shapes {
    pub capsules: Vec<Capsule>,
    pub facets: Vec<Facet>,
}

impl Shapes {
    pub fn len(&self) -> usize {
        self.capsules.len() + self.facets.len()
    }
}

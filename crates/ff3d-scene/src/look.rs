//! A colour, an opacity, a glow and a finish, in eight bytes so that a stroke fills one cache line.

use std::cmp::Ordering;

use bytemuck::{Pod, Zeroable};
use ff3d_solids::{LookId, Repaint};

const PAIR_BITS: u32 = 20;
const STEPS: u32 = Look::FULL as u32 + 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Look {
    /// In sRGB.
    pub rgb: [u8; 3],
    /// Two numbers of 20 bits: `opacity + STEPS * metal`, and then `glow + STEPS * roughness`.
    pairs: [u8; 5],
}

/// How a surface reflects light.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Finish {
    pub metal: u8,
    pub roughness: u8,
}

impl Finish {
    /// The most metal or roughness.
    pub const FULL: u8 = 100;
    /// What a pen starts with.
    pub const MATT: Finish = Finish { metal: 0, roughness: 50 };

    /// Its metal and its roughness, from 0 to 1.
    pub fn shares(self) -> [f32; 2] {
        [self.metal, self.roughness].map(|amount| f32::from(amount) / f32::from(Finish::FULL))
    }
}

impl Look {
    /// The most opacity or glow.
    pub const FULL: u16 = 10_000;

    pub fn new(rgb: [u8; 3], opacity: u16, glow: u16, finish: Finish) -> Look {
        let pair = |fine: u16, coarse: u8| u64::from(u32::from(fine) + STEPS * u32::from(coarse));
        let [pairs @ .., _, _, _] =
            (pair(opacity, finish.metal) | pair(glow, finish.roughness) << PAIR_BITS).to_le_bytes();
        Look { rgb, pairs }
    }

    pub fn opaque(rgb: [u8; 3]) -> Look {
        Look::new(rgb, Look::FULL, 0, Finish::MATT)
    }

    pub fn with_opacity(self, opacity: u16) -> Look {
        Look::new(self.rgb, opacity, self.glow(), self.finish())
    }

    pub fn opacity(self) -> u16 {
        (self.pair(0) % STEPS) as u16
    }

    pub fn is_opaque(self) -> bool {
        self.opacity() == Look::FULL
    }

    pub fn is_visible(self) -> bool {
        self.opacity() > 0
    }

    /// Whether it would be hard to see against a night sky.
    pub fn is_dark(self) -> bool {
        let [red, green, blue] = self.rgb.map(u32::from);
        red.max(green).max(blue) < 96 || (3 * red + 6 * green + blue < 400 && blue < 176)
    }

    pub fn glow(self) -> u16 {
        (self.pair(1) % STEPS) as u16
    }

    pub fn finish(self) -> Finish {
        Finish { metal: (self.pair(0) / STEPS) as u8, roughness: (self.pair(1) / STEPS) as u8 }
    }

    pub fn bits(self) -> LookId {
        u64::from_le_bytes(bytemuck::cast(self))
    }

    pub fn from_bits(bits: LookId) -> Look {
        bytemuck::cast(bits.to_le_bytes())
    }

    /// Gives a solid this colour, and leaves the rest of its looks.
    pub fn recoloring(rgb: [u8; 3]) -> Repaint {
        let only = |rgb| Look { rgb, pairs: [0; 5] }.bits();
        Repaint { mask: only([u8::MAX; 3]), bits: only(rgb), tag: 0 }
    }

    fn pair(self, index: u32) -> u32 {
        (self.bits() >> (24 + index * PAIR_BITS)) as u32 & ((1 << PAIR_BITS) - 1)
    }
}

/// The order of a scene's materials.
impl Ord for Look {
    fn cmp(&self, other: &Look) -> Ordering {
        let key = |look: &Look| (look.rgb, look.opacity(), look.glow(), look.finish());
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Look {
    fn partial_cmp(&self, other: &Look) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[test]
fn no_part_disturbs_another() {
    for corner in 0..16 {
        let full = |bit: u8| corner >> bit & 1;
        let (opacity, glow) = (Look::FULL * u16::from(full(0)), Look::FULL * u16::from(full(1)));
        let finish = Finish { metal: Finish::FULL * full(2), roughness: Finish::FULL * full(3) };
        let look = Look::new([255, 1, 254], opacity, glow, finish);
        assert_eq!((look.rgb, look.opacity(), look.glow(), look.finish()), ([255, 1, 254], opacity, glow, finish));
    }
}

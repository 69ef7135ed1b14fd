//! Fewer looks, for a format that can colour only through its materials.

use std::io;

use rustc_hash::FxHashSet;

use crate::Look;
use crate::drawing::Drawing;
use crate::tape::Item;

/// Programs take long to open a file with more.
pub const MOST_ROUNDED_LOOKS: usize = 4096;

/// Into how many steps each range is cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounding {
    color: u16,
    shares: u16,
}

/// From the finest. The last leaves few enough looks of any drawing.
const ROUNDINGS: [Rounding; 9] = [
    Rounding::NONE,
    Rounding { color: 255, shares: 100 },
    Rounding { color: 85, shares: 50 },
    Rounding { color: 51, shares: 20 },
    Rounding { color: 30, shares: 20 },
    Rounding { color: 15, shares: 20 },
    Rounding { color: 7, shares: 10 },
    Rounding { color: 5, shares: 4 },
    Rounding { color: 2, shares: 2 },
];

impl Rounding {
    pub const NONE: Rounding = Rounding { color: 255, shares: Look::FULL };

    /// The finest that leaves the drawing's triangles few enough looks.
    pub fn needed_by(drawing: &Drawing) -> io::Result<Rounding> {
        let mut candidates = ROUNDINGS.map(|rounding| (rounding, FxHashSet::default())).to_vec();
        let mut last = None;
        let mut include = |look: Look| {
            if last.replace(look) != last {
                candidates.retain_mut(|(rounding, looks)| {
                    looks.insert(rounding.apply(look));
                    looks.len() <= MOST_ROUNDED_LOOKS
                });
            }
        };
        drawing.solids.iter().for_each(|solid| include(solid.look));
        drawing.play(|item, _| {
            match item {
                Item::Strokes(strokes) if drawing.has_tubes() => strokes.iter().for_each(|stroke| include(stroke.look)),
                Item::Surface(_, look) => include(look),
                _ => {}
            }
            Ok(())
        })?;
        Ok(candidates[0].0)
    }

    pub fn apply(self, look: Look) -> Look {
        Look {
            rgb: look.rgb.map(|channel| round(channel.into(), 255, self.color) as u8),
            // What could be seen still can.
            opacity: round(look.opacity, Look::FULL, self.shares).max(look.opacity.min(1) * (Look::FULL / self.shares)),
            glow: round(look.glow, Look::FULL, self.shares),
            ..look
        }
    }
}

/// To the nearest end of one of `steps` equal steps from 0 to `most`.
fn round(value: u16, most: u16, steps: u16) -> u16 {
    let [value, most, steps] = [value, most, steps].map(u32::from);
    (((value * steps + most / 2) / most * most + steps / 2) / steps) as u16
}

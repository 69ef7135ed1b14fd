//! Fewer looks, for what a format can hold only in its materials.

use std::io;

use rustc_hash::FxHashSet;

use crate::drawing::Drawing;
use crate::tape::Item;
use crate::{Finish, Look};

/// Programs take long to open a file with more.
pub const MOST_ROUNDED_LOOKS: usize = 4096;

/// Into how many steps each range is cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounding {
    color: u16,
    shares: u16,
    finish: u16,
}

/// From the finest. The last leaves few enough looks of any drawing.
const ROUNDINGS: [Rounding; 10] = [
    Rounding::NONE,
    Rounding { color: 255, shares: 100, finish: 100 },
    Rounding { color: 85, shares: 50, finish: 50 },
    Rounding { color: 51, shares: 20, finish: 20 },
    Rounding { color: 30, shares: 20, finish: 20 },
    Rounding { color: 15, shares: 20, finish: 10 },
    Rounding { color: 7, shares: 10, finish: 10 },
    Rounding { color: 5, shares: 4, finish: 4 },
    Rounding { color: 3, shares: 2, finish: 2 },
    Rounding { color: 2, shares: 2, finish: 2 },
];

impl Rounding {
    pub const NONE: Rounding = Rounding { color: 255, shares: Look::FULL, finish: Finish::FULL as u16 };

    /// Vertices hold no finish, so too many of those go to the nearest tenth.
    pub fn for_vertex_colors(drawing: &Drawing) -> Option<Rounding> {
        drawing.survey.has_too_many_finishes().then_some(Rounding { finish: 10, ..Rounding::NONE })
    }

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
        drawing.primitives.iter().for_each(|solid| include(solid.look));
        drawing.copies.looks().for_each(&mut include);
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
        let rgb = look.rgb.map(|channel| round(channel.into(), 255, self.color) as u8);
        let [opacity, glow] = [look.opacity(), look.glow()].map(|amount| round(amount, Look::FULL, self.shares));
        // What could be seen still can.
        let opacity = opacity.max(look.opacity().min(1) * (Look::FULL / self.shares));
        let Finish { metal, roughness } = look.finish();
        let [metal, roughness] =
            [metal, roughness].map(|amount| round(amount.into(), Finish::FULL.into(), self.finish) as u8);
        Look::new(rgb, opacity, glow, Finish { metal, roughness })
    }
}

/// To the nearest end of one of `steps` equal steps from 0 to `most`.
fn round(value: u16, most: u16, steps: u16) -> u16 {
    let [value, most, steps] = [value, most, steps].map(u32::from);
    (((value * steps + most / 2) / most * most + steps / 2) / steps) as u16
}

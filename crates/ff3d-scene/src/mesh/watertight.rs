//! What a 3D printer needs of surfaces: every one closed, and facing outward.
//!
//! Surfaces that share a corner form a piece. A piece that encloses something is kept, or turned the right way out.
//! Any other gets a thickness. Unlike the rest of the mesher, this takes memory for each corner.

use std::borrow::Cow;
use std::io;

use glam::DVec3;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::Triangle;
use crate::drawing::Drawing;
use crate::shapes::{EdgeBalance, position_key, thicken};
use crate::tape::Item;

/// As a share of the drawing's diagonal.
const THICKNESS: f64 = 0.005;

#[derive(Default)]
pub struct Watertight {
    /// For each surface, in the order drawn.
    remedies: std::vec::IntoIter<Remedy>,
    thickness: f64,
}

#[derive(Clone, Copy)]
enum Remedy {
    Nothing,
    Reverse,
    Thicken,
}

#[derive(Clone, Copy, Default)]
struct Measure {
    balance: EdgeBalance,
    volume: f64,
    area: f64,
}

impl Measure {
    fn of(triangles: &[Triangle], origin: DVec3, apex: DVec3) -> Measure {
        let mut measure = Measure::default();
        measure.balance.add(triangles, origin);
        for [a, b, c] in triangles {
            let cross = (b - a).cross(c - a);
            measure.volume += cross.dot(a - apex) / 6.0;
            measure.area += cross.length() / 2.0;
        }
        measure
    }

    fn remedy(&self) -> Remedy {
        match self.balance.is_even() && self.volume.abs() > 1e-7 * self.area * self.area.sqrt() {
            true if self.volume > 0.0 => Remedy::Nothing,
            true => Remedy::Reverse,
            false => Remedy::Thicken,
        }
    }
}

impl Watertight {
    pub fn for_drawing(drawing: &Drawing, origin: DVec3) -> io::Result<Watertight> {
        let (mut measures, mut pieces, mut owners) =
            (Vec::new(), UnionFind::<usize>::new_empty(), FxHashMap::default());
        let bounds = drawing.survey.bounds();
        drawing.play(|item, _| {
            let Item::Surface(triangles, _) = item else { return Ok(()) };
            let (surface, measure) = (pieces.new_set(), Measure::of(triangles, origin, bounds.low));
            // One that is closed by itself stays a piece of its own, whatever it touches.
            for corner in triangles.as_flattened().iter().filter(|_| !measure.balance.is_even()) {
                pieces.union(surface, *owners.entry(position_key((corner - origin).as_vec3())).or_insert(surface));
            }
            measures.push(measure);
            Ok(())
        })?;
        let (pieces, mut totals) = (pieces.into_labeling(), vec![Measure::default(); measures.len()]);
        for (&piece, Measure { balance, volume, area }) in pieces.iter().zip(measures) {
            let total = &mut totals[piece];
            *total = Measure {
                balance: total.balance.with(balance),
                volume: total.volume + volume,
                area: total.area + area,
            };
        }
        let remedies: Vec<_> = pieces.into_iter().map(|piece| totals[piece].remedy()).collect();
        Ok(Watertight { remedies: remedies.into_iter(), thickness: bounds.diagonal() * THICKNESS })
    }

    /// Takes each of the drawing's surfaces in turn. The default one changes none.
    pub fn mend<'a>(&mut self, triangles: &'a [Triangle]) -> Cow<'a, [Triangle]> {
        match self.remedies.next().unwrap_or(Remedy::Nothing) {
            Remedy::Nothing => triangles.into(),
            Remedy::Reverse => triangles.iter().map(|&[a, b, c]| [c, b, a]).collect(),
            Remedy::Thicken => thicken(triangles, self.thickness).into(),
        }
    }
}

//! What is nearest at each sample of a strip of the picture: one opaque thing, and a few translucent ones before it.

use std::ops::Range;

use bytemuck::{Pod, Zeroable, zeroed_vec};
use glam::{UVec2, Vec3A};
use rayon::prelude::*;

use super::capsules::{draw_capsule, rows_of_capsule};
use super::facets::{draw_facet, rows_of_facet};
use super::lens::{Lens, TIE, Target, samples_between};
use super::shapes::{Rank, Shapes};
use crate::Look;
use crate::drawing::Drawing;
use crate::material::share;

/// Whole pixels, at two or three samples each.
pub const BAND_ROWS: usize = 48;
/// Those behind the last are blended into it.
const VEILS: usize = 4;

pub struct Film {
    pub lens: Lens,
    pub bands: Vec<Band>,
}

/// The rows that one thread works on. Its vectors are empty until something is drawn there.
pub struct Band {
    pub rows: Range<usize>,
    columns: usize,
    /// Apart from the rest, since most samples are only compared.
    nearnesses: Vec<f32>,
    skins: Vec<Skin>,
    /// The nearest first.
    veils: Vec<[Veil; VEILS]>,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Skin {
    normal: u32,
    rank: Rank,
    look: Look,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Veil {
    nearness: f32,
    skin: Skin,
}

/// One thing that shows at a sample.
#[derive(Clone, Copy, Default)]
pub struct Sight {
    pub nearness: f32,
    normal: u32,
    pub look: Look,
}

/// The opaque things must all come first.
#[derive(Clone, Copy, PartialEq)]
pub enum Pass {
    Opaque,
    Translucent,
}

impl Pass {
    pub fn of(look: Look) -> Pass {
        if look.is_opaque() { Pass::Opaque } else { Pass::Translucent }
    }
}

impl Film {
    pub fn new(lens: Lens, rows: Range<usize>) -> Film {
        let band = |first: usize| Band {
            rows: first..rows.end.min(first + BAND_ROWS),
            columns: lens.columns(),
            nearnesses: Vec::new(),
            skins: Vec::new(),
            veils: Vec::new(),
        };
        Film { lens, bands: rows.clone().step_by(BAND_ROWS).map(band).collect() }
    }

    pub fn bytes_per_row(lens: &Lens, drawing: &Drawing) -> usize {
        lens.columns() * size_of::<Veil>() * if drawing.survey.has_translucent_look() { 1 + VEILS } else { 1 }
    }

    pub fn draw(&mut self, shapes: &Shapes, pass: Pass) {
        let lens = &self.lens;
        let capsules = shapes.capsules.iter().map(|capsule| (capsule.look, rows_of_capsule(capsule, lens)));
        let facets = shapes.facets.iter().map(|facet| (facet.look, rows_of_facet(facet, lens)));
        let shares = self.share_out(capsules, pass).into_par_iter().zip(self.share_out(facets, pass));
        self.bands.par_iter_mut().zip(shares).for_each(|(band, (capsules, facets))| {
            if !(capsules.is_empty() && facets.is_empty()) {
                band.prepare(pass);
            }
            for capsule in capsules.into_iter().map(|index| &shapes.capsules[index as usize]) {
                draw_capsule(capsule, lens, &mut Stencil { band, look: capsule.look, rank: capsule.rank, pass });
            }
            for facet in facets.into_iter().map(|index| &shapes.facets[index as usize]) {
                draw_facet(facet, lens, &mut Stencil { band, look: facet.look, rank: facet.rank, pass });
            }
        });
    }

    /// For each band, the shapes that may touch it.
    fn share_out(&self, shapes: impl Iterator<Item = (Look, [f64; 2])>, pass: Pass) -> Vec<Vec<u32>> {
        let all = self.bands[0].rows.start..self.bands[self.bands.len() - 1].rows.end;
        let mut shares = vec![Vec::new(); self.bands.len()];
        for (index, (look, [top, bottom])) in (0..).zip(shapes) {
            let rows = samples_between(top, bottom, &all);
            if !rows.is_empty() && Pass::of(look) == pass {
                let bands = (rows.start - all.start) / BAND_ROWS..=(rows.end - 1 - all.start) / BAND_ROWS;
                shares[bands].iter_mut().for_each(|share| share.push(index));
            }
        }
        shares
    }

    /// Everything that shows, with its column and row.
    pub fn sights(&self) -> impl Iterator<Item = (UVec2, Sight)> {
        self.bands.iter().filter(|band| !band.is_blank()).flat_map(|band| {
            let samples = band.rows.clone().flat_map(|row| (0..band.columns).map(move |column| (column, row)));
            samples.flat_map(|(column, row)| {
                band.sights_at(column, row).map(move |sight| (UVec2::new(column as u32, row as u32), sight))
            })
        })
    }
}

impl Band {
    fn prepare(&mut self, pass: Pass) {
        let samples = self.rows.len() * self.columns;
        if self.nearnesses.is_empty() {
            (self.nearnesses, self.skins) = (zeroed_vec(samples), zeroed_vec(samples));
        }
        if self.veils.is_empty() && pass == Pass::Translucent {
            self.veils = zeroed_vec(samples);
        }
    }

    pub fn is_blank(&self) -> bool {
        self.nearnesses.is_empty()
    }

    /// Whether nothing shows in this square of samples.
    #[inline]
    pub fn is_blank_at(&self, column: usize, row: usize, side: usize) -> bool {
        let is_blank = |first: usize| {
            self.nearnesses[first..first + side].iter().all(|&nearness| nearness == 0.0)
                && self
                    .veils
                    .get(first..first + side)
                    .is_none_or(|all| all.iter().all(|veils| veils[0].nearness == 0.0))
        };
        self.is_blank() || (row..row + side).all(|row| is_blank(self.index(column, row)))
    }

    /// The nearest first. The band is not blank.
    #[inline]
    pub fn sights_at(&self, column: usize, row: usize) -> impl Iterator<Item = Sight> {
        let index = self.index(column, row);
        let veils = self.veils.get(index).map_or(&[][..], |veils| veils).iter().copied();
        let all = veils.take_while(|veil| veil.nearness > 0.0);
        let opaque = Some(self.nearnesses[index]).filter(|&nearness| nearness > 0.0);
        all.chain(opaque.map(|nearness| Veil { nearness, skin: self.skins[index] }))
            .map(|Veil { nearness, skin }| Sight { nearness, normal: skin.normal, look: skin.look })
    }

    #[inline]
    fn index(&self, column: usize, row: usize) -> usize {
        (row - self.rows.start) * self.columns + column
    }
}

/// Puts one shape on a band.
struct Stencil<'a> {
    band: &'a mut Band,
    look: Look,
    rank: Rank,
    pass: Pass,
}

impl Target for Stencil<'_> {
    #[inline]
    fn rows(&self) -> Range<usize> {
        self.band.rows.clone()
    }

    #[inline]
    fn row(&self, row: usize) -> &[f32] {
        &self.band.nearnesses[self.band.index(0, row)..][..self.band.columns]
    }

    #[inline]
    fn put(&mut self, column: usize, row: usize, nearness: f32, normal: impl FnOnce() -> Vec3A) {
        let index = self.band.index(column, row);
        if nearness <= self.band.nearnesses[index] * TIE && self.rank < self.band.skins[index].rank {
            return;
        }
        let skin = Skin { normal: pack(normal()), rank: self.rank, look: self.look };
        match self.pass {
            Pass::Opaque => (self.band.nearnesses[index], self.band.skins[index]) = (nearness, skin),
            Pass::Translucent => add_veil(&mut self.band.veils[index], Veil { nearness, skin }),
        }
    }
}

fn add_veil(veils: &mut [Veil; VEILS], mut new: Veil) {
    if let Some(same) = veils.iter_mut().find(|veil| new.skin.rank.continues(veil.skin.rank)) {
        let is_blended = same.skin.look.opacity() != new.skin.look.opacity();
        if new.nearness > same.nearness && !is_blended {
            *same = new;
        }
        same.skin.rank = new.skin.rank;
        return veils.sort_by(|a, b| b.nearness.total_cmp(&a.nearness));
    }
    for veil in veils.iter_mut() {
        let is_tie = new.nearness <= veil.nearness * TIE && veil.nearness <= new.nearness * TIE;
        if if is_tie { new.skin.rank > veil.skin.rank } else { new.nearness > veil.nearness } {
            std::mem::swap(veil, &mut new);
        }
    }
    if new.nearness > 0.0 {
        let last = &mut veils[VEILS - 1].skin;
        (last.look, last.rank) = (blend(last.look, new.skin.look), last.rank.max(new.skin.rank));
    }
}

fn blend(front: Look, back: Look) -> Look {
    let of_front = share(front.opacity());
    let of_back = share(back.opacity()) * (1.0 - of_front);
    let mix = |front: f32, back: f32| (front * of_front + back * of_back) / (of_front + of_back);
    // Squares are close to the amounts of light, which is what mixes.
    let square = |look: Look, channel: usize| f32::from(look.rgb[channel]) * f32::from(look.rgb[channel]);
    let rgb = [0, 1, 2].map(|channel| (mix(square(front, channel), square(back, channel)).sqrt() + 0.5) as u8);
    let opacity = (((of_front + of_back) * f32::from(Look::FULL) + 0.5) as u16).min(Look::FULL);
    Look::new(rgb, opacity, mix(front.glow().into(), back.glow().into()) as u16, front.finish())
}

/// Ten bits for each part. Its length does not matter.
#[inline]
fn pack(normal: Vec3A) -> u32 {
    let parts = normal * (511.0 / normal.abs().max_element().max(f32::MIN_POSITIVE * 1e3)) + 512.5;
    let [x, y, z] = parts.to_array().map(|part| part as i32 as u32);
    x | y << 10 | z << 20
}

impl Sight {
    #[inline]
    pub fn normal(&self) -> Vec3A {
        let parts = [0, 10, 20].map(|shift| (self.normal >> shift & 1023) as i32 as f32);
        (Vec3A::from(parts) - 512.0).normalize_or(Vec3A::Z)
    }
}

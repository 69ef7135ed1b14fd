//! PNG: a lit picture, in memory that depends on its size alone.
//!
//! The drawing is played as *shapes* onto a *film*, which keeps what is nearest at several samples in each pixel, and
//! onto one depth map for each light. Only then is it lit. A large picture is made a strip at a time.

mod capsules;
mod casters;
mod darkroom;
mod facets;
mod film;
mod glow;
mod lens;
mod lighting;
mod shadows;
mod shapes;
mod sieve;
mod stage;

use std::io::{self, Write};

use darkroom::Darkroom;
use film::{BAND_ROWS, Film};
use glam::{UVec2, Vec3A};
use glow::Halo;
use lens::Lens;
use shadows::{Shadows, Sphere};
use stage::Stage;

use super::Output;
use crate::drawing::Drawing;
use crate::material::linear;
use crate::mesh::FINEST_SIDES;
use crate::viewing::{ShownSolids, Viewpoint};

const NIGHT: [u8; 3] = [26, 32, 44];
const DAY: [u8; 3] = [244, 242, 237];
/// Of the film, at once. A picture of the default size is one strip.
const MOST_FILM_BYTES: usize = 200 << 20;
/// Up to this many pixels, each has three samples each way, and then two.
const MOST_FINEST_PIXELS: u32 = 5_000_000;
/// Samples along the longer side of the first glance.
const GLANCE_SAMPLES: f64 = 640.0;
/// With more of its area too dark to see at night, a drawing is shown by day.
const MOST_DARK_SHARE: f64 = 0.5;
/// Of what a camera sees, the nearer share that gets shadows. With a horizon in them, they would all be blurred away.
const SHADOWED_SHARE: f64 = 0.85;

pub fn write(drawing: &Drawing, output: &mut Output) -> io::Result<()> {
    let solids = ShownSolids::of(drawing, FINEST_SIDES)?;
    let viewpoint = Viewpoint::of(drawing, &solids)?;
    let pixels = UVec2::from(drawing.settings.picture.size);
    let stage = Stage::new(drawing, &solids, &viewpoint, pixels);
    let fineness = if pixels.element_product() <= MOST_FINEST_PIXELS { 3 } else { 2 };
    let lens = stage.lens.scaled(f64::from(fineness));

    let glance = Glance::take(&stage, drawing)?;
    let mut shadows = Shadows::new(glance.shadowed, pixels.max_element());
    let background = if glance.is_dark { DAY } else { NIGHT };
    let rows_at_once = (MOST_FILM_BYTES / Film::bytes_per_row(&lens, drawing) / BAND_ROWS).max(1) * BAND_ROWS;

    let mut encoder = png::Encoder::new(output, pixels.x, pixels.y);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer_with_size(1 << 16)?;
    for first_row in (0..lens.rows()).step_by(rows_at_once) {
        let mut film = Film::new(lens, first_row..lens.rows().min(first_row + rows_at_once));
        stage.expose(&mut film, (first_row == 0).then_some(&mut shadows))?;
        let darkroom = Darkroom {
            shadows: &shadows,
            halo: glance.halo.as_ref(),
            background: linear(background).into(),
            exposure: lighting::exposure(&viewpoint, &glance.spots, &shadows),
            fineness: fineness as usize,
        };
        darkroom.develop(&film).iter().try_for_each(|bytes| rows.write_all(bytes))?;
    }
    rows.finish()?;
    Ok(writer.finish()?)
}

/// What a small picture tells of the whole, which no one strip could.
struct Glance {
    shadowed: Sphere,
    is_dark: bool,
    halo: Option<Halo>,
    /// Some of the places that a camera sees, with their normals.
    spots: Vec<[Vec3A; 2]>,
}

impl Glance {
    fn take(stage: &Stage, drawing: &Drawing) -> io::Result<Glance> {
        let mut glance = Glance { shadowed: Sphere::UNIT, is_dark: false, halo: None, spots: Vec::new() };
        let glows = drawing.survey.trail_glows() || drawing.survey.anything_else_glows();
        if !(glows || stage.lens.is_perspective || drawing.survey.has_dark_look()) {
            return Ok(glance);
        }
        let lens: Lens = stage.lens.scaled(GLANCE_SAMPLES / f64::from(stage.lens.size.max_element()));
        let mut film = Film::new(lens, 0..lens.rows());
        stage.expose(&mut film, None)?;
        let (dark, all) = film
            .sights()
            .fold((0.0, 0.0), |(dark, all), (_, sight)| (dark + f64::from(u8::from(sight.look.is_dark())), all + 1.0));
        glance.is_dark = dark > MOST_DARK_SHARE * all;
        glance.halo = (glows && !glance.is_dark).then(|| Halo::around(&film));
        if lens.is_perspective {
            let spot =
                |(at, sight): (UVec2, film::Sight)| [lens.point_at(at.as_vec2() + 0.5, sight.nearness), sight.normal()];
            let mut spots: Vec<_> = film.sights().step_by(all as usize / 4000 + 1).map(spot).collect();
            spots.sort_by(|a, b| b[0].z.total_cmp(&a[0].z));
            let nearer = &spots[..(spots.len() as f64 * SHADOWED_SHARE) as usize];
            glance.shadowed = Sphere::around(nearer.iter().map(|spot| spot[0])).unwrap_or(Sphere::UNIT);
            glance.spots = spots;
        }
        Ok(glance)
    }
}

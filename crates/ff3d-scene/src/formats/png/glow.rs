//! The light that spills around what glows.

use glam::{Vec2, Vec3A};

use super::film::Film;
use crate::material::{linear, share};

/// Each is a radius as a share of the picture's longer side, and a strength.
const RINGS: [(f32, f32); 3] = [(0.003, 0.16), (0.01, 0.14), (0.03, 0.12)];

pub struct Halo {
    columns: usize,
    rows: usize,
    light: Vec<Vec3A>,
}

impl Halo {
    pub fn around(film: &Film) -> Halo {
        let (columns, rows) = (film.lens.columns(), film.lens.rows());
        let mut source = vec![Vec3A::ZERO; columns * rows];
        for (at, sight) in film.sights() {
            let strength = share(sight.look.glow()) * share(sight.look.opacity());
            let light = &mut source[at.y as usize * columns + at.x as usize];
            *light = light.max(Vec3A::from(linear(sight.look.rgb)) * strength);
        }
        let mut light = vec![Vec3A::ZERO; source.len()];
        for (radius, strength) in RINGS {
            let radius = (radius * columns.max(rows) as f32) as usize;
            // Three box blurs come close to a bell curve.
            for _ in 0..3 {
                source = blurred_and_turned(&blurred_and_turned(&source, columns, radius), rows, radius);
            }
            light.iter_mut().zip(&source).for_each(|(light, blurred)| *light += blurred * strength);
        }
        Halo { columns, rows, light }
    }

    /// `place` runs from 0 to 1 across and down the picture.
    pub fn at(&self, place: Vec2) -> Vec3A {
        let place = (place * Vec2::new(self.columns as f32, self.rows as f32) - 0.5).max(Vec2::ZERO);
        let (column, row) = (place.x as usize, place.y as usize);
        let light = |column: usize, row: usize| {
            self.light[row.min(self.rows - 1) * self.columns + column.min(self.columns - 1)]
        };
        let along = |row: usize| light(column, row).lerp(light(column + 1, row), place.x - column as f32);
        along(row).lerp(along(row + 1), place.y - row as f32)
    }
}

/// Blurs each row, and makes it a column.
fn blurred_and_turned(light: &[Vec3A], columns: usize, radius: usize) -> Vec<Vec3A> {
    let (rows, mut turned) = (light.len() / columns, vec![Vec3A::ZERO; light.len()]);
    for (row, values) in light.chunks(columns).enumerate() {
        let value = |column: usize| values.get(column).copied().unwrap_or_default();
        let mut sum: Vec3A = (0..radius).map(value).sum();
        for column in 0..columns {
            sum += value(column + radius);
            turned[column * rows + row] = sum.max(Vec3A::ZERO) / (2 * radius + 1) as f32;
            sum -= value(column.wrapping_sub(radius));
        }
    }
    turned
}

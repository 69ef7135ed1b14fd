//! What some loops enclose, and the slab that it sweeps.

use glam::{DVec2, DVec3};

use super::chart::{Chart, sides, signed_area};
use super::clipping::{merge, triangulate, untangle};
use super::crossings::{depths, first_meeting};
use super::outline::{Outline, distinct_points, facing};
use crate::{Bounds, Error, Face, LookId, Mesh, Solid};

#[derive(Default)]
pub struct Region {
    /// Anticlockwise about the normal, and holes clockwise. They cross nothing.
    borders: Vec<Vec<DVec3>>,
    /// The indices count through all the borders.
    triangles: Vec<[u32; 3]>,
    normal: DVec3,
    /// Its borders leave its plane.
    is_bent: bool,
}

impl Region {
    /// A loop inside another is a hole, whichever way it runs, and loops that overlap are united.
    /// Each must be a sound outline, and several must share a plane.
    pub fn of_outlines(loops: &[Vec<DVec3>]) -> Result<Region, Error> {
        let outlines = loops.iter().map(|points| Outline::new(points).map(|outline| outline.points));
        let loops = outlines.collect::<Result<Vec<_>, _>>()?;
        let chart = chart_of(&loops).ok_or(Error::TooFewPoints(0))?;
        if loops.len() > 1 {
            chart.check_flat(loops.iter().flatten().copied())?;
        }
        Ok(Region::nested(loops, &chart))
    }

    /// The same for any loops at all. One that crosses itself encloses whatever it winds around.
    pub fn of_scribbles(loops: &[Vec<DVec3>]) -> Region {
        let loops = enclosing(loops);
        chart_of(&loops).map(|chart| Region::nested(loops, &chart)).unwrap_or_default()
    }

    /// As in a font: a hole runs the other way from what it is in.
    pub fn by_winding(loops: &[Vec<DVec3>]) -> Region {
        let loops = enclosing(loops);
        let Some(chart) = chart_of(&loops) else { return Region::default() };
        let flat: Vec<_> = loops.iter().map(|points| chart.flatten_all(points)).collect();
        if first_meeting(&flat).is_some() {
            Region::lifted(merge(&flat), &chart)
        } else {
            Region::nested(loops, &chart)
        }
    }

    fn nested(mut loops: Vec<Vec<DVec3>>, chart: &Chart) -> Region {
        let mut flat: Vec<_> = loops.iter().map(|points| chart.flatten_all(points)).collect();
        let are_holes: Vec<bool> = depths(&flat).into_iter().map(|depth| depth % 2 == 1).collect();
        if first_meeting(&flat).is_some() {
            let mut borders = Vec::new();
            for (points, is_hole) in flat.iter().zip(are_holes) {
                let first = borders.len();
                borders.extend(untangle(points));
                borders[first..].iter_mut().filter(|_| is_hole).for_each(|border| border.reverse());
            }
            return Region::lifted(merge(&borders), chart);
        }
        for ((points, flat), is_hole) in loops.iter_mut().zip(&mut flat).zip(are_holes) {
            if (signed_area(flat) < 0.0) != is_hole {
                points.reverse();
                flat.reverse();
            }
        }
        let is_bent = chart.check_flat(loops.iter().flatten().copied()).is_err();
        Region { borders: loops, triangles: triangulate(&flat), normal: chart.normal, is_bent }
    }

    fn lifted(flat: Vec<Vec<DVec2>>, chart: &Chart) -> Region {
        let borders = flat.iter().map(|border| border.iter().map(|&point| chart.lift(point)).collect()).collect();
        Region { borders, triangles: triangulate(&flat), normal: chart.normal, is_bent: false }
    }

    /// They face the side that `up` is on.
    pub fn triangles(&self, up: DVec3) -> Vec<[DVec3; 3]> {
        let points = self.borders.concat();
        let turned = |&[a, b, c]: &[u32; 3]| if self.normal.dot(up) < 0.0 { [a, c, b] } else { [a, b, c] };
        self.triangles.iter().map(|triangle| turned(triangle).map(|index| points[index as usize])).collect()
    }

    /// Raises it along `up`. Swept along its own plane it would stay flat, so an upright one grows to both sides.
    pub fn extrude(&self, up: DVec3, thickness: f64, look: LookId) -> Solid {
        let mut mesh = Mesh::default();
        if thickness == 0.0 {
            return mesh.into();
        }
        let offsets = match self.normal.dot(up) {
            rise if rise.abs() < 1e-6 => [-0.5, 0.5].map(|side| self.normal * side * thickness),
            rise if rise < 0.0 => [up * thickness, DVec3::ZERO],
            _ => [DVec3::ZERO, up * thickness],
        };
        let [_, top] =
            offsets.map(|offset| mesh.add_vertices(self.borders.iter().flatten().map(|point| point + offset)));
        let (caps, walls) = (Face::new(look), Face::new(look));
        for &[a, b, c] in &self.triangles {
            mesh.add_triangle([a, c, b], caps);
            mesh.add_triangle([a + top, b + top, c + top], caps);
        }
        let mut first = 0;
        for border in &self.borders {
            let indices: Vec<u32> = (first..first + border.len() as u32).collect();
            sides(&indices).for_each(|[a, b]| mesh.add_quad([a, b, b + top, a + top], walls));
            first += border.len() as u32;
        }
        if self.is_bent { Solid::untangled(mesh) } else { mesh.into() }
    }
}

fn enclosing(loops: &[Vec<DVec3>]) -> Vec<Vec<DVec3>> {
    loops.iter().map(|points| distinct_points(points).0).filter(|points| facing(points).is_ok()).collect()
}

/// It sees the largest loop run anticlockwise.
fn chart_of(loops: &[Vec<DVec3>]) -> Option<Chart> {
    let size = |points: &Vec<DVec3>| Bounds::of(points.iter().copied()).diagonal();
    let (_, largest) = loops.iter().map(|points| (size(points), points)).max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(Chart::new(loops.iter().flatten().copied(), facing(largest).ok()?, 0.0))
}

//! A clean body in 32-bit floats, for readers that find its edges by comparing positions.

use glam::{DVec3, Vec3};
use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::mesh::{doubled_area, sixfold_volume};
use crate::{Error, Mesh, kernel};

/// A rounding error matters if it is this share of the body's typical thickness.
const NOTICEABLE: f64 = 0.002;

pub struct Rounded {
    /// Every coordinate is a 32-bit float, and no two edges are in one place.
    pub mesh: Mesh,
    pub volume: f64,
    /// Those that touch count as one, and a cavity as none.
    pub pieces: usize,
    pub loses_detail: bool,
}

impl Mesh {
    pub fn rounded(self) -> Result<Rounded, Error> {
        let (volume, loses_detail) = (self.volume(), self.loses_detail());
        let step = f64::from(f32::EPSILON) * self.bounds().reach();
        let shortest = step.min(NOTICEABLE * volume / self.area());
        let is_short = |half: u32| {
            let [from, to] = self.ends(half).map(|vertex| self.vertices[vertex as usize]);
            from.distance_squared(to) < shortest * shortest
        };
        let has_short_edge = (0..3 * self.triangles.len() as u32).any(is_short);
        let mut mesh = if has_short_edge { kernel::simplify(&self, shortest)? } else { self };
        let solid_corners = mesh.remove_crumbs(shortest);
        mesh.vertices.iter_mut().for_each(|vertex| *vertex = round(*vertex).as_dvec3());
        let places = mesh.places();
        let pieces = mesh.count_pieces(&solid_corners, &places);
        mesh.part_edges(&places);
        Ok(Rounded { mesh, volume, pieces, loses_detail })
    }

    /// Whether 32-bit floats would change it noticeably.
    pub fn loses_detail(&self) -> bool {
        let errors = self.vertices.iter().map(|&vertex| (vertex - round(vertex).as_dvec3()).abs().max_element());
        errors.fold(0.0, f64::max) > NOTICEABLE * self.volume() / self.area()
    }

    /// Removes the shells with no thickness that booleans can leave. Gives a corner of each outward one that stays.
    fn remove_crumbs(&mut self, thinnest: f64) -> Vec<DVec3> {
        let shells = self.shells().into_labeling();
        let mut measures = vec![(0.0, 0.0); shells.len()];
        for &triangle in &self.triangles {
            let (shell, corners) = (shells[triangle[0] as usize] as usize, self.corners(triangle));
            measures[shell].0 += sixfold_volume(corners, self.vertices[shell]) / 6.0;
            measures[shell].1 += doubled_area(corners).length() / 2.0;
        }
        let is_crumb = |&(volume, area): &(f64, f64)| volume.abs() <= thinnest * area / 2.0;
        let solids = measures.iter().zip(&self.vertices).filter(|(measure, _)| measure.0 > 0.0 && !is_crumb(measure));
        let corners = solids.map(|(_, &corner)| corner).collect();
        if shells.iter().any(|&shell| is_crumb(&measures[shell as usize])) {
            let all = self.triangles.iter().copied().zip(self.faces.iter().copied());
            *self =
                self.select(all.filter(|(triangle, _)| !is_crumb(&measures[shells[triangle[0] as usize] as usize])));
        }
        corners
    }

    /// The first vertex in each place.
    fn places(&self) -> FxHashMap<[u32; 3], u32> {
        let indexed = self.vertices.iter().enumerate().rev();
        indexed.map(|(index, &vertex)| (key(vertex), index as u32)).collect()
    }

    fn count_pieces(&self, solid_corners: &[DVec3], places: &FxHashMap<[u32; 3], u32>) -> usize {
        if solid_corners.len() < 2 || places.len() == self.vertices.len() {
            return solid_corners.len();
        }
        let mut shells: UnionFind<u32> = self.shells();
        for (&vertex, index) in self.vertices.iter().zip(0..) {
            shells.union(index, places[&key(vertex)]);
        }
        solid_corners.iter().map(|&corner| shells.find(places[&key(corner)])).collect::<FxHashSet<_>>().len()
    }

    /// Where an edge has no length, or lies on another, moves one end inward by the least that a float can.
    fn part_edges(&mut self, places: &FxHashMap<[u32; 3], u32>) {
        if places.len() == self.vertices.len() {
            return;
        }
        let mut taken: FxHashSet<_> = places.keys().copied().collect();
        let mut is_shared = vec![false; self.vertices.len()];
        for (&vertex, index) in self.vertices.iter().zip(0..) {
            let first = places[&key(vertex)];
            if first != index {
                (is_shared[first as usize], is_shared[index as usize]) = (true, true);
            }
        }
        let mut outward = vec![DVec3::ZERO; self.vertices.len()];
        for &triangle in &self.triangles {
            let area = doubled_area(self.corners(triangle));
            triangle.iter().for_each(|&vertex| outward[vertex as usize] += area);
        }
        let step = (f64::from(f32::EPSILON) * self.bounds().reach()).max(f32::MIN_POSITIVE.into());
        let mut seen = FxHashSet::default();
        for half in 0..3 * self.triangles.len() as u32 {
            let ends = self.ends(half).map(|end| end as usize);
            let Some(end) = ends.into_iter().find(|&end| is_shared[end]) else { continue };
            let [from, to] = ends.map(|end| key(self.vertices[end]));
            if from == to || !seen.insert([from, to]) {
                let (start, inward) = (self.vertices[end], -outward[end].normalize_or(DVec3::X));
                let mut tries = (1..64).map(|steps| round(start + inward * step * f64::from(steps)).as_dvec3());
                self.vertices[end] = tries.find(|&place| taken.insert(key(place))).unwrap_or(start);
                is_shared[end] = false;
            }
        }
    }
}

fn round(point: DVec3) -> Vec3 {
    point.as_vec3().clamp(Vec3::MIN, Vec3::MAX) + 0.0
}

fn key(point: DVec3) -> [u32; 3] {
    round(point).to_array().map(f32::to_bits)
}

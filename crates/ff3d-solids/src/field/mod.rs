//! The solid where a field is negative, by marching cubes, a layer at a time.
//!
//! An edge that leads into the grid's margin has its vertex on the sample that it starts from, which closes the solid
//! with flat faces exactly on the box.

mod cases;
mod grid;

use cases::CASES;
use glam::DVec3;
use grid::{Grid, Index, sample};
use rayon::prelude::*;

use crate::{Bounds, Error, Face, LookId, Mesh, Workshop};

/// A vertex keeps this share of an edge away from its ends, so that no triangle collapses.
const CLEARANCE: f64 = 1e-3;
const REFINEMENTS: usize = 2;
/// Each sample has a vertex slot for each of its three edges, and one for itself.
const SLOTS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cores {
    /// Only the calling thread calls the field.
    One,
    All,
}

/// The vertices that belong to the samples of one Z.
#[derive(Default)]
struct Layer {
    slots: Vec<u32>,
    vertices: Vec<DVec3>,
}

pub fn isosurface(
    field: impl Fn(DVec3) -> f64 + Sync,
    cores: Cores,
    bounds: Bounds,
    cell: f64,
    look: LookId,
    workshop: &Workshop,
) -> Result<Mesh, Error> {
    let mut grid = Grid::new(bounds, cell, workshop)?;
    let [width, depth, height] = grid.counts();
    workshop.progress.plan(2 * height);
    grid.layers = for_each_layer(height, cores, workshop, |z| grid.sample_layer(z, &field))?;
    let crossings =
        |layer: &Vec<f32>| layer.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count() as u64;
    workshop.afford_triangles(12 * grid.layers.iter().map(crossings).sum::<u64>())?;
    let layers = for_each_layer(height, cores, workshop, |z| find_vertices(&grid, z, &field))?;
    workshop.afford_triangles(layers.iter().map(|layer| 4 * layer.vertices.len() as u64).sum())?;

    let mut mesh = Mesh::default();
    let firsts: Vec<u32> = layers.iter().map(|layer| mesh.add_vertices(layer.vertices.iter().copied())).collect();
    let faces = [Face::round(look), Face::new(look)];
    let number = |numbers: &mut Vec<u32>, z: usize| {
        numbers.resize(SLOTS * width * depth, 0);
        layers[z].slots.iter().zip(firsts[z]..).for_each(|(&slot, vertex)| numbers[slot as usize] = vertex);
    };
    let slabs = (0..height - 1).into_par_iter().map_init(<[Vec<u32>; 2]>::default, |numbers, z| {
        numbers.iter_mut().zip(z..).for_each(|(numbers, z)| number(numbers, z));
        march(&grid, z, numbers, faces)
    });
    for slab in slabs.collect::<Vec<_>>() {
        mesh.triangles.extend(slab.triangles);
        mesh.faces.extend(slab.faces);
    }
    Ok(mesh)
}

/// Of several errors it gives the first, on any number of cores.
fn for_each_layer<T: Send>(
    count: usize,
    cores: Cores,
    workshop: &Workshop,
    work: impl Fn(usize) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let step = |z| {
        let outcome = work(z);
        workshop.progress.step();
        outcome
    };
    match cores {
        Cores::One => (0..count).map(step).collect(),
        Cores::All => (0..count).into_par_iter().map(step).collect::<Vec<_>>().into_iter().collect(),
    }
}

fn find_vertices(grid: &Grid, z: usize, field: &impl Fn(DVec3) -> f64) -> Result<Layer, Error> {
    let ([width, depth, height], mut layer) = (grid.counts(), Layer::default());
    for y in (1..depth - 1).filter(|_| z > 0 && z + 1 < height) {
        for x in 1..width - 1 {
            let (here, slot) = ([x, y, z], SLOTS * (y * width + x));
            let is_inside = grid.value(here) < 0.0;
            for (axis, there) in [[x + 1, y, z], [x, y + 1, z], [x, y, z + 1]].into_iter().enumerate() {
                if (grid.value(there) < 0.0) != is_inside && !grid.is_margin(there) {
                    layer.slots.push((slot + axis) as u32);
                    layer.vertices.push(crossing(grid, [here, there], field)?);
                }
            }
            if is_inside && (x == 1 || y == 1 || z == 1 || grid.is_margin([x + 1, y + 1, z + 1])) {
                layer.slots.push((slot + 3) as u32);
                layer.vertices.push(grid.point(here));
            }
        }
    }
    Ok(layer)
}

/// Where the field changes sign between two samples, by false position.
fn crossing(grid: &Grid, ends: [Index; 2], field: &impl Fn(DVec3) -> f64) -> Result<DVec3, Error> {
    let [from, to] = ends.map(|end| grid.point(end));
    let mut bracket = [(0.0, grid.value(ends[0])), (1.0, grid.value(ends[1]))];
    let guess = |[(low, a), (high, b)]: [(f64, f32); 2]| low + (high - low) * f64::from(a) / f64::from(a - b);
    for _ in 0..REFINEMENTS {
        let share = guess(bracket);
        let value = sample(field, from + (to - from) * share)?;
        bracket[usize::from((value < 0.0) != (bracket[0].1 < 0.0))] = (share, value);
    }
    Ok(from + (to - from) * guess(bracket).clamp(CLEARANCE, 1.0 - CLEARANCE))
}

/// The triangles between layer `z` and the next, whose vertices are in `numbers` by slot. It has no vertices itself.
fn march(grid: &Grid, z: usize, numbers: &[Vec<u32>; 2], [surface, cut]: [Face; 2]) -> Mesh {
    let ([width, depth, _], mut slab, cases) = (grid.counts(), Mesh::default(), &*CASES);
    for y in 0..depth - 1 {
        let rows = [(y, z), (y + 1, z), (y, z + 1), (y + 1, z + 1)].map(|(y, z)| &grid.layers[z][y * width..][..width]);
        let column = |x: usize| (0..4).map(|row| usize::from(rows[row][x] < 0.0) << (2 * row)).sum::<usize>();
        let mut left = column(0);
        for x in 0..width - 1 {
            let right = column(x + 1);
            let triangles = &cases[std::mem::replace(&mut left, right) | right << 1];
            let corner =
                |index: u8| [x + usize::from(index & 1), y + usize::from(index >> 1 & 1), z + usize::from(index >> 2)];
            let is_cut = !triangles.is_empty() && (grid.is_margin(corner(0)) || grid.is_margin(corner(7)));
            let vertex = |(lower, axis): cases::Edge| {
                let ([at_x, at_y, at_z], slot) = match [corner(lower), corner(lower | 1 << axis)] {
                    [margin, inner] | [inner, margin] if is_cut && grid.is_margin(margin) => (inner, 3),
                    [lower, _] => (lower, usize::from(axis)),
                };
                numbers[at_z - z][SLOTS * (at_y * width + at_x) + slot]
            };
            triangles.iter().for_each(|edges| slab.add_triangle(edges.map(vertex), if is_cut { cut } else { surface }));
        }
    }
    slab
}

//! Solids are judged by volume, by their number of pieces and by being closed, against values worked out by hand.

mod booleans;
mod contact;
mod fields;
mod making;
mod soups;
mod trails;

use std::collections::HashSet;

use ff3d_solids::{Mesh, Operation, Rounded, Solid, Workshop, cuboid};
use glam::{DAffine3, DQuat, DVec3};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn workshop() -> Workshop<'static> {
    Workshop::unlimited()
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(13), failure_persistence: None, max_shrink_iters: 0, ..Config::default() }
}

fn point(x: impl Into<f64>, y: impl Into<f64>, z: impl Into<f64>) -> DVec3 {
    DVec3::new(x.into(), y.into(), z.into())
}

fn at(mesh: Mesh, place: DVec3) -> Solid {
    Solid::from(mesh).transformed(&DAffine3::from_translation(place))
}

fn cube(side: f64, place: DVec3) -> Solid {
    at(cuboid(DVec3::splat(side), 0), place)
}

fn union(operands: Vec<Solid>) -> Solid {
    Solid::combine(Operation::Union, operands)
}

fn difference(operands: Vec<Solid>) -> Solid {
    Solid::combine(Operation::Difference, operands)
}

fn any_point(reach: f64) -> impl Strategy<Value = DVec3> {
    [-reach..reach, -reach..reach, -reach..reach].prop_map(DVec3::from_array)
}

fn any_motion() -> impl Strategy<Value = DAffine3> {
    (any_point(3.0), any_point(3.0))
        .prop_map(|(turn, place)| DAffine3::from_rotation_translation(DQuat::from_scaled_axis(turn), place))
}

/// As a slicer would get it. Checks that by position alone, every edge is walked exactly once in each direction.
#[track_caller]
fn printed(solid: &Solid) -> Rounded {
    let rounded = solid.mesh(&workshop()).unwrap().rounded().unwrap();
    let mut edges = HashSet::new();
    for &triangle in &rounded.mesh.triangles {
        let [a, b, c] = rounded.mesh.corners(triangle).map(|corner| corner.to_array().map(f64::to_bits));
        for edge in [(a, b), (b, c), (c, a)] {
            assert!(edge.0 != edge.1 && edges.insert(edge), "an edge at {:?} is unsound", edge.0.map(f64::from_bits));
        }
    }
    assert!(edges.iter().all(|&(from, to)| edges.contains(&(to, from))), "it is not closed");
    assert_near(rounded.mesh.volume(), rounded.volume, 1e-4);
    assert!(rounded.volume >= 0.0, "it is inside out");
    rounded
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found - expected).abs() <= share * expected.abs().max(1e-3), "{found} is not {expected}");
}

#[track_caller]
fn assert_body(solid: &Solid, volume: f64, share: f64, pieces: usize) -> Mesh {
    let rounded = printed(solid);
    assert_near(rounded.volume, volume, share);
    assert_eq!(rounded.pieces, pieces);
    rounded.mesh
}

/// The area of a polygon whose corners are on the unit circle.
fn polygon_area(sides: u32) -> f64 {
    f64::from(sides) / 2.0 * (std::f64::consts::TAU / f64::from(sides)).sin()
}

//! However walls and openings are tangled, the model is finite and its walls are closed solids.

use std::collections::HashMap;

use ff3d_plan::{Overrides, Part, Plan, Segment, Surface, Swing};
use glam::{DVec2, DVec3};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// A coarse grid makes shared ends, overlaps and sharp angles common.
fn part() -> impl Strategy<Value = Part> {
    (prop::array::uniform4(0..6_u8), 0..6_u8, any::<[bool; 2]>()).prop_map(|(ends, kind, [right, top])| {
        let [x1, y1, x2, y2] = ends.map(f64::from);
        let segment = Segment::new(DVec2::new(x1, y1), DVec2::new(x2, y2));
        match kind {
            0 => Part::Window(segment, [0, 0, 255]),
            1 => Part::Door(segment, [255, 0, 0], Swing { right, top }),
            _ => Part::Wall(segment, [kind / 5; 3]),
        }
    })
}

fn assert_sound(surface: Surface) {
    assert!(surface.triangles.as_flattened().iter().all(|corner| corner.is_finite()));
    if surface.group != "walls" {
        return;
    }
    let key = |corner: DVec3| corner.to_array().map(f64::to_bits);
    let mut edges = HashMap::new();
    for [a, b, c] in surface.triangles.iter().map(|corners| corners.map(key)) {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *edges.entry((from.min(to), from.max(to))).or_insert(0) += if from < to { 1 } else { -1 };
        }
    }
    assert!(edges.values().all(|&balance| balance == 0), "a wall is not closed");
    let origin = surface.triangles[0][0];
    let volume: f64 = surface.triangles.iter().map(|[a, b, c]| (a - origin).dot((b - origin).cross(c - origin))).sum();
    assert!(volume > 0.0, "a wall is inside out");
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_tangle_gives_a_sound_model(
        parts in prop::collection::vec(part(), 0..32),
        wall_thickness in prop::sample::select(vec![None, Some(1e-9), Some(0.7), Some(1e9)]),
    ) {
        let plan = Plan::new(parts, Overrides { wall_thickness, ..Overrides::default() });
        plan.model(&mut assert_sound);
        let svg = plan.diagram().elements;
        prop_assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }
}

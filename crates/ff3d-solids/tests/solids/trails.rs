use ff3d_solids::{Strand, Tubing};

use super::*;

fn trail(points: impl IntoIterator<Item = DVec3>, radius: f64) -> Solid {
    let points: Vec<_> = points.into_iter().collect();
    let strands = points.windows(2).map(|pair| Strand { ends: [pair[0], pair[1]], radii: [radius; 2], look: 0 });
    Solid::trail(strands.collect(), Tubing::new(8))
}

/// Of eight sides and radius 1, with two bands to a half.
fn ball_volume() -> f64 {
    let middle = 0.5_f64.sqrt();
    2.0 * polygon_area(8) / 3.0 * (middle * (1.5 + middle) + (1.0 - middle) * 0.5)
}

#[test]
fn going_over_a_line_again_adds_nothing() {
    let (there, volume) = (point(6, 8, 0), 10.0 * polygon_area(8) + ball_volume());
    assert_body(&trail([DVec3::ZERO, there], 1.0), volume, 1e-12, 1);
    assert_body(&trail([DVec3::ZERO, there, DVec3::ZERO, there / 2.0, there], 1.0), volume, 1e-9, 1);
}

#[test]
fn a_helix_is_cut_into_pieces_and_joined_without_a_seam() {
    let helix = trail((0..200).map(|step| f64::from(step) / 9.0).map(|t| point(5.0 * t.cos(), t, 5.0 * t.sin())), 1.0);
    let whole = helix.shells(ff3d_solids::Detail::Full, &workshop()).unwrap();
    assert_near(assert_body(&helix, whole.volume(), 1e-9, 1).area(), whole.area(), 1e-5);
}

#[test]
fn a_smooth_loop_that_crosses_itself_counts_the_crossing_once() {
    let laps = |count: i32| {
        let angles = (0..=36 * count).map(|step| f64::from(step * 10).to_radians());
        trail(angles.map(|angle| point(9.0 * angle.cos(), 0, 9.0 * angle.sin())), 1.0)
    };
    assert_body(&laps(2), printed(&laps(1)).volume, 1e-3, 1);
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_walk_on_a_lattice_is_one_piece(steps in prop::collection::vec(0..6_usize, 30), motion in any_motion()) {
        let mut places = vec![DVec3::ZERO];
        for step in steps {
            places.push(places[places.len() - 1] + DVec3::AXES[step % 3] * if step < 3 { 4.0 } else { -4.0 });
        }
        prop_assert_eq!(printed(&trail(places.iter().copied(), 1.0)).pieces, 1);
        prop_assert_eq!(printed(&trail(places.iter().map(|&place| motion.transform_point3(place)), 1.0)).pieces, 1);
    }
}

#[test]
fn too_many_crossings_are_refused_at_once_but_repeats_are_not() {
    let star = |count: i32, degrees: f64| {
        let angles = (0..=count).map(|step| (f64::from(step) * degrees).to_radians());
        trail(angles.map(|angle| point(angle.cos(), 0, angle.sin()) * 100.0), 0.1)
    };
    let hasty = Workshop { step_limit: 10_000_000, ..workshop() };
    assert_eq!(star(1000, 171.3).volume(&hasty), Err(ff3d_solids::Error::OutOfMemory));
    assert_near(star(1000, 144.0).volume(&hasty).unwrap(), printed(&star(5, 144.0)).volume, 1e-9);
}

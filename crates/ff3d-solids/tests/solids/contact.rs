//! Faces that touch or are flush, at any angle and with the rounding errors that brings.

use ff3d_solids::frustum;

use super::*;

/// Each operand is placed by itself, so that their corners round differently.
fn moved(solids: impl IntoIterator<Item = Solid>, motion: DAffine3) -> Vec<Solid> {
    solids.into_iter().map(|solid| solid.transformed(&motion)).collect()
}

fn assert_no_inner_face(mesh: &Mesh, area: f64) {
    assert_near(mesh.area(), area, 1e-5);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn blocks_face_to_face_are_one(motion in any_motion(), side in 0.1..3.0) {
        let places = (0..12).map(|index| point(index % 3, index / 3 % 2, index / 6) * side);
        let wall = union(moved(places.map(|place| cube(side, place)), motion));
        assert_no_inner_face(&assert_body(&wall, 12.0 * side.powi(3), 1e-9, 1), 32.0 * side * side);
    }

    #[test]
    fn a_small_block_stands_on_a_large_one(motion in any_motion()) {
        let pair = || moved([cube(4.0, DVec3::ZERO), at(cuboid(DVec3::ONE, 9), point(0.3, 2.5, 0.7))], motion);
        assert_no_inner_face(&assert_body(&union(pair()), 65.0, 1e-9, 1), 100.0);
        assert_body(&Solid::combine(Operation::Intersection, pair()), 0.0, 0.0, 0);
        let untouched = assert_body(&difference(pair()), 64.0, 1e-9, 1);
        prop_assert!(untouched.faces.iter().all(|face| face.look == 0));
    }

    #[test]
    fn a_flush_hole_goes_through_and_a_peg_fills_it(motion in any_motion()) {
        let peg = || Solid::from(frustum(4.0, [1.0; 2], 12, 0));
        let drilled = difference(moved([cube(4.0, DVec3::ZERO), peg()], motion));
        let bore = 4.0 * 24.0 * 15_f64.to_radians().sin();
        assert_no_inner_face(&assert_body(&drilled, 64.0 - 12.0, 1e-9, 1), 96.0 - 6.0 + bore);
        assert_no_inner_face(&assert_body(&union(vec![drilled, peg().transformed(&motion)]), 64.0, 1e-9, 1), 96.0);
    }

    #[test]
    fn a_solid_less_itself_is_nothing(motion in any_motion()) {
        let there_and_back = cube(2.0, DVec3::ZERO).transformed(&motion).transformed(&motion.inverse());
        assert_body(&difference(moved([cube(2.0, DVec3::ZERO), there_and_back], motion)), 0.0, 0.0, 0);
    }
}

#[test]
fn tenths_that_do_not_add_up_still_touch() {
    let places = std::iter::successors(Some(0.0), |x| Some(x + 0.1)).take(30);
    let row = union(places.map(|x| cube(0.1, point(x, 0, 0))).collect());
    assert_no_inner_face(&assert_body(&row, 0.03, 1e-9, 1), 1.22);
}

#[test]
fn blocks_that_share_only_an_edge_are_sound() {
    let places = (0..27).filter(|index| index % 2 == 0).map(|index| point(index % 3, index / 3 % 3, index / 9));
    assert_body(&union(places.map(|place| cube(1.0, place)).collect()), 14.0, 1e-12, 1);
}

#[test]
fn a_small_block_far_away_loses_detail() {
    let loses_detail = |x: f64| cube(0.3, point(x, 0, 0)).mesh(&workshop()).unwrap().rounded().unwrap().loses_detail;
    assert!(loses_detail(1e6) && !loses_detail(200.0));
}

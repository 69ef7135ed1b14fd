use ff3d_solids::{Error, Soup, sphere};

use super::*;

type Triangles = Vec<[DVec3; 3]>;

fn triangles_of(solid: Solid) -> Triangles {
    let mesh = solid.mesh(&workshop()).unwrap();
    mesh.triangles.iter().map(|&triangle| mesh.corners(triangle)).collect()
}

fn block(side: f64, place: DVec3) -> Triangles {
    triangles_of(cube(side, place))
}

fn inside_out(triangles: Triangles) -> Triangles {
    triangles.into_iter().map(|[a, b, c]| [a, c, b]).collect()
}

fn soup(batches: &[Triangles]) -> Soup {
    let mut soup = Soup::default();
    soup.add(&batches.concat(), 0);
    soup
}

fn enclosed(batches: &[Triangles]) -> Solid {
    soup(batches).enclose(&workshop()).unwrap()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn blocks_that_share_walls_are_solid_however_wound(flips: [[bool; 12]; 4], motion in any_motion()) {
        let quarter_turn = DAffine3::from_rotation_x(std::f64::consts::FRAC_PI_2);
        let blocks = [cube(2.0, DVec3::ZERO), cube(2.0, point(2, 0, 0)).transformed(&quarter_turn), cube(2.0, point(2, 2, 0)), cube(2.0, point(4, 4, 0))];
        let mut batches = blocks.map(|block| triangles_of(block.transformed(&motion)));
        for (triangle, _) in batches.iter_mut().flatten().zip(flips.as_flattened()).filter(|(_, flip)| **flip) {
            triangle.reverse();
        }
        assert_near(assert_body(&enclosed(&batches), 32.0, 1e-9, 1).area(), 80.0, 1e-5);
    }
}

#[test]
fn only_the_opposite_winding_makes_a_cavity() {
    let (outer, middle, inner) = (block(6.0, DVec3::ZERO), block(4.0, DVec3::ZERO), block(2.0, DVec3::ZERO));
    assert_body(&enclosed(&[outer.clone(), middle.clone()]), 216.0, 1e-12, 1);
    assert_body(&enclosed(&[middle.clone(), inside_out(outer.clone())]), 152.0, 1e-12, 1);
    assert_body(&enclosed(&[outer.clone(), inside_out(middle.clone()), inner]), 160.0, 1e-12, 2);
    assert_body(&enclosed(&[outer.clone(), inside_out(block(2.0, point(3, 0, 0)))]), 220.0, 1e-12, 1);
    let mut mixed = inside_out(middle);
    mixed[0].reverse();
    assert_body(&enclosed(&[outer, mixed]), 216.0, 1e-12, 1);
}

#[test]
fn a_corner_on_another_side_closes_the_seam() {
    let mut triangles = block(2.0, DVec3::ZERO);
    let [a, b, c] = triangles.pop().unwrap();
    triangles.extend([[a, a.lerp(b, 0.3), c], [a.lerp(b, 0.3), b, c]]);
    assert_body(&enclosed(&[triangles]), 8.0, 1e-12, 1);
}

#[test]
fn a_fin_is_left_over_and_thickened() {
    let fin = vec![[point(1, 1, 1), point(1, 1, -1), point(1, 4, 0)]];
    let sorted = soup(&[block(2.0, DVec3::ZERO), fin.clone(), inside_out(fin)]).sort(&workshop()).unwrap();
    assert_body(&union(sorted.solids), 8.0, 1e-12, 1);
    assert_body(&union(sorted.sheets.thicken(0.1)), 0.3, 1e-12, 1);
}

#[test]
fn a_ball_with_a_hole_is_a_thin_shell() {
    let mut triangles = triangles_of(sphere(10.0, 32, 0).into());
    triangles.swap_remove(400);
    triangles.iter_mut().step_by(3).for_each(|triangle| triangle.reverse());
    assert!(matches!(soup(&[triangles.clone()]).enclose(&workshop()), Err(Error::NotClosed(_))));
    let sheets = soup(&[triangles]).sort(&workshop()).unwrap().sheets;
    assert_body(&union(sheets.thicken(0.2)), 0.2 * 400.0 * std::f64::consts::PI, 0.03, 1);
}

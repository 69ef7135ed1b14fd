//! 3CAD's solids.

use std::f64::consts::PI;

use gltf::material::AlphaMode;

use super::scene_of;
use crate::support::scene::Scene;

fn scene(source: &str) -> Scene {
    scene_of("a.3cad", source, "")
}

#[test]
fn solids_start_light_grey_and_centred() {
    let solids = [
        ("sphere(3);", [3.0, 3.0, 3.0], 4.0 / 3.0 * PI * 27.0),
        ("cube(4);", [2.0, 2.0, 2.0], 64.0),
        ("cuboid(2, 4, 6);", [3.0, 1.0, 2.0], 48.0),
        ("cylinder(10, 2.5);", [2.5, 5.0, 2.5], PI * 62.5),
    ];
    for (source, reach, volume) in solids {
        let scene = scene(source);
        scene.assert_bounds(reach.map(|side| -side), reach, 0.05);
        assert!((scene.volume() / volume - 1.0).abs() < 0.03, "{source} {}", scene.volume());
        assert!(scene.triangles.iter().all(|(_, color)| *color == [211; 3]));
    }
}

#[test]
fn moves_add_up_with_y_down_and_z_away() {
    let moves = "c -> translate(1, 2); translate(c, 10, 20, 30); c -> translateX(100); translateY(c, 200);";
    scene(&format!("c <- cube(2); {moves} c -> translateZ(0.5);")).assert_bounds(
        [110.0, -223.0, -31.5],
        [112.0, -221.0, -29.5],
        1e-4,
    );
}

#[test]
fn scaling_keeps_the_centre() {
    scene("c <- cube(2); c -> translateX(10); c -> scale(3); scale(c, 0.5);").assert_bounds(
        [8.5, -1.5, -1.5],
        [11.5, 1.5, 1.5],
        1e-4,
    );
}

#[test]
fn a_duplicate_is_independent_but_a_second_name_is_not() {
    let scene = scene(
        "a <- cube(2); a -> changeColour(255, 0, 0, 1); a -> translateX(5);
         copy <- a -> duplicate(); copy -> translateX(5);
         same <- a; same -> changeColour(0, 0, 1.0, 1); same -> scale(2);",
    );
    scene.assert_bounds([3.0, -2.0, -2.0], [11.0, 2.0, 2.0], 1e-4);
    assert!((scene.volume() - 72.0).abs() < 1e-3);
    assert!(scene.triangles.iter().all(|([a, ..], color)| *color == if a.x > 8.0 { [255, 0, 0] } else { [0, 0, 255] }));
}

#[test]
fn each_channel_goes_by_its_own_type() {
    let scene = scene("cube(1) -> changeColour(1, 1.0, 0.4, 0.25);");
    assert!(scene.has_color([1, 255, 102]));
    let material = scene.document.materials().next().unwrap();
    assert_eq!(
        (material.alpha_mode(), material.pbr_metallic_roughness().base_color_factor()[3]),
        (AlphaMode::Blend, 0.25)
    );
}

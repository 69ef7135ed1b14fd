//! SFPL's 3D model. Walls here are black, 10 thick and 100 high, so a sill is 35 high and a lintel 18.

use glam::{DVec2, Vec3Swizzles};
use gltf::material::AlphaMode;

use super::{sandbox_with, scene_of};
use crate::support::scene::Scene;

const BLACK: [u8; 3] = [0, 0, 0];
const RED: [u8; 3] = [255, 0, 0];
const ROOM: &str =
    "wall(0@0, 400@0, #black); wall(400@0, 400@300, #black); wall(0@300, 400@300, #black); wall(0@300, 0@0, #black);";

fn model(source: &str) -> Scene {
    scene_of("a.sfpl", source, "-D wallHeight=100 -D wallThickness=10")
}

/// Also checks that the faces of that colour close up.
#[track_caller]
fn assert_volume(scene: &Scene, color: [u8; 3], wanted: f64) {
    let triangles = scene.triangles.iter().copied().filter(|(_, found)| *found == color).collect();
    let part = Scene { triangles, document: scene.document.clone(), segments: Vec::new(), normals: Vec::new() };
    assert!(part.is_closed(), "the faces are not closed");
    assert!((part.volume() / wanted - 1.0).abs() < 1e-4, "the volume is {}, not {wanted}", part.volume());
}

/// The heights, lowest first, at which faces lie over a point of the plan, with their colours.
fn column(scene: &Scene, x: f64, y: f64) -> Vec<(f64, [u8; 3])> {
    // Slightly aside, so as to miss the edges between triangles.
    let point = DVec2::new(x + 0.0123, y + 0.0071);
    let is_over = |[a, b, c]: [DVec2; 3]| {
        let sides = [(a, b), (b, c), (c, a)].map(|(from, to)| (to - from).perp_dot(point - from));
        sides.iter().all(|&side| side > 0.0) || sides.iter().all(|&side| side < 0.0)
    };
    let over = scene.triangles.iter().filter(|(corners, _)| is_over(corners.map(|corner| corner.xz())));
    let mut found: Vec<_> = over.map(|([corner, ..], color)| (corner.y, *color)).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found
}

fn wall_faces(scene: &Scene, x: f64, y: f64) -> Vec<f64> {
    column(scene, x, y).into_iter().filter(|(_, color)| *color == BLACK).map(|(height, _)| height.round()).collect()
}

#[test]
fn a_room_s_corners_are_filled_once() {
    let scene = model(ROOM);
    scene.assert_bounds([-5.0, 0.0, -5.0], [405.0, 100.0, 305.0], 1e-4);
    assert_volume(&scene, BLACK, (410.0 * 310.0 - 390.0 * 290.0) * 100.0);
    assert_eq!(wall_faces(&scene, 404.0, -4.0), [0.0, 100.0]);
}

#[test]
fn slanted_walls_are_mitred() {
    // A mitre adds on the outside what it takes from the inside, so each wall keeps its length times its thickness.
    let scene = model("wall(0@0, 600@0, #black); wall(600@0, 300@400, #black); wall(0@0, 300@400, #black);");
    assert_volume(&scene, BLACK, 1600.0 * 10.0 * 100.0);
}

#[test]
fn a_sharp_corner_has_no_spike() {
    let [_, high] = model("wall(0@0, 400@0, #black); wall(400@0, 0@20, #black);").bounds();
    assert!((400.0..=406.0).contains(&high.x), "{high}");
}

#[test]
fn crossing_and_repeated_walls_merge() {
    let scene = model("wall(0@50, 100@50, #black); wall(50@0, 50@100, #black); wall(100@50, 20@50, #black);");
    assert_volume(&scene, BLACK, (2000.0 - 100.0) * 100.0);
}

#[test]
fn a_later_wall_covers_an_earlier_one_but_stops_at_one_it_runs_into() {
    let crossing = model("wall(0@50, 100@50, #black); wall(50@0, 50@100, #red);");
    assert_volume(&crossing, BLACK, 900.0 * 100.0);
    assert_volume(&crossing, RED, 1000.0 * 100.0);
    let meeting = model("wall(0@0, 100@0, #black); wall(50@0, 50@100, #red);");
    assert_volume(&meeting, BLACK, 1000.0 * 100.0);
    assert_volume(&meeting, RED, 950.0 * 100.0);
}

#[test]
fn doors_and_windows_cut_real_openings_whatever_the_order() {
    let scene = model(&format!("door(100@300, 180@300, #brown, 0, 1); {ROOM} window(400@200, 400@100, #blue);"));
    assert_volume(&scene, BLACK, 1400.0 * 10.0 * 100.0 - 80.0 * 10.0 * 82.0 - 100.0 * 10.0 * 47.0);
    assert_eq!(wall_faces(&scene, 140.0, 300.0), [82.0, 100.0]);
    assert_eq!(wall_faces(&scene, 400.0, 150.0), [0.0, 35.0, 82.0, 100.0]);
    assert!(column(&scene, 140.0, 300.0)[0].0 > 75.0, "nothing stands in the doorway");
    assert!(scene.document.materials().any(|material| material.alpha_mode() == AlphaMode::Blend));
    for name in ["walls", "doors", "windows"] {
        assert!(scene.object_names().contains(&name), "{:?}", scene.object_names());
    }
}

#[test]
fn an_opening_snaps_onto_a_slanted_wall() {
    // The wall passes through (100, 33.3) and (200, 66.7).
    let scene = model("wall(0@0, 300@100, #black); door(100@33, 200@67, #brown, 0, 0);");
    let (length, doorway) = (100_000_f64.sqrt(), (100.0 * 300.0 + 34.0 * 100.0) / 100_000_f64.sqrt());
    assert_volume(&scene, BLACK, 10.0 * (length * 100.0 - doorway * 82.0));
}

#[test]
fn an_opening_in_a_gap_gets_its_lintel_and_one_off_the_wall_cuts_nothing() {
    let gap = model("wall(0@0, 100@0, #black); door(100@0, 180@0, #brown, 0, 0); wall(180@0, 300@0, #black);");
    assert_volume(&gap, BLACK, 10.0 * (220.0 * 100.0 + 80.0 * 18.0));
    assert_volume(&model("wall(0@0, 300@0, #black); window(100@30, 180@30, #blue);"), BLACK, 300.0 * 10.0 * 100.0);
}

#[test]
fn a_door_at_a_corner_leaves_the_corner_standing() {
    let scene = model(&format!("{ROOM} door(0@0, 80@0, #brown, 0, 0);"));
    assert_eq!(wall_faces(&scene, 3.0, -1.0), [0.0, 100.0]);
    assert_eq!(wall_faces(&scene, 7.0, 0.0), [82.0, 100.0]);
}

#[test]
fn stairs_rise_in_equal_steps_up_the_page_or_to_the_right() {
    let scene = model("stair(0@0, 50, 200, #black, #grey, 0); stair(100@0, 200, 50, #black, #grey, 1);");
    let walks: [&dyn Fn(f64) -> (f64, f64); 2] = [&|along| (25.0, 200.0 - along), &|along| (100.0 + along, 25.0)];
    for walk in walks {
        let places = (1..200).map(|along| walk(f64::from(along)));
        let mut tops: Vec<_> = places.map(|(x, y)| column(&scene, x, y).last().unwrap().0).collect();
        tops.dedup();
        let rise = 100.0 / tops.len() as f64;
        assert!(
            tops.len() >= 4 && (1..).zip(&tops).all(|(step, top)| (top - f64::from(step) * rise).abs() < 1e-3),
            "{tops:?}"
        );
    }
}

#[test]
fn later_marks_lie_just_above_earlier_ones_and_face_the_sky() {
    let scene = model(
        "rectangle(0@0, 400, 300, #black, #red); ellipse(200@150, 80, 40, #black, #blue); line(0@150, 400@150, #green);",
    );
    let layers = column(&scene, 210.0, 150.0);
    assert_eq!(layers.iter().map(|(_, color)| *color).collect::<Vec<_>>(), [RED, [0, 0, 255], [0, 128, 0]]);
    assert!(layers.windows(2).all(|pair| pair[1].0 - pair[0].0 > 0.1) && layers[2].0 < 1.0, "{layers:?}");
    assert!(scene.triangles.iter().all(|([a, b, c], _)| (b - a).cross(c - a).y > 0.0));
}

#[test]
fn a_label_hangs_from_its_upper_left_corner() {
    let [low, high] = scene_of("a.sfpl", r#"label(100@200, "TILE", #red);"#, "-D textHeight=10").bounds();
    assert!(low.xz().abs_diff_eq(DVec2::new(100.0, 200.0), 0.5) && (high.z - 210.0).abs() < 0.1, "{low} {high}");
}

#[test]
fn wall_height_follows_the_plan_s_size() {
    for side in [12, 12_000] {
        let source = format!("wall(0@0, {side}@0, #black); wall(0@0, 0@{side}, #black);");
        assert!((scene_of("a.sfpl", &source, "").bounds()[1].y / f64::from(side) - 0.25).abs() < 1e-4);
    }
    sandbox_with("a.sfpl", ROOM).ff3dc("run a.sfpl -D wallHeight=-1").assert_status(2).assert_says("wallHeight");
}

#[test]
fn the_plan_so_far_survives_a_run_time_error() {
    let sandbox = sandbox_with("a.sfpl", &format!("{ROOM}\nint: zero; print(1 / zero);"));
    sandbox.ff3dc("run a.sfpl -D wallHeight=100 -D wallThickness=10").assert_status(70).assert_says("a.partial.glb");
    assert_volume(&Scene::read(&sandbox.path("a.partial.glb")), BLACK, 1400.0 * 10.0 * 100.0);
    assert_eq!(sandbox.files(), ["a.partial.glb", "a.sfpl"]);
}

use glam::{Quat, Vec3};

use super::{Hue, Picture, assert_near, drawing};
use crate::support::Sandbox;

/// The red face is 2 high and 10 away, and the blue one is behind the camera.
const SCENE: &str = "box(RED, (10.5, 0, 0), (1, 2, 2)); box(BLUE, (-10, 0, 0), (1, 8, 8));";

#[test]
fn a_png_looks_through_the_last_camera() {
    let picture = Picture::of(&format!("{SCENE} camera(20); camera(90);"), "--size 600x400");
    let [width, height] = picture.extent(Hue::Red);
    assert_near(width, 40.0, 1.0);
    assert_near(height, 40.0, 1.0);
    assert_eq!(picture.count(Hue::Blue), 0.0);
}

#[test]
fn a_view_that_is_asked_for_overrules_the_camera() {
    assert!(Picture::of(&format!("{SCENE} camera(90);"), "--size 200x200 --view top").count(Hue::Blue) > 0.0);
}

#[test]
fn a_plot_looks_through_the_camera() {
    // The frame is 150 mm high, which is 20 units at the face's distance.
    let plot = super::plots::Plot::of(&format!("{SCENE} camera(90);"), "");
    assert_near(plot.length(), 4.0 * 15.0, 0.01);
}

#[test]
fn gltf_carries_the_camera() {
    let scene = drawing("forward(3.0); rotate(\"left\", 90); roll(90); sphere(1.0); camera(60);").draw("");
    let node = scene.document.nodes().find(|node| node.camera().is_some()).unwrap();
    let camera = node.camera().unwrap();
    let gltf::camera::Projection::Perspective(lens) = camera.projection() else { panic!("it has no perspective") };
    assert_near(lens.yfov().into(), 60_f64.to_radians(), 1e-6);
    let (place, rotation, _) = node.transform().decomposed();
    assert_eq!(place, [3.0, 0.0, 0.0]);
    let rotation = Quat::from_array(rotation);
    assert!((rotation * Vec3::NEG_Z).abs_diff_eq(Vec3::NEG_Z, 1e-6));
    assert_near((rotation * Vec3::Y).x.abs().into(), 1.0, 1e-6);
}

#[test]
fn an_impossible_angle_is_an_error() {
    for angle in ["0", "180", "-5"] {
        drawing(&format!("camera({angle});")).ff3dc("run main.ff3d").assert_status(70).assert_says("field of view");
    }
}

#[test]
fn a_program_may_have_a_camera_of_its_own() {
    let sandbox = Sandbox::with("int camera(int lens) { return lens + 1; } void main() { print(camera(1)); }");
    assert_eq!(sandbox.ff3dc("run main.ff3d").assert_status(0).stdout, "2\n");
}

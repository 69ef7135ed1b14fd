//! The promises about tubes, at every kind of corner.

use glam::DVec3;

use crate::support::Sandbox;
use crate::support::scene::Scene;

const RADIUS: f64 = 0.5;

fn distance_to_path(point: DVec3, path: &Scene) -> f64 {
    let to_segment = |([a, b], _): &([DVec3; 2], _)| {
        point.distance(a.lerp(*b, ((point - *a).dot(*b - *a) / a.distance_squared(*b)).clamp(0.0, 1.0)))
    };
    path.segments.iter().map(to_segment).fold(f64::MAX, f64::min)
}

/// Draws with a pen of width 1, and checks the shell against the lines that the same program gives.
fn check(moves: &str) -> Scene {
    let sandbox = Sandbox::with(&format!("void main() {{ setPenWidth(1.0); {moves} }}"));
    let path = sandbox.draw("--style lines");
    let [_, _, usual] = [3, 21, 8].map(|sides| {
        let tubes = sandbox.draw(&format!("--sides {sides}"));
        assert!(tubes.is_closed() && tubes.volume() > 0.0, "{moves}");
        let farthest = tubes.points().map(|point| distance_to_path(point, &path)).fold(0.0, f64::max);
        assert!(farthest <= 1.5 * RADIUS, "{moves}: a spike of {farthest}");
        assert!(tubes.normals.iter().flatten().all(|normal| (normal.length() - 1.0).abs() < 1e-4), "{moves}");
        tubes
    });
    usual
}

fn assert_faces_outward(tubes: &Scene) {
    for (([a, b, c], _), normals) in tubes.triangles.iter().zip(&tubes.normals) {
        assert!((*b - *a).cross(*c - *a).dot(normals.iter().sum()) > 0.0, "{a} {b} {c} is inside out");
    }
}

/// An octagon's area.
fn section() -> f64 {
    2.0 * 2_f64.sqrt() * RADIUS * RADIUS
}

#[test]
fn corners_of_every_angle_keep_the_radius() {
    for angle in [1, 30, 45, 46, 90, 120, 150, 179, 180] {
        let tubes = check(&format!(r#"forward(20.0); roll(17); rotate("left", {angle}); forward(20.0);"#));
        assert!((tubes.volume() / (40.0 * section()) - 1.0).abs() < 0.04, "{angle}: {}", tubes.volume());
        assert_eq!(tubes.shell_count(), 1, "{angle}");
        if angle <= 150 {
            assert_faces_outward(&tubes);
        }
    }
}

#[test]
fn a_helix_does_not_twist() {
    let tubes = check(r#"repeat 60 { forward(3.0); rotate("up", 20); roll(77); }"#);
    assert_faces_outward(&tubes);
    assert!((tubes.volume() / (180.0 * section()) - 1.0).abs() < 0.02);
}

#[test]
fn a_loop_has_no_gap_where_it_meets_itself() {
    let tubes = check(r#"repeat 4 { forward(5.0); rotate("left", 90); }"#);
    let outside_corner = DVec3::new(-1.0, 0.0, 1.0).normalize();
    assert!(tubes.points().any(|point| point.dot(outside_corner) > 0.95 * RADIUS));
}

#[test]
fn steps_shorter_than_the_pen_is_wide() {
    check(r#"repeat 150 { forward(0.3 * random()); rotate("left", randomInt(-180, 180)); roll(randomInt(0, 359)); }"#);
    check(r#"repeat 72 { forward(0.01); rotate("left", 5); }"#);
}

#[test]
fn colour_and_width_change_along_one_shell() {
    let tubes = check(
        r#"forward(3.0); setPenColor((1, 2, 3)); setPenWidth(0.2); rotate("up", 90); forward(3.0, 0.6);
           setPenWidth(1.0); setPenColor((4, 5, 6)); forward(0.1); setPenWidth(0.9); forward(3.0, 0.0);"#,
    );
    assert_eq!(tubes.shell_count(), 1);
    assert!(tubes.has_color([255, 176, 0]) && tubes.has_color([1, 2, 3]) && tubes.has_color([4, 5, 6]));
}

#[test]
fn a_retraced_line_covers_the_earlier_one() {
    let tubes = check("forward(4.0); setPen(false); home(); setPen(true); setPenColor((0, 0, 255)); forward(4.0);");
    let top = |color| {
        let triangles = tubes.triangles.iter().filter(|(_, found)| *found == color);
        triangles.flat_map(|(corners, _)| corners.map(|corner| corner.y)).fold(0.0, f64::max)
    };
    assert_eq!(top([255, 176, 0]), RADIUS);
    assert!(top([0, 0, 255]) > RADIUS && top([0, 0, 255]) < 1.01 * RADIUS);
}

#[test]
fn a_run_stays_closed_across_many_primitives() {
    let source = r#"void main() { for (int i = 0; i < 20000; i++) {
        setPenColor((i / 7 % 3, 0, 0)); forward(1.0); rotate("left", 3); rotate("up", i % 5 * 20); } }"#;
    let tubes = Sandbox::with(source).draw("");
    assert!(tubes.document.meshes().next().unwrap().primitives().len() > 3);
    assert!(tubes.is_closed());
}

#[test]
fn automatic_width_follows_size_and_detail() {
    let width = |source: &str| 2.0 * Sandbox::with(source).draw("").bounds()[1].y;
    for side in [0.001, 1.0, 1000.0] {
        let found = width(&format!(r#"void main() {{ repeat 4 {{ forward({side:?}); rotate("left", 90); }} }}"#));
        assert!((0.005..=0.02).contains(&(found / (side * 2_f64.sqrt()))), "{side}: {found}");
    }
    let teeth =
        r#"void main() { repeat 200 { forward(1.0); rotate("left", 90); forward(1.0); rotate("right", 90); } }"#;
    assert!((0.1..0.5).contains(&width(teeth)));
}

//! Small things far from the origin, and drawings as large as 32-bit floats allow.

use glam::{DVec3, Vec3};

use crate::support::Sandbox;
use crate::support::obj::Obj;

const FAR: DVec3 = DVec3::new(4_500_000.0, 0.0, 0.0);

/// Draws one of each kind of thing, `x` along. With `anchored`, there is also a triangle at the origin.
const THINGS: &str = r#"param float x = 0.0; param bool anchored = false;
void main() {
    setPen(false);
    if (anchored) { triangle((0.0, 9.0, 0.0), (1.0, 9.0, 0.0), (0.0, 9.0, 1.0)); }
    forward(x);
    cube(0.2); sphere(0.05); label("Bo", 0.3);
    beginFill(); repeat 3 { forward(0.125); rotate("left", 90); } endFill(0.05);
    setPen(true); setPenWidth(0.02); forward(0.25); rotate("up", 90); setPenColor((9, 9, 9)); forward(0.25, 0.01);
}"#;

fn built(source: &str) -> Sandbox {
    let sandbox = Sandbox::with(source);
    sandbox.ff3dc("build main.ff3d -O0").assert_status(0);
    sandbox
}

#[test]
fn a_small_far_cube_keeps_its_twelve_faces_in_obj() {
    let sandbox = built("void main() { setPen(false); forward(4500000.0); cube(0.2); }");
    sandbox.shell("./main -o a.obj").assert_status(0);
    let faces = Obj::read(&sandbox.path("a.obj")).faces;
    assert_eq!(faces.len(), 12);
    assert!(faces.iter().flat_map(|face| face.0).all(|at| (at - FAR).abs().abs_diff_eq(DVec3::splat(0.1), 1e-7)));
}

#[test]
fn obj_has_the_same_shapes_far_away_as_near() {
    let sandbox = built(THINGS);
    for options in ["", "--style lines", "-D anchored=true", "-D anchored=true --style lines"] {
        sandbox
            .shell(&format!("./main {options} -o a.obj && ./main {options} -D x=4500000.0 -o b.obj"))
            .assert_status(0);
        let [near, far] = ["a.obj", "b.obj"].map(|name| {
            let obj = Obj::read(&sandbox.path(name));
            let points = obj.faces.iter().flat_map(|face| face.0).chain(obj.lines.concat());
            points.filter(|point| point.y < 9.0).collect::<Vec<_>>()
        });
        assert_eq!(near.len(), far.len(), "{options}");
        assert!(near.iter().zip(far).all(|(near, far)| near.abs_diff_eq(far - FAR, 1e-6)), "{options}");
    }
}

#[test]
fn stl_moves_a_small_far_drawing_and_says_so() {
    let sandbox = built(THINGS);
    assert!(!sandbox.shell("./main -o a.stl").assert_status(0).stderr.contains("moved"));
    sandbox.shell("./main -D x=4500000.0 -o b.stl").assert_status(0).assert_says("moved from (4500000.0, ");
    let facet_volume = |facet: &[u8]| {
        let numbers: Vec<_> = facet[12..48].as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes)).collect();
        Vec3::from_slice(&numbers).dot(Vec3::from_slice(&numbers[3..]).cross(Vec3::from_slice(&numbers[6..]))) / 6.0
    };
    let [near, far] = ["a.stl", "b.stl"].map(|name| sandbox.read(name)[84..].chunks(50).map(facet_volume).sum::<f32>());
    assert!(near > 0.008 && (far / near - 1.0).abs() < 1e-3, "{near} {far}");
}

#[test]
fn svg_shows_as_much_far_away_as_near() {
    let sandbox = built(THINGS);
    sandbox.shell("./main -o a.svg && ./main -D x=4500000.0 -o b.svg").assert_status(0);
    let [near, far] = ["a.svg", "b.svg"].map(|name| String::from_utf8(sandbox.read(name)).unwrap().lines().count());
    assert_eq!(near, far);
}

#[test]
fn detail_that_a_format_cannot_hold_gets_a_note() {
    let sandbox = built(THINGS);
    for (options, is_lost) in
        [("-o a.glb", false), ("-D anchored=true -o a.glb", true), ("-D anchored=true -o a.stl", true)]
    {
        let said = sandbox.shell(&format!("./main -D x=4500000.0 {options}")).assert_status(0).stderr;
        assert_eq!(said.contains("lose their shape"), is_lost, "{options}: {said}");
    }
}

#[test]
fn streamed_lines_may_cross_the_whole_range() {
    let sandbox = Sandbox::with(
        r#"void main() { setPen(false); forward(3e38); setPen(true); rotate("left", 90);
           repeat 210000 { forward(1.0); } moveTo((-3e38, 0.0, 0.0)); }"#,
    );
    let [low, high] = sandbox.draw("--style lines").bounds();
    assert_eq!([low.x as f32, high.x as f32, low.z as f32], [-3e38, 3e38, -210_000.0]);
}

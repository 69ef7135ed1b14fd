//! Every format, opened by a program that we did not write.

use serde_json::Value;

use crate::support::{FF3DC, Sandbox, files_in, repository, run};

const RED_SQUARE_AND_BLUE_BOX: &str = r#"void main() {
    setPenColor((255, 0, 0)); setPenWidth(1.0);
    group("wire"); repeat 4 { forward(10.0); rotate("left", 90); }
    group("box"); setPen(false); moveTo((5.0, 3.0, -5.0)); setPenColor((0, 0, 255));
    setPenFinish(1.0, 0.25); cuboid(2.0, 4.0, 2.0);
}"#;

/// Scenes at the edges of what the writer accepts.
const ODD_DRAWINGS: [&str; 14] = [
    "",
    "camera(179.9);",
    "sphere(5.0); forward(1.0); camera(0.001); forward(1e30); cube(1e-30);",
    "setSides(3); scale(stamp(sphere(1e-30)), (1e30, 1.0, 1e-9)); scale(cone(1e30, 1.0, 0.0), 0.0); extrude(circle(1e-40), 1e-40); hull(cube(0.0), label(\"\", 1.0, 1.0));",
    "beginShape(); setPenWidth(0.2); repeat 300 { setPenColor(hsv(360.0 * random(), 1.0, 1.0)); forward(1.0); } shape s = endShape(); repeat 2 { roll(40); setColor(stamp(s), (1, 2, 3)); mirror(stamp(s), (1, 1, 0)); }",
    "sphere(0.0); cuboid(1.0, 0.0, 1.0); cone(0.0, 1.0); cylinder(1e-44, 1e-44); label(\" \", 1.0); label(\"a\", 0.0);",
    "setPenWidth(3e38); forward(3e38); cube(3e38); rotate(\"up\", 45); cuboid(3e38, 0.0, 3e38);",
    "forward(1e-30); rotate(\"up\", 90); forward(1e-44); forward(1e-300);",
    "setPen(false); forward(1e30); setPen(true); forward(1.0); rotate(\"up\", 90); forward(1.0); sphere(1.0);",
    "setPen(false); forward(3.4e38); label(\"  far\", 1e35); beginFill(); repeat 3 { forward(-1e35); rotate(\"up\", 99); } endFill(1e35);",
    "triangle(getPos(), getPos(), getPos()); triangle(getPos(), getHeading(), getHeading() * 2.0);",
    "beginFill(); repeat 200 { moveTo((random(), random(), random())); } endFill(0.1);",
    "repeat 1200 { setPenOpacity(random()); setPenGlow(random()); setPenFinish(random(), random()); forward(random(), random()); cone(1.0, 1.0); roll(9); rotate(\"up\", 70); }",
    "repeat 300 { setPenColor(hsv(360.0 * random(), 1.0, 1.0)); cube(1.0); forward(1.0, 0.0); label(\"\u{1f600}\\n\u{4e2d}\", 1.0); }",
];

fn validate(sandbox: &Sandbox) {
    let scenes = sandbox.files().into_iter().filter(|name| name.ends_with(".glb") || name.ends_with(".gltf"));
    let scenes: Vec<_> = scenes.collect();
    assert!(!scenes.is_empty());
    run(sandbox.command("node").arg(repository().join("tests/tool/validate.js")).args(scenes)).assert_status(0);
}

fn blender(sandbox: &Sandbox, arguments: &str) -> Value {
    let output =
        run(sandbox.command(repository().join("scripts/blender.sh")).args(arguments.split(' '))).assert_status(0);
    serde_json::from_str(output.stdout.lines().find_map(|line| line.strip_prefix("FACTS ")).unwrap()).unwrap()
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

#[test]
#[ignore = "needs gltf-validator; make test runs it"]
fn the_validator_accepts_every_example() {
    let sandbox = Sandbox::empty();
    for (index, example) in files_in("examples", &["ff3d", "sfpl", "3cad", "scroll"]).iter().enumerate() {
        let output = run(sandbox.command(FF3DC).arg("run").arg(example).args(["-q", "-o", &format!("{index}.glb")]));
        assert_eq!(output.assert_status(0).stderr, "", "{}", example.display());
    }
    validate(&sandbox);
}

#[test]
#[ignore = "needs gltf-validator; make test runs it"]
fn the_validator_accepts_odd_drawings_in_every_style() {
    for statements in ODD_DRAWINGS {
        let sandbox = Sandbox::with(&format!("void main() {{ {statements} }}"));
        let runs = "./main -o a.glb -o a.gltf -o a.stl -o a.3mf -o a.obj -o a.svg && ./main -o b.glb --style lines --replay-data \
            && ./main -o c.glb --animate 2 --replay-data --sides 3 && ./main -o d.gltf --animate 0.001 --style lines \
            && ./main -o e.glb -o e.svg -o e.png --style curves --plot --size 60x40";
        sandbox.shell(&format!("$FF3DC build main.ff3d && {runs}")).assert_status(0);
        validate(&sandbox);
        for text in ["a.svg", "e.svg", "a.obj"].map(|name| String::from_utf8(sandbox.read(name)).unwrap()) {
            assert!(!text.contains("NaN") && !text.contains("inf"), "{statements}");
        }
    }
}

#[test]
#[ignore = "needs gltf-validator; make test runs it"]
fn the_validator_accepts_streamed_and_partial_scenes() {
    let sandbox =
        Sandbox::with(r#"void main() { repeat 250000 { forward(1.0); setPenColor((randomInt(0, 9), 0, 0)); } }"#);
    sandbox.ff3dc("run main.ff3d -o a.glb -o a.gltf").assert_status(0);
    sandbox.ff3dc("run main.ff3d --style lines --max-segments 240000").assert_status(70);
    validate(&sandbox);
}

#[test]
#[ignore = "needs Blender; make test runs it"]
fn blender_renders_an_example_in_its_colour() {
    let sandbox = Sandbox::empty();
    run(sandbox.command(FF3DC).arg("run").arg(repository().join("examples/basics/snowflake.ff3d")).arg("-Ddepth=2"))
        .assert_status(0);
    let facts = blender(&sandbox, "render snowflake.glb picture.png --size 160 --samples 4");
    assert!((0.02..0.3).contains(&facts["coverage"].as_f64().unwrap()), "{facts}");
    // The pen is (150, 220, 255), and light and shade change all three alike.
    let color = numbers(&facts["color"]);
    assert!(
        (color[0] / color[2] - 150.0 / 255.0).abs() < 0.07 && (color[1] / color[2] - 220.0 / 255.0).abs() < 0.07,
        "{facts}"
    );
}

#[test]
#[ignore = "needs Blender; make test runs it"]
fn blender_plays_an_animation() {
    let sandbox = Sandbox::with(RED_SQUARE_AND_BLUE_BOX);
    sandbox.ff3dc("run main.ff3d --animate 2").assert_status(0);
    let [first, middle, last] = [0.0, 0.5, 1.0].map(|moment| {
        blender(&sandbox, &format!("render main.glb picture.png --size 64 --samples 2 --moment {moment}"))["coverage"]
            .as_f64()
            .unwrap()
    });
    assert!(first == 0.0 && middle > 0.3 * last && middle < 0.8 * last, "{first} {middle} {last}");
}

#[test]
#[ignore = "needs Blender; make test runs it"]
fn blender_finds_the_same_model_in_every_format() {
    let sandbox = Sandbox::with(RED_SQUARE_AND_BLUE_BOX);
    sandbox.ff3dc("run main.ff3d -o a.glb -o a.gltf -o a.obj -o a.stl").assert_status(0);
    let facts = ["glb", "gltf", "obj", "stl"].map(|format| blender(&sandbox, &format!("describe a.{format}")));
    for found in &facts {
        // Blender's Z is up, and its Y is the firefly's left.
        let corners = [numbers(&found["low"]), numbers(&found["high"])].concat();
        assert!(corners.iter().zip([-0.5, -0.5, -0.5, 10.5, 10.5, 5.0]).all(|(a, b)| (a - b).abs() < 0.01), "{found}");
    }
    // STL has its tubes united.
    assert!(facts[..3].iter().all(|found| found["faces"] == facts[0]["faces"]));
    assert_eq!(numbers(&facts[0]["materials"]["#ff0000"]), [1.0, 0.0, 0.0, 1.0]);
    assert_eq!(numbers(&facts[2]["materials"]["0000ff_metal_1_roughness_0.25"])[..3], [0.0, 0.0, 1.0]);
    for found in &facts[..3] {
        assert_eq!(found["finishes"], serde_json::json!([[0.0, 0.5], [1.0, 0.25]]));
    }
    assert_eq!(facts[2]["objects"], serde_json::json!(["box", "wire"]));
}

#[test]
#[ignore = "needs Blender; make test runs it"]
fn blender_renders_an_obj_of_many_colours_in_colour() {
    let sandbox = Sandbox::with(
        "void main() { setPenWidth(60.0); for (int i = 0; i < 300; i++) { setPenColor((255, i % 20, i / 20)); forward(1.0); } }",
    );
    sandbox.shell("$FF3DC run main.ff3d -o 'my #1.obj' && mv 'my #1.obj' a.obj").assert_status(0);
    let color = numbers(&blender(&sandbox, "render a.obj picture.png --size 48 --samples 2")["color"]);
    assert!(color[0] > 3.0 * color[1].max(color[2]), "{color:?}");
}

#[test]
#[ignore = "needs admesh; make test runs it"]
fn admesh_finds_nothing_to_repair() {
    let flat_things = r#"void main() { label("Bo", 1.0); setPen(false); beginFill(); repeat 3 { forward(-2.0); rotate("left", 120); } endFill(); }"#;
    for source in [RED_SQUARE_AND_BLUE_BOX, flat_things] {
        let sandbox = Sandbox::with(source);
        let report =
            sandbox.shell("$FF3DC run main.ff3d --style lines -o a.stl && admesh a.stl").assert_status(0).stdout;
        for count in ["Total disconnected facets", "Degenerate facets", "Facets reversed", "Backwards edges"] {
            let line = report.lines().find(|line| line.starts_with(count)).unwrap();
            assert!(line.split(':').nth(1).unwrap().split_whitespace().all(|number| number == "0"), "{report}");
        }
    }
}

#[test]
fn obj_keeps_opacity_with_many_colours() {
    let sandbox = Sandbox::with(
        "void main() { setPenOpacity(0.2); for (int i = 0; i < 300; i++) { setPenColor((i % 256, i / 256, 0)); forward(1.0); } }",
    );
    let materials = sandbox.shell("$FF3DC run main.ff3d -o a.obj && grep '^d ' a.mtl | uniq").assert_status(0);
    assert_eq!(materials.stdout, "d 0.2\n");
}

#[test]
fn svg_never_mirrors_text() {
    let pictures = [0, 90, 180, 270].map(|turn| {
        let sandbox = Sandbox::with(&format!(r#"void main() {{ rotate("right", {turn}); label("F", 50.0); }}"#));
        sandbox.ff3dc("run main.ff3d -o a.svg").assert_status(0);
        sandbox.read("a.svg")
    });
    assert!(pictures.iter().all(|picture| *picture == pictures[0]));
}

#[test]
fn a_flat_svg_is_face_on_and_true_to_scale() {
    let sandbox = Sandbox::with(
        r#"void main() { rotate("up", 25); roll(40); group("<a>&\"\n"); setPenWidth(2.0);
           repeat 4 { forward(100.0); rotate("left", 90); } }"#,
    );
    sandbox.ff3dc("run main.ff3d -o a.svg").assert_status(0);
    let text = String::from_utf8(sandbox.read("a.svg")).unwrap();
    let svg = roxmltree::Document::parse(&text).unwrap();
    assert!(svg.descendants().any(|node| node.text() == Some("<a>&\" ")));
    let path = svg.descendants().find(|node| node.has_tag_name("path")).unwrap();
    assert_eq!((path.attribute("stroke"), path.attribute("stroke-width")), (Some("#ffb000"), Some("2")));
    let values: Vec<f64> = path.attribute("d").unwrap().split(['M', 'L', 'Z', ' ']).flat_map(str::parse).collect();
    let corners: Vec<_> = values.chunks(2).map(glam::DVec2::from_slice).collect();
    let lengths = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)].map(|(a, b)| corners[a].distance(corners[b]).round());
    assert_eq!(lengths, [100.0, 100.0, 100.0, 100.0, 141.0]);
}

#[test]
#[ignore = "needs Chromium; make test runs it"]
fn chromium_draws_an_svg() {
    let sandbox = Sandbox::with(RED_SQUARE_AND_BLUE_BOX);
    sandbox.ff3dc("run main.ff3d -o a.svg").assert_status(0);
    let counts = run(sandbox.command("node").arg(repository().join("tests/browser/svg-pixels.js")).arg("a.svg"))
        .assert_status(0);
    let counts: Value = serde_json::from_str(&counts.stdout).unwrap();
    assert!(counts["red"].as_u64() > Some(2000) && counts["blue"].as_u64() > Some(2000), "{counts}");
}

//! Solids in pictures, and in the process that makes them.

use crate::support::Sandbox;
use crate::support::scene::Scene;

#[test]
fn a_bore_keeps_its_colour_and_is_shaded_round() {
    let source = r#"void main() {
        group("part"); setPenColor((200, 0, 0)); shape block = cuboid(20, 4, 20);
        group("tools"); setPenColor((0, 0, 200)); difference(block, cylinder(4, 5));
    }"#;
    let scene = Sandbox::with(source).draw("");
    let bore = 24.0 * 25.0 * 7.5_f64.to_radians().sin();
    assert!(scene.is_closed() && (scene.volume() - 4.0 * (400.0 - bore)).abs() < 1e-3);
    assert_eq!(scene.object_names(), ["solid", "part"]);
    for ((corners, color), normals) in scene.triangles.iter().zip(&scene.normals) {
        for (corner, normal) in corners.iter().zip(normals) {
            match color {
                [0, 0, 200] => assert!(normal.distance(-corner.with_y(0.0) / 5.0) < 0.02, "{normal} at {corner}"),
                _ => assert_eq!((*color, normal.abs().max_element()), ([200, 0, 0], 1.0)),
            }
        }
    }
}

#[test]
fn a_slab_that_is_changed_leaves_nothing_behind() {
    let source = r#"shape slab() { beginFill(); repeat 4 { forward(2); rotate("left", 90); } return endFill(1); }
    void main() {
        setPen(false); forward(1000); setPenColor((1, 1, 1)); erase(slab());
        home(); setPenColor((9, 9, 9)); slab();
        shape moved = slab(); translate(moved, (0, 5, 0)); setColor(moved, (0, 255, 0)); scale(moved, 2);
    }"#;
    let sandbox = Sandbox::with(source);
    let scene = sandbox.draw("-o a.svg -o a.obj");
    scene.assert_bounds([-1.0, 0.0, -3.0], [3.0, 6.5, 1.0], 0.0);
    assert!(
        (scene.volume() - 36.0).abs() < 1e-9 && scene.has_color([0, 255, 0]) && scene.document.materials().len() == 2
    );
    assert_eq!(String::from_utf8(sandbox.read("a.obj")).unwrap().matches("\nf ").count(), 24);
    assert_eq!(String::from_utf8(sandbox.read("a.svg")).unwrap().matches("<path").count(), 6);
}

#[test]
fn copies_stand_right_whether_they_are_shared_or_merged() {
    let source = r#"param int padding = 0;
    void main() {
        setPen(false); setSides(4);
        beginShape(); forward(3); cylinder(2, 1); forward(3); cube(2); shape pair = endShape();
        moveTo((0, 10, 0)); rotate("up", 90); roll(45); scale(stamp(pair), 2);
        home(); mirror(duplicate(pair), (1, 0, 0));
        moveTo((0, 0, 9)); rotate("left", 30); scale(stamp(pair), (1, 1, 3));
        repeat padding { cube(0); }
    }"#;
    let sandbox = Sandbox::with(source);
    let [shared, merged] = ["", "-D padding=1000"].map(|options| sandbox.draw(options));
    for scene in [&shared, &merged] {
        assert!(
            scene.is_closed() && (scene.volume() - 12.0 * (1.0 + 8.0 + 1.0 + 3.0)).abs() < 1e-3,
            "{}",
            scene.volume()
        );
        assert_eq!([scene.bounds()[0].x, scene.bounds()[1].y].map(|reach| (reach * 1e4).round()), [-7e4, 19.5e4]);
    }
    assert_eq!([shared, merged].map(|scene| scene.document.nodes().len()), [5, 3]);
}

#[test]
fn a_forest_costs_little_more_than_a_tree() {
    let source = r#"param bool whole = false;
    void branch(int depth) {
        setPenWidth(0.1 * float(depth)); forward(float(depth));
        if (depth > 1) { push(); rotate("up", 25); roll(80); branch(depth - 1); pop(); rotate("down", 25); branch(depth - 1); }
    }
    void main() {
        beginShape(); branch(12); shape tree = endShape();
        setPen(false);
        if (whole) { beginShape(); }
        for (int index = 0; index < 2000; index++) {
            home(); roll(360.0 * random());
            shape copy = stamp(tree);
            translate(copy, (0.0, 900.0 * random(), 900.0 * random())); scale(copy, 1.0 + random());
            setColor(copy, (0, 100 + index % 50, 0));
        }
        if (whole) { endShape(); }
        erase(tree);
    }"#;
    let sandbox = Sandbox::with(source);
    sandbox.ff3dc("build -O0 main.ff3d").assert_status(0);
    for options in ["", "-D whole=true"] {
        sandbox.shell(&format!("./main {options}")).assert_status(0);
        let file = gltf::Gltf::open(sandbox.path("main.glb")).unwrap();
        let triangles =
            |mesh: gltf::Mesh| mesh.primitives().map(|part| part.indices().unwrap().count() / 3).sum::<usize>();
        let shown: usize = file.nodes().filter_map(|node| node.mesh()).map(triangles).sum();
        assert!(shown >= 2000 * 4095 * 16 && file.extensions_used().count() == 0, "{shown}");
        assert!(sandbox.read("main.glb").len() <= 8_000_000);
    }
    sandbox.shell("./main -o main.stl").assert_status(74).assert_says("100 million triangles");
}

#[test]
fn any_number_of_cores_gives_the_same_bytes() {
    let sandbox = Sandbox::with(
        r#"void main() {
            shape block = cuboid(12, 12, 12, 2);
            beginShape(); setPenWidth(1.5);
            repeat 40 { setPenColor(hsv(360.0 * random(), 1, 1)); moveTo((random(), random(), random()) * 9.0); }
            difference(block, endShape());
        }"#,
    );
    let first_core = "$(taskset -cp $$ | grep -o '[0-9]*' | sed -n 2p)";
    let both = format!("./main -o a.glb -o a.3mf && taskset -c {first_core} ./main -o b.glb -o b.3mf");
    sandbox
        .shell(&format!("$FF3DC build -O0 main.ff3d && {both} && cmp a.glb b.glb && cmp a.3mf b.3mf"))
        .assert_status(0);
}

#[test]
fn an_unfinished_shape_is_drawn_as_it_stands() {
    let sandbox = Sandbox::with(
        "param int n = 1; void main() { difference(cube(4), cube(2)); beginShape(); setPenWidth(1); forward(9); print(1 / n); }",
    );
    sandbox.ff3dc("run -O0 main.ff3d").assert_status(0).assert_says("1 segment, 1 solid").assert_says("no `endShape`");
    sandbox.ff3dc("run -O0 main.ff3d -D n=0").assert_status(70);
    Scene::read(&sandbox.path("main.partial.glb")).assert_bounds([-2.0; 3], [9.5, 2.0, 2.0], 0.01);
}

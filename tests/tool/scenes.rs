//! What goes into a glTF scene.

use gltf::material::AlphaMode;

use crate::support::Sandbox;
use crate::support::scene::Scene;

fn draw(statements: &str, options: &str) -> Scene {
    Sandbox::with(&format!("void main() {{ {statements} }}")).draw(options)
}

fn assert_near(found: f64, wanted: f64, share: f64) {
    assert!((found - wanted).abs() <= share * wanted, "{found} is not {wanted}");
}

#[test]
fn each_look_has_one_named_matt_material_in_linear_colour() {
    let scene = draw(
        "setPenColor((128, 0, 255)); forward(1.0); cube(1.0); setPenOpacity(0.25); forward(1.0);
         setPenOpacity(1.0); forward(1.0); setPenGlow(0.5); sphere(1.0);",
        "",
    );
    let named = |name| scene.document.materials().find(|material| material.name() == Some(name)).expect(name);
    assert_eq!(scene.document.materials().len(), 3);
    let plain = named("#8000ff").pbr_metallic_roughness();
    assert_near(plain.base_color_factor()[0].into(), 0.2159, 0.001);
    assert_eq!(plain.metallic_factor(), 0.0);
    let glass = named("#8000ff opacity 0.25");
    assert_eq!((glass.alpha_mode(), glass.pbr_metallic_roughness().base_color_factor()[3]), (AlphaMode::Blend, 0.25));
    assert_eq!(named("#8000ff glow 0.5").emissive_factor()[2], 0.5);
}

#[test]
fn past_256_looks_colour_moves_into_the_vertices() {
    for (looks, materials) in [(256, 256), (257, 1)] {
        let scene = draw(
            &format!("for (int i = 0; i < {looks}; i++) {{ setPenColor((i % 256, i / 256, 9)); forward(1.0); }}"),
            "",
        );
        assert_eq!(scene.document.materials().len(), materials);
        assert!((0..=255).all(|red| scene.has_color([red, 0, 9])));
    }
}

#[test]
fn auto_switches_to_lines_past_200_000_segments_and_says_so() {
    let sandbox = Sandbox::with("param int n = 0; void main() { repeat n { forward(1.0); } }");
    assert!(!sandbox.ff3dc("run main.ff3d -D n=200000 --sides 3").assert_status(0).stderr.contains("lines"));
    sandbox.ff3dc("run main.ff3d -D n=200001").assert_status(0).assert_says("as lines");
    assert_eq!(Scene::read(&sandbox.path("main.glb")).segments.len(), 200_001);
}

#[test]
fn a_streamed_scene_keeps_every_segment_colour_and_group() {
    // So many groups make the JSON outgrow the room kept for it.
    let scene = draw(
        r#"for (int i = 0; i < 300000; i++) {
               if (i % 500 == 0) { group(string(i / 500)); }
               if (i > 250000) { setPenColor((i % 256, 0, 0)); }
               forward(1.0);
           }
           cube(2.0); triangle((0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0));"#,
        "",
    );
    assert_eq!((scene.segments.len(), scene.triangles.len(), scene.object_names().len()), (300_000, 13, 601));
    for (index, ([from, to], color)) in scene.segments.iter().enumerate() {
        assert_eq!([from.x, to.x], [index as f64, index as f64 + 1.0]);
        assert_eq!(*color, if index > 250_000 { [index as u8, 0, 0] } else { [255, 176, 0] });
    }
}

#[test]
fn whole_and_broken_blocks_of_lines_keep_their_order_in_every_scene() {
    let sandbox = Sandbox::with(
        r#"void main() {
            for (int i = 0; i < 450000; i++) {
                if (i == 270001 || i == 270002 || i == 350000) { cube(1); }
                if (i % 20000 == 0) { setPenColor((i / 20000, 0, 0)); }
                forward(1);
            }
        }"#,
    );
    sandbox.ff3dc("run main.ff3d -o first.glb -o second.glb").assert_status(0);
    assert!(sandbox.read("first.glb") == sandbox.read("second.glb"));
    let scene = Scene::read(&sandbox.path("first.glb"));
    assert_eq!(scene.segments.len(), 450_000);
    for (index, ([from, to], color)) in scene.segments.iter().enumerate() {
        assert_eq!(([from.x, to.x], *color), ([index as f64, index as f64 + 1.0], [(index / 20_000) as u8, 0, 0]));
    }
}

#[test]
fn a_drawing_too_long_for_memory_comes_back_from_disk_whole() {
    let scene = draw("setPenWidth(2.0); repeat 300000 { forward(1.0); }", "--style tubes --sides 4");
    assert_near(scene.volume(), 2.0 * 300_000.0, 1e-5);
}

#[test]
fn the_same_program_gives_the_same_bytes_at_every_level() {
    let sandbox = Sandbox::with(
        r#"void main() { repeat 500 { forward(random()); rotate("left", 31); rotate("up", 360.0 * random());
           setPenColor(hsv(360.0 * random(), 1.0, 1.0)); roll(7); rotate("down", 12.5); } label("a", 1.0); cone(1.0, 1.0); }"#,
    );
    let bytes = |options: &str| {
        sandbox.ff3dc(&format!("run main.ff3d {options}")).assert_status(0);
        sandbox.read("main.glb")
    };
    let first = bytes("-O0");
    assert!(["-O1", "-O2", "-O3"].into_iter().all(|level| bytes(level) == first));
    assert!(bytes("--seed 1") != first);
    for cpu in ["generic", "native", if cfg!(target_arch = "x86_64") { "x86-64" } else { "generic" }] {
        sandbox.shell(&format!("rm main.glb && $FF3DC build main.ff3d --cpu {cpu} && ./main")).assert_status(0);
        assert!(sandbox.read("main.glb") == first, "{cpu}");
    }
}

#[test]
fn solids_are_objects_up_to_a_thousand_and_merge_beyond() {
    for (count, nodes) in [(1000, 1001), (1001, 1)] {
        let scene = draw(
            &format!(r#"setPen(false); rotate("up", 30); repeat {count} {{ cuboid(1.0, 2.0, 3.0); forward(5.0); }}"#),
            "",
        );
        assert_eq!((scene.document.nodes().len(), scene.document.meshes().len()), (nodes, 1));
        assert_near(scene.volume(), 6.0 * f64::from(count), 1e-3);
    }
}

#[test]
fn round_solids_have_their_volumes() {
    let pi = std::f64::consts::PI;
    for (solid, volume) in
        [("sphere(2.0)", 32.0 * pi / 3.0), ("cylinder(4.0, 2.0)", 16.0 * pi), ("cone(4.0, 2.0)", 16.0 * pi / 3.0)]
    {
        let scene = draw(&format!("{solid};"), "");
        assert!(scene.is_closed());
        assert_near(scene.volume(), volume, 0.01);
        scene.assert_bounds([-2.0; 3], [2.0; 3], 1e-6);
    }
}

#[test]
fn solids_share_their_vertices_however_many_colours_they_have() {
    let scene = draw("for (int i = 0; i < 300; i++) { setPenColor((i % 256, i / 256, 0)); cube(1.0); }", "");
    let positions = scene
        .document
        .meshes()
        .flat_map(|mesh| mesh.primitives())
        .map(|primitive| primitive.get(&gltf::Semantic::Positions).unwrap().index());
    assert_eq!(positions.collect::<std::collections::HashSet<_>>().len(), 1);
    assert!(scene.has_color([0, 0, 0]) && scene.has_color([43, 1, 0]));
}

#[test]
fn an_upright_outline_is_thickened_to_both_sides() {
    let scene = draw(r#"setPen(false); beginFill(); repeat 3 { forward(10.0); rotate("up", 90); } endFill(1.0);"#, "");
    assert_near(scene.volume(), 100.0, 1e-6);
    scene.assert_bounds([0.0, 0.0, -0.5], [10.0, 10.0, 0.5], 1e-6);
}

#[test]
fn a_fill_that_is_never_ended_gets_a_note() {
    Sandbox::with("void main() { setPen(false); beginFill(); forward(1.0); }")
        .ff3dc("run main.ff3d")
        .assert_says("no `endFill`");
}

#[test]
fn a_duplicate_changes_alone() {
    let scene = draw(
        "shape a = cube(1.0); shape b = duplicate(a); scale(b, 2.0); translate(b, (0.0, 5.0, 0.0)); setColor(a, (1, 1, 1));",
        "",
    );
    scene.assert_bounds([-1.0, -0.5, -1.0], [1.0, 6.0, 1.0], 1e-6);
    assert!(scene.has_color([1, 1, 1]) && scene.has_color([255, 176, 0]));
}

#[test]
fn fills_may_be_concave_cross_themselves_or_have_holes() {
    let fill = |corners: &[(i32, i32)], end: &str| {
        let moves: String = corners.iter().map(|(x, z)| format!("moveTo(({x}.0, 0.0, {z}.0));")).collect();
        draw(&format!("setPen(false); beginFill(); {moves} endFill({end});"), "")
    };
    let shapes: [(&[(i32, i32)], f64); 4] = [
        (&[(4, 0), (4, 4), (2, 1), (0, 4)], 10.0),
        (&[(1, 0), (2, 0), (2, 2), (2, 2), (0, 2), (0, 0)], 4.0),
        (&[(2, 2), (2, 0), (0, 2)], 2.0),
        (&[(3, 0), (3, 3), (0, 3), (0, 0), (1, 1), (1, 2), (2, 2), (2, 1), (1, 1)], 8.0),
    ];
    for (corners, area) in shapes {
        let sheet = fill(corners, "");
        assert_near(sheet.area(), area, 1e-5);
        assert!(sheet.document.materials().all(|material| material.double_sided()));
        let slab = fill(corners, "3.0");
        assert!(slab.is_closed());
        assert_near(slab.volume(), 3.0 * area, 1e-5);
    }
    assert!(fill(&[], "1.0").triangles.is_empty() && fill(&[(1, 1), (5, 5)], "").triangles.is_empty());
}

#[test]
fn a_label_stands_on_the_firefly_and_keeps_the_holes_in_letters() {
    let [low, high] = draw(r#"label("HEH", 2.0);"#, "").bounds();
    assert_eq!([low.y, high.y, low.z, high.z], [0.0, 2.0, 0.0, 0.0]);
    assert!(low.x >= 0.0 && high.x > 4.0);
    for letter in ["O", "Ö", "Ω", "Ю"] {
        let scene = draw(&format!(r#"label("{letter}", 1.0);"#), "");
        let size = scene.bounds()[1] - scene.bounds()[0];
        assert!((0.2..0.55).contains(&(scene.area() / (size.x * size.y))), "{letter}");
    }
}

#[test]
fn groups_become_objects_whatever_their_names() {
    let scene = draw(
        r#"forward(1.0); group("a\"</é>\n"); forward(1.0); group("unused"); group(""); forward(1.0); group("main"); forward(1.0);"#,
        "",
    );
    assert_eq!(scene.object_names(), ["main", "a\"</é>\n"]);
}

#[test]
fn an_animation_rests_on_the_finished_drawing_and_has_few_nodes() {
    let statements = r#"for (int i = 0; i < 300; i++) { group(string(i)); cube(1.0); clearScr(); }
        setPenWidth(0.1); repeat 5000 { forward(1.0); rotate("left", 1); } cube(1.0);"#;
    let (still, animated) = (draw(statements, ""), draw(statements, "--animate 600"));
    assert_near(animated.volume(), still.volume(), 1e-6);
    assert!(animated.is_closed() && (100..300).contains(&animated.document.nodes().len()));
    for sampler in animated.document.animations().next().unwrap().samplers() {
        assert_eq!(sampler.input().max().unwrap()[0], 600.0);
    }
}

//! An OBJ file's names and colours.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use crate::support::obj::Obj;
use crate::support::{Sandbox, run};

#[test]
fn the_materials_are_found_whatever_the_scene_is_called() {
    let sandbox = Sandbox::with(r#"void main() { group("a #b\n\\"); setPenColor((0, 0, 255)); cube(1.0); }"#);
    sandbox.ff3dc("build main.ff3d -O0").assert_status(0);
    sandbox.write("a folder/x", "");
    for name in [&b"my tree.obj"[..], b"#1.obj", b"a\tb\n.obj", b"caf\xE9\\.v2.OBJ", b"a folder/in it.obj"] {
        let path = sandbox.path("").join(OsStr::from_bytes(name));
        run(sandbox.command("./main").arg("-o").arg(&path)).assert_status(0);
        let obj = Obj::read(&path);
        assert_eq!(obj.materials[&obj.faces[0].1]["Kd"], [0.0, 0.0, 1.0]);
        assert!(std::fs::read_to_string(path).unwrap().contains("\no a__b__\n"));
    }
}

#[test]
fn the_materials_never_overwrite_the_source() {
    let (sandbox, source) = (Sandbox::empty(), "void main() { cube(1.0); }");
    sandbox.write("my_tree.mtl", source);
    sandbox.shell("$FF3DC run my_tree.mtl -o 'my tree.obj'").assert_says("would overwrite the source");
    assert_eq!(sandbox.read("my_tree.mtl"), source.as_bytes());
}

#[test]
fn every_colour_is_a_material_and_rounding_gets_a_note() {
    let sandbox = Sandbox::with(
        "param int n = 0; void main() { setPen(false); for (int i = 0; i < n; i++) { float x = float(i);
             setPenColor((i % 256, i / 256, 255)); triangle((x, 0.0, 0.0), (x, 1.0, 0.0), (x, 0.0, 1.0)); } }",
    );
    sandbox.ff3dc("build main.ff3d -O0").assert_status(0);
    for (count, slack) in [(4096, 0.01), (4097, 1.01)] {
        let said = sandbox.shell(&format!("./main -o a.obj -D n={count}")).assert_status(0).stderr;
        assert_eq!(said.contains("rounded"), count > 4096, "{said}");
        let obj = Obj::read(&sandbox.path("a.obj"));
        assert!(obj.faces.len() == count && obj.materials.len() <= 4096);
        for (corners, material) in &obj.faces {
            let index = corners[0].x as usize;
            for (linear, wanted) in obj.materials[material]["Kd"].iter().zip([index % 256, index / 256, 255]) {
                let srgb = if *linear <= 0.0031308 { 12.92 * linear } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
                assert!((255.0 * srgb - wanted as f64).abs() < slack, "{index} has {material}");
            }
        }
    }
}

#[test]
fn losing_glow_or_opacity_gets_a_note() {
    let sandbox = Sandbox::with(
        "void main() { setPenGlow(0.3); setPenOpacity(0.5); repeat 300 { setPenColor(hsv(360.0 * random(), 1.0, 1.0)); forward(1.0); } }",
    );
    sandbox.shell("$FF3DC build main.ff3d -O0 && ./main").assert_says("glow is rounded");
    sandbox.shell("./main --style lines -o a.obj").assert_says("are opaque");
    assert!(!sandbox.shell("./main -o a.obj").assert_status(0).stderr.contains("note"));
}

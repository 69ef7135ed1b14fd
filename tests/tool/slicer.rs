//! The printable examples, in PrusaSlicer and against each other.

use crate::support::scene::Scene;
use crate::support::{FF3DC, Sandbox, files_in, repository, run};

/// What `--info` says of each object.
fn facts<'a>(info: &'a str, name: &str) -> Vec<&'a str> {
    info.lines().filter_map(|line| line.strip_prefix(name)?.strip_prefix(" = ")).map(str::trim).collect()
}

fn total(info: &str, name: &str) -> f64 {
    facts(info, name).iter().map(|number| number.parse::<f64>().unwrap()).sum()
}

fn built(example: &str) -> Sandbox {
    let (sandbox, source) = (Sandbox::empty(), repository().join(format!("examples/printing/{example}.ff3d")));
    run(sandbox.command(FF3DC).arg("build").arg(source).args(["-O0", "-o", "main"])).assert_status(0);
    sandbox
}

fn body(sandbox: &Sandbox, options: &str) -> Scene {
    sandbox.shell(&format!("./main -q -o a.stl {options}")).assert_status(0);
    Scene::of_stl(&sandbox.read("a.stl"))
}

#[test]
#[ignore = "needs PrusaSlicer; make test runs it"]
fn prusaslicer_finds_each_printable_example_manifold() {
    let examples = files_in("examples/printing", &["ff3d"]);
    assert!(!examples.is_empty());
    for name in examples.iter().map(|example| example.file_stem().unwrap().to_str().unwrap()) {
        let sandbox = built(name);
        let summary = sandbox.shell("./main -o a.stl -o a.3mf").assert_status(0).stderr;
        assert!(!summary.contains("note"), "{summary}");
        let volume = Scene::of_stl(&sandbox.read("a.stl")).volume();
        for file in ["a.stl", "a.3mf"] {
            let info = sandbox.shell(&format!("prusa-slicer --datadir settings --info {file}")).assert_status(0).stdout;
            let pieces = if ["bolt", "box"].contains(&name) { 2.0 } else { 1.0 };
            let was_repaired =
                ["_fixed", "_removed", "_reversed", "degenerate_", "backwards_"].iter().any(|word| info.contains(word));
            assert!(facts(&info, "manifold").iter().all(|&answer| answer == "yes") && !was_repaired, "{name}: {info}");
            assert_eq!(total(&info, "number_of_parts"), pieces, "{name}: {info}");
            assert!((total(&info, "volume") / volume - 1.0).abs() < 1e-3, "{name} is {volume}: {info}");
        }
    }
}

#[test]
#[ignore = "needs PrusaSlicer; make test runs it"]
fn prusaslicer_fills_the_name_tag_with_its_volume_of_filament() {
    let sandbox = built("nametag");
    let slice = "prusa-slicer --datadir settings --export-gcode -o a.gcode --fill-density 100% --fill-pattern rectilinear \
        --layer-height 0.3 --first-layer-height 0.3 --skirts 0 a.3mf";
    let volume = body(&sandbox, "-o a.3mf").volume();
    sandbox.shell(slice).assert_status(0);
    let gcode = String::from_utf8(sandbox.read("a.gcode")).unwrap();
    // The tag is 3.6 mm thick.
    assert_eq!(gcode.matches(";LAYER_CHANGE").count(), 12);
    let filament = 1000.0 * total(&gcode, "; filament used [cm3]");
    assert!((filament / volume - 1.0).abs() < 0.08, "{filament} for {volume}");
}

#[test]
fn the_nut_turns_on_its_bolt_without_touching_it() {
    let sandbox = built("bolt");
    assert_eq!(body(&sandbox, "-D turns=4.3").shell_count(), 2);
    // Slid by half a pitch without turning, its thread meets the bolt's.
    let source = std::fs::read_to_string(repository().join("examples/printing/bolt.ff3d")).unwrap();
    sandbox.write("slid.ff3d", source.replace("length - turns * pitch", "length - (turns + 0.5) * pitch"));
    sandbox.ff3dc("run -O0 slid.ff3d -D turns=4.3 -o b.stl").assert_status(0);
    assert!(Scene::of_stl(&sandbox.read("b.stl")).volume() < body(&sandbox, "").volume() - 50.0);
}

#[test]
fn the_lid_closes_without_entering_the_box() {
    let sandbox = built("box");
    let [open, closed] = ["", "-D closed=true"].map(|options| body(&sandbox, options));
    assert!((closed.volume() / open.volume() - 1.0).abs() < 1e-5);
    assert!((closed.bounds()[1].z - (26.0 + 0.2 + 1.6)).abs() < 1e-4);
}

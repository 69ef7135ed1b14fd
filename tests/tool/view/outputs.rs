//! Parameters, printed text and files.

use super::viewer::Viewer;
use crate::support::Sandbox;

const POLYGON: &str = r#"
    param int sides = 3 from 3 to 9;
    void main() { print(sides); for (int i = 0; i < sides; i++) { forward(5.0); rotate("left", 360 / sides); } }"#;

#[test]
fn a_parameter_runs_the_program_again_without_building_it() {
    let sandbox = Sandbox::with(POLYGON);
    let viewer = Viewer::start(&sandbox, "main.ff3d -D sides=4");
    let first = viewer.until_it_has_printed("4");
    assert!(first["buildMilliseconds"].is_u64() && first["scene"]["counts"] == "4 segments", "{first}");

    assert_eq!(viewer.post("/parameters", r#"{"sides": "6"}"#).status, 200);
    let second = viewer.until_it_has_printed("6");
    assert!(second["buildMilliseconds"].is_null() && second["scene"]["counts"] == "6 segments", "{second}");

    for wrong in [r#"{"sides": "10"}"#, r#"{"sides": "x"}"#, r#"{"--output": "a.glb"}"#] {
        assert_eq!(viewer.post("/parameters", wrong).status, 400, "{wrong}");
    }
    sandbox.write("main.ff3d", POLYGON.replace("print(sides)", "print(sides * 10)"));
    viewer.until_it_has_printed("60");
}

#[test]
fn a_string_parameter_arrives_as_it_was_typed() {
    let sandbox = Sandbox::with(r#"param string word = "a"; void main() { print(word); }"#);
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    viewer.until_it_has_printed("a");
    viewer.post("/parameters", r#"{"word": "=é -o \"b.glb\" $HOME"}"#);
    viewer.until_it_has_printed(r#"=é -o "b.glb" $HOME"#);
}

#[test]
fn endless_printing_keeps_the_state_small() {
    let sandbox = Sandbox::with("void main() { int n = 1; while (true) { print(n); n++; } }");
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    let state = viewer.until(|state| state["printed"]["skipped"].as_u64() > Some(200_000));
    assert_eq!(state["printed"]["first"][0], "1");
    assert!(state.to_string().len() < 20_000);
}

#[test]
fn a_download_is_what_run_writes_with_the_same_parameters() {
    let sandbox = Sandbox::with(POLYGON);
    let viewer = Viewer::start(&sandbox, "main.ff3d --sides 5");
    viewer.until_it_has_printed("3");
    viewer.post("/parameters", r#"{"sides": "5"}"#);
    viewer.until_it_has_printed("5");
    sandbox
        .ff3dc("run main.ff3d --sides 5 -D sides=5 -o main.glb -o main.gltf -o main.stl -o main.svg -o main.obj")
        .assert_status(0);
    for format in ["glb", "gltf", "stl", "svg"] {
        let download = viewer.post(&format!("/download/{format}"), "").body;
        assert!(download == sandbox.read(&format!("main.{format}")), "{format}");
    }
    let archive = viewer.post("/download/obj", "").body;
    assert!(archive.starts_with(b"PK"));
    for name in ["main.obj", "main.mtl"] {
        // Members are stored uncompressed, each after its name.
        let member = [name.as_bytes(), &sandbox.read(name)].concat();
        assert!(archive.windows(member.len()).any(|window| window == member), "{name}");
    }
}

#[test]
fn outputs_on_the_command_line_follow_the_page() {
    let sandbox = Sandbox::with(POLYGON);
    let mut viewer = Viewer::start(&sandbox, "main.ff3d -o live.glb");
    viewer.until_it_has_printed("3");
    viewer.post("/parameters", r#"{"sides": "8"}"#);
    viewer.until_it_has_printed("8");
    viewer.end_with("INT");
    sandbox.ff3dc("run main.ff3d -D sides=8").assert_status(0);
    assert!(sandbox.read("live.glb") == sandbox.read("main.glb"));
    assert_eq!(sandbox.files(), ["live.glb", "main.ff3d", "main.glb"]);
}

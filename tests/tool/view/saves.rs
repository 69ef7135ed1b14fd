//! What follows a save, however the editor makes it.

use std::fs;
use std::os::unix::fs::symlink;

use serde_json::json;

use super::saying;
use super::viewer::Viewer;
use crate::support::{FF3DC, Sandbox};

#[test]
fn every_way_of_saving_is_noticed() {
    let sandbox = Sandbox::empty();
    sandbox.write("work/real.ff3d", saying("start"));
    symlink("work/real.ff3d", sandbox.path("link.ff3d")).unwrap();
    let viewer = Viewer::start(&sandbox, "link.ff3d");
    viewer.until_it_has_printed("start");

    sandbox.write("work/real.ff3d", saying("write"));
    viewer.until_it_has_printed("write");

    for line in ["renamed once", "renamed twice"] {
        sandbox.write("work/new", saying(line));
        fs::rename(sandbox.path("work/new"), sandbox.path("work/real.ff3d")).unwrap();
        viewer.until_it_has_printed(line);
    }

    fs::remove_dir_all(sandbox.path("work")).unwrap();
    let state = viewer.until(|state| state["compileProblems"][0].is_object());
    assert_eq!(state["compileProblems"][0]["message"], "cannot read link.ff3d: no such file or directory");
    sandbox.write("work/real.ff3d", saying("back"));
    assert_eq!(viewer.until_it_has_printed("back")["compileProblems"], json!([]));
}

#[test]
fn the_last_of_many_quick_saves_is_shown() {
    let sandbox = Sandbox::with(&saying("0"));
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    for number in 1..=20 {
        sandbox.write("main.ff3d", saying(&number.to_string()));
        std::thread::sleep(std::time::Duration::from_millis(5 * number));
    }
    assert_eq!(viewer.until_it_has_printed("20")["runProblems"], json!([]));
}

#[test]
fn a_compile_error_keeps_the_last_good_scene() {
    let sandbox = Sandbox::with(&saying("good"));
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    let good = viewer.until_it_has_printed("good");
    sandbox.write("main.ff3d", "void main() {\n  forward(lenght);\n}");
    let broken = viewer.until(|state| state["compileProblems"][0].is_object());
    let problem = &broken["compileProblems"][0];
    assert_eq!(problem["place"], "main.ff3d:2:11");
    assert_eq!(["before", "marked", "after"].map(|part| &problem["lines"][1][part]), ["  forward(", "lenght", ");"]);
    assert_eq!(broken["scene"], good["scene"]);
    assert!(viewer.get("/scene.glb").body.starts_with(b"glTF"));
}

#[test]
fn a_run_time_error_comes_with_its_line_and_the_drawing_so_far() {
    let sandbox = Sandbox::with("int zero = 0;\nvoid main() { forward(1.0);\nprint(1 / zero); }");
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    let state = viewer.until(|state| state["phase"] == "idle");
    let problem = &state["runProblems"][0];
    assert!(problem["place"].as_str().unwrap().starts_with("main.ff3d:3:"), "{problem}");
    let message = problem["message"].as_str().unwrap();
    assert!(message.contains("zero") && !message.contains("partial.glb"), "{message}");
    assert_eq!(state["scene"]["isPartial"], true);
    assert!(viewer.get("/scene.glb").body.starts_with(b"glTF"));
    assert_eq!(viewer.post("/download/stl", "").status, 409);
}

#[test]
fn an_endless_drawing_gives_its_error_and_a_light_scene() {
    let sandbox = Sandbox::with(r#"void main() { while (true) { forward(10.0); rotate("left", 91); } }"#);
    let viewer = Viewer::start(&sandbox, "main.ff3d --max-segments 50000");
    let state = viewer.until(|state| state["phase"] == "idle");
    assert!(state["runProblems"][0]["message"].as_str().unwrap().contains("more than 50,000"), "{state}");
    assert_eq!(state["runProblems"][1]["message"], "only the start of the drawing is shown");
    assert!(viewer.get("/scene.glb").body.len() < 1_000_000);
}

#[test]
fn the_notes_of_a_run_reach_the_page_even_when_the_terminal_is_quiet() {
    let sandbox = Sandbox::with("void main() { repeat 200001 { forward(1.0); } beginFill(); }");
    let state = Viewer::start(&sandbox, "main.ff3d -q").until(|state| state["phase"] == "idle");
    assert_eq!(state["scene"]["counts"], "200,001 segments");
    let [lines, fill] = [0, 1].map(|index| state["runProblems"][index]["message"].as_str().unwrap());
    assert!(lines.starts_with("drawn as lines") && fill.starts_with("the last `beginFill`"), "{state}");
}

#[test]
fn a_build_that_fails_says_why() {
    let sandbox = Sandbox::with("void main() { int unused = 1; }");
    let script = r#"trap '' XFSZ; ulimit -f 100; exec $FF3DC view --no-open main.ff3d "$0""#;
    let viewer = Viewer::spawn(sandbox.command("bash").args(["-c", script]));
    let state = viewer.until(|state| state["phase"] == "idle");
    let message = state["runProblems"][0]["message"].as_str().unwrap();
    assert!(message.contains("cannot write") && !message.contains("unused"), "{message}");
}

#[test]
fn every_language_can_be_viewed() {
    let view = |name: &str, source: &str| {
        let sandbox = Sandbox::empty();
        sandbox.write(name, source);
        Viewer::start(&sandbox, name).until(|state| state["phase"] == "idle")
    };
    assert_eq!(view("a.3cad", "ball <- sphere(8); display();")["scene"]["counts"], "1 solid");
    assert_eq!(view("a.scroll", "6 * 7")["printed"]["first"], json!(["42"]));
    let plan = view("a.sfpl", "wall(0 @ 0, 100 @ 0, #3f7d46);");
    assert!(plan["scene"]["counts"].as_str().is_some_and(|counts| counts.ends_with("triangles")), "{plan}");
}

#[test]
fn main_may_return_the_status_of_an_error() {
    let sandbox = Sandbox::with("int main() { forward(1.0); return 70; }");
    let state = Viewer::start(&sandbox, "main.ff3d").until(|state| state["phase"] == "idle");
    assert_eq!(state["scene"]["counts"], "1 segment");
    assert_eq!(["severity", "message"].map(|part| &state["runProblems"][0][part]), ["note", "`main` returned 70"]);
}

#[test]
fn strict_and_lang_reach_the_build() {
    let sandbox = Sandbox::empty();
    sandbox.write("-odd name.sfpl", "int main() { print(5); return 0; }");
    let mut command = sandbox.command(FF3DC);
    let viewer = Viewer::spawn(command.args(["view", "--no-open", "--strict", "--lang=ff3d", "./-odd name.sfpl"]));
    viewer.until_it_has_printed("5");
    sandbox.write("-odd name.sfpl", saying("void is an extension"));
    viewer.until(|state| state["compileProblems"][0]["severity"] == "error");
}

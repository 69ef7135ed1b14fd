//! The processes that a viewer starts, and their ends.

use std::fs;
use std::os::unix::process::ExitStatusExt;

use super::viewer::{Viewer, eventually, is_alive};
use super::{ENDLESS, saying, write_script};
use crate::support::{FF3DC, Sandbox};

/// A viewer, and the process that runs its endless program.
fn start_endless(sandbox: &Sandbox) -> (Viewer, u32) {
    let viewer = Viewer::start(sandbox, "main.ff3d");
    viewer.until(|state| state["printed"]["first"][0] == "endless");
    let [program] = viewer.children()[..] else { panic!("one child should be running") };
    (viewer, program)
}

/// A viewer, and the process that is busy with its first build.
fn start_slow_build(sandbox: &Sandbox) -> (Viewer, u32) {
    let steps: String = (0..40_000).map(|step| format!("print(randomInt(0, {step}) * {step});\n")).collect();
    sandbox.write("main.ff3d", format!("void main() {{\n{steps}}}"));
    let viewer = Viewer::start(sandbox, "main.ff3d");
    eventually(|| !viewer.children().is_empty());
    let compiler = viewer.children()[0];
    (viewer, compiler)
}

#[test]
fn a_save_stops_an_endless_program() {
    let sandbox = Sandbox::with(ENDLESS);
    let (viewer, program) = start_endless(&sandbox);
    sandbox.write("main.ff3d", saying("finite"));
    viewer.until_it_has_printed("finite");
    assert!(!is_alive(program));
}

#[test]
fn the_page_can_stop_a_program_and_run_it_again() {
    let sandbox = Sandbox::with(ENDLESS);
    let (viewer, program) = start_endless(&sandbox);
    viewer.post("/stop", "");
    viewer.until(|state| state["phase"] == "stopped");
    assert!(!is_alive(program));
    viewer.post("/run", "");
    viewer.until(|state| state["phase"] == "running");
}

#[test]
fn a_save_stops_a_slow_build() {
    let sandbox = Sandbox::empty();
    let (viewer, compiler) = start_slow_build(&sandbox);
    sandbox.write("main.ff3d", saying("second"));
    viewer.until_it_has_printed("second");
    assert!(!is_alive(compiler));
}

#[test]
fn ctrl_c_during_a_run_leaves_nothing() {
    let sandbox = Sandbox::with(ENDLESS);
    let (mut viewer, program) = start_endless(&sandbox);
    assert_eq!(viewer.end_with("INT").signal(), Some(2));
    assert!(!is_alive(program));
    assert_eq!(sandbox.files(), ["main.ff3d"]);
}

#[test]
fn ctrl_c_during_a_build_leaves_nothing() {
    let sandbox = Sandbox::empty();
    let (mut viewer, compiler) = start_slow_build(&sandbox);
    viewer.end_with("INT");
    eventually(|| !is_alive(compiler));
    assert_eq!(sandbox.files(), ["main.ff3d"]);
}

#[test]
fn the_program_dies_with_a_viewer_that_is_killed_outright() {
    let sandbox = Sandbox::with(ENDLESS);
    let (mut viewer, program) = start_endless(&sandbox);
    viewer.end_with("KILL");
    eventually(|| !is_alive(program));
}

#[test]
fn the_program_has_its_own_name_and_dies_with_a_viewer_that_ignores_signals() {
    let sandbox = Sandbox::with(ENDLESS);
    let mut viewer =
        Viewer::spawn(sandbox.command("env").args(["--ignore-signal=TERM", FF3DC, "view", "--no-open", "main.ff3d"]));
    viewer.until(|state| state["printed"]["first"][0] == "endless");
    let program = viewer.children()[0];
    let name = fs::read_to_string(format!("/proc/{program}/comm")).unwrap();
    viewer.end_with("KILL");
    eventually(|| !is_alive(program));
    assert_eq!(name, "main\n");
}

#[test]
fn a_program_that_is_killed_outright_is_an_error() {
    let sandbox = Sandbox::with(ENDLESS);
    let (viewer, program) = start_endless(&sandbox);
    sandbox.shell(&format!("kill -KILL {program}")).assert_status(0);
    let state = viewer.until(|state| state["phase"] == "idle");
    assert_eq!(state["runProblems"][0]["message"], "the program ended unexpectedly (signal: 9 (SIGKILL))");
}

#[test]
fn the_browser_is_sent_to_the_page() {
    let sandbox = Sandbox::with(&saying("hello"));
    write_script(&sandbox, "browser", r#"echo "$@" > opened"#);
    let viewer =
        Viewer::spawn(sandbox.command(FF3DC).env("BROWSER", "./browser --new-tab").args(["view", "main.ff3d"]));
    let wanted = format!("--new-tab http://127.0.0.1:{}/\n", viewer.port);
    eventually(|| fs::read_to_string(sandbox.path("opened")).is_ok_and(|opened| opened == wanted));
}

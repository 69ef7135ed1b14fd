//! What SFPL, 3CAD and scrolls write, and how they take very large input.

mod limits;
mod plan_drawing;
mod plan_model;
mod solids;

use crate::support::scene::Scene;
use crate::support::{FF3DC, Sandbox, files_in, run};

fn sandbox_with(name: &str, source: &str) -> Sandbox {
    let sandbox = Sandbox::empty();
    sandbox.write(name, source);
    sandbox
}

fn scene_of(name: &str, source: &str, options: &str) -> Scene {
    let sandbox = sandbox_with(name, source);
    sandbox.ff3dc(&format!("run {name} -O0 -o scene.glb {options}")).assert_status(0);
    Scene::read(&sandbox.path("scene.glb"))
}

#[test]
fn every_command_takes_every_language() {
    for (language, source) in [("sfpl", "print(6 * 7);"), ("3cad", "print(6 * 7);"), ("scroll", "6 * 7")] {
        let (upper_case, sandbox) = (format!("a.{}", language.to_uppercase()), sandbox_with("a.txt", source));
        sandbox.write(&upper_case, source);
        assert_eq!(sandbox.ff3dc(&format!("check {upper_case}")).assert_status(0).stderr, "");
        let module = sandbox.ff3dc(&format!("emit-llvm {upper_case}")).assert_status(0).stdout;
        assert!(module.contains("@ff3d_print"), "{module}");
        sandbox.ff3dc(&format!("build a.txt --lang {language} -g")).assert_status(0);
        assert_eq!(sandbox.shell("./a").assert_status(0).stdout, "42\n");
        assert!(!sandbox.path("a.glb").exists(), "{language} drew nothing, so it has no scene");
    }
}

#[test]
fn the_examples_run_without_a_warning() {
    let examples = files_in("examples", &["sfpl", "3cad", "scroll"]);
    assert!(examples.len() >= 3);
    for example in examples {
        let sandbox = Sandbox::empty();
        let output = run(sandbox.command(FF3DC).args(["run", "-q"]).arg(&example)).assert_status(0);
        assert_eq!(output.stderr, "");
        assert_eq!(output.stdout.is_empty(), sandbox.files().len() == 1, "{} prints or draws", example.display());
    }
}

#[test]
fn every_line_end_ends_a_scroll_s_statement() {
    for (source, printed) in
        [("1\r\n\r\nx := 2\r\nx", "1\n\n\n2\n"), ("1\r2\r", "1\n2\n"), ("1\n \t", "1\n\n"), ("1 ", "1\n")]
    {
        assert_eq!(
            sandbox_with("a.scroll", source).ff3dc("run a.scroll").assert_status(0).stdout,
            printed,
            "{source:?}"
        );
    }
}

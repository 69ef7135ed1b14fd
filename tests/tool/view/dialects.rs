//! The other languages in the viewer, and 3CAD's `display()`.

use super::viewer::Viewer;
use super::write_script;
use crate::support::Sandbox;

#[test]
fn every_language_can_be_viewed() {
    let sources = [
        ("a.sfpl", "wall(0@0, 9@0, #red); print(42);", "12 triangles"),
        ("a.3cad", "cube(1); print(42);", "1 solid"),
        ("a.scroll", "6 * 7", "0 segments"),
    ];
    for (name, source, counts) in sources {
        let sandbox = Sandbox::empty();
        sandbox.write(name, source);
        let state = Viewer::start(&sandbox, name).until_it_has_printed("42");
        assert!(state["scene"]["counts"].as_str().unwrap().ends_with(counts), "{state}");
    }
}

/// Runs a 3CAD program, and says whether it opened the viewer. The stand-in for a browser ends it as Ctrl-C would.
fn opens_viewer(source: &str, command: &str) -> bool {
    let sandbox = Sandbox::empty();
    sandbox.write("a.3cad", source);
    write_script(&sandbox, "browser", r#"echo "$1" > opened; kill -INT "$PPID""#);
    let output = sandbox.shell(&format!("BROWSER=./browser timeout 120 {command}"));
    assert!(sandbox.files().iter().any(|name| name.ends_with(".glb")), "the scene is written either way: {output:?}");
    sandbox.path("opened").exists()
}

#[test]
#[ignore = "needs script, from util-linux; make test runs it"]
fn display_opens_the_viewer_only_on_a_terminal() {
    let on_terminal = r#"script --quiet --command '"$FF3DC" run a.3cad' /dev/null"#;
    assert!(opens_viewer("cube(1); display();", on_terminal));
    assert!(!opens_viewer("cube(1); display();", r#""$FF3DC" run a.3cad"#));
    assert!(!opens_viewer("cube(1);", on_terminal));
    assert!(!opens_viewer("cube(1); if 1 > 2 | display(); end", on_terminal));
    assert!(!opens_viewer("cube(1); display(); cube(-1);", on_terminal));
}

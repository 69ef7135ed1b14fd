//! Runs `tests/blender/add_on.py` in the oldest and the newest Blender that the add-on is for.

use std::path::Path;

use crate::support::{Sandbox, python_tool, repository, run};

/// Eevee needs a display.
fn passes_in(command: &[&Path]) {
    let sandbox = Sandbox::empty();
    let mut xvfb = sandbox.command("xvfb-run");
    xvfb.arg("--auto-servernum").args(command).env("HOME", sandbox.path("")).env("PYTHONDONTWRITEBYTECODE", "1");
    run(&mut xvfb).assert_status(0).assert_says("\nOK\n");
}

#[test]
#[ignore = "needs Blender and Xvfb; make test runs it"]
fn works_in_the_blender_of_debian() {
    passes_in(&[&repository().join("scripts/blender.sh"), &repository().join("tests/blender/add_on.py")]);
}

#[test]
#[ignore = "needs bpy and Xvfb; make test runs it"]
fn works_in_blender_5() {
    passes_in(&[&python_tool("python"), &repository().join("tests/blender/add_on.py")]);
}

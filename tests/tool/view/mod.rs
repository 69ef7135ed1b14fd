//! `ff3dc view` and `ff3dc edit`. Each test talks only to a viewer that it has started itself.

mod causes;
mod dialects;
mod editing;
mod guards;
mod imports;
mod lifetime;
mod outputs;
mod saves;
mod viewer;

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::{Sandbox, repository, run};

const ENDLESS: &str = r#"void main() { print("endless"); while (true) { } }"#;

/// A program that prints a line and draws a segment.
fn saying(line: &str) -> String {
    format!(r#"void main() {{ print("{line}"); forward(10.0); }}"#)
}

fn write_script(sandbox: &Sandbox, name: &str, script: &str) {
    sandbox.write(name, format!("#!/bin/sh\n{script}\n"));
    fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

#[test]
#[ignore = "needs Chromium and `npm ci` in tests/; make test runs it"]
fn the_page_works_in_chromium() {
    pass_in_chromium("page.test.js");
}

#[test]
#[ignore = "needs Chromium and `npm ci` in tests/; make test runs it"]
fn the_editor_works_in_chromium() {
    pass_in_chromium("editor.test.js");
}

fn pass_in_chromium(tests: &str) {
    let sandbox = Sandbox::empty();
    let output = run(sandbox.command("node").arg(repository().join("tests/browser").join(tests)));
    assert_eq!(output.status, Some(0), "{}\n{}", output.stdout, output.stderr);
}

//! Each program in `tests/warnings` gets the warnings that it lists, and no other.

use crate::support::{Sandbox, cases, files_in};

#[test]
fn each_slip_gets_one_warning_and_right_code_gets_none() {
    let mut failures = Vec::new();
    for case in files_in("tests/warnings", &["cases"]).iter().flat_map(|path| cases::read(path)) {
        let sandbox = Sandbox::empty();
        sandbox.write_program(&case.file_name, &case.source);
        let said = sandbox.ff3dc(&format!("check --message-format short {}", case.file_name)).stderr;
        let fits = |(line, (place, words)): (&str, &(String, String))| {
            line.starts_with(place) && words.split_whitespace().all(|word| line.contains(word))
        };
        if said.lines().count() != case.diagnostics.len() || !said.lines().zip(&case.diagnostics).all(fits) {
            failures.push(format!("wanted {:?}, but got:\n{said}", case.diagnostics));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn warnings_fail_a_check_only_when_they_are_denied() {
    let sandbox = Sandbox::with("void main() { int spare; }");
    sandbox.ff3dc("check main.ff3d").assert_status(0).assert_says("/* allow W0002 */");
    sandbox.ff3dc("check --deny-warnings main.ff3d").assert_status(1).assert_says("W0002");
    sandbox.write("main.ff3d", "void main() { int spare; } /* allow W0002 */");
    assert_eq!(sandbox.ff3dc("check --deny-warnings main.ff3d").assert_status(0).stderr, "");
}

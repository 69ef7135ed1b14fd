//! Each case in `tests/errors`, beside what a learner sees for it. `make snapshots` accepts changes.

use crate::support::{Sandbox, cases, files_in, repository};

#[test]
fn errors_read_as_recorded() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(repository().join("tests/errors"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for path in files_in("tests/errors", &["cases"]) {
        let mut text = String::new();
        for case in cases::read(&path) {
            let sandbox = Sandbox::empty();
            sandbox.write(&case.file_name, &case.source);
            let output = sandbox.ff3dc(&format!("check {} {}", case.file_name, case.options));
            assert!(!output.stderr.is_empty(), "{} has nothing wrong with it", case.file_name);
            text += &format!("### {}\n{}\n{}", case.file_name, case.source, output.stderr);
        }
        settings.bind(|| insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), text));
    }
}

//! Each case in `tests/errors`, beside what a learner sees for it. `make snapshots` accepts changes.

use ff3d_dialects::Language;
use ff3d_source::{Diagnostic, Disk, FileId, Sources};
use ff3d_syntax::Mode;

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
            sandbox.write_program(&case.file_name, &case.source);
            let output = sandbox.ff3dc(&format!("check {} {}", case.file_name, case.options));
            assert!(!output.stderr.is_empty(), "{} has nothing wrong with it", case.file_name);
            text += &format!("### {}\n{}\n{}", case.file_name, case.source, output.stderr);
        }
        settings.bind(|| insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), text));
    }
}

#[test]
fn each_fix_removes_what_it_is_for_and_adds_no_error() {
    let files = [files_in("tests/errors", &["cases"]), files_in("tests/warnings", &["cases"])].concat();
    for case in files.iter().flat_map(|path| cases::read(path)) {
        let sandbox = Sandbox::empty();
        sandbox.write_program(&case.file_name, &case.source);
        let (language, path) = (Language::of_file(case.file_name.as_ref()), sandbox.path(&case.file_name));
        let check = |text: &str| language.check(Sources::new(&path, text), Mode::Extended, &Disk).diagnostics;
        let count = |all: &[Diagnostic], one: &Diagnostic| all.iter().filter(|each| each.is_like(one)).count();
        let source = std::fs::read_to_string(&path).unwrap();
        let before = check(&source);
        for mended in before.iter().filter(|found| found.span.file == FileId::MAIN) {
            let Some(fixed) = mended.fix.as_ref().map(|fix| fix.applied_to(&source)) else { continue };
            let after = check(&fixed);
            assert!(count(&after, mended) < count(&before, mended), "{} is still in:\n{fixed}", mended.message);
            for error in after.iter().filter(|found| found.is_error()) {
                assert!(count(&after, error) <= count(&before, error), "{} is new in:\n{fixed}", error.message);
            }
        }
    }
}

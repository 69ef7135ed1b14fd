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
fn each_quick_fix_removes_the_error_that_offers_it() {
    for case in files_in("tests/errors", &["cases"]).iter().flat_map(|path| cases::read(path)) {
        let sandbox = Sandbox::empty();
        sandbox.write_program(&case.file_name, &case.source);
        let (language, path) = (Language::of_file(case.file_name.as_ref()), sandbox.path(&case.file_name));
        let check = |text: &str| language.check(Sources::new(&path, text), Mode::Extended, &Disk).diagnostics;
        let count = |found: &[Diagnostic], message: &str| found.iter().filter(|each| each.message == message).count();
        let source = std::fs::read_to_string(&path).unwrap();
        let before = check(&source);
        for (fix, message) in before
            .iter()
            .filter(|found| found.span.file == FileId::MAIN)
            .filter_map(|found| Some((found.fix.as_ref()?, &found.message)))
        {
            let mut fixed = source.clone();
            fixed.replace_range(fix.span.range(), &fix.replacement);
            assert!(count(&check(&fixed), message) < count(&before, message), "{message} is still in:\n{fixed}");
        }
    }
}

//! Compiles and runs every case in `tests/programs/*.cases` at -O0 and -O2, and every program in the docs.

#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::Path;

use libtest_mimic::{Arguments, Trial};
use support::cases::{self, Case};
use support::scene::Scene;
use support::{Sandbox, files_in, repository, run};

const LEVELS: [&str; 2] = ["-O0", "-O2"];

fn main() {
    let mut trials = Vec::new();
    for path in files_in("tests/programs", &["cases"]) {
        let group = path.file_stem().unwrap().to_string_lossy().into_owned();
        for case in cases::read(&path) {
            if group.starts_with("heap") {
                // Ignored by a plain `cargo test`, which need not have valgrind; `make test` runs it.
                trials.push(trial(&format!("valgrind::{group}"), case.clone(), check_memory).with_ignored_flag(true));
            }
            trials.push(trial(&group, case, check));
        }
    }
    for page in files_in("docs", &["md"]).into_iter().chain([repository().join("README.md")]) {
        trials.extend(programs_in(&page).into_iter().map(|case| trial("docs", case, check_without_warnings)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit()
}

fn trial(group: &str, case: Case, check: fn(&Sandbox, &Case)) -> Trial {
    Trial::test(format!("{group}::{}", case.file_name), move || {
        let sandbox = Sandbox::empty();
        sandbox.write_program(&case.file_name, &case.source);
        check(&sandbox, &case);
        Ok(())
    })
}

/// Each fenced block in one of our languages. A `text` block straight after it is what it prints.
fn programs_in(page: &Path) -> Vec<Case> {
    let text = fs::read_to_string(page).unwrap();
    let pieces: Vec<&str> = text.split("\n```").collect();
    let program = |index: usize| {
        let (language, source) = pieces[index].split_once('\n')?;
        ["ff3d", "sfpl", "3cad", "scroll"].contains(&language).then_some(())?;
        let is_adjacent = pieces.get(index + 1).is_some_and(|between| between.trim().is_empty());
        let printed = pieces.get(index + 2).filter(|_| is_adjacent).and_then(|next| next.strip_prefix("text\n"));
        Some(Case {
            file_name: format!("{}-{}.{language}", page.file_stem()?.to_string_lossy(), index / 2 + 1),
            source: format!("{source}\n"),
            stdout: printed.map(|lines| format!("{lines}\n")).unwrap_or_default(),
            ..Case::default()
        })
    };
    (1..pieces.len()).step_by(2).filter_map(program).collect()
}

fn check_without_warnings(sandbox: &Sandbox, case: &Case) {
    assert_eq!(sandbox.ff3dc(&format!("check {}", case.file_name)).stderr, "");
    check(sandbox, case);
}

fn check(sandbox: &Sandbox, case: &Case) {
    let command = format!("run {} --message-format short {}", case.file_name, case.options);
    if !case.compiles() {
        return check_diagnostics(case, &sandbox.ff3dc(&command).assert_status(1).stderr);
    }
    for level in LEVELS {
        let scene = if case.segments.is_empty() { "" } else { "--style lines -o scene.glb" };
        let output = sandbox.ff3dc(&format!("{command} {level} {scene}")).assert_status(case.status);
        assert_eq!(output.stdout, case.stdout, "at {level}");
        check_diagnostics(case, &output.stderr);
        if let Some((place, words)) = &case.fault {
            let error = output.stderr.lines().find(|line| line.contains(": error: ")).expect(&output.stderr);
            assert!(error.starts_with(place) && has_words(error, words), "{error}");
        }
        if !case.segments.is_empty() {
            check_segments(case, &Scene::read(&sandbox.path("scene.glb")));
        }
    }
}

fn check_diagnostics(case: &Case, stderr: &str) {
    for (place, text) in &case.diagnostics {
        let matches = |found: &str| found.starts_with(place) && has_words(found, text);
        assert!(stderr.lines().any(matches), "wanted {text:?} at {place}\n{stderr}");
    }
    let errors = case.diagnostics.iter().filter(|(_, text)| text.starts_with('E')).count();
    assert_eq!(stderr.matches(": error[").count(), errors, "{stderr}");
}

fn has_words(line: &str, words: &str) -> bool {
    let message = line.split_once(": ").map_or("", |(_, message)| message);
    words.split_whitespace().all(|word| message.contains(word))
}

fn check_segments(case: &Case, scene: &Scene) {
    assert_eq!(scene.segments.len(), case.segments.len(), "{:?}", scene.segments);
    for (([from, to], color), wanted) in scene.segments.iter().zip(&case.segments) {
        let found = [from.to_array(), to.to_array(), color.map(f64::from)].concat();
        assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-4), "drew {found:?}, wanted {wanted:?}");
    }
}

fn check_memory(sandbox: &Sandbox, case: &Case) {
    for level in LEVELS {
        sandbox.ff3dc(&format!("build {} {level} -o program", case.file_name)).assert_status(0);
        let mut valgrind = sandbox.command("valgrind");
        valgrind.args([
            "--quiet",
            "--error-exitcode=99",
            "--leak-check=full",
            "--errors-for-leak-kinds=definite,indirect",
        ]);
        let output = run(valgrind.arg("./program").args(case.options.split_whitespace())).assert_status(case.status);
        assert_eq!(output.stdout, case.stdout);
    }
}

//! `explain`, `completions`, the manual page and `--help`.

use ff3d_ide::explanations::{self, Example};

use crate::support::{Output, Sandbox, cases};

fn try_example(command: &str, example: &Example) -> Output {
    let (sandbox, name) = (Sandbox::empty(), format!("example.{}", example.language));
    sandbox.write_program(&name, example.source);
    sandbox.ff3dc(&format!("{command} {name} --message-format short {}", example.options))
}

#[test]
fn each_wrong_program_gives_its_code_and_no_other() {
    for entry in explanations::all() {
        let stderr = try_example("check", &entry.wrong).stderr;
        let is_right = !stderr.is_empty() && stderr.lines().all(|line| line.contains(&format!("[{}]: ", entry.code)));
        assert!(is_right, "{} gave:\n{stderr}", entry.code);
    }
}

#[test]
fn each_corrected_program_runs_without_a_warning() {
    for entry in explanations::all() {
        let output = try_example("run -O0 -q", &entry.corrected);
        assert_eq!((output.status, output.stderr.as_str()), (Some(0), ""), "{}", entry.code);
        if entry.corrected.language == "ff3d" {
            let main_file = entry.corrected.source.split(cases::NEXT_FILE).next().unwrap();
            assert_eq!(ff3d_ide::format(main_file).unwrap().trim_end(), main_file.trim_end());
        }
    }
}

#[test]
fn explain_takes_a_code_as_people_type_it() {
    let sandbox = Sandbox::empty();
    for code in ["E0301", "e301", "301", "EO301", "error[E0301]:"] {
        let text = sandbox.ff3dc(&format!("explain {code}")).assert_status(0).stdout;
        assert!(
            text.starts_with("E0301: ") && text.contains("forward(side);") && text.contains("forward(float(side));")
        );
    }
    sandbox.ff3dc("explain E9999").assert_status(2).assert_says("no such code");
    let list = sandbox.ff3dc("explain").assert_status(0).stdout;
    assert_eq!(list.lines().count(), ff3d_source::Code::ALL.len());
}

#[test]
fn bash_completes_commands_and_options() {
    let complete = |words: &str| {
        let script = format!(
            "source <($FF3DC completions bash); COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _ff3dc ff3dc \"${{COMP_WORDS[-1]}}\" \"${{COMP_WORDS[-2]}}\"; echo \"${{COMPREPLY[@]}}\""
        );
        Sandbox::empty().shell(&script).assert_status(0).stdout
    };
    assert_eq!(complete("ff3dc ex"), "explain\n");
    assert_eq!(complete("ff3dc fmt --ch"), "--check\n");
    assert_eq!(complete("ff3dc man"), "\n");
}

#[test]
fn the_manual_page_covers_every_command_that_help_lists() {
    let sandbox = Sandbox::empty();
    let (help, page) =
        (sandbox.ff3dc("--help").assert_status(0).stdout, sandbox.ff3dc("man-page").assert_status(0).stdout);
    assert!(help.contains("Examples:\n  ff3dc ") && page.contains(".TH ff3dc 1") && page.contains(r"\-\-strict"));
    let listed = help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.starts_with("  help"));
    for name in listed.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next()) {
        assert!(page.contains(&format!(".SH \"FF3DC {}\"", name.to_uppercase())), "{name}");
    }
}

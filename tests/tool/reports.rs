//! `--report` and `--message-format json`, as a script reads them.

use serde_json::{Value, json};

use crate::support::{Output, Sandbox};

const POLYGON: &str = r#"
param int sides = 3 from 3 to 9;
param float side = 2.0;
param string word = "a";
int main() { repeat sides { forward(side); } cube(1.0); beginFill(); return 70; }"#;

fn report(sandbox: &Sandbox) -> Value {
    serde_json::from_slice(&sandbox.read("report.json")).unwrap()
}

/// The report's status is the process's own.
#[track_caller]
fn report_of(sandbox: &Sandbox, command: &str, status: i32) -> Value {
    sandbox.write("report.json", "of an earlier run");
    sandbox.shell(&format!("{command} --report report.json; exit $?")).assert_status(status);
    let report = report(sandbox);
    assert_eq!((&report["version"], &report["status"]), (&json!(1), &json!(status)), "{report}");
    report
}

#[track_caller]
fn messages(output: &Output) -> Vec<Value> {
    output.stderr.lines().map(|line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{line}"))).collect()
}

#[test]
fn a_report_holds_the_summary_the_notes_and_the_parameters() {
    let sandbox = Sandbox::with(POLYGON);
    sandbox.ff3dc("build -O0 main.ff3d").assert_status(0);
    for program in ["./main", "$FF3DC run -O0 main.ff3d"] {
        let report = report_of(&sandbox, &format!(r#"{program} -q -D sides=5 -D $'word="é\\\n' -o a.glb"#), 70);
        let wanted = json!({
            "version": 1,
            "source": "main.ff3d",
            "status": 70,
            "fault": null,
            "summary": {
                "segments": 5, "triangles": 0, "solids": 1, "switchedToLines": false, "printed": null, "svgScale": null,
                "files": [{"path": "a.glb", "bytes": sandbox.read("a.glb").len()}],
            },
            "partialScene": null,
            "notes": [{
                "kind": "unfinished-fill",
                "message": "the last `beginFill` has no `endFill`, so its outline was not filled",
                "file": "main.ff3d", "line": 5, "column": 57,
                "label": "it begins here", "help": "add `endFill();` after the last move of the outline",
            }],
            "parameters": [
                {"name": "sides", "type": "int", "value": 5, "usual": 3, "range": [3, 9]},
                {"name": "side", "type": "float", "value": 2.0, "usual": 2.0, "range": null},
                {"name": "word", "type": "string", "value": "\"é\\\n", "usual": "a", "range": null},
            ],
            "diagnostics": [],
        });
        assert_eq!(report, wanted);
    }
}

#[test]
fn every_fault_of_a_run_has_its_kind() {
    let sandbox = Sandbox::with(
        "param int how = 0;\nvoid main() { forward(1.0); forward(1.0);\nif (how == 1) { pop(); }
         string s = \"ab\"; while (how == 2) { s += s; } while (how == 3) { print(1); } }",
    );
    sandbox.ff3dc("build -O0 main.ff3d").assert_status(0);
    let failed = report_of(&sandbox, "./main -D how=1", 70);
    assert_eq!(
        ["kind", "file", "line", "column"].map(|part| failed["fault"][part].clone()),
        [json!("run-time"), json!("main.ff3d"), json!(3), json!(17)]
    );
    assert_eq!((&failed["partialScene"], &failed["summary"]), (&json!("main.partial.glb"), &Value::Null));
    let others = [
        ("./main --max-segments 1", 70, "drawing-limit"),
        ("ulimit -v 300000; ./main -D how=2", 70, "memory"),
        ("./main -D who=1", 2, "usage"),
        ("./main -o absent/a.glb", 74, "write"),
        ("./main -o /dev/full", 74, "write"),
        ("./main -D how=3 > >(read)", 128 + 13, "signal"),
    ];
    for (command, status, kind) in others {
        assert_eq!(report_of(&sandbox, command, status)["fault"]["kind"], kind, "{command}");
    }
    let script = "mkfifo out; ./main -D how=3 --report report.json >out & { read; kill $!; wait $!; } <out";
    sandbox.shell(script).assert_status(128 + 15);
    assert_eq!(report(&sandbox)["status"], 128 + 15);
}

#[test]
fn a_program_that_never_starts_has_a_report_too() {
    let sandbox = Sandbox::with(POLYGON);
    sandbox.write("wrong.ff3d", "void main() { forward(far); }");
    let rejected = report_of(&sandbox, "$FF3DC run wrong.ff3d", 1);
    assert_eq!([&rejected["fault"]["kind"], &rejected["diagnostics"][0]["code"]], ["compile", "E0201"]);
    assert_eq!(report_of(&sandbox, "$FF3DC run absent.ff3d", 1)["fault"]["kind"], "compile");
    assert_eq!(report_of(&sandbox, "TMPDIR=/nowhere $FF3DC run -O0 main.ff3d", 74)["fault"]["kind"], "write");
    // Opening the pipe waits until ff3dc reads it.
    let script = r#"mkfifo slow; $FF3DC run slow "$@" & exec 3>slow; kill $!; wait $!"#;
    sandbox.write("interrupted.sh", script);
    assert_eq!(report_of(&sandbox, "bash interrupted.sh", 128 + 15)["fault"]["kind"], "signal");
}

#[test]
fn a_report_overwrites_nothing_of_the_run_and_a_bad_path_is_found_first() {
    let sandbox = Sandbox::with("void main() { print(1); forward(1.0); }");
    sandbox.ff3dc("build -O0 main.ff3d").assert_status(0);
    let before = [sandbox.read("main"), sandbox.read("main.ff3d")];
    for program in ["./main", "$FF3DC run -O0 main.ff3d"] {
        for (options, status) in [("./main.ff3d", 2), ("main.glb", 2), ("a.mtl -o a.obj", 2), ("absent/r.json", 74)] {
            assert_eq!(sandbox.shell(&format!("{program} --report {options}")).assert_status(status).stdout, "");
        }
    }
    sandbox.shell("./main --report main").assert_status(2).assert_says("overwrite this program");
    assert_eq!(sandbox.files(), ["main", "main.ff3d"]);
    assert!([sandbox.read("main"), sandbox.read("main.ff3d")] == before);
    sandbox.shell("./main --report /dev/full").assert_status(74).assert_says("cannot write /dev/full");
}

#[test]
fn compile_errors_as_json_have_their_places_and_fixes() {
    let sandbox = Sandbox::empty();
    sandbox.write("é\"a.ff3d", "void main() {\n  float length = 1.0; print(\"é\"); forward(lenght + length);\n}");
    for command in ["check", "build", "run", "emit-llvm"] {
        let output =
            sandbox.ff3dc(&format!("{command} é\"a.ff3d --message-format json --color always")).assert_status(1);
        let [error] = &messages(&output)[..] else { panic!("{output:?}") };
        assert_eq!([&error["type"], &error["code"], &error["fix"]["replacement"]], ["error", "E0201", "length"]);
        for range in [error, &error["fix"]] {
            assert_eq!(range["file"], "é\"a.ff3d");
            assert_eq!(["line", "column", "endLine", "endColumn"].map(|part| &range[part]), [2, 43, 2, 49]);
        }
    }
}

#[test]
fn every_line_on_standard_error_is_json() {
    let sandbox =
        Sandbox::with("param int n = 1; void main() { int unused = 0; beginFill(); forward(1.0); print(1 / n); }");
    sandbox.write("many.ff3d", format!("void main() {{ {} }}", "forward(true);".repeat(103)));
    sandbox.write("broken.ff3d", "void main() { print(1) }");
    let commands = [
        ("run -O0 main.ff3d", vec!["warning", "summary", "note"]),
        ("run -O0 main.ff3d -D n=0", vec!["warning", "fault", "note"]),
        ("run -O0 main.ff3d -D n=x", vec!["warning", "fault"]),
        ("build main.ff3d -o absent/main", vec!["warning", "fault"]),
        ("check absent.ff3d main.ff3d", vec!["fault", "warning"]),
        ("check many.ff3d", [vec!["error"; 100], vec!["note"]].concat()),
        ("fmt absent.ff3d broken.ff3d", vec!["fault", "error"]),
        ("view absent.ff3d", vec!["fault"]),
    ];
    for (command, types) in commands {
        let messages = messages(&sandbox.ff3dc(&format!("{command} --message-format json")));
        assert_eq!(messages.iter().map(|message| &message["type"]).collect::<Vec<_>>(), types, "{command}");
    }
}

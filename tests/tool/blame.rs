//! What a run-time error or a note says about the program's own lines.

use serde_json::{Value, json};

use crate::support::{Output, Sandbox};

const TREE: &str = "float[] sizes = [1, 2, 3];
void leaf(int kind) {
    sphere(sizes[kind]);
}
void tree(int depth) {
    if (depth == 0) { leaf(3); return; }
    forward(1);
    repeat 2 { tree(depth - 1); }
}
void twice(void draw(int)) { draw(4095); draw(1); }
void main() {
    leaf(0);
    twice(tree);
}";

/// What it says must be the same however the program is built.
fn at_every_level(source: &str, status: i32) -> Output {
    let sandbox = Sandbox::with(source);
    let [plain, others @ ..] = ["-O0", "-O1", "-O2", "-O2 -g"].map(|options| {
        sandbox.shell(&format!("$FF3DC build main.ff3d {options} 2>/dev/null && ./main -o a.glb")).assert_status(status)
    });
    others.iter().for_each(|other| assert_eq!(other.stderr, plain.stderr));
    plain
}

#[test]
fn an_error_shows_its_line_its_value_a_help_and_the_calls() {
    let output = at_every_level(TREE, 70);
    assert!(output.stderr.starts_with("main.ff3d:3:18: error: index 3 is out of range"), "{}", output.stderr);
    output
        .assert_says(" 3 │     sphere(sizes[kind]);")
        .assert_says("this is 3")
        .assert_says("`len(sizes) - 1`")
        .assert_says("in `leaf`, called at main.ff3d:6")
        .assert_says("in `tree`, 4,095 times, first called at main.ff3d:8")
        .assert_says("in `draw`, called at main.ff3d:10")
        .assert_says("in `twice`, called at main.ff3d:13");
}

#[test]
fn scripts_get_one_line_or_the_same_as_data() {
    let sandbox = Sandbox::with(TREE);
    let short = sandbox.ff3dc("run main.ff3d --message-format short --report r.json").assert_status(70).stderr;
    assert_eq!(short.lines().filter(|line| !line.starts_with("note: ")).count(), 1, "{short}");
    let fault = &serde_json::from_slice::<Value>(&sandbox.read("r.json")).unwrap()["fault"];
    assert_eq!(
        fault["calls"][1],
        json!({"function": "tree", "times": 4095, "isCutShort": false, "file": "main.ff3d", "line": 8})
    );
    assert_eq!(fault["label"], "this is 3");
}

#[test]
fn runaway_recursion_points_at_the_call() {
    let source = "void down(int n) {\n    if (n == 0) { return; }\n    down(n - 2);\n}\nvoid main() { down(5); }";
    let output = at_every_level(source, 70).assert_says("in `down`, more than 300,000 times").assert_says("`<=`");
    assert!(output.stderr.starts_with("main.ff3d:3:5: error: too much recursion"), "{}", output.stderr);
}

#[test]
fn arithmetic_shows_its_operands() {
    for (sum, words) in [
        ("big + 2", "9223372036854775806 + 2"),
        ("-3 - big", "-3 - 9223372036854775806"),
        ("big * 7", "9223372036854775806 * 7"),
        ("big * 2", "9223372036854775806 * 2"),
        ("big % none", "`none` is 0"),
    ] {
        at_every_level(
            &format!("param int big = 9223372036854775806; param int none = 0; void main() {{ print({sum}); }}"),
            70,
        )
        .assert_says(words);
    }
}

#[test]
fn a_call_in_an_imported_file_is_named_with_that_file() {
    let source = "import \"part.ff3d\";\nvoid main() { part(); }\n// file: part.ff3d\nvoid inner() { pop(); }\nvoid part() { inner(); }";
    at_every_level(source, 70).assert_says("called at part.ff3d:2").assert_says("called at main.ff3d:2");
}

#[test]
fn a_note_gives_the_line_of_its_cause() {
    for (statements, note, line) in [
        ("setPen(true);\nsetPen(false);\nforward(1);", "its pen was up", 3),
        ("beginFill(); endFill();\nbeginFill();\nforward(1);", "no `endFill`", 3),
        ("cube(1);\nbeginShape();", "no `endShape`", 3),
        ("push(); forward(1); pop();\nrepeat 3 {\npush(); forward(1); }", "`push` ran 3 times more than `pop`", 4),
        ("forward(1);\nclearScr();", "taken away", 3),
        ("rotate(\"left\", 90);", "nothing in here draws", 1),
        ("int n = 0;\nif (n > 0) {\nforward(1); }", "the drawing depends on this", 3),
        ("float side;\nforward(side);", "size is 0", 3),
        ("}\nvoid square() { forward(1);", "never called", 3),
    ] {
        let output = at_every_level(&format!("void main() {{\n{statements} }}"), 0);
        output.assert_says(note).assert_says(&format!("[ main.ff3d:{line}:"));
    }
}

#[test]
fn a_run_that_prints_or_answers_gets_no_note() {
    assert_eq!(Sandbox::with("void main() { print(1); }").ff3dc("run main.ff3d").stderr, "");
    assert_eq!(Sandbox::with("int main() { return 3; }").ff3dc("run main.ff3d").stderr, "");
}

#[test]
fn a_boolean_that_leaves_nothing_is_noted_unless_there_is_more() {
    let said = |rest: &str| {
        Sandbox::with(&format!("void main() {{ difference(sphere(1), cube(9)); {rest} }}"))
            .ff3dc("run main.ff3d")
            .stderr
    };
    assert!(said("").contains("nothing is left") && !said("cube(1);").contains("nothing is left"));
}

#[test]
fn source_text_cannot_command_the_terminal() {
    let said = Sandbox::with("void main() { pop(); /* \u{1b}[2J */ }").ff3dc("run main.ff3d").assert_status(70).stderr;
    assert!(said.contains("pop();") && !said.contains('\u{1b}'), "{said}");
}

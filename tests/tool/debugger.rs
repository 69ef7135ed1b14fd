//! `-g`, tried with gdb.

use crate::support::{Sandbox, run};

const PROGRAM: &str = r#"param int levels = 2;
float[] sizes = [1.5, 2.5];

float branch(int depth, string name, vec3<int> at) {
    if (depth == 0) {
        return 0.5;
    }
    rotate("left", 25);
    rotate("up", 10);
    forward(1.0);
    return branch(depth - 1, name + "!", at) + sizes[depth - 1];
}

void divide(int by) {
    print(1 / by);
}

int main() {
    int count = 3;
    bool done = true;
    string word = "héllo 🐝";
    vec3<float> point = (1.0, 2.5, -3.0);
    int[] numbers = [1, 2];
    append(numbers, 30);
    string[][] grid = [["a", "é"], []];
    repeat 2 {
        int count = count * 2;
        print(count);
    }
    print(branch(levels, "b", (1, 2, 3)));
    divide(levels - 2);
    return 0;
}
"#;

const WITH_STRUCTS: &str = r#"import "parts/x.ff3d" as x;
struct Crate { bool open; x.Ball ball; string label; int[] counts; x.Ball[] spares; }
Crate store = Crate(true, x.Ball((1, 2, 3), 0.5), "é", [7, 8], [x.UNIT]);

float half(float n) { return n / 2; }

int main() {
    Crate[] all = [store, store];
    all[1].ball.radius = 9;
    for (Crate each in all) {
        print(x.apply(half, each.ball));
    }
    return 0;
}
// file: parts/x.ff3d
struct Ball { vec3<float> centre; float radius; }
Ball UNIT = Ball((0, 0, 0), 1);

float apply(float f(float), Ball ball) {
    float result = f(ball.radius);
    return result;
}
"#;

fn session(level: &str, commands: &str) -> String {
    session_of(PROGRAM, level, commands)
}

/// What gdb prints, without addresses, when it runs commands that are separated by `;`.
fn session_of(program: &str, level: &str, commands: &str) -> String {
    let sandbox = Sandbox::with(program);
    sandbox.ff3dc(&format!("build main.ff3d -g {level} -o program")).assert_status(0);
    let mut gdb = sandbox.command("gdb");
    gdb.env("LC_ALL", "C.UTF-8").env_remove("DEBUGINFOD_URLS").args(["-batch", "-nx", "program"]);
    for command in ["set print address off", "set print thread-events off"].into_iter().chain(commands.split(';')) {
        gdb.args(["-ex", command]);
    }
    let output = run(&mut gdb);
    output.stdout + &output.stderr
}

#[track_caller]
fn assert_in_order(transcript: &str, parts: &[&str]) {
    parts.iter().fold(transcript, |rest, part| {
        rest.split_once(part).unwrap_or_else(|| panic!("wanted {part:?} next in:\n{transcript}")).1
    });
}

#[test]
#[ignore = "needs gdb; make test runs it"]
fn gdb_breaks_on_a_line_and_prints_every_kind_of_value() {
    let commands = "break main.ff3d:30; run -D levels=1; info locals; print levels; print sizes; \
                    print numbers[2] + count; print grid[0][1].text; print point.y";
    let expected = [
        "main () at main.ff3d:30",
        r#"grid = {{{width = 1, text = "a"}, {width = 4, text = U"é"}}, <not allocated>}"#,
        "numbers = {1, 2, 30}",
        "point = {x = 1, y = 2.5, z = -3}",
        r#"word = {width = 4, text = U"héllo 🐝"}"#,
        "done = true",
        "count = 3",
        "$1 = 1\n$2 = {1.5, 2.5}\n$3 = 33\n$4 = U\"é\"\n$5 = 2.5\n",
    ];
    assert_in_order(&session("-O0", commands), &expected);
}

#[test]
#[ignore = "needs gdb; make test runs it"]
fn a_variable_shows_only_once_it_has_its_value() {
    let commands = "break main; run; info locals; next; info locals; advance 27; print count; next; print count";
    let expected = ["main.ff3d:19", "No locals.", "\n20\t", "\ncount = 3\n", "\n27\t", "$1 = 3", "\n28\t", "$2 = 6"];
    assert_in_order(&session("-O0", commands), &expected);
}

#[test]
#[ignore = "needs gdb; make test runs it"]
fn stepping_visits_each_line_and_the_backtrace_has_the_arguments() {
    let transcript = session("-O0", "break main.ff3d:30; run; step; step; step; step; step; step; backtrace; finish");
    let expected = [
        "branch (depth=2, ",
        "\n5\t",
        "\n8\t",
        "\n9\t",
        "\n10\t",
        "\n11\t",
        "#0  branch (depth=1, ",
        "main.ff3d:5\n#1  branch (depth=2, ",
        "main.ff3d:11\n#2  main () at main.ff3d:30",
        "Value returned is $1 = 2\n",
    ];
    assert_in_order(&transcript, &expected);
}

#[test]
#[ignore = "needs gdb; make test runs it"]
fn gdb_can_stop_at_a_run_time_error() {
    let transcript = session("-O0", "break ff3d_error; run; backtrace");
    assert_in_order(&transcript, &["divide (by=0) at main.ff3d:15", "main () at main.ff3d:31"]);
}

#[test]
#[ignore = "needs gdb; make test runs it"]
fn an_optimised_program_still_has_breakpoints_and_prints_the_same() {
    let transcript = session("-O2", "break branch; run; backtrace; delete; continue");
    assert_in_order(
        &transcript,
        &["#0  branch (", "main () at main.ff3d:30", "6\n6\n4.5\n", "15:13: error: division by zero"],
    );
}

#[test]
#[ignore = "needs gdb; make test runs it"]
fn gdb_shows_the_fields_of_structs_wherever_they_are() {
    let commands = "break main.ff3d:11; run; print store; print all[1].ball; print each.counts[1]; \
                    print each.spares[0].radius; print each.ball.radius; continue; print each.ball.radius; print UNIT; \
                    print store.label; print store.counts; print store.spares";
    let expected = [
        "$1 = {open = true, ball = {centre = {x = 1, y = 2, z = 3}, radius = 0.5}, label = ",
        "$2 = {centre = {x = 1, y = 2, z = 3}, radius = 9}\n$3 = 8\n$4 = 1\n$5 = 0.5\n",
        "$6 = 9\n$7 = {centre = {x = 0, y = 0, z = 0}, radius = 1}\n",
        " {width = 4, text = U\"é\"}\n$9 = ",
        " {7, 8}\n$10 = ",
        " {{centre = {x = 0, y = 0, z = 0}, radius = 1}}\n",
    ];
    assert_in_order(&session_of(WITH_STRUCTS, "-O0", commands), &expected);
}

#[test]
#[ignore = "needs gdb; make test runs it"]
fn gdb_steps_into_an_imported_file_and_through_a_function_parameter() {
    let commands = "break main.ff3d:11; run; step; info args; whatis f; step; delete; break parts/x.ff3d:6; continue; \
                    print result; backtrace";
    let expected = [
        "at parts/x.ff3d:5\n5\t    float result = f(ball.radius);",
        "f = <half>\nball = {centre = {x = 1, y = 2, z = 3}, radius = 0.5}\n",
        "type = float (*)(float)",
        "half (n=0.5) at main.ff3d:5",
        "at parts/x.ff3d:6\n",
        "$1 = 0.25",
        "main () at main.ff3d:11",
    ];
    assert_in_order(&session_of(WITH_STRUCTS, "-O0", commands), &expected);
}

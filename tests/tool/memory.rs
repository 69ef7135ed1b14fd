//! The memory limit, in a pretended container of 128 MiB, of which a program may have half.

use crate::support::{Output, Sandbox};

const CONTAINER_BYTES: u64 = 128 << 20;
/// The program's half, and the runtime's own code and buffers.
const MOST_MEBIBYTES: u64 = 64 + 16;

const HOARD: &str = r#"
    param int mebibytes = 0;
    string mebibyte() { string text = "x"; repeat 20 { text += text; } return text; }
    string[] hoard() { string[] all; string text = mebibyte(); repeat mebibytes { append(all, text + "y"); } return all; }
    int down(int n) { return 1 + down(n + 1); }
    int sum(int n) { if (n == 0) { return 0; } return n + sum(n - 1); }"#;

fn in_container(main: &str) -> Sandbox {
    let sandbox = Sandbox::with(&format!("{HOARD}\nvoid main() {{ {main} }}"));
    sandbox.write("pretend.c", include_str!("pretend_container.c"));
    sandbox
        .shell("cc -Wall -Werror -shared -fPIC pretend.c -o pretend.so && $FF3DC build -O0 main.ff3d")
        .assert_status(0);
    sandbox.write("root/sys/fs/cgroup/memory.max", CONTAINER_BYTES.to_string());
    sandbox
}

#[track_caller]
fn run_within_limit(sandbox: &Sandbox, arguments: &str) -> Output {
    let output = sandbox.shell(&format!("rm -f peak; LD_PRELOAD=./pretend.so ./main {arguments}"));
    let kibibytes: u64 = String::from_utf8(sandbox.read("peak")).unwrap().parse().unwrap();
    assert!(kibibytes >> 10 < MOST_MEBIBYTES, "{kibibytes} KiB: {output:?}");
    output
}

#[test]
fn the_limit_is_found_in_nested_groups_of_either_version() {
    let sandbox = in_container("print(len(hoard()));");
    sandbox.write("root/sys/fs/cgroup/memory.max", "max\n");
    sandbox.write("root/sys/fs/cgroup/class/memory.max", CONTAINER_BYTES.to_string());
    sandbox.write("root/sys/fs/cgroup/memory/school/memory.limit_in_bytes", CONTAINER_BYTES.to_string());
    for membership in ["0::/class/pupil\n", "4:memory:/school/pupil\n0::/\n"] {
        sandbox.write("root/proc/self/cgroup", membership);
        assert_eq!(run_within_limit(&sandbox, "-D mebibytes=55").assert_status(0).stdout, "55\n");
        run_within_limit(&sandbox, "-D mebibytes=70").assert_status(70).assert_says("out of memory");
    }
    sandbox.write("root/proc/self/cgroup", "0::/unlimited\n");
    sandbox.shell("LD_PRELOAD=./pretend.so ./main -D mebibytes=70").assert_status(0);
}

#[test]
fn the_stack_shares_the_limit_with_strings_and_arrays() {
    let sandbox = in_container("string[] kept = hoard(); print(down(len(kept)));");
    for mebibytes in [0, 50] {
        run_within_limit(&sandbox, &format!("-D mebibytes={mebibytes}")).assert_status(70).assert_says("recursion");
    }
}

#[test]
fn the_stack_gets_back_what_has_been_freed() {
    let sandbox = in_container("repeat 2 { print(len(hoard())); print(sum(300000)); }");
    assert_eq!(run_within_limit(&sandbox, "-D mebibytes=58").assert_status(0).stdout, "58\n45000150000\n".repeat(2));
}

#[test]
fn solids_share_the_limit_and_give_back_what_is_erased() {
    let ball = "cuboid(2, 2, 2, 1)";
    let sandbox = in_container(&format!(
        "setSides(256); repeat 40 {{ erase({ball}); }} string[] kept = hoard(); print(len(kept));
        if (mebibytes == 0) {{ setSides(512); difference({ball}, cube(1)); }} else {{ repeat 10 {{ {ball}; }} }}"
    ));
    for (mebibytes, words) in [(50, "main.ff3d:8:"), (0, "main.ff3d: error")] {
        let output = run_within_limit(&sandbox, &format!("-D mebibytes={mebibytes} -o /dev/null"));
        assert_eq!(output.assert_status(70).assert_says(words).assert_says("memory").stdout, format!("{mebibytes}\n"));
    }
}

#[test]
fn the_text_of_a_large_array_is_printed_in_pieces_and_counted_when_kept() {
    let sandbox = in_container(
        "string[] all; string text = mebibyte(); repeat 300 { append(all, text); }
         if (mebibytes == 0) { print(all); } else { print(len(string(all))); }",
    );
    // Two brackets, 299 separators of two bytes and a line end.
    let bytes = (300 << 20) + 2 + 299 * 2 + 1;
    assert_eq!(run_within_limit(&sandbox, "| wc -c").assert_status(0).stdout, format!("{bytes}\n"));
    run_within_limit(&sandbox, "-D mebibytes=1").assert_status(70).assert_says("out of memory");
}

#[test]
fn a_compiler_without_memory_says_so_wherever_it_runs_out() {
    let statements: String = (0..40_000).map(|n| format!("n = n * {n} + 1;\n")).collect();
    let sandbox = Sandbox::with(&format!("void main() {{ int n = 0;\n{statements} print(n); }}"));
    let mut complaints = 0;
    // The address space that ff3dc needs to start differs from build to build, so the limit creeps up on enough.
    for megabytes in (400..4000).step_by(60) {
        let output = sandbox.shell(&format!("ulimit -v {}; $FF3DC build -O0 -g main.ff3d", megabytes << 10));
        if output.status == Some(0) || complaints == 3 {
            break;
        }
        complaints += usize::from(output.assert_status(70).assert_says("memory").stderr.contains("while compiling"));
    }
    assert!(complaints > 0);
}

//! When a run goes wrong: the right status and message, the earlier scene intact, and no litter.

use crate::support::scene::Scene;
use crate::support::{Output, Sandbox};

const EARLIER: &[u8] = b"the earlier scene";
const LONG_LINE: &str = "void main() { repeat 400000 { forward(1.0); } }";

fn over_an_earlier_scene(source: &str) -> Sandbox {
    let sandbox = Sandbox::with(source);
    sandbox.write("main.glb", EARLIER);
    sandbox
}

#[track_caller]
fn assert_left_only(sandbox: &Sandbox, others: &[&str]) {
    let mut wanted = [&["main.ff3d", "main.glb"], others].concat();
    wanted.sort_unstable();
    assert_eq!(sandbox.files(), wanted);
    assert_eq!(sandbox.read("main.glb"), EARLIER);
}

/// In a mount namespace of its own, where it may make a small disk. A kernel that forbids that gets `fallback`.
fn with_small_disk(sandbox: &Sandbox, options: &str, script: &str, fallback: &str) -> Output {
    let mount = format!("unshare --map-root-user --mount bash -c 'mount -t tmpfs -o {options} none $TMPDIR");
    let can_mount = sandbox.shell(&format!("{mount}'")).status == Some(0);
    sandbox.shell(&if can_mount { format!("{mount} && {script}'") } else { fallback.to_owned() })
}

#[test]
fn an_error_comes_after_what_was_printed_and_saves_the_drawing_so_far() {
    let sandbox = over_an_earlier_scene("void main() {\n forward(1.0); cube(1.0); print(\"é\"); pop();\n}");
    let output = sandbox.shell("$FF3DC run main.ff3d --style lines 2>&1").assert_status(70).stdout;
    assert!(output.starts_with("é\nmain.ff3d:2:39: error: ") && output.ends_with("main.partial.glb\n"), "{output}");
    assert_left_only(&sandbox, &["main.partial.glb"]);
    let partial = Scene::read(&sandbox.path("main.partial.glb"));
    assert_eq!((partial.segments.len(), partial.triangles.len()), (1, 12));
}

#[test]
fn endless_drawing() {
    let sandbox = over_an_earlier_scene("void main() { while (true) { forward(1.0); } }");
    sandbox.ff3dc("run main.ff3d --style lines --max-segments 3000000").assert_status(70).assert_says("3,000,000");
    assert_left_only(&sandbox, &["main.partial.glb"]);
    assert_eq!(Scene::read(&sandbox.path("main.partial.glb")).segments.len(), 200_000);
}

#[test]
fn endless_growth_under_a_memory_cap() {
    let programs = [
        ("int down(int n) { return 1 + down(n + 1); } void main() { print(down(0)); }", "recursion"),
        ("void main() { string s = \"ab\"; while (true) { s += s; } }", "memory"),
        ("void main() { string[] a; while (true) { append(a, string(len(a))); } }", "memory"),
        ("void main() { while (true) { push(); } }", "memory"),
    ];
    for (source, cause) in programs {
        let sandbox = over_an_earlier_scene(source);
        sandbox.shell("$FF3DC build main.ff3d && ulimit -v 700000 && ./main").assert_status(70).assert_says(cause);
        assert_left_only(&sandbox, &["main"]);
    }
}

#[test]
fn a_full_disk() {
    let sandbox = over_an_earlier_scene(LONG_LINE);
    sandbox.ff3dc("build main.ff3d").assert_status(0);
    for options in ["-o $TMPDIR/a.glb", "-o $TMPDIR/a.gltf", "-o $TMPDIR/a.stl -o main.glb", "-o $TMPDIR/a.obj"] {
        let script = format!("{{ ./main {options}; status=$?; ls -A $TMPDIR; exit $status; }}");
        let output = with_small_disk(&sandbox, "size=1m", &script, "./main -o /dev/full -o main.glb");
        assert_eq!(output.assert_status(74).assert_says("no space").stdout, "");
    }
    assert_left_only(&sandbox, &["main"]);
}

#[test]
fn a_file_size_limit() {
    let sandbox = over_an_earlier_scene(LONG_LINE);
    sandbox
        .shell("$FF3DC build main.ff3d && ulimit -f 100 && ./main")
        .assert_status(74)
        .assert_says("main.glb: file too large");
    sandbox.shell("ulimit -f 100 && $FF3DC run main.ff3d").assert_status(74).assert_says("file too large");
    assert_left_only(&sandbox, &["main"]);
}

#[test]
fn a_folder_that_is_missing_or_read_only_is_reported_before_the_run() {
    let sandbox = over_an_earlier_scene("void main() { print(1); forward(1.0); }");
    assert_eq!(
        sandbox.ff3dc("run main.ff3d -o absent/a.glb").assert_status(74).assert_says("absent does not exist").stdout,
        ""
    );
    sandbox.ff3dc("build main.ff3d -o absent/a").assert_status(74);
    sandbox.ff3dc("build main.ff3d").assert_status(0);
    let output = with_small_disk(&sandbox, "ro", "./main -o $TMPDIR/a.glb", "./main -o /sys/a.glb");
    assert_eq!(output.assert_status(74).assert_says("a.glb").stdout, "");
    assert_left_only(&sandbox, &["main"]);
}

#[test]
fn interrupts_while_a_scene_streams() {
    let sandbox = over_an_earlier_scene("void main() { repeat 400000 { forward(1.0); } print(1); while (true) { } }");
    for (signal, number) in [("INT", 2), ("TERM", 15), ("HUP", 1)] {
        let script = format!(
            "set -m; coproc {{ exec $FF3DC run main.ff3d; }}; pid=$COPROC_PID; read -u ${{COPROC[0]}}
             until compgen -G '.ff3d-*'; do sleep 0.01; done; kill -{signal} $pid; wait $pid"
        );
        sandbox.shell(&script).assert_status(128 + number);
        assert_left_only(&sandbox, &[]);
    }
}

#[test]
fn a_run_under_nohup_outlives_a_hang_up() {
    let sandbox = over_an_earlier_scene("void main() { repeat 200000 { print(1); } forward(1.0); }");
    // The program prints more than a pipe holds, so it is still running when the signal comes.
    let script = "mkfifo out; nohup $FF3DC run main.ff3d >out & { read; kill -HUP $!; wc -l; } <out; wait $!";
    assert_eq!(sandbox.shell(script).assert_status(0).stdout, "199999\n");
    assert_ne!(sandbox.read("main.glb"), EARLIER);
}

#[test]
fn an_interrupt_while_building() {
    let sandbox = over_an_earlier_scene(LONG_LINE);
    // Opening the pipe waits until ff3dc reads it.
    let script = "mkfifo slow; { exec 3>slow; kill -INT $$; tail --pid $$ -s 0.05 -f /dev/null; } &>/dev/null &
        exec $FF3DC build slow -o a";
    assert_eq!(sandbox.shell(script).status, None);
    assert_left_only(&sandbox, &["slow"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = over_an_earlier_scene(
        "void main() { repeat 400000 { forward(1.0); } while (getPen()) { print(1); setPen(true); } }",
    );
    let output =
        sandbox.shell("$FF3DC run main.ff3d | head -1; $FF3DC emit-llvm main.ff3d -O2 | head -0").assert_status(0);
    assert_eq!((output.stdout.as_str(), output.stderr.as_str()), ("1\n", ""));
    assert_left_only(&sandbox, &[]);
}

#[test]
fn no_room_for_the_built_program() {
    let sandbox = over_an_earlier_scene(LONG_LINE);
    for (command, words) in [("run", "cannot write temporary files in"), ("build", "cannot write main")] {
        let script = format!("trap '' XFSZ; ulimit -f 100; $FF3DC {command} -O0 main.ff3d");
        sandbox.shell(&script).assert_status(74).assert_says(words);
        assert_left_only(&sandbox, &[]);
    }
}

#[test]
fn builds_and_runs_at_once_do_not_mix() {
    let sandbox = Sandbox::with("param int n = 1; void main() { repeat 300000 { forward(float(n)); } }");
    let script = "for n in 1 2 3 4; do ($FF3DC build main.ff3d && ./main -q -D n=$n || echo failed) & done; wait";
    assert_eq!(sandbox.shell(script).assert_status(0).stdout, "");
    let scene = Scene::read(&sandbox.path("main.glb"));
    let step = scene.segments[0].0[1].x;
    assert!(scene.segments.len() == 300_000 && scene.segments.iter().all(|([from, to], _)| to.x - from.x == step));
    assert_eq!(sandbox.files(), ["main", "main.ff3d", "main.glb"]);
}

#[test]
fn no_command_overwrites_its_source() {
    let sandbox = Sandbox::empty();
    ["bare", "a.glb", "a.mtl"].into_iter().for_each(|name| sandbox.write(name, LONG_LINE));
    sandbox.shell("ln -s bare link.glb").assert_status(0);
    for command in ["build bare", "emit-llvm bare -o ./bare", "run bare -o link.glb", "run a.glb", "run a.mtl -o a.obj"]
    {
        sandbox.ff3dc(command).assert_status(2).assert_says("overwrite");
    }
    assert!(["bare", "a.glb", "a.mtl"].into_iter().all(|name| sandbox.read(name) == LONG_LINE.as_bytes()));
}

#[test]
fn devices_pipes_and_links_are_written_through() {
    let sandbox = Sandbox::with("void main() { forward(1.0); }");
    let script = "mkdir real; ln -s real/a.glb link.glb; mkfifo pipe; cat pipe >piped &
        $FF3DC run main.ff3d -o link.glb -o pipe -o /dev/null -o /dev/stdout >printed && wait &&
        test -L link.glb -a -p pipe -a -c /dev/null && cmp real/a.glb piped && cmp piped printed";
    sandbox.shell(script).assert_status(0);
    assert!(sandbox.read("piped").starts_with(b"glTF"));
}

#[test]
fn a_scene_past_four_gibibytes_is_refused() {
    let sandbox = over_an_earlier_scene("void main() { repeat 500000 { forward(1.0); } }");
    sandbox.ff3dc("run main.ff3d --style tubes --sides 256").assert_status(74).assert_says("4 GiB");
    assert_left_only(&sandbox, &[]);
}

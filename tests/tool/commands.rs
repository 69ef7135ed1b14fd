//! `check`, `build`, `run` and `emit-llvm`, and the options of a built program.

use crate::support::{FF3DC, Sandbox, files_in, repository, run};

const LINE: &str = "param int n = 2 from 1 to 9; int main() { forward(1.0); print(n); return 3; }";

#[test]
fn run_prints_only_what_the_program_prints_and_sums_up_elsewhere() {
    let sandbox = Sandbox::with(LINE);
    let output =
        sandbox.ff3dc("run main.ff3d").assert_status(3).assert_says("wrote main.glb").assert_says("1 segment\n");
    assert_eq!((output.stdout.as_str(), output.stderr.lines().count()), ("2\n", 1));
    assert_eq!(sandbox.ff3dc("run main.ff3d -q").stderr, "");
    assert_eq!(sandbox.files(), ["main.ff3d", "main.glb"]);
}

#[test]
fn drawing_nothing_writes_a_file_only_when_asked() {
    let sandbox = Sandbox::with("void main() { setPen(false); forward(1.0); }");
    sandbox.ff3dc("run main.ff3d").assert_status(0).assert_says("pen was up");
    assert_eq!(sandbox.files(), ["main.ff3d"]);
    assert!(sandbox.draw("").triangles.is_empty());
}

#[test]
fn a_built_program_stands_alone() {
    let sandbox = Sandbox::empty();
    sandbox.write("some folder/main.ff3d", LINE);
    let script =
        r#"$FF3DC build 'some folder/main.ff3d' && rm -r 'some folder' && env -i ./main -D n=9 -o x.STL -o plain"#;
    assert_eq!(sandbox.shell(script).assert_status(3).stdout, "9\n");
    assert!(sandbox.read("plain").starts_with(b"glTF") && sandbox.read("x.STL").starts_with(b"Binary STL"));
    for library in sandbox.shell("ldd main").assert_status(0).stdout.lines() {
        assert!(
            ["vdso", "libc.", "libm.", "libgcc_s", "ld-linux", "libpthread", "libdl"]
                .iter()
                .any(|name| library.contains(name)),
            "{library}"
        );
    }
}

#[test]
fn help_lists_the_programs_parameters() {
    let sandbox = Sandbox::with(LINE);
    for command in ["$FF3DC run main.ff3d --help", "$FF3DC build main.ff3d && ./main --help"] {
        let help = sandbox.shell(command).assert_status(0).stdout;
        assert!(help.contains("--sides") && help.contains("n=2") && help.contains("1 to 9"), "{help}");
    }
}

#[test]
fn wrong_usage_is_found_before_the_program_runs() {
    let sandbox = Sandbox::with(LINE);
    let mistakes = [
        "-D m=1",
        "-D n=x",
        "-D n=10",
        "-D n",
        "-o a.jpg",
        "--sides 2",
        "--animate 0",
        "--style dots",
        "-O4",
        "--lang c",
    ];
    for mistake in mistakes {
        assert_eq!(sandbox.ff3dc(&format!("run main.ff3d {mistake}")).assert_status(2).stdout, "", "{mistake}");
    }
    sandbox.ff3dc("build main.ff3d --cpu abacus").assert_status(2).assert_says("native");
    assert_eq!(sandbox.files(), ["main.ff3d"]);
}

#[test]
fn check_goes_through_every_file() {
    let sandbox = Sandbox::with(LINE);
    sandbox.write("a.ff3d", "void main() {\n  forward(true);\n}");
    sandbox.write("b.ff3d", "void main() { x = 1; }");
    let output = sandbox.ff3dc("check a.ff3d main.ff3d b.ff3d --message-format short").assert_status(1);
    let starts: Vec<_> = output.stderr.lines().map(|line| line.split("]: ").next().unwrap()).collect();
    assert_eq!(starts, ["a.ff3d:2:11: error[E0301", "b.ff3d:1:15: error[E0201"]);
    let is_coloured = |script: &str| sandbox.shell(script).stderr.contains('\x1b');
    assert!(is_coloured("NO_COLOR=1 $FF3DC check a.ff3d --color always") && !is_coloured("$FF3DC check a.ff3d"));
}

#[test]
fn emitted_ir_is_readable_and_llvm_accepts_it() {
    let sandbox = Sandbox::with("param float size = 1.0; void main() { float root = sqrt(size); forward(root); }");
    let plain = sandbox.ff3dc("emit-llvm main.ff3d").assert_status(0).stdout;
    assert!(
        plain.contains("%root") && plain.contains("declare void @ff3d_forward(") && plain.contains("@llvm.sqrt.f64")
    );
    assert!(!sandbox.ff3dc("emit-llvm main.ff3d -O2").stdout.contains("@ff3d_forward("));
    for level in 0..=3 {
        sandbox.ff3dc(&format!("emit-llvm main.ff3d -O{level} -o main.ll")).assert_status(0);
        run(sandbox.command(ff3d_codegen::CLANG).args(["-c", "-emit-llvm", "main.ll"])).assert_status(0);
    }
}

#[test]
fn two_examples_keep_to_the_manual() {
    let basics = files_in("examples/basics", &["ff3d"]);
    let is_strict =
        |path: &&_| run(Sandbox::empty().command(FF3DC).args(["check", "--strict"]).arg(path)).status == Some(0);
    let strict: Vec<_> = basics.iter().filter(is_strict).cloned().collect();
    assert_eq!(strict, ["cube", "helix"].map(|name| repository().join(format!("examples/basics/{name}.ff3d"))));
}

#[test]
fn the_hilbert_example_visits_each_point_of_its_grid_once() {
    let path = Sandbox::with(include_str!("../../examples/basics/hilbert.ff3d")).draw("--style lines -D depth=2");
    let points: std::collections::HashSet<_> = path.points().map(|point| point.round().as_ivec3()).collect();
    assert_eq!((points.len(), path.bounds()[1] - path.bounds()[0]), (64, glam::DVec3::splat(3.0)));
}

#[test]
#[ignore = "needs script, from util-linux; make test runs it"]
fn a_long_run_shows_progress_on_a_terminal() {
    let sandbox = Sandbox::with("void main() { forward(1.0); while (true) { } }");
    let script = "$FF3DC build main.ff3d; mkfifo seen; script -qfc 'echo $$ >pid; exec ./main' /dev/null >seen &
        timeout 60 grep -qz -m1 'running: .* drawn' <(stdbuf -o0 tr '\\r' '\\0' <seen); found=$?; kill $(cat pid); exit $found";
    sandbox.shell(script).assert_status(0);
}

#[test]
fn noise_follows_the_seed_alone() {
    let sandbox = Sandbox::with("void main() { print(noise((0.5, 1, -7))); }");
    let [first, again, other] = ["-O0 --seed 1", "-O2 --seed 1", "-O0 --seed 2"]
        .map(|options| sandbox.ff3dc(&format!("run main.ff3d {options}")).assert_status(0).stdout);
    assert!(first == again && first != other, "{first} {again} {other}");
}

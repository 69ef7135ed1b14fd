//! A program among other processes: the streams and signals that it inherits, and its name.

use std::io::Read;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::time::Duration;

use crate::support::Sandbox;

const BOTH_WAYS: [&str; 2] = ["./main", "$FF3DC run -O0 main.ff3d"];

fn built(source: &str) -> Sandbox {
    let sandbox = Sandbox::with(source);
    sandbox.ff3dc("build -O0 main.ff3d").assert_status(0);
    sandbox
}

#[test]
fn closed_standard_streams_neither_hang_a_run_nor_reach_its_scene() {
    let sandbox = built("void main() { repeat 200000 { print(1); } forward(1.0); print(2); }");
    sandbox.shell("./main -o wanted.glb >/dev/null").assert_status(0);
    for program in BOTH_WAYS {
        for closing in [">&-", ">/dev/null 2>&-", "<&- >&- 2>&-"] {
            sandbox
                .shell(&format!("timeout 60 {program} {closing} && cmp main.glb wanted.glb && rm main.glb"))
                .assert_status(0);
        }
    }
    sandbox.shell("./main 1</dev/null").assert_status(74).assert_says("cannot write to standard output");
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    // The program prints more than a pipe holds, so it is still running when the signals come.
    let sandbox = built("void main() { repeat 200000 { print(1); } }");
    for program in BOTH_WAYS {
        let script = format!(
            "rm -f out; mkfifo out; trap '' INT TERM HUP QUIT; {program} >out &
             {{ read; for signal in INT TERM HUP QUIT; do kill -$signal $!; done; sleep 0.1; wc -l; }} <out; wait $!"
        );
        assert_eq!(sandbox.shell(&script).assert_status(0).stdout, "199999\n");
    }
}

#[test]
fn a_signal_ends_a_run_whose_reader_is_stuck() {
    let sandbox = built(
        r#"void main() { repeat 3000 { print("123456789"); } repeat 400000 { forward(1.0); } while (true) { } }"#,
    );
    // A pipe holds 65,536 bytes. The pause decides whether the signal finds the text unsent, or a write under way.
    for (filled, pause) in [(61_440, 0.0), (61_440, 0.2), (65_536, 0.2)] {
        let script = format!(
            "mkfifo $TMPDIR/out; exec 3<>$TMPDIR/out; rm $TMPDIR/out; head -c {filled} /dev/zero >&3
             timeout -s KILL 60 ./main >&3 2>&3 &
             until compgen -G '.ff3d-*'; do sleep 0.01; done; sleep {pause}; kill -TERM $!; wait $!"
        );
        sandbox.shell(&script).assert_status(128 + 15);
        assert_eq!(sandbox.files(), ["main", "main.ff3d"]);
    }
}

#[test]
fn a_scene_on_a_descriptor_follows_what_the_file_already_holds() {
    let sandbox = built(r#"void main() { print("printed"); forward(1.0); }"#);
    sandbox.shell("./main").assert_status(0);
    let wanted = [b"before\nprinted\n", &sandbox.read("main.glb")[..], b"after\n"].concat();
    for output in ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/3 3>&1"] {
        sandbox.shell(&format!("{{ echo before; ./main -o {output}; echo after; }} >all")).assert_status(0);
        assert!(sandbox.read("all") == wanted, "{output}");
    }
    let ir =
        sandbox.shell("{ echo before; $FF3DC emit-llvm main.ff3d -o /dev/stdout; echo after; } >all; cat all").stdout;
    assert!(ir.starts_with("before\n; ModuleID") && ir.ends_with("\nafter\n"), "{ir}");
    let refused = sandbox.shell("./main -o /dev/fd/3 3>&-").assert_status(74).assert_says("not open for writing");
    assert_eq!(refused.stdout, "");
}

#[test]
fn a_scene_goes_whole_into_a_socket_that_does_not_block() {
    let sandbox = built("void main() { repeat 50000 { forward(1.0); } }");
    sandbox.shell("./main --style lines").assert_status(0);
    let (mut ours, theirs) = UnixStream::pair().unwrap();
    theirs.set_nonblocking(true).unwrap();
    ours.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    let arguments = ["-q", "--style=lines", "-o", "/dev/stdout"];
    let mut child = sandbox.command("./main").args(arguments).stdout(OwnedFd::from(theirs)).spawn().unwrap();
    let mut received = Vec::new();
    ours.read_to_end(&mut received).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(received.len() > 500_000 && received == sandbox.read("main.glb"));
}

#[test]
fn a_run_shows_in_ps_under_its_own_name() {
    let sandbox = Sandbox::empty();
    sandbox.write("spiral.ff3d", "void main() { print(1); while (true) { } }");
    let script = "mkfifo out; $FF3DC run -O0 spiral.ff3d >out & read <out; sort -u /proc/$!/task/*/comm; kill $!";
    assert_eq!(sandbox.shell(script).assert_status(0).stdout, "spiral\n");
}

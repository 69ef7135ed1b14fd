//! Random well-typed programs must pass LLVM's verifier, which every build runs, and behave alike at every level.
//! `FF3D_SEEDS=1000` tries more of them.

mod drawings;
mod generator;
mod limits;

use crate::support::{Sandbox, run};

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("FF3D_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn unoptimised_and_optimised_programs_agree() {
    let mut finished = 0;
    for seed in seeds(16) {
        let source = generator::program(seed);
        let sandbox = Sandbox::with(&source);
        let [plain, optimised] = ["-O0", "-O3"].map(|level| {
            let output = sandbox.ff3dc(&format!("run main.ff3d {level} --message-format short -o a.glb"));
            assert!(
                matches!(output.status, Some(0 | 70)) && !output.stderr.contains("bug"),
                "seed {seed}: {output:?}\n{source}"
            );
            (output.status, output.stdout, output.stderr, std::fs::read(sandbox.path("a.glb")).ok())
        });
        assert!(plain == optimised, "seed {seed}:\n{source}");
        finished += u64::from(plain.0 == Some(0) && plain.1.lines().count() > 10);
    }
    assert!(finished > seeds(16).end / 2, "too few programs ran to their end to prove much");
}

#[test]
fn the_firefly_draws_the_same_bytes_whether_or_not_its_pose_is_kept_in_values() {
    for seed in seeds(8) {
        let source = drawings::program(&mut fastrand::Rng::with_seed(seed));
        let sandbox = Sandbox::with(&source);
        for level in ["O0", "O2"] {
            sandbox.ff3dc(&format!("build main.ff3d -{level} -o {level}")).assert_status(0);
        }
        for options in ["--sides 3", "-D warmUp=200100", "-D wild=1e300"] {
            let [plain, optimised] = ["O0", "O2"].map(|level| {
                let output = run(sandbox.command(sandbox.path(level)).args(["-o", "a.glb"]).args(options.split(' ')));
                assert!(output.status == Some(0) || output.stderr.contains("angle"), "seed {seed}: {output:?}");
                (output.status, output.stdout, output.stderr, sandbox.read("a.glb"))
            });
            assert!(plain == optimised, "seed {seed}, with {options}:\n{source}");
        }
    }
}

#[test]
fn faults_near_the_limits_come_at_the_same_moment_at_every_level() {
    let (mut overflows, mut bad_indexes, mut finished) = (0, 0, 0);
    for seed in seeds(8) {
        let mut random = fastrand::Rng::with_seed(seed);
        let source = limits::program(&mut random);
        let sandbox = Sandbox::with(&source);
        let levels = ["O0", if seed % 2 == 0 { "O1" } else { "O3" }];
        for level in levels {
            sandbox.ff3dc(&format!("build main.ff3d -{level} -o {level}")).assert_status(0);
        }
        for which in (0..limits::FUNCTIONS).cycle().take(60) {
            let [x, y] = [(); 2].map(|()| limits::number(&mut random));
            let options = format!("-q -D which={which} -D x={x} -D y={y}");
            let [plain, optimised] = levels.map(|level| {
                let output = run(sandbox.command(sandbox.path(level)).args(options.split(' ')));
                // The optimiser may merge calls, which then drop out of the chain under the first line.
                (output.status, output.stdout, output.stderr.lines().next().unwrap_or_default().to_owned())
            });
            assert_eq!(plain, optimised, "seed {seed}, with {options}:\n{source}");
            assert!(matches!(plain.0, Some(0 | 70)), "seed {seed}, with {options}: {plain:?}");
            overflows += usize::from(plain.2.contains("overflow"));
            bad_indexes += usize::from(plain.2.contains("range"));
            finished += usize::from(plain.0 == Some(0));
        }
    }
    assert!(overflows.min(bad_indexes).min(finished) > 20, "{overflows}, {bad_indexes}, {finished}");
}

#[test]
#[ignore = "needs valgrind; make test runs it"]
fn generated_programs_free_what_they_use() {
    for seed in seeds(5) {
        let script = "$FF3DC build main.ff3d -O0 2>/dev/null && ./main -q || exit $?
            valgrind -q --error-exitcode=99 --leak-check=full --errors-for-leak-kinds=definite,indirect ./main -q";
        let output = Sandbox::with(&generator::program(seed)).shell(script);
        assert!(matches!(output.status, Some(0 | 70)), "seed {seed}: {}", output.stderr);
    }
}

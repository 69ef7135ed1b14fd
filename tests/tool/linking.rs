//! Built programs as ELF files, and making one from `emit-llvm`'s output.

use std::fs;

use crate::support::{Output, Sandbox, repository};

/// The parameter keeps LLVM from working out the calls to the C library.
const CALLS_THE_C_LIBRARY: &str = r#"
    param float x = -7.5;
    void main() {
        int[] zeros = [1];
        repeat 999 { append(zeros, 1); }
        for (int i = 0; i < len(zeros); i++) { zeros[i] = 0; }
        string text = string(x);
        print([x % 2.0, floor(x), ceil(x), round(x), sqrt(-30.0 * x), float(zeros[999])]);
        print(text + text == "-7.5-7.5");
        forward(1.0);
    }"#;
const ITS_OUTPUT: &str = "[-1.5, -8.0, -7.0, -8.0, 15.0, 0.0]\ntrue\n";

#[test]
fn a_program_reaches_the_c_library_at_every_level_and_for_every_cpu() {
    let sandbox = Sandbox::with(CALLS_THE_C_LIBRARY);
    for options in ["-O0", "-O1", "-O2", "-O3", "-O0 --cpu native", "-O3 --cpu native", "-O0 -g", "-O2 -g"] {
        let output = sandbox.shell(&format!("PATH= $FF3DC build main.ff3d {options} && ./main")).assert_status(0);
        assert_eq!(output.stdout, ITS_OUTPUT, "{options}");
    }
}

#[test]
fn a_program_may_lie_anywhere_and_none_of_its_code_is_writable() {
    let sandbox = Sandbox::with(CALLS_THE_C_LIBRARY);
    let output = sandbox.shell("$FF3DC build -g main.ff3d && LC_ALL=C readelf --all --debug-dump --wide main");
    let Output { stdout: listing, stderr: complaints, .. } = output.assert_status(0);
    assert_eq!(complaints, "");
    assert!(
        listing.contains("DYN (Position-Independent") && listing.contains("BIND_NOW") && !listing.contains("TEXTREL")
    );
    // The flags stand between the size and the alignment.
    let flags_of = |kind: &str| -> Vec<String> {
        let rows = listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        rows.filter(|row| row.first() == Some(&kind)).map(|row| row[6..row.len() - 1].concat()).collect()
    };
    assert_eq!(flags_of("LOAD"), ["R", "RE", "R", "RE", "R", "RW"]);
    assert_eq!([flags_of("GNU_STACK"), flags_of("GNU_RELRO")], [["RW"], ["R"]]);
}

#[test]
fn a_stripped_program_still_runs() {
    let sandbox = Sandbox::with(CALLS_THE_C_LIBRARY);
    let output = sandbox.shell("$FF3DC build -g main.ff3d && strip main -o small && ./small -q").assert_status(0);
    assert_eq!((output.stdout.as_str(), output.stderr.as_str()), (ITS_OUTPUT, ""));
    assert!(sandbox.read("small").len() < sandbox.read("main").len());
}

#[test]
fn the_same_source_gives_the_same_program() {
    let build = || {
        let sandbox = Sandbox::with(CALLS_THE_C_LIBRARY);
        sandbox.ff3dc("build main.ff3d").assert_status(0);
        sandbox.read("main")
    };
    assert!(build() == build());
}

#[test]
fn a_program_that_needs_no_font_or_floor_plan_holds_none() {
    let sandbox = Sandbox::with("void main() { cube(1.0); }");
    sandbox.write("label.ff3d", r#"void main() { label("a", 1.0); }"#);
    sandbox.write("plan.sfpl", fs::read(repository().join("examples/sfpl/doors.sfpl")).unwrap());
    let symbols = |source: &str| sandbox.shell(&format!("$FF3DC build -O0 {source} -o built && nm built")).stdout;
    let plain = symbols("main.ff3d");
    assert!(plain.contains(" ff3d_cube\n"));
    for (source, symbol) in [("label.ff3d", " ff3d_label\n"), ("plan.sfpl", " ff3d_plan_finish\n")] {
        assert!(symbols(source).contains(symbol) && !plain.contains(symbol), "{symbol}");
    }
}

#[test]
#[ignore = "needs valgrind; make test runs it"]
fn valgrind_knows_the_programs_functions_and_the_runtimes() {
    let sandbox = Sandbox::with("void leg() { forward(1.0); }\nvoid main() { leg(); }");
    let script = "$FF3DC build -g -O0 main.ff3d && valgrind -q --tool=callgrind --callgrind-out-file=counts ./main -q";
    assert_eq!(sandbox.shell(script).assert_status(0).stderr, "");
    let counts = String::from_utf8(sandbox.read("counts")).unwrap();
    for ending in [" ff.leg\n", "main.ff3d\n", " ff3d_forward\n"] {
        assert!(counts.contains(ending), "{ending}");
    }
}

#[test]
fn each_recipe_in_the_docs_makes_the_program_that_build_makes() {
    let page = fs::read_to_string(repository().join("docs/llvm.md")).unwrap();
    let recipes: Vec<_> = page.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    assert_eq!(recipes.len(), 2);
    let tools = format!(r#""$(dirname "$(realpath "$(command -v {})")")""#, ff3d_codegen::CLANG);
    for recipe in recipes {
        let sandbox = Sandbox::empty();
        sandbox.write("tree.ff3d", CALLS_THE_C_LIBRARY);
        let script = format!("set -e; PATH=$(dirname $FF3DC):{tools}:$PATH\n{recipe}./tree -q -o theirs.glb");
        let output = sandbox.shell(&script).assert_status(0);
        assert_eq!((output.stdout.as_str(), output.stderr.as_str()), (ITS_OUTPUT, ""));
        sandbox.ff3dc("run tree.ff3d -o ours.glb").assert_status(0);
        assert!(sandbox.read("theirs.glb") == sandbox.read("ours.glb"));
    }
}

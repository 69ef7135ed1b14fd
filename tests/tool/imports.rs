//! Imported files on the disk.

use crate::input::as_people_save_it;
use crate::support::Sandbox;

#[test]
fn an_imported_file_may_be_saved_in_any_way() {
    let ways = as_people_save_it("// é\nstring word = \"Café\";\n");
    let imports: String = (0..ways.len()).map(|n| format!("import \"é {n}%.ff3d\" as m{n};\n")).collect();
    let prints: String = (0..ways.len()).map(|n| format!("print(m{n}.word);")).collect();
    let sandbox = Sandbox::with(&format!("{imports}void main() {{ {prints} }}"));
    for (n, bytes) in ways.iter().enumerate() {
        sandbox.write(&format!("é {n}%.ff3d"), bytes);
    }
    assert_eq!(sandbox.ff3dc("run main.ff3d -O0").assert_status(0).stdout, "Café\n".repeat(ways.len()));

    for (n, bytes) in as_people_save_it("// é\nstring word = \"é\" + missing;\n").iter().enumerate() {
        sandbox.write(&format!("é {n}%.ff3d"), bytes);
    }
    let errors = sandbox.ff3dc("check main.ff3d --message-format short").assert_status(1).stderr;
    let places: Vec<_> = errors.lines().map(|line| line.split_once(": error").unwrap().0).collect();
    assert_eq!(places, (0..ways.len()).map(|n| format!("é {n}%.ff3d:2:21")).collect::<Vec<_>>());
}

#[test]
fn a_link_is_the_file_that_it_leads_to() {
    let sandbox = Sandbox::with(
        "import \"link.ff3d\" as a; import \"linked/real.ff3d\" as b;\nvoid main() { a.n++; print(b.n); }\n\
         // file: store/real.ff3d\nimport \"beside.ff3d\"; int n = start;\n\
         // file: store/beside.ff3d\nint start = 41;",
    );
    sandbox.shell("ln -s store/real.ff3d link.ff3d && ln -s store linked").assert_status(0);
    assert_eq!(sandbox.ff3dc("run main.ff3d -O0").assert_status(0).stdout, "42\n");
}

#[test]
fn what_cannot_be_imported_gets_one_error_that_says_why() {
    for (making, cause) in [
        ("true", "no such file"),
        ("ln -s nowhere part.ff3d", "no such file"),
        ("ln -s part.ff3d part.ff3d", "symbolic links"),
        ("ln -s main.ff3d part.ff3d", "imports itself"),
        ("mkdir part.ff3d", "a folder"),
        ("mkfifo part.ff3d", "not an ordinary file"),
        ("truncate -s 17M part.ff3d", "16 MiB"),
    ] {
        let sandbox = Sandbox::with("import \"part.ff3d\";\nvoid main() { gear(); }");
        let output = sandbox.shell(&format!("{making} && $FF3DC check main.ff3d --message-format short"));
        let errors = output.assert_status(1).assert_says(cause).stderr;
        assert!(errors.starts_with("main.ff3d:1:8: error") && errors.lines().count() == 1, "{errors}");
    }
}

#[test]
fn no_output_overwrites_an_imported_file() {
    let sandbox = Sandbox::with(
        "import \"part.ff3d\"; import \"part.svg\";\nvoid main() { forward(1); }\n// file: part.ff3d\n// file: part.svg\n",
    );
    sandbox.shell("ln -s part.ff3d link.glb && $FF3DC build main.ff3d -O0").assert_status(0);
    for command in [
        "$FF3DC build main.ff3d -o part.ff3d",
        "$FF3DC emit-llvm main.ff3d -o ./part.ff3d",
        "$FF3DC run main.ff3d -o part.svg",
        "$FF3DC run main.ff3d -o link.glb",
        "$FF3DC run main.ff3d --report part.ff3d",
        "$FF3DC view main.ff3d --no-open --port 0 -o part.svg",
        "./main --report part.ff3d",
        "echo oops >> main.ff3d; $FF3DC run main.ff3d --report part.ff3d",
    ] {
        sandbox.shell(command).assert_status(2).assert_says("overwrite");
        assert!(sandbox.read("part.ff3d").is_empty() && sandbox.read("part.svg").is_empty(), "{command}");
    }
}

//! Programs of several files.

use std::fs;

use serde_json::Value;

use super::viewer::Viewer;
use crate::support::Sandbox;

const MAIN: &str = "import \"parts/a.ff3d\";\nvoid main() { print(word); }\n";

fn until_error_at(viewer: &Viewer, list: &str, place: &str) -> Value {
    viewer.until(|state| state[list][0]["place"] == place)[list][0].clone()
}

#[test]
fn each_imported_file_is_watched_from_its_creation_to_its_removal() {
    let sandbox = Sandbox::with(MAIN);
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    until_error_at(&viewer, "compileProblems", "main.ff3d:1:8");
    sandbox.write("parts/a.ff3d", "import \"b.ff3d\";\nstring word = deeper;");
    until_error_at(&viewer, "compileProblems", "parts/a.ff3d:1:8");
    sandbox.write("parts/b.ff3d", "\nstring deeper = oops;");
    assert_eq!(until_error_at(&viewer, "compileProblems", "parts/b.ff3d:2:17")["lines"][0]["marked"], "oops");
    for word in ["mended", "saved again"] {
        sandbox.write("parts/b.ff3d", format!("string deeper = \"{word}\";"));
        viewer.until_it_has_printed(word);
    }
    fs::remove_file(sandbox.path("parts/b.ff3d")).unwrap();
    until_error_at(&viewer, "compileProblems", "parts/a.ff3d:1:8");
}

#[test]
fn a_fault_and_a_related_place_show_the_lines_of_their_own_file() {
    let sandbox =
        Sandbox::with("import \"a.ff3d\";\nvoid main() { fail(); }\n// file: a.ff3d\nvoid fail(int n) { pop(); }");
    let viewer = Viewer::start(&sandbox, "main.ff3d");
    let elsewhere = &until_error_at(&viewer, "compileProblems", "main.ff3d:2:15")["elsewhere"];
    assert_eq!([&elsewhere["place"], &elsewhere["line"]["after"]], ["a.ff3d:1:6", "(int n) { pop(); }"]);
    sandbox.write("a.ff3d", "void fail() { pop(); }");
    assert_eq!(until_error_at(&viewer, "runProblems", "a.ff3d:1:15")["lines"][0]["before"], "void fail() { ");
}

#[test]
fn an_output_that_a_save_makes_into_an_import_is_not_written() {
    let sandbox = Sandbox::with("void main() { oops(); }\n// file: part.svg\nint n;");
    let viewer = Viewer::start(&sandbox, "main.ff3d -o part.svg");
    until_error_at(&viewer, "compileProblems", "main.ff3d:1:15");
    sandbox.write("main.ff3d", "import \"part.svg\"; void main() { forward(1); }");
    viewer.until(|state| state["runProblems"][0]["message"].as_str().is_some_and(|text| text.contains("overwrite")));
    assert_eq!(sandbox.read("part.svg"), b"int n;");
}

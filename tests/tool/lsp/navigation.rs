//! The features that follow a name.

use serde_json::{Value, json};

use super::client::{Editor, URI, strings};

const SHADOWED: &str =
    "int ‹n›; void f(int n) { print(n); } void main() { print(\"🐝n\"); ‹n§› = ‹n› + 1; { int n = ‹n›; n++; } }";

fn unmarked(text: &str) -> Editor {
    Editor::with(&text.replace(['‹', '›'], ""))
}

#[test]
fn definition_and_references_respect_scopes() {
    let mut editor = unmarked(SHADOWED);
    let definition = editor.ask("definition", json!({}));
    assert!(definition["uri"] == URI && editor.marked(&json!([definition])).starts_with("int ‹n›;"));
    let all = editor.ask("references", json!({ "context": { "includeDeclaration": true } }));
    assert_eq!(editor.marked(&all), SHADOWED.replace('§', ""));
    let uses = editor.ask("references", json!({ "context": { "includeDeclaration": false } }));
    assert_eq!(uses.as_array().unwrap()[..], all.as_array().unwrap()[1..]);
    let highlights = editor.ask("documentHighlight", json!({}));
    assert_eq!(editor.marked(&highlights), editor.marked(&all));
}

#[test]
fn definition_works_in_a_line_that_does_not_parse() {
    let mut editor = Editor::with("void main() { float side; forward(1.0 ] si§de }");
    let definition = editor.ask("definition", json!({}));
    assert!(editor.marked(&json!([definition])).contains("float ‹side›;"));
}

#[test]
fn rename_changes_every_use_and_nothing_else() {
    let mut editor = unmarked(SHADOWED);
    let range = editor.ask("prepareRename", json!({}));
    assert_eq!(editor.text_in(&range), "n");
    let edit = editor.ask("rename", json!({ "newName": "count" }));
    assert_eq!(editor.edited(&edit["changes"][URI]), SHADOWED.replace('§', "").replace("‹n›", "count"));

    let mut editor = Editor::with("void §a() { a() } void main() { a(); forward(");
    let edit = editor.ask("rename", json!({ "newName": "b" }));
    assert_eq!(editor.edited(&edit["changes"][URI]), "void b() { b() } void main() { b(); forward(");
}

#[test]
fn rename_refuses_what_would_break_the_program() {
    for (text, name, reason) in [
        ("int §a; void main() {}", "2b", "not a name"),
        ("int §a; void main() {}", "b c", "not a name"),
        ("int §a; void main() {}", "while", "reserved"),
        ("int §a; int b; void main() {}", "b", "already"),
        ("int §a; void main() { int b; print(a + b); }", "b", "already"),
        ("int b; void main() { int §a; print(a + b); }", "b", "already"),
        ("void §a() {} void main() { a(); home(); }", "home", "already"),
        ("float §a; void main() { print(a * PI); }", "PI", "already"),
        ("void §main() {}", "start", "must keep"),
        ("void main() { §home(); }", "house", "own variables"),
        ("int §a; void main() {\nprint(1 ] a); }", "b", "line 2"),
    ] {
        let error = Editor::with(text).try_ask("rename", json!({ "newName": name }))["error"].clone();
        assert!(error["code"] == -32803 && error["message"].as_str().unwrap().contains(reason), "{text}: {error}");
    }
}

#[test]
fn the_outline_nests_locals_in_their_functions() {
    let mut editor = Editor::with("param int n = 1; void f(int a) { int b; } float g; void main() { int c; forward(");
    let outline = editor.ask("documentSymbol", json!({}));
    assert_eq!(strings(&outline, "name"), ["n", "f", "g", "main"]);
    assert_eq!(strings(&outline, "detail")[1], "void f(int a)");
    assert_eq!([1, 3].map(|index| strings(&outline[index]["children"], "name")), [["b"], ["c"]]);
    assert_eq!([0, 1, 2].map(|index| &outline[index]["kind"]), [&Value::from(14), &12.into(), &13.into()]);
    assert_eq!(editor.text_in(&outline[1]["range"]), "void f(int a) { int b; }");
    assert_eq!(editor.text_in(&outline[1]["selectionRange"]), "f");
}

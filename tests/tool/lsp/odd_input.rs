//! Text that is not Unicode, names that are not URIs, and edits that bend the protocol.

use std::io::Write;

use serde_json::{Value, json};

use super::client::{Editor, URI, list, range};

/// Inserts bytes into the first line, as they are to stand in the JSON.
fn insert_raw(editor: &mut Editor, column: u32, text: &[u8]) {
    let changes = json!([{ "range": range([0, column], [0, column]), "text": "HERE" }]);
    let params = json!({ "textDocument": { "uri": URI, "version": 9 }, "contentChanges": changes });
    let frame = json!({ "jsonrpc": "2.0", "method": "textDocument/didChange", "params": params }).to_string();
    let (before, after) = frame.split_once("HERE").unwrap();
    editor.send_frame([before.as_bytes(), text, after.as_bytes()].concat());
}

fn format(editor: &mut Editor) -> Value {
    editor.ask("formatting", json!({ "options": { "tabSize": 4, "insertSpaces": true } }))
}

#[test]
fn a_broken_character_takes_one_column_and_formatting_leaves_it_alone() {
    for broken in [&br"\ud83d"[..], br"\uDC1D", b"\xE9", b"\xFF", b"\xED\xA0\xBD"] {
        let mut editor = Editor::with("/**/ void main(){oops();}");
        editor.published();
        insert_raw(&mut editor, 2, broken);
        assert_eq!(editor.diagnostics()[0]["range"], range([0, 18], [0, 22]));
        editor.text = "/*?*/ void main(){oops();}".into();
        let edits = format(&mut editor);
        let formatted = editor.edited(&edits);
        assert!(formatted.starts_with("/*?*/") && formatted.ends_with("main() {\n    oops();\n}\n"), "{formatted}");
    }
}

#[test]
fn an_edit_may_cut_a_surrogate_pair_in_two() {
    for (start, end, text, column) in [(2, 3, "", 18), (3, 4, "", 18), (3, 3, "abc", 22)] {
        let mut editor = Editor::with("/*🐝*/ void main(){oops();}");
        editor.published();
        editor.change(json!([{ "range": range([0, start], [0, end]), "text": text }]));
        assert_eq!(editor.diagnostics()[0]["range"], range([0, column], [0, column + 4]));
    }
}

#[test]
fn an_edit_needs_no_version_and_may_reach_far_past_the_end() {
    let mut editor = Editor::with("void main() { oops(); }");
    editor.published();
    let rest = json!({ "start": { "line": 0, "character": 14 }, "end": { "line": 1_u64 << 53, "character": 1e308 } });
    let params = json!({ "textDocument": { "uri": URI }, "contentChanges": [{ "range": rest, "text": "}" }] });
    editor.notify("textDocument/didChange", params);
    assert_eq!(editor.published()["diagnostics"], json!([]));
}

#[test]
fn after_a_lost_edit_nothing_is_offered_until_the_whole_text_comes() {
    let lose_edit: [fn(&mut Editor); 2] = [
        |editor| _ = editor.change(json!([{ "range": "here", "text": "x" }])),
        |editor| {
            insert_raw(editor, 0, b"\\q");
            assert_eq!(editor.receive()["error"]["code"], -32700);
        },
    ];
    for lose_edit in lose_edit {
        let mut editor = Editor::with("void main(){oops();}");
        editor.published();
        lose_edit(&mut editor);
        assert_eq!(editor.receive()["method"], "window/showMessage");
        assert_eq!(editor.published()["diagnostics"], json!([]));
        editor.change(json!([{ "range": range([0, 0], [0, 0]), "text": " " }]));
        assert_eq!(format(&mut editor), Value::Null);
        editor.replace_text("void main(){}");
        assert_eq!(list(&format(&mut editor)).len(), 1);
    }
}

#[test]
fn a_file_is_answered_for_under_the_name_that_the_editor_gave_it() {
    let mut editor = Editor::start();
    editor.initialize(json!({ "capabilities": {} }));
    for uri in ["file:///100%.ff3d", "file:///a%2", "file:///%FF%zz", "file:///a#b#c.ff3d", "C:\\my files\\é.ff3d"] {
        let document = json!({ "uri": uri, "text": "int n; void main() { oops(n); }" });
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let published = editor.published();
        assert_eq!((&published["uri"], list(&published["diagnostics"]).len()), (&json!(uri), 1));
        let params = json!({ "textDocument": document, "position": { "line": 0, "character": 4 }, "newName": "m" });
        assert_eq!(editor.request("textDocument/definition", params.clone())["result"]["uri"], uri);
        assert_eq!(list(&editor.request("textDocument/rename", params)["result"]["changes"][uri]).len(), 2);
    }
}

#[test]
fn a_length_that_no_memory_could_hold_ends_the_server_in_good_order() {
    let mut editor = Editor::start();
    editor.server.stdin.take().unwrap().write_all(b"Content-Length: 9000000000000000000\r\n\r\n{}").unwrap();
    assert_eq!(editor.exit_status(), Some(1));
}

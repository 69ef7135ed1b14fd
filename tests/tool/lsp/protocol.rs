//! The rules of the Language Server Protocol 3.17 that hold for every feature.

use std::io::Write;
use std::process::Command;

use serde_json::{Value, json};

use super::client::{Editor, URI, list, range};

const WRONG: &str = "void main() { forward(true); }";

#[test]
fn the_life_cycle_has_its_order() {
    let mut editor = Editor::start();
    editor.open(WRONG);
    assert_eq!(editor.try_ask("hover", json!({}))["error"]["code"], -32002);
    assert_eq!(editor.initialize(json!({ "capabilities": {} }))["positionEncoding"], "utf-16");
    assert_eq!(editor.ask("documentSymbol", json!({})), Value::Null, "the early didOpen was dropped");
    assert_eq!(editor.request("initialize", json!({ "capabilities": {} }))["error"]["code"], -32600);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(editor.try_ask("hover", json!({}))["error"]["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(0));
}

#[test]
fn leaving_without_shutdown_is_status_1() {
    let mut editor = Editor::start();
    editor.notify("exit", Value::Null);
    assert_eq!(editor.exit_status(), Some(1));

    let mut editor = Editor::with("");
    drop(editor.server.stdin.take());
    assert_eq!(editor.exit_status(), Some(1));

    let mut editor = Editor::start();
    editor.server.stdin.as_mut().unwrap().write_all(b"hello\n").unwrap();
    assert_eq!(editor.exit_status(), Some(1));
}

#[test]
fn the_server_ends_when_its_editor_s_process_does() {
    let mut parent = Command::new("sleep").arg("600").spawn().unwrap();
    let mut editor = Editor::start();
    editor.initialize(json!({ "processId": parent.id(), "capabilities": {} }));
    parent.kill().and_then(|()| parent.wait()).unwrap();
    assert_eq!(editor.exit_status(), Some(1));
}

#[test]
fn bad_messages_get_their_errors_and_the_session_goes_on() {
    let mut editor = Editor::with("void ma§in() {}");
    editor.published();
    for (frame, code) in [("{\"jsonrpc\":", -32700), ("{\"jsonrpc\":\"2.0\"}", -32600)] {
        editor.send_frame(frame);
        let reply = editor.receive();
        assert_eq!((reply.get("id"), &reply["error"]["code"]), (Some(&Value::Null), &json!(code)));
    }
    editor.send_frame(r#"{"jsonrpc":"2.0","id":"é","method":"$/unknown"}"#);
    let reply = editor.receive();
    assert_eq!((&reply["id"], &reply["error"]["code"]), (&json!("é"), &json!(-32601)));
    assert_eq!(editor.request("textDocument/hover", json!({ "position": 1 }))["error"]["code"], -32602);
    editor.notify("$/cancelRequest", json!({ "id": 1 }));
    editor.notify("textDocument/didChange", json!({ "nonsense": true }));
    assert!(editor.ask("hover", json!({})).is_object());
}

#[test]
fn edits_apply_in_order_and_count_utf16_units() {
    let mut editor = Editor::with("void main() {\r\n print(\"🐝é\"); forward(PI );\r}");
    assert_eq!(editor.diagnostics(), [] as [Value; 0]);
    // The second edit is placed in the result of the first, and the third lies past the end of its line.
    let version = editor.change(json!([
        { "range": range([1, 8], [1, 10]), "text": "🐝🐝" },
        { "range": range([1, 26], [1, 28]), "text": "" },
        { "range": range([0, 99], [0, 99]), "text": "\n" },
    ]));
    let published = editor.published();
    assert_eq!((&published["uri"], &published["version"]), (&json!(URI), &json!(version)));
    assert_eq!(list(&published["diagnostics"]).len(), 1);
    assert_eq!(published["diagnostics"][0]["range"], range([2, 25], [2, 26]));
}

#[test]
fn a_file_s_name_picks_its_language_and_may_be_unescaped() {
    let mut editor = Editor::start();
    editor.initialize(json!({ "capabilities": {} }));
    let document = json!({ "uri": "file:///é [1].SFPL", "languageId": "firefly3d", "version": 1, "text": WRONG });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    let published = editor.published();
    assert_eq!(published["uri"], document["uri"]);
    assert!(!list(&published["diagnostics"]).is_empty());
    for method in ["textDocument/formatting", "textDocument/documentSymbol"] {
        let params = json!({ "textDocument": document, "options": { "tabSize": 4, "insertSpaces": true } });
        assert_eq!(editor.request(method, params).get("result"), Some(&Value::Null));
    }
}

#[test]
fn closing_a_file_clears_its_diagnostics() {
    let mut editor = Editor::with(WRONG);
    assert_eq!(editor.diagnostics().len(), 1);
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(editor.published()["diagnostics"], json!([]));
    assert_eq!(editor.ask("documentColor", json!({})), json!([]), "this result cannot be null");
}

#[test]
fn an_editor_gets_nothing_that_it_did_not_ask_for() {
    let mut editor = Editor::start();
    let offered = editor.initialize(json!({ "capabilities": {}, "rootUri": null, "fromTheFuture": 1 }));
    assert_eq!((&offered["renameProvider"], offered.get("codeActionProvider")), (&json!(true), None));
    editor.open("void main() { int n; return; forward(§1.0); }");
    for diagnostic in editor.diagnostics() {
        assert_eq!((diagnostic.get("tags"), diagnostic.get("relatedInformation")), (None, None));
    }
    let signature = &editor.ask("signatureHelp", json!({}))["signatures"][0];
    assert!(signature["parameters"][0]["label"] == "float distance" && signature["documentation"].is_string());
    assert_eq!(editor.ask("documentSymbol", json!({}))[0]["location"]["uri"], URI);
    editor.replace_text("void main() { forw§ }");
    for item in list(&editor.ask("completion", json!({}))) {
        assert!(
            item["kind"].as_u64().unwrap() <= 18 && item["insertText"].is_null() && !item["documentation"].is_object()
        );
    }
    assert!(editor.ask("hover", json!({})).is_null());
    editor.replace_text("void main() { §home(); }");
    assert_eq!(editor.ask("hover", json!({}))["contents"]["kind"], "plaintext");
}

#[test]
fn every_request_is_answered_at_every_stage_of_typing() {
    let program = "import \"a\" as g; struct S { g.T t; } S h(S k(S)) { for (S s in []) { k(s.t ? s : g.u()); } }\n\
                   /* é🐝 */ param int n = 2 from 1 to 3;\nvec3<int>[] c = [(1, 2, 3)];\nint f(int a, float b) {\n\
                   for (int i = 0; i < a; i++) { rotate(\"up\", c[i].x); } // x\n\
                   if (b > 0.5) { setPenColor(c[0]); } else { return f(n, -b); }\nreturn 0;\n}\n";
    let params = json!({
        "context": { "triggerKind": 1, "isRetrigger": false, "includeDeclaration": true, "diagnostics": [] },
        "range": range([0, 0], [9, 0]), "options": { "tabSize": 4, "insertSpaces": true }, "newName": "renamed",
    });
    let mut editor = Editor::with("");
    for (at, _) in program.char_indices() {
        for rest in ["", "\n}\nvoid main() {}"] {
            editor.replace_text(&format!("{}§{rest}", &program[..at]));
            let methods = "completion hover signatureHelp definition references documentHighlight documentSymbol \
                           codeAction formatting documentColor";
            methods.split_whitespace().for_each(|method| drop(editor.ask(method, params.clone())));
            let renamed = editor.try_ask("rename", params.clone());
            assert!(renamed["error"].is_null() || renamed["error"]["code"] == -32803, "{renamed}");
        }
    }
}

//! A small editor, written from the protocol's specification and sharing no code with the server.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::support::FF3DC;

pub const URI: &str = "file:///my%20drawings/main.ff3d";

pub struct Editor {
    pub server: Child,
    replies: BufReader<ChildStdout>,
    pub notifications: VecDeque<Value>,
    /// The file being worked on.
    pub uri: String,
    pub text: String,
    /// Where the `§` was in the text last typed.
    pub cursor: Value,
    next_number: i64,
}

pub fn all_capabilities() -> Value {
    let markdown = json!(["markdown", "plaintext"]);
    json!({ "textDocument": {
        "completion": {
            "completionItem": { "snippetSupport": true, "documentationFormat": markdown },
            "completionItemKind": { "valueSet": (1..=25).collect::<Vec<_>>() },
        },
        "hover": { "contentFormat": markdown },
        "signatureHelp": {
            "signatureInformation": { "documentationFormat": markdown, "parameterInformation": { "labelOffsetSupport": true } },
        },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": { "valueSet": [23] } },
        "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1, 2] } },
        "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } },
        "rename": { "prepareSupport": true },
    }})
}

impl Editor {
    /// Starts the server and says nothing to it.
    pub fn start() -> Editor {
        let mut command = Command::new(FF3DC);
        let mut server = command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        Editor {
            server,
            replies,
            notifications: VecDeque::new(),
            uri: URI.into(),
            text: String::new(),
            cursor: Value::Null,
            next_number: 0,
        }
    }

    /// An editor with every capability, and one file open.
    pub fn with(text: &str) -> Editor {
        let mut editor = Editor::start();
        editor.initialize(json!({ "capabilities": all_capabilities() }));
        editor.open(text);
        editor
    }

    /// Returns the server's capabilities.
    pub fn initialize(&mut self, params: Value) -> Value {
        let reply = self.request("initialize", params);
        self.notify("initialized", json!({}));
        reply["result"]["capabilities"].clone()
    }

    pub fn open(&mut self, text: &str) {
        self.take_text(text);
        let item =
            json!({ "uri": self.uri, "languageId": "firefly3d", "version": self.next_number, "text": self.text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub fn replace_text(&mut self, text: &str) {
        self.take_text(text);
        self.change(json!([{ "text": self.text }]));
    }

    /// Returns the new version.
    pub fn change(&mut self, changes: Value) -> i64 {
        self.next_number += 1;
        let document = json!({ "uri": self.uri, "version": self.next_number });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        self.next_number
    }

    fn take_text(&mut self, text: &str) {
        let before = text.split('§').next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        self.cursor = json!({ "line": before.matches('\n').count(), "character": column });
        self.text = text.replace('§', "");
    }

    pub fn send_frame(&mut self, content: impl AsRef<[u8]>) {
        let header = format!("Content-Length: {}\r\n\r\n", content.as_ref().len());
        self.server.stdin.as_mut().unwrap().write_all(&[header.as_bytes(), content.as_ref()].concat()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_frame(json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.replies.read_line(&mut header).unwrap() > 0, "the server has gone");
        }
        let mut content = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
        self.replies.read_exact(&mut content).unwrap();
        let message: Value = serde_json::from_slice(&content).unwrap();
        assert_eq!(message["jsonrpc"], "2.0");
        message
    }

    /// Returns the whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.next_number += 1;
        self.send_frame(
            json!({ "jsonrpc": "2.0", "id": self.next_number, "method": method, "params": params }).to_string(),
        );
        loop {
            let message = self.receive();
            if message.get("id").is_some() {
                assert_eq!(message["id"], self.next_number);
                assert_ne!(message.get("result").is_some(), message.get("error").is_some(), "{message}");
                return message;
            }
            self.notifications.push_back(message);
        }
    }

    /// A `textDocument/` request at the cursor. Returns the whole response.
    pub fn try_ask(&mut self, method: &str, mut params: Value) -> Value {
        (params["textDocument"], params["position"]) = (json!({ "uri": self.uri }), self.cursor.clone());
        self.request(&format!("textDocument/{method}"), params)
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let response = self.try_ask(method, params);
        response.get("result").unwrap_or_else(|| panic!("{method} on {:?}: {response}", self.text)).clone()
    }

    /// The parameters of the next `publishDiagnostics`.
    pub fn published(&mut self) -> Value {
        let message = self.notifications.pop_front().unwrap_or_else(|| self.receive());
        assert_eq!(message["method"], "textDocument/publishDiagnostics");
        message["params"].clone()
    }

    pub fn diagnostics(&mut self) -> Vec<Value> {
        list(&self.published()["diagnostics"]).to_vec()
    }

    fn offset(&self, position: &Value) -> usize {
        let [line, character] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
        let units: Vec<_> = self.text[start..].encode_utf16().take(character).collect();
        start + String::from_utf16(&units).unwrap().len()
    }

    pub fn text_in(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// The text as it would be after these edits.
    pub fn edited(&self, edits: &Value) -> String {
        let mut edits = list(edits).to_vec();
        edits.sort_by_key(|edit| self.offset(&edit["range"]["start"]));
        let mut text = self.text.clone();
        for edit in edits.iter().rev() {
            let range = self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        text
    }

    /// The text with `‹` and `›` around each item's range.
    pub fn marked(&self, items: &Value) -> String {
        let mark =
            |item: &Value| json!({ "range": item["range"], "newText": format!("‹{}›", self.text_in(&item["range"])) });
        self.edited(&list(items).iter().map(mark).collect())
    }

    pub fn exit_status(&mut self) -> Option<i32> {
        // `wait` would close the input, and so end the server whatever it had been told.
        let _input = self.server.stdin.take();
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

/// A null result counts as an empty list.
pub fn list(value: &Value) -> &[Value] {
    if value.is_null() { &[] } else { value.as_array().unwrap() }
}

pub fn strings<'a>(items: &'a Value, key: &str) -> Vec<&'a str> {
    list(items).iter().map(|item| item[key].as_str().unwrap()).collect()
}

pub fn range(start: [u32; 2], end: [u32; 2]) -> Value {
    let [start, end] = [start, end].map(|[line, character]| json!({ "line": line, "character": character }));
    json!({ "start": start, "end": end })
}

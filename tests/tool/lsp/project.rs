//! An editor that is open on a folder of files.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::client::{Editor, all_capabilities, list};
use crate::support::Sandbox;

/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Project {
    pub sandbox: Sandbox,
    pub editor: Editor,
    /// The latest diagnostics, by file name.
    pub shown: BTreeMap<String, Value>,
}

impl Project {
    /// Saves `main.ff3d` and the files that follow it in `files`, and opens none.
    pub fn new(files: &str) -> Project {
        let mut project = Project { sandbox: Sandbox::with(files), editor: Editor::start(), shown: BTreeMap::new() };
        project.editor.initialize(json!({ "capabilities": all_capabilities(), "rootUri": project.uri("") }));
        project
    }

    pub fn uri(&self, name: &str) -> String {
        let escape = |byte: u8| match byte {
            b'/' | b'.' | b'_' | b'-' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        format!("file://{}", self.sandbox.path(name).to_str().unwrap().bytes().map(escape).collect::<String>())
    }

    /// Opens a file with this text, which is not saved.
    pub fn open(&mut self, name: &str, text: &str) -> &mut Editor {
        self.editor.uri = self.uri(name);
        self.editor.open(text);
        &mut self.editor
    }

    pub fn close(&mut self, name: &str) {
        self.editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// Still escaped.
    pub fn name(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap().to_owned()
    }

    /// `FILE:LINE:COLUMN`
    pub fn place(&self, uri: &str, range: &Value) -> String {
        let [line, column] = ["line", "character"].map(|key| range["start"][key].as_u64().unwrap() + 1);
        format!("{}:{line}:{column}", self.name(uri))
    }

    pub fn places(&self, locations: &Value) -> Vec<String> {
        list(locations).iter().map(|found| self.place(found["uri"].as_str().unwrap(), &found["range"])).collect()
    }

    /// Waits until there are just these diagnostics, each given as its place and its code, or `mark` if it has none.
    #[track_caller]
    pub fn expect(&mut self, wanted: &[&str]) {
        let started = Instant::now();
        loop {
            self.editor.request("$/nothing", Value::Null);
            while !self.editor.notifications.is_empty() {
                let published = self.editor.published();
                self.shown.insert(self.name(published["uri"].as_str().unwrap()), published);
            }
            let all =
                self.shown.values().flat_map(|file| list(&file["diagnostics"]).iter().map(move |one| (file, one)));
            let describe = |(file, one): (&Value, &Value)| {
                let place = self.place(file["uri"].as_str().unwrap(), &one["range"]);
                format!("{place} {}", one["code"].as_str().unwrap_or("mark"))
            };
            let found: Vec<_> = all.map(describe).collect();
            if found == wanted && self.shown.contains_key(&self.name(&self.editor.uri)) {
                return;
            }
            assert!(started.elapsed() < PATIENCE, "wanted {wanted:?}, but have {found:?} in {:#?}", self.shown);
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// The places that a rename at the cursor would change, or else why it is refused.
    pub fn rename(&mut self, name: &str) -> Result<Vec<String>, String> {
        let reply = self.editor.try_ask("rename", json!({ "newName": name }));
        let changes = reply["result"]["changes"].as_object().ok_or_else(|| reply["error"]["message"].to_string())?;
        let edits = changes.iter().flat_map(|(uri, edits)| list(edits).iter().map(move |edit| (uri, edit)));
        let mut places: Vec<_> = edits.map(|(uri, edit)| self.place(uri, &edit["range"])).collect();
        places.sort();
        Ok(places)
    }
}

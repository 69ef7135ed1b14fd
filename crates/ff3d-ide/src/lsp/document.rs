//! A file that is open in the editor.

use std::path::PathBuf;

use ff3d_dialects::Language;
use ff3d_source::{Disk, Loader};
use lsp_types::Uri;
use serde_json::Value;

use super::edits::Edit;
use super::positions::Text;
use super::uris;

pub struct Document {
    pub uri: Uri,
    /// For a text that is no file, its URI stands in, and so the path is not absolute.
    pub path: PathBuf,
    /// The same however the file is reached.
    pub identity: PathBuf,
    pub language: Language,
    pub version: Option<i32>,
    pub text: Text,
    /// A change was lost, so `text` is not the editor's. Nothing is said about it until the whole text comes again.
    pub is_stale: bool,
}

impl Document {
    /// Takes the protocol's `TextDocumentItem`, of which only the name and the text are needed.
    pub fn open(item: &Value) -> Option<Document> {
        let uri: Uri = item["uri"].as_str()?.parse().ok()?;
        let by_extension = |name: &str| Language::named(name.rsplit_once('.')?.1);
        // The path ends early at a `#` or `?` that was left unescaped.
        let language = by_extension(uri.path().as_str()).or(by_extension(uri.as_str()));
        let path = uris::to_path(uri.as_str());
        Some(Document {
            language: language.or(item["languageId"].as_str().and_then(Language::named)).unwrap_or(Language::Firefly3d),
            identity: path.as_ref().map_or_else(|| uri.as_str().into(), |path| Disk.identify(path)),
            path: path.unwrap_or_else(|| uri.as_str().into()),
            uri,
            version: version(item),
            text: Text::new(item["text"].as_str()?.into()),
            is_stale: false,
        })
    }

    pub fn change(&mut self, identifier: &Value, edits: &[Edit]) {
        for edit in edits {
            self.text = edit.apply(&self.text);
            self.is_stale &= edit.range.is_some();
        }
        self.version = version(identifier);
    }

    pub fn is_firefly3d(&self) -> bool {
        self.language == Language::Firefly3d
    }
}

fn version(identifier: &Value) -> Option<i32> {
    identifier["version"].as_i64()?.try_into().ok()
}

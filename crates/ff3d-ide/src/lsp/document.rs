//! An open file, and what is known about it. It is analysed when first asked about after an edit.

use std::cell::OnceCell;
use std::collections::HashMap;

use ff3d_dialects::Language;
use ff3d_sema::Analysis;
use ff3d_source::{Diagnostic, FileId, Span};
use ff3d_syntax::machinery::{Kind, Token};
use ff3d_syntax::{Mode, SyntaxKind};
use lsp_types::{TextEdit, Uri, WorkspaceEdit};
use serde_json::Value;

use super::capabilities::Client;
use super::edits::Edit;
use super::positions::Text;

pub struct Document {
    pub uri: Uri,
    pub version: Option<i32>,
    pub text: Text,
    /// Whether the editor has this version's diagnostics.
    pub is_published: bool,
    /// A change was lost, so `text` is not the editor's. Nothing is said about it until the whole text comes again.
    pub is_stale: bool,
    language: Language,
    mode: Mode,
    checked: OnceCell<Checked>,
    tokens: OnceCell<Vec<Token<SyntaxKind>>>,
}

enum Checked {
    Firefly3d(Box<Analysis>),
    Other(Vec<Diagnostic>),
}

/// A Firefly3D document, as a request sees it.
pub struct View<'a> {
    pub document: &'a Document,
    pub text: &'a Text,
    pub analysis: &'a Analysis,
    pub client: &'a Client,
}

impl Document {
    /// Takes the protocol's `TextDocumentItem`, of which only the name and the text are needed.
    pub fn open(item: &Value, mode: Mode) -> Option<Document> {
        let uri: Uri = item["uri"].as_str()?.parse().ok()?;
        let by_extension = |name: &str| Language::named(name.rsplit_once('.')?.1);
        // The path ends early at a `#` or `?` that was left unescaped.
        let language = by_extension(uri.path().as_str()).or(by_extension(uri.as_str()));
        Some(Document {
            language: language.or(item["languageId"].as_str().and_then(Language::named)).unwrap_or(Language::Firefly3d),
            uri,
            version: version(item),
            text: Text::new(item["text"].as_str()?.into()),
            is_published: false,
            is_stale: false,
            mode,
            checked: OnceCell::new(),
            tokens: OnceCell::new(),
        })
    }

    pub fn change(&mut self, identifier: &Value, edits: &[Edit]) {
        for edit in edits {
            self.text = edit.apply(&self.text);
            self.is_stale &= edit.range.is_some();
        }
        (self.version, self.is_published) = (version(identifier), false);
        (self.checked, self.tokens) = Default::default();
    }

    pub fn is_firefly3d(&self) -> bool {
        self.language == Language::Firefly3d
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        match self.checked() {
            Checked::Firefly3d(analysis) => &analysis.diagnostics,
            Checked::Other(diagnostics) => diagnostics,
        }
    }

    pub fn view<'a>(&'a self, client: &'a Client) -> Option<View<'a>> {
        let Checked::Firefly3d(analysis) = self.checked() else { return None };
        Some(View { document: self, text: &self.text, analysis, client })
    }

    /// The replacements must not overlap.
    pub fn edit<'a>(&self, replacements: impl IntoIterator<Item = (Span, &'a str)>) -> WorkspaceEdit {
        let edits = replacements.into_iter().map(|(span, text)| TextEdit::new(self.text.range(span), text.into()));
        WorkspaceEdit::new(HashMap::from([(self.uri.clone(), edits.collect())]))
    }

    fn checked(&self) -> &Checked {
        self.checked.get_or_init(|| match self.is_firefly3d() {
            true => Checked::Firefly3d(Box::new(ff3d_sema::analyse_text(self.text.as_str(), self.mode))),
            false => Checked::Other(self.language.check_text(self.text.as_str(), self.mode).diagnostics),
        })
    }
}

fn version(identifier: &Value) -> Option<i32> {
    identifier["version"].as_i64()?.try_into().ok()
}

/// Half-typed code has no dependable tree, so what is near the cursor is read from the tokens.
impl View<'_> {
    pub fn tokens(&self) -> &[Token<SyntaxKind>] {
        self.document.tokens.get_or_init(|| ff3d_syntax::tokens(FileId::MAIN, self.text.as_str(), self.client.mode))
    }

    /// The tokens that start before an offset, nearest first.
    pub fn tokens_before(&self, offset: u32) -> impl Iterator<Item = &Token<SyntaxKind>> + Clone {
        self.tokens()[..self.tokens().partition_point(|token| token.span.start < offset)].iter().rev()
    }

    /// The same without spaces and comments.
    pub fn code_before(&self, offset: u32) -> impl Iterator<Item = &Token<SyntaxKind>> + Clone {
        self.tokens_before(offset).filter(|token| !token.kind.is_trivia())
    }

    /// The tokens that start at or after an offset.
    pub fn tokens_after(&self, offset: u32) -> impl Iterator<Item = &Token<SyntaxKind>> {
        self.tokens()[self.tokens().partition_point(|token| token.span.start < offset)..].iter()
    }
}

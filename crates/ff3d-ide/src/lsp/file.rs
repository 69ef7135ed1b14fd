//! One file of a program, with the text that was checked.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::PathBuf;

use ff3d_source::{FileId, Span};
use ff3d_syntax::machinery::{Kind, Token};
use ff3d_syntax::{Mode, SyntaxKind};
use lsp_types::{Location, TextEdit, Uri, WorkspaceEdit};

use super::positions::Text;

pub struct File {
    pub id: FileId,
    pub uri: Uri,
    /// The same however the file is reached.
    pub identity: PathBuf,
    pub text: Text,
    mode: Mode,
    tokens: OnceCell<Vec<Token<SyntaxKind>>>,
}

impl File {
    pub fn new(id: FileId, uri: Uri, identity: PathBuf, text: &str, mode: Mode) -> File {
        File { id, uri, identity, text: Text::new(text.into()), mode, tokens: OnceCell::new() }
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.text.range(span))
    }

    /// Half-typed code has no dependable tree, so what is near the cursor is read from the tokens.
    pub fn tokens(&self) -> &[Token<SyntaxKind>] {
        self.tokens.get_or_init(|| ff3d_syntax::tokens(self.id, self.text.as_str(), self.mode))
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

/// The replacements must not overlap.
pub fn edit<'a>(replacements: impl IntoIterator<Item = (&'a File, Span, &'a str)>) -> WorkspaceEdit {
    // The protocol's `Uri` caches its parts in cells, which its hash does not depend on.
    #[allow(clippy::mutable_key_type)]
    let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
    for (file, span, text) in replacements {
        changes.entry(file.uri.clone()).or_default().push(TextEdit::new(file.text.range(span), text.into()));
    }
    WorkspaceEdit::new(changes)
}

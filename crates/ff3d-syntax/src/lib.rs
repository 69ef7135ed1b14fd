//! Firefly3D's lexer, parser and tree, and the parsing machinery that all front ends share.
//!
//! Parsing never fails: it gives a tree that holds every byte of the source, plus errors.

pub mod ast;
mod grammar;
mod kind;
mod lexer;
pub mod machinery;

use ff3d_source::FileId;
pub use kind::{KEYWORDS, SyntaxKind};
pub use machinery::Spanned;

pub type Parsed = machinery::Parsed<SyntaxKind>;
pub type SyntaxNode = rowan::SyntaxNode<SyntaxKind>;
pub type SyntaxToken = rowan::SyntaxToken<SyntaxKind>;

/// Whether the extensions to the manual's language are accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Extended,
    Strict,
}

pub fn parse(file: FileId, text: &str, mode: Mode) -> Parsed {
    grammar::parse(text, lexer::lex(file, text, mode))
}

/// Every token in order, spaces and comments included.
pub fn tokens(file: FileId, text: &str, mode: Mode) -> Vec<machinery::Token<SyntaxKind>> {
    lexer::lex(file, text, mode).tokens
}

//! What each token of a text is, for an editor to colour it.

use ff3d_source::{FileId, Span};
use ff3d_syntax::machinery::{Kind, Parsed};
use ff3d_syntax::{Mode, Spanned, SyntaxKind};

use crate::{Language, cad, scroll, sfpl};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Comment,
    String,
    Number,
    Keyword,
    Type,
    Function,
}

impl Language {
    /// In order. Signs and the names of variables have none.
    pub fn highlights(self, text: &str, mode: Mode) -> Vec<(Span, Highlight)> {
        match self {
            Language::Firefly3d => {
                of(&ff3d_syntax::parse(FileId::MAIN, text, mode), SyntaxKind::Identifier, in_firefly3d)
            }
            Language::Sfpl => of(&sfpl::parse(text), sfpl::NAME, |_, _| None),
            Language::Cad => of(&cad::parse(text), cad::NAME, |_, _| None),
            Language::Scroll => of(&scroll::parse(text), scroll::NAME, |_, _| None),
        }
    }
}

/// `by_place` takes the kinds of a word and of its node.
fn of<K: Kind>(parsed: &Parsed<K>, name: K, by_place: fn(K, K) -> Option<Highlight>) -> Vec<(Span, Highlight)> {
    let all = parsed.root().descendants_with_tokens().filter_map(|element| element.into_token());
    let tokens: Vec<_> = all.filter(|token| !token.text().trim().is_empty()).collect();
    let highlight = |(index, token): (usize, &rowan::SyntaxToken<K>)| {
        let is_called = || tokens.get(index + 1).is_some_and(|next| next.text() == "(");
        let highlight = match token.text().as_bytes() {
            _ if token.kind().is_trivia() => Highlight::Comment,
            [b'"', ..] | [b'#', _, ..] => Highlight::String,
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => Highlight::Number,
            _ if !token.text().starts_with(|first: char| first.is_alphabetic() || first == '_') => return None,
            _ => match by_place(token.kind(), token.parent()?.kind()) {
                Some(highlight) => highlight,
                None if token.kind() == name => is_called().then_some(Highlight::Function)?,
                None => Highlight::Keyword,
            },
        };
        Some((token.span(), highlight))
    };
    tokens.iter().enumerate().filter_map(highlight).collect()
}

/// The newer keywords are names anywhere else.
fn in_firefly3d(word: SyntaxKind, node: SyntaxKind) -> Option<Highlight> {
    use SyntaxKind::*;
    match node {
        _ if word.is_type_keyword() => Some(Highlight::Type),
        Type => Some(Highlight::Type),
        ParamDeclaration | ParamRange | Import | Struct | Repeat | For | ForEach | While | Else | Arm | Break
        | Continue => Some(Highlight::Keyword),
        _ => None,
    }
}

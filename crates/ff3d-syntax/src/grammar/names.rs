//! The names of a file's structs and imports, which may be used above their declarations.

use std::collections::HashSet;

use super::Parser;
use crate::SyntaxKind::{self, *};
use crate::machinery::{Kind, Lexed};

#[derive(Default)]
pub(super) struct Names<'a> {
    structs: HashSet<&'a str>,
    qualifiers: HashSet<&'a str>,
    /// It may bring structs of any name.
    has_plain_import: bool,
}

impl<'a> Names<'a> {
    pub fn find(text: &'a str, lexed: &Lexed<SyntaxKind>) -> Names<'a> {
        let (mut names, mut latest) = (Names::default(), [(End, ""); 4]);
        for token in lexed.tokens.iter().filter(|token| !token.kind.is_trivia()) {
            latest = [latest[1], latest[2], latest[3], (token.kind, &text[token.span.range()])];
            match latest {
                [_, (_, "struct"), (Identifier, name), (OpenBrace, _)] => _ = names.structs.insert(name),
                [(_, "import"), (StringLiteral, _), (_, "as"), (Identifier, name)] => _ = names.qualifiers.insert(name),
                [_, (_, "import"), (StringLiteral, _), (_, next)] => names.has_plain_import |= next != "as",
                _ => {}
            }
        }
        names
    }

    pub fn may_have_fields(&self) -> bool {
        self.has_plain_import || !self.structs.is_empty() || !self.qualifiers.is_empty()
    }
}

/// Whether `gears.` and a name come `ahead` places on, where `gears` is an import.
pub(super) fn is_qualified(parser: &Parser, ahead: usize) -> bool {
    [0, 1, 2].map(|offset| parser.nth(ahead + offset)) == [Identifier, Dot, Identifier]
        && parser.state.names.qualifiers.contains(parser.nth_text(ahead))
}

pub(super) fn qualifier(parser: &mut Parser) {
    if is_qualified(parser, 0) {
        parser.node(Qualifier, |parser| (0..2).for_each(|_| parser.bump()));
    }
}

/// Such a word is no habit from another language, and no keyword that is spelt wrongly.
pub(super) fn may_be_struct(parser: &Parser, ahead: usize) -> bool {
    let declares = match [1, 2].map(|offset| parser.nth(ahead + offset)) {
        [Identifier, after] => matches!(after, Assign | Semicolon | OpenParenthesis | Comma | CloseParenthesis),
        brackets => brackets == [OpenBracket, CloseBracket],
    };
    let names = &parser.state.names;
    names.structs.contains(parser.nth_text(ahead))
        || (names.has_plain_import && declares)
        || is_qualified(parser, ahead)
}

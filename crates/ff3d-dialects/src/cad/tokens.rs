//! 3CAD's tokens, and what can be wrong with one.

use std::collections::HashSet;

use ff3d_source::{Code, Diagnostic, FileId, Span};
use ff3d_syntax::machinery::lexical::{
    check_block_comment, check_lookalike, finish_block_comment, finish_line, finish_misquoted,
};
use ff3d_syntax::machinery::{self, Lexed};
use logos::Logos;

use crate::shared::tokens::{check_ascii_name, foreign_sign, hash_comment, no_text, not_a_number};

ff3d_syntax::syntax_kinds! {
    /// Some patterns are common mistakes: the lexer reports them, and the parser reads them as what was meant.
    #[derive(Logos)]
    pub enum Kind {
        #[regex(r"[\s\u{200B}\u{FEFF}]+")] Whitespace,
        #[token("/*", finish_block_comment)] BlockComment,
        #[token("//", finish_line)] #[token("#", finish_line)] LineComment,

        #[regex(r"[\p{Alphabetic}_][\p{Alphabetic}\p{Mn}0-9_]*")] Name,
        #[regex(r"\.?[0-9][0-9A-Za-z_.]*")] Number,
        #[token("if", priority = 9)] IfKeyword,
        #[token("else", priority = 9)] ElseKeyword,
        #[token("while", priority = 9)] WhileKeyword,
        #[token("for", priority = 9)] ForKeyword,
        #[token("end", priority = 9)] EndKeyword,
        // An `if` that is all there is between an `else` and its `end`.
        ChainedIfKeyword,

        #[token("(")] OpenParenthesis,
        #[token(")")] CloseParenthesis,
        #[token(";")] Semicolon,
        #[token(",")] Comma,
        #[token("|")] Bar,
        #[token("<-")] #[regex("←|<[–—‐‑‒−]|:=")] Assign,
        #[token("->")] #[regex(r"→|[–—‐‑‒−]>|\.")] Arrow,
        #[token("+")] Plus,
        #[token("-")] #[regex("[–—‐‑‒−]")] Minus,
        #[token("*")] #[token("×")] #[token("∗")] Star,
        #[token("/")] #[token("÷")] Slash,
        #[regex("[<>≤≥≠!]|[<>=!]=")] Comparison,
        #[token("=")] EqualsSign,
        #[regex("[{}]")] Brace,
        #[regex(r"[%^]|\*\*|&&|\|\||\+\+|[-+*/]=")] Foreign,
        #[regex("[\"'“”„‘’«»]", finish_misquoted)] Text,

        File, Assignment, Command, If, Arm, While, For, Step, Block,
        Literal, NameReference, Parenthesised, Negation, Call, Operation, Chain,
        Error, End,
    }
}

impl machinery::Kind for Kind {
    const ROOT: Kind = Kind::File;
    const END: Kind = Kind::End;
    const ERROR: Kind = Kind::Error;

    fn is_trivia(self) -> bool {
        matches!(self, Kind::Whitespace | Kind::BlockComment | Kind::LineComment)
    }
}

impl Kind {
    pub fn is_keyword(self) -> bool {
        (Kind::IfKeyword..=Kind::ChainedIfKeyword).contains(&self)
    }
}

pub fn lex(text: &str) -> Lexed<Kind> {
    let mut reported_names = HashSet::new();
    Lexed::new(FileId::MAIN, text, |kind, text, span| match kind {
        Kind::Name => check_ascii_name(text, span).filter(|_| reported_names.insert(text)),
        Kind::Number => text.parse::<f64>().is_err().then(|| not_a_number(text, span)),
        Kind::BlockComment => check_block_comment(text, span),
        Kind::LineComment => hash_comment(text, span),
        Kind::Assign => check_arrow(text, "<-", span),
        Kind::Arrow => check_arrow(text, "->", span),
        Kind::Comparison => None,
        Kind::Text => Some(no_text(text, span, "3CAD")),
        Kind::Foreign => Some(foreign_sign(text, span, "3CAD").help(match text {
            "%" => "the remainder of `a / b` is `a - (a / b * b)`",
            "^" | "**" => "for a power, multiply: `x * x`",
            "&&" | "||" => "a condition is one comparison; to test two, use two `if`s",
            _ => "write the change out, as in `i <- i + 1;`",
        })),
        _ => check_lookalike(text, span),
    })
}

fn check_arrow(text: &str, proper: &str, span: Span) -> Option<Diagnostic> {
    if text.is_ascii() {
        return (text != proper).then(|| foreign_sign(text, span, "3CAD").did_you_mean(proper));
    }
    let problem = if text.chars().count() == 1 { "is a typeset arrow" } else { "has a typeset dash" };
    let message = format!("`{text}` {problem}, but programs use `{proper}`");
    let diagnostic =
        Diagnostic::new(Code::TypographicCharacter, span, message).label("probably pasted from a document");
    Some(diagnostic.help(format!("replace it with `{proper}`")).fix(span, proper))
}

//! SFPL's tokens, and what can be wrong with one.

use std::collections::HashSet;

use ff3d_source::{Diagnostic, FileId, Span};
use ff3d_syntax::machinery::lexical::{
    check_block_comment, check_lookalike, check_quotes, finish_block_comment, finish_line, finish_misquoted,
};
use ff3d_syntax::machinery::{self, Braced, Lexed};
use logos::{Lexer, Logos};

use super::colors;
use crate::shared::tokens::{check_ascii_name, foreign_sign, hash_comment, not_a_number};

ff3d_syntax::syntax_kinds! {
    /// A token's first pattern is its proper spelling. The others are common mistakes: the lexer reports them,
    /// and the parser reads them as what was meant.
    #[derive(Logos)]
    pub enum Kind {
        #[regex(r"[\s\u{200B}\u{FEFF}]+")] Whitespace,
        #[token("/*", finish_block_comment)] BlockComment,
        #[token("//", finish_line)] #[token("# ", finish_line)] LineComment,

        #[regex(r"[\p{Alphabetic}_][\p{Alphabetic}\p{Mn}0-9_]*")] Identifier,
        #[regex(r"\.?[0-9][0-9A-Za-z_.]*")] IntLiteral,
        #[token("\"", finish_string)] #[regex("['“”„‘’«»]", finish_misquoted)] StringLiteral,
        #[regex("#[0-9A-Za-z_]*")] ColorLiteral,

        #[token("int", priority = 9)] IntKeyword,
        #[token("boolean", priority = 9)] BooleanKeyword,
        #[token("color", priority = 9)] ColorKeyword,
        #[token("point", priority = 9)] PointKeyword,
        #[token("string", priority = 9)] StringKeyword,
        #[token("void", priority = 9)] VoidKeyword,
        #[token("function", priority = 9)] FunctionKeyword,
        #[token("if", priority = 9)] IfKeyword,
        #[token("else", priority = 9)] ElseKeyword,
        #[token("while", priority = 9)] WhileKeyword,
        #[token("break", priority = 9)] BreakKeyword,
        #[token("continue", priority = 9)] ContinueKeyword,
        #[token("return", priority = 9)] ReturnKeyword,
        #[token("true", priority = 9)] TrueKeyword,
        #[token("false", priority = 9)] FalseKeyword,
        #[regex("line|rectangle|ellipse|label", priority = 9)] DrawingKeyword,

        #[token("(")] OpenParenthesis,
        #[token(")")] CloseParenthesis,
        #[token("{")] OpenBrace,
        #[token("}")] CloseBrace,
        #[token(";")] Semicolon,
        #[token(":")] Colon,
        #[token(",")] Comma,
        #[token("@")] At,
        #[token("+")] Plus,
        #[token("-")] #[regex("[–—‐‑‒−]")] Minus,
        #[token("*")] #[token("×")] #[token("∗")] Star,
        #[token("/")] #[token("÷")] Slash,
        #[token("&&")] #[token("&")] And,
        #[token("||")] #[token("|")] Or,
        #[regex("[=!]=")] #[token("≠")] Equality,
        #[regex("[<>]=?")] #[regex("[≤≥]")] Relation,
        #[token("=")] #[token(":=")] Assign,
        #[regex(r"[%^!.]|\[[0-9A-Za-z_ ]*\]?|\+\+|[-+*/]=")] Foreign,

        File, Function, ParameterList, Parameter, Name,
        Block, Declaration, Declarator, ExpressionStatement, If, Arm, While, Body, Break, Continue, Return,
        Literal, NameReference, Parenthesised, Negation, Call, Chain,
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

impl Braced for Kind {
    const OPEN_BRACE: Kind = Kind::OpenBrace;
    const CLOSE_BRACE: Kind = Kind::CloseBrace;
    const SEMICOLON: Kind = Kind::Semicolon;
    const IDENTIFIER: Kind = Kind::Identifier;
}

impl Kind {
    pub fn is_reserved_word(self) -> bool {
        (Kind::IntKeyword..=Kind::DrawingKeyword).contains(&self)
    }

    pub fn is_type_keyword(self) -> bool {
        (Kind::IntKeyword..=Kind::VoidKeyword).contains(&self)
    }
}

pub fn lex(text: &str) -> Lexed<Kind> {
    let mut reported_names = HashSet::new();
    Lexed::new(FileId::MAIN, text, |kind, text, span| match kind {
        Kind::Identifier => check_ascii_name(text, span).filter(|_| reported_names.insert(text)),
        Kind::BlockComment => check_block_comment(text, span),
        Kind::LineComment => hash_comment(text, span),
        Kind::IntLiteral => check_number(text, span),
        Kind::StringLiteral => check_quotes(text, span, text.len() > 1 && text.ends_with('"')),
        Kind::ColorLiteral => colors::check(text, span),
        _ => check_lookalike(text, span).or_else(|| check_sign(text, span)),
    })
}

/// Takes the rest of a string, or of the line if it is never closed. There are no escapes.
fn finish_string(lexer: &mut Lexer<Kind>) {
    let rest = lexer.remainder();
    let stop = rest.find(['"', '\r', '\n']).unwrap_or(rest.len());
    lexer.bump(stop + usize::from(rest[stop..].starts_with('"')));
}

fn check_number(text: &str, span: Span) -> Option<Diagnostic> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let diagnostic = not_a_number(text, span);
    if text.parse::<f64>().is_err() {
        return Some(diagnostic);
    }
    let diagnostic = Diagnostic { message: "SFPL has only whole numbers".to_owned(), ..diagnostic };
    Some(diagnostic.help("measure in a smaller unit, such as centimetres"))
}

fn check_sign(text: &str, span: Span) -> Option<Diagnostic> {
    let diagnostic = || foreign_sign(text, span, "SFPL");
    Some(match text {
        "&" | "|" => diagnostic().did_you_mean(&text.repeat(2)),
        ":=" => diagnostic().did_you_mean("="),
        "%" => diagnostic().help("the remainder of `a / b` is `a - a / b * b`"),
        "^" => diagnostic().help("for a power, multiply: `x * x`"),
        "!" => diagnostic().help("compare with `false`, as in `done == false`"),
        "." => diagnostic().help("a point cannot be taken apart; keep its coordinates in two `int`s as well"),
        _ if text.starts_with('[') => foreign_sign("[ ]", span, "SFPL").help("there are no arrays"),
        "++" | "+=" | "-=" | "*=" | "/=" => diagnostic().help("write the change out, as in `i = i + 1;`"),
        _ => return None,
    })
}

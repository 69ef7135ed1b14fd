//! A scroll's tokens, and what can be wrong with one.

use std::collections::HashSet;

use ff3d_source::{Code, Diagnostic, FileId, Span, abbreviate};
use ff3d_syntax::machinery::lexical::{check_lookalike, finish_line, finish_misquoted};
use ff3d_syntax::machinery::{self, Lexed};
use logos::Logos;

use crate::shared::tokens::{foreign_sign, no_text, not_a_number};

ff3d_syntax::syntax_kinds! {
    /// A token's first pattern is its proper spelling. The others are common mistakes, which the lexer reports.
    #[derive(Logos)]
    pub enum Kind {
        #[regex(r"[[\s\u{200B}\u{FEFF}]&&[^\r\n]]+")] Whitespace,
        #[token("#", finish_line)] #[token("//", finish_line)] #[token("/*", finish_line)] Comment,
        #[regex(r"\r\n|\n|\r")] LineEnd,

        #[regex(r"[\p{Alphabetic}_][\p{Alphabetic}\p{Mn}0-9_]*")] Name,
        #[regex(r"\.?[0-9][0-9A-Za-z_.,]*")] Number,
        #[token("int", priority = 9)] IntKeyword,
        #[token("float", priority = 9)] FloatKeyword,

        #[token("(")] OpenParenthesis,
        #[token(")")] CloseParenthesis,
        #[token(":=")] #[token("=")] #[token("<-")] Bind,
        #[token("+")] Plus,
        #[token("-")] #[regex("[–—‐‑‒−]")] Minus,
        #[token("*")] #[token("×")] #[token("∗")] Star,
        #[token("/")] #[token("÷")] Slash,
        #[regex(r"[;,%^]|\*\*")] Foreign,
        #[regex("[\"'“”„‘’«»]", finish_misquoted)] Text,

        File, Line, Binding, Literal, NameReference, Parenthesised, Conversion, Chain,
        Error, End,
    }
}

impl machinery::Kind for Kind {
    const ROOT: Kind = Kind::File;
    const END: Kind = Kind::End;
    const ERROR: Kind = Kind::Error;

    fn is_trivia(self) -> bool {
        matches!(self, Kind::Whitespace | Kind::Comment)
    }
}

pub fn lex(text: &str) -> Lexed<Kind> {
    let mut reported_names = HashSet::new();
    Lexed::new(FileId::MAIN, text, |kind, text, span| match kind {
        Kind::Name => check_name(text, span).filter(|_| reported_names.insert(text)),
        Kind::Number => check_number(text, span),
        Kind::Comment => {
            Some(Diagnostic::new(Code::UnexpectedCharacter, span, "a scroll has no comments").help("remove it"))
        }
        Kind::Bind if text != ":=" => Some(foreign_sign(text, span, "a scroll").did_you_mean(":=")),
        Kind::Foreign => Some(foreign_sign(text, span, "a scroll").help(match text {
            ";" => "a statement ends at the end of its line",
            "," => "put each value on a line of its own",
            "%" => "the remainder of `a / b` is `a - a / b * b`",
            _ => "for a power, multiply: `x * x`",
        })),
        Kind::Text => Some(no_text(text, span, "a scroll")),
        _ => check_lookalike(text, span),
    })
}

fn check_name(name: &str, span: Span) -> Option<Diagnostic> {
    let wrong = name.chars().find(|character| !character.is_ascii_lowercase())?;
    let diagnostic = Diagnostic::new(Code::MalformedName, span, format!("a name cannot hold `{wrong}`"));
    Some(diagnostic.help("names are made of the small letters a to z only"))
}

fn check_number(text: &str, span: Span) -> Option<Diagnostic> {
    let (whole, fraction) = text.split_once('.').map_or((text, None), |(whole, fraction)| (whole, Some(fraction)));
    if !whole.bytes().chain(fraction.unwrap_or_default().bytes()).all(|byte| byte.is_ascii_digit()) {
        let diagnostic = not_a_number(text, span);
        return Some(match text.parse::<f64>() {
            Ok(_) => diagnostic.help("write out all of its digits"),
            Err(_) if text.contains(',') => {
                diagnostic.help("leave out separators, and write decimals with `.`: `1250.5`")
            }
            Err(_) => diagnostic,
        });
    }
    let rule = match whole.as_bytes() {
        [b'0', _, ..] => "a number cannot start with an extra 0",
        _ if whole.is_empty() || fraction == Some("") => "a `.` needs a digit on each side",
        _ => return None,
    };
    let or_zero = |digits: &str| if digits.is_empty() { "0".to_owned() } else { digits.to_owned() };
    let decimals = fraction.map(|digits| format!(".{}", or_zero(digits))).unwrap_or_default();
    let corrected = or_zero(whole.trim_start_matches('0')) + &decimals;
    let diagnostic = Diagnostic::new(Code::MalformedNumber, span, rule);
    Some(diagnostic.help(format!("write `{}`", abbreviate(&corrected))).fix(span, corrected))
}

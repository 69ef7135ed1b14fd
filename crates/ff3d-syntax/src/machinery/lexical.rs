//! Tokens, and the mistakes in them that every language shares.

use ff3d_source::{Code, Diagnostic, FileId, Span, abbreviate};
use logos::{Lexer, Logos};

use super::Kind;

#[derive(Clone, Copy, Debug)]
pub struct Token<K> {
    pub kind: K,
    pub span: Span,
    /// The lexer has complained about it, so the parser does not.
    pub damaged: bool,
}

pub struct Lexed<K> {
    pub file: FileId,
    pub tokens: Vec<Token<K>>,
    pub diagnostics: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl<K: Kind> Lexed<K> {
    /// Splits all of `text` into tokens, asking `inspect` what is wrong with each.
    pub fn new<'a>(
        file: FileId,
        text: &'a str,
        mut inspect: impl FnMut(K, &'a str, Span) -> Option<Diagnostic>,
    ) -> Lexed<K>
    where
        K: Logos<'a, Source = str, Extras: Default>,
    {
        let mut lexed = Lexed { file, tokens: Vec::<Token<K>>::new(), diagnostics: Vec::new(), warnings: Vec::new() };
        for (kind, range) in K::lexer(text).spanned() {
            let (kind, span) = (kind.unwrap_or(K::ERROR), Span::new(file, range.clone()));
            if let Some(previous) = lexed.tokens.last_mut().filter(|last| kind == K::ERROR && last.kind == K::ERROR) {
                previous.span.end = span.end;
                continue;
            }
            let problem =
                if kind == K::ERROR { Some(stray(&text[range], span)) } else { inspect(kind, &text[range], span) };
            let damaged = problem.as_ref().is_some_and(Diagnostic::is_error);
            lexed.tokens.push(Token { kind, span, damaged });
            if damaged { &mut lexed.diagnostics } else { &mut lexed.warnings }.extend(problem);
        }
        lexed
    }
}

/// A logos callback for `/*`: takes the rest of the comment, or of the file if it is never closed.
pub fn finish_block_comment<'a, K: Logos<'a, Source = str>>(lexer: &mut Lexer<'a, K>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find("*/").map_or(rest.len(), |end| end + 2));
}

/// A logos callback that takes the rest of the line.
pub fn finish_line<'a, K: Logos<'a, Source = str>>(lexer: &mut Lexer<'a, K>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(['\r', '\n']).unwrap_or(rest.len()));
}

/// A logos callback for any of [`is_wrong_quote`]: takes text up to a closing quote on the same line, if any.
pub fn finish_misquoted<'a, K: Logos<'a, Source = str>>(lexer: &mut Lexer<'a, K>) {
    let rest = lexer.remainder();
    let stop = rest.char_indices().find(|&(_, c)| is_wrong_quote(c) || matches!(c, '"' | '\r' | '\n'));
    if let Some((at, quote)) = stop.filter(|(_, c)| !matches!(c, '\r' | '\n')) {
        lexer.bump(at + quote.len_utf8());
    }
}

pub fn is_wrong_quote(character: char) -> bool {
    matches!(character, '\'' | '`' | '´' | '“' | '”' | '„' | '‘' | '’' | '«' | '»')
}

pub fn check_block_comment(text: &str, span: Span) -> Option<Diagnostic> {
    let opener = span.part(0..2);
    let is_opener = |&(at, _): &(usize, &str)| at > 0 && text[..at].ends_with([' ', '\t', '\n', '\r', ';']);
    let inner = text.match_indices("/*").find(is_opener).map(|(at, _)| at);
    let first_line =
        text[..inner.unwrap_or(text.len())].split(['\r', '\n']).next().unwrap_or_default().trim_end().len();
    let diagnostic = if text.len() >= 4 && text.ends_with("*/") {
        Diagnostic::new(
            Code::CommentInComment,
            opener,
            "this comment runs on into the next one, so the code between them is left out",
        )
        .label("it starts here")
        .related(span.part(inner?..inner? + 2), "this `/*` is only a part of it")
    } else {
        Diagnostic::new(Code::UnclosedComment, opener, "this comment is never closed")
            .label("it starts here and swallows the rest of the file")
    };
    Some(diagnostic.help("end it with `*/`").fix(span.part(first_line..first_line), " */"))
}

/// Checks the quotes of a string token. `is_closed` says whether a straight quote ends it.
pub fn check_quotes(text: &str, span: Span, is_closed: bool) -> Option<Diagnostic> {
    if text.starts_with('"') && is_closed {
        return None;
    }
    let Some((at, quote)) =
        text.char_indices().find(|&(at, c)| is_wrong_quote(c) && (at == 0 || !matches!(c, '\'' | '`' | '´')))
    else {
        let diagnostic = Diagnostic::new(Code::UnclosedString, span, "this string is never closed");
        return Some(diagnostic.label("it runs to the end of the line").help("end it with `\"` on the same line"));
    };
    let (code, name) = match quote {
        '\'' => (Code::UnexpectedCharacter, "a single quote"),
        '`' | '´' => (Code::UnexpectedCharacter, "an accent mark"),
        _ => (Code::TypographicCharacter, "a curly quote"),
    };
    let place = span.part(at..at + quote.len_utf8());
    let shown = if quote == '`' { "this".to_owned() } else { format!("`{quote}`") };
    let message = format!("{shown} is {name}, but text goes between straight double quotes, `\"`");
    let diagnostic = Diagnostic::new(code, place, message);
    if at > 0 || text.len() == quote.len_utf8() {
        return Some(diagnostic.help("replace it with `\"`").fix(place, "\""));
    }
    let corrected = format!("\"{}\"", text.trim_matches(|c| is_wrong_quote(c) || c == '"'));
    Some(diagnostic.help(format!("write `{}`", abbreviate(&corrected))).fix(span, corrected))
}

/// Complains about a sign that a word processor puts in place of an operator.
pub fn check_lookalike(text: &str, span: Span) -> Option<Diagnostic> {
    let (name, replacement) = match text {
        "–" => ("an en dash", "-"),
        "—" => ("an em dash", "-"),
        "‐" | "‑" | "‒" | "−" => ("a typeset dash", "-"),
        "×" | "∗" => ("a typeset times sign", "*"),
        "÷" => ("a typeset division sign", "/"),
        "≤" => ("a typeset sign", "<="),
        "≥" => ("a typeset sign", ">="),
        "≠" => ("a typeset sign", "!="),
        _ => return None,
    };
    let message = format!("`{text}` is {name}, not the `{replacement}` that programs use");
    let diagnostic = Diagnostic::new(Code::TypographicCharacter, span, message);
    let diagnostic =
        diagnostic.label("probably pasted from a document").help(format!("replace it with `{replacement}`"));
    Some(diagnostic.fix(span, replacement))
}

fn stray(text: &str, span: Span) -> Diagnostic {
    let character = text.chars().next().unwrap_or_default();
    if let Some(diagnostic) = check_lookalike(text, span) {
        return diagnostic;
    }
    let shown = match character {
        '!'..='~' => format!("`{character}`"),
        _ if character.is_control() => format!("the invisible character U+{:04X}", character as u32),
        _ => format!("`{character}` (U+{:04X})", character as u32),
    };
    let diagnostic = Diagnostic::new(Code::UnexpectedCharacter, span, format!("{shown} has no meaning here"));
    diagnostic.help(if text == "°" { "remove it; angles are always in degrees" } else { "remove it" }).fix(span, "")
}

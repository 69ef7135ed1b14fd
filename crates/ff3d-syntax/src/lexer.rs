//! Firefly3D's tokens, and what can be wrong with one.

use std::collections::HashSet;

use ff3d_source::{Code, Diagnostic, FileId, Span, abbreviate};
use logos::Lexer;

use crate::Mode;
use crate::SyntaxKind::{self, *};
use crate::machinery::lexical::{check_block_comment, check_lookalike, check_quotes};
use crate::machinery::{Kind, Lexed, Token};

pub(crate) fn lex(file: FileId, text: &str, mode: Mode) -> Lexed<SyntaxKind> {
    let mut reported_names = HashSet::new();
    let mut lexed = Lexed::new(file, text, |kind, text, span| match kind {
        Whitespace | IntLiteral => None,
        Identifier => check_name(text, span).filter(|_| reported_names.insert(text)),
        BlockComment => check_block_comment(text, span),
        LineComment => text.starts_with('#').then(|| hash_comment(text, span)),
        FloatLiteral => check_number(text, span),
        StringLiteral => check_string(text, span),
        _ => check_lookalike(text, span).or_else(|| check_operator(text, span)),
    });
    if mode == Mode::Strict {
        free_reserved_words(&mut lexed.tokens);
    }
    lexed
}

/// Takes the rest of a string, or of the line if it is never closed.
pub(crate) fn finish_string(lexer: &mut Lexer<SyntaxKind>) {
    let (length, _) = scan_string(lexer.remainder());
    lexer.bump(length);
}

/// The length of a string after its opening quote, and whether it is closed.
fn scan_string(rest: &str) -> (usize, bool) {
    let mut escaped = false;
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'\r' | b'\n' => return (at, false),
            b'"' if !escaped => return (at + 1, true),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    (rest.len(), false)
}

/// The text of a string literal, or the offset of its first unknown escape.
pub(crate) fn unescape(literal: &str) -> Result<String, usize> {
    let mut characters = literal.char_indices().skip(1);
    let mut text = String::new();
    while let Some((at, character)) = characters.next() {
        text.push(match character {
            '"' => break,
            '\\' => match characters.next() {
                Some((_, 'n')) => '\n',
                Some((_, 't')) => '\t',
                Some((_, escaped @ ('\\' | '"'))) => escaped,
                _ => return Err(at),
            },
            _ => character,
        });
    }
    Ok(text)
}

fn check_string(text: &str, span: Span) -> Option<Diagnostic> {
    if let Some(digits) = text.strip_prefix('#') {
        let diagnostic = Diagnostic::new(Code::UnexpectedCharacter, span, "colours are not written with `#`");
        let [_, red, green, blue] = u32::from_str_radix(digits, 16).ok()?.to_be_bytes();
        return Some(diagnostic.did_you_mean(&format!("({red}, {green}, {blue})")));
    }
    let is_closed = text.strip_prefix('"').is_some_and(|rest| scan_string(rest).1);
    let problem = check_quotes(text, span, is_closed);
    problem.map(|found| if found.code == Code::UnclosedString { close_string(found, text) } else { found }).or_else(
        || {
            let at = unescape(text).err()?;
            let escape: String = text[at..].chars().take(2).collect();
            let place = span.part(at..at + escape.len());
            let message = format!("`{escape}` has no meaning inside a string");
            let diagnostic = Diagnostic::new(Code::UnknownEscape, place, message);
            let help = r#"for a backslash write `\\`; the other escapes are `\n`, `\t` and `\"`"#;
            Some(diagnostic.help(help).fix(place.before(), "\\"))
        },
    )
}

/// Guesses where the missing quote belongs.
fn close_string(diagnostic: Diagnostic, text: &str) -> Diagnostic {
    if text[1..].starts_with([')', ',', ';']) {
        return diagnostic.help("text needs a `\"` at its start as well as at its end");
    }
    let word = text[1..].split(',').next().filter(|word| matches!(*word, "left" | "right" | "up" | "down"));
    let length = word.map_or(text.trim_end_matches([')', ';', ' ']).len(), |word| word.len() + 1);
    let place = diagnostic.span.part(length..length);
    diagnostic.fix(place, "\"")
}

fn check_name(name: &str, span: Span) -> Option<Diagnostic> {
    let (message, help) = match name.chars().find(|character| !character.is_ascii()) {
        Some(letter) => (format!("a name cannot hold `{letter}`"), "use the letters a to z and A to Z, digits and `_`"),
        None if name.starts_with('_') => ("a name cannot start with `_`".to_owned(), "start it with a letter"),
        None => return None,
    };
    Some(Diagnostic::new(Code::MalformedName, span, message).help(help))
}

fn check_number(text: &str, span: Span) -> Option<Diagnostic> {
    text.parse::<f64>().err()?;
    let diagnostic = Diagnostic::new(Code::MalformedNumber, span, format!("`{}` is not a number", abbreviate(text)));
    let number = text.trim_end_matches(char::is_alphabetic);
    Some(match &text[number.len()..] {
        _ if text.matches('.').count() > 1 => diagnostic.help("a number has at most one `.`"),
        _ if text.replace(['O', 'o', 'l', 'I'], "0").parse::<f64>().is_ok() => {
            let meant = text.replace(['O', 'o'], "0").replace(['l', 'I'], "1");
            diagnostic
                .help(format!("it has a letter that looks like a digit; write `{}`", abbreviate(&meant)))
                .fix(span, meant)
        }
        _ if text.starts_with("0x") => diagnostic.help("write it with the digits 0 to 9"),
        "" if text.replace('_', "").parse::<f64>().is_ok() => diagnostic.did_you_mean(&text.replace('_', "")),
        "f" | "F" | "L" | "mm" | "cm" | "m" | "px" | "deg" | "degrees" | "steps" | "times" => {
            diagnostic.help("write just the number, with no letters after it").fix(span, number)
        }
        name => diagnostic
            .help("a name cannot start with a digit, and multiplying needs a `*`, as in `2 * x`")
            .fix(span, format!("{number} * {name}")),
    })
}

fn check_operator(text: &str, span: Span) -> Option<Diagnostic> {
    let meant = match text {
        "&" => Some("&&"),
        "|" => Some("||"),
        "===" => Some("=="),
        "!==" | "<>" => Some("!="),
        "=<" => Some("<="),
        "=>" => Some(">="),
        ":=" => Some("="),
        "^" | "**" | "%=" => None,
        _ => return None,
    };
    let diagnostic = Diagnostic::new(Code::UnexpectedCharacter, span, format!("`{text}` is not an operator"));
    Some(match meant {
        Some(operator) => diagnostic.did_you_mean(operator),
        None if text == "%=" => diagnostic.help("write it out, as in `n = n % 2;`"),
        None => diagnostic.help("for a power, use `pow`, as in `pow(2.0, 3.0)`"),
    })
}

fn hash_comment(text: &str, span: Span) -> Diagnostic {
    if let Some(path) = text.strip_prefix("#include ").map(str::trim).filter(|path| path.ends_with(".ff3d\"")) {
        let diagnostic = Diagnostic::new(Code::UnexpectedCharacter, span, "there is no `#include`");
        return diagnostic.did_you_mean(&format!("import {path};"));
    } else if text.starts_with("#include") {
        let message = "there is no `#include`: the whole library is always there";
        return Diagnostic::new(Code::UnexpectedCharacter, span, message).help("remove this line").fix(span, "");
    }
    let hash = span.part(0..1);
    let diagnostic = Diagnostic::new(Code::UnexpectedCharacter, hash, "`#` does not start a comment");
    match text.starts_with("#define") {
        true => diagnostic.help("to name a value, write `const float SIDE = 2.0;`"),
        false => diagnostic.did_you_mean("//"),
    }
}

/// In the manual's language the five newer reserved words are names. Each stays a keyword only where
/// no valid program could have a name, so that the extension can be refused by name.
fn free_reserved_words(tokens: &mut [Token<SyntaxKind>]) {
    let places: Vec<usize> = (0..tokens.len()).filter(|&place| !tokens[place].kind.is_trivia()).collect();
    for (index, &place) in places.iter().enumerate() {
        let previous = index.checked_sub(1).map(|before| tokens[places[before]].kind);
        let starts_statement = matches!(previous, None | Some(Semicolon | OpenBrace | CloseBrace));
        let mut following = places[index + 1..].iter().map(|&later| tokens[later].kind);
        let is_extension = match tokens[place].kind {
            BreakKeyword | ContinueKeyword => starts_statement && following.next() == Some(Semicolon),
            VoidKeyword => following.next() == Some(Identifier),
            ConstKeyword => following.next().is_some_and(SyntaxKind::is_type_keyword),
            ForKeyword => starts_statement && (declares_item(following.clone()) || has_loop_header(following)),
            _ => continue,
        };
        if !is_extension {
            tokens[place].kind = Identifier;
        }
    }
}

/// As in `(float x in items)`.
fn declares_item(mut kinds: impl Iterator<Item = SyntaxKind>) -> bool {
    kinds.nth(1).is_some_and(SyntaxKind::is_type_keyword) && kinds.next() != Some(OpenParenthesis)
}

/// Whether a `;` comes before the parenthesis at the start is closed.
fn has_loop_header(kinds: impl Iterator<Item = SyntaxKind>) -> bool {
    let mut depth = 0;
    for kind in kinds {
        match kind {
            OpenParenthesis => depth += 1,
            CloseParenthesis => depth -= 1,
            Semicolon => return depth > 0,
            _ => {}
        }
        if depth <= 0 {
            break;
        }
    }
    false
}

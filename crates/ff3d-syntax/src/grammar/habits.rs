//! What people write who know Python, C, Java or Logo. None of it can be part of a valid program.

use ff3d_source::{Code, Diagnostic, Span};

use super::declarations::LOOKAHEAD;
use super::{Parser, names, python};
use crate::SyntaxKind::*;

/// Reports the current token with a message of its own, instead of "expected ...".
pub(super) fn unexpected(parser: &Parser, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::UnexpectedToken, parser.span(), message)
}

/// How far ahead the `{` or `:` is that ends the current line's header.
pub(super) fn header_length(parser: &Parser) -> Option<usize> {
    let stops = |&ahead: &usize| {
        matches!(parser.nth(ahead), OpenBrace | CloseBrace | Colon | Semicolon | End) || parser.starts_line(ahead)
    };
    (1..LOOKAHEAD).find(stops).filter(|&ahead| matches!(parser.nth(ahead), OpenBrace | Colon))
}

/// Reports and skips a top-level construct of another language. Returns whether there was one.
pub(super) fn foreign_item(parser: &mut Parser) -> bool {
    let (word, next) = (parser.text(), parser.nth(1));
    if !parser.at(Identifier) || parser.starts_line(1) || names::may_be_struct(parser, 0) {
        return false;
    }
    match word {
        "import" | "from" | "using" | "include" if next == Identifier || next == Less => {
            let diagnostic = unexpected(parser, "the whole library is always there, so it needs no import");
            parser
                .error(diagnostic.help("remove this line; a file of your own comes in with `import \"parts.ff3d\";`"));
            parser.bump();
            parser.skip_until(|parser| parser.starts_line(0));
        }
        "def" if python::skip_function(parser) => {}
        "public" | "private" | "static" if next == Identifier || next.is_type_keyword() => {
            let is_modifier = |&ahead: &usize| matches!(parser.nth_text(ahead), "public" | "private" | "static");
            let count = (0..LOOKAHEAD).take_while(is_modifier).count();
            let words = parser.span().until(parser.nth_span(count));
            let diagnostic = unexpected(parser, format!("`{word}` has no meaning in Firefly3D"));
            parser.slip(diagnostic.help("start with the type").fix(words, ""));
            (0..count).for_each(|_| parser.bump());
        }
        "to" | "class" | "typedef" | "enum" if next == Identifier => {
            let (message, help) = match word {
                "to" => ("a function does not start with `to`".into(), "write `void square(float size) { ... }`"),
                "enum" => {
                    ("Firefly3D has no `enum`".into(), "name each value with `const`, as in `const int RED = 0;`")
                }
                _ => (
                    format!("Firefly3D has no `{word}`"),
                    "to keep values together, write `struct Ball { float radius; }`",
                ),
            };
            parser.error(unexpected(parser, message).help(help));
            super::skip_to_next_function(parser);
        }
        _ => return false,
    }
    true
}

/// Reports and skips a block under a word that is no keyword, such as `switch`. Returns whether there was one.
pub(super) fn foreign_block(parser: &mut Parser) -> bool {
    let length = match parser.nth(1) {
        _ if !parser.at(Identifier) => None,
        OpenBrace => Some(1),
        OpenParenthesis => header_length(parser).filter(|&ahead| parser.nth(ahead) == OpenBrace),
        _ => None,
    };
    // A block on a line of its own may follow a statement that only lacks its `;`.
    let Some(length) = length.filter(|&ahead| !parser.starts_line(ahead)) else { return false };
    let help = match parser.text() {
        "switch" | "match" => "choose with `if (n == 1) { ... } elseif (n == 2) { ... }`",
        "do" | "until" => "put the condition first: `while (x < 5.0) { ... }`",
        "loop" | "forever" => "write `while (true) { ... }`, and leave it with `break`",
        _ => "a block follows `if`, `elseif`, `else`, `while`, `repeat` or `for`; a function is defined outside",
    };
    parser.error(unexpected(parser, format!("`{}` cannot start a block", parser.text())).help(help));
    let (is_do, mut depth, mut is_closed) = (parser.text() == "do", 0, false);
    (0..length).for_each(|_| parser.skip_token());
    parser.skip_until(|parser| {
        let stops = is_closed && (!is_do || parser.starts_line(0) || parser.at(CloseBrace));
        depth += i64::from(parser.at(OpenBrace)) - i64::from(parser.at(CloseBrace));
        is_closed |= depth == 0;
        stops
    });
    true
}

/// Reports and skips Logo's `4 [ ... ]` after `repeat`. Returns whether it is there.
pub(super) fn square_bracket_block(parser: &mut Parser) -> bool {
    let ends_header = |kind: &_| matches!(kind, OpenBrace | CloseBrace | Semicolon | End);
    let lacks_brace =
        || (2..LOOKAHEAD).map(|ahead| parser.nth(ahead)).find(ends_header).is_some_and(|end| end != OpenBrace);
    if !(matches!(parser.current(), IntLiteral | Identifier) && parser.nth(1) == OpenBracket && lacks_brace()) {
        return false;
    }
    parser.skip_token();
    let diagnostic =
        Diagnostic::new(Code::MissingBraces, parser.span(), "a block goes between `{` and `}`, not `[` and `]`");
    let diagnostic = diagnostic.label("write `{` here").help("write it like this: `repeat 4 { ... }`");
    parser.error(with_other_brackets(parser, diagnostic, ["{", "}"]));
    let mut depth = 0;
    parser.skip_until(|parser| {
        depth += i64::from(parser.at(OpenBracket)) - i64::from(parser.at(CloseBracket));
        depth == 0 || parser.at(CloseBrace)
    });
    parser.eat(CloseBracket);
    true
}

/// Offers other brackets for the current one and its partner.
pub(super) fn with_other_brackets(parser: &Parser, diagnostic: Diagnostic, [opener, closer]: [&str; 2]) -> Diagnostic {
    let mut depth = 0;
    let is_partner = |&ahead: &usize| {
        depth += i64::from(matches!(parser.nth(ahead), OpenParenthesis | OpenBracket | OpenBrace));
        depth -= i64::from(matches!(parser.nth(ahead), CloseParenthesis | CloseBracket | CloseBrace));
        depth == 0
    };
    let Some(partner) = (0..LOOKAHEAD).find(is_partner).map(|ahead| parser.nth_span(ahead)) else { return diagnostic };
    let inside = parser.source(parser.span().after().until(partner));
    diagnostic.fix(parser.span().to(partner), [opener, inside, closer].concat())
}

/// For the name in `turtle.forward(...)` or `items.append(...)`, which is the current token.
pub(super) fn method_call(parser: &Parser, receiver: Span) -> Diagnostic {
    let (name, owner) = (parser.text(), parser.source(receiver));
    let diagnostic = unexpected(parser, "functions are not called with a `.`");
    let whole = receiver.to(parser.span());
    match (owner, name) {
        ("System.out" | "console" | "Console", _) => diagnostic.help("write `print(...)`").fix(whole, "print"),
        (_, "append" | "push" | "add") if parser.nth(2) != CloseParenthesis => {
            let help = "start with the function's name, and give it the array first";
            diagnostic.help(help).fix(receiver.to(parser.nth_span(1)), format!("append({owner}, "))
        }
        (_, "length" | "len" | "size") => {
            diagnostic.help("use `len(...)`").fix(receiver.to(parser.nth_span(1)), format!("len({owner}"))
        }
        _ => diagnostic.help(format!("start with the function's name, `{name}`")).fix(whole, name),
    }
}

/// Reads `++i` as `i++`.
pub(super) fn prefix_step(parser: &mut Parser) {
    let (sign, name) = (parser.text(), parser.nth_text(1));
    let diagnostic = unexpected(parser, format!("`{sign}` goes after the variable"));
    parser.slip(diagnostic.fix(parser.span().to(parser.nth_span(1)), format!("{name}{sign}")));
    parser.bump();
    parser.node(NameReference, Parser::bump);
}

pub(super) fn at_prefix_step(parser: &Parser) -> bool {
    matches!(parser.current(), Increment | Decrement) && parser.nth(1) == Identifier
}

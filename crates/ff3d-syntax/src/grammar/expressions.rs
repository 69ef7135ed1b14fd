use ff3d_source::{Code, Diagnostic};
use rowan::Checkpoint;

use super::Parser;
use crate::SyntaxKind::{self, *};

const PRECEDENCE: &[&[SyntaxKind]] = &[
    &[Or],
    &[And],
    &[Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual],
    &[Plus, Minus],
    &[Star, Slash, Percent],
];

pub(super) fn at_expression(parser: &Parser) -> bool {
    at_literal(parser)
        || at_call(parser)
        || matches!(parser.current(), Identifier | OpenParenthesis | OpenBracket | Minus | Not)
}

fn at_literal(parser: &Parser) -> bool {
    matches!(parser.current(), IntLiteral | FloatLiteral | StringLiteral | TrueKeyword | FalseKeyword)
}

fn at_call(parser: &Parser) -> bool {
    matches!(parser.current(), Identifier | IntKeyword | FloatKeyword | StringKeyword)
        && parser.nth(1) == OpenParenthesis
}

pub(super) fn expression(parser: &mut Parser) {
    parser.operator_chain(Chain, PRECEDENCE, unary);
}

fn unary(parser: &mut Parser) {
    if parser.text() == "not" && parser.nth(1) == Identifier {
        word_as_operator(parser, "!", Not);
    }
    if matches!(parser.current(), Minus | Not) {
        return parser.node(Unary, |parser| {
            parser.bump();
            parser.nested(unary);
        });
    }
    let start = parser.checkpoint();
    if primary(parser) {
        postfix(parser, start);
    }
    match parser.text() {
        "and" if !parser.starts_line(0) => word_as_operator(parser, "&&", And),
        "or" if !parser.starts_line(0) => word_as_operator(parser, "||", Or),
        _ => {}
    }
}

fn word_as_operator(parser: &mut Parser, spelling: &str, operator: SyntaxKind) {
    let message = format!("`{}` is not an operator", parser.text());
    parser.slip(Diagnostic::new(Code::UnexpectedToken, parser.span(), message).did_you_mean(spelling));
    parser.reclassify(operator);
}

fn postfix(parser: &mut Parser, start: Checkpoint) {
    match parser.current() {
        OpenBracket => parser.node_from(start, Index, |parser| {
            let opener = parser.span();
            parser.bump();
            parser.nested(expression);
            parser.expect_closer(CloseBracket, "]", opener);
        }),
        Dot => parser.node_from(start, Field, field),
        _ => return,
    }
    // Each step wraps all the steps before it, so it counts as nesting.
    parser.nested(|parser| postfix(parser, start));
}

fn field(parser: &mut Parser) {
    parser.bump();
    let name = parser.text();
    if parser.at(Identifier) && parser.nth(1) == OpenParenthesis {
        let diagnostic = Diagnostic::new(Code::UnexpectedToken, parser.span(), "functions are not called with a `.`");
        parser.error(diagnostic.help(format!("start with the function's name, as in `{name}(...)`")));
    }
    parser.expect(Identifier, "`x`, `y` or `z`");
}

fn primary(parser: &mut Parser) -> bool {
    parser.recall_misused_word();
    match parser.current() {
        _ if at_literal(parser) => parser.node(Literal, Parser::bump),
        _ if at_call(parser) => parser.node(Call, |parser| {
            parser.bump();
            parser.node(ArgumentList, |parser| {
                parser.bracketed_list(Comma, (CloseParenthesis, ")"), item);
            });
        }),
        Identifier => parser.node(NameReference, Parser::bump),
        OpenBracket => parser.node(Array, |parser| {
            parser.bracketed_list(Comma, (CloseBracket, "]"), item);
        }),
        OpenParenthesis => {
            let start = parser.checkpoint();
            let count = parser.bracketed_list(Comma, (CloseParenthesis, ")"), item);
            parser.node_from(start, if count == 1 { Parenthesised } else { Vector }, |_| {});
        }
        _ => {
            parser.error(missing_value(parser));
            return false;
        }
    }
    true
}

/// An expression between brackets.
fn item(parser: &mut Parser) {
    expression(parser);
    if matches!(parser.current(), Increment | Decrement) {
        let help = "`++` and `--` are statements of their own; to subtract a negative number, write `a - -b`";
        parser.error(parser.expected("an operator").help(help));
    } else if at_expression(parser) && !parser.starts_line(0) {
        parser.error(parser.expected("`,`").help("values need a `,` between them"));
    }
}

fn missing_value(parser: &Parser) -> Diagnostic {
    let diagnostic = parser.expected("a value");
    match parser.current() {
        Vec3Keyword => diagnostic.help("a vector is three numbers in parentheses, as in `(1.0, 2.0, 3.0)`"),
        OpenBrace if parser.previous().kind == Assign => diagnostic.help("an array is written as `[1, 2, 3]`"),
        kind if kind.is_type_keyword() && !parser.starts_line(0) => diagnostic.help("leave out the type here"),
        _ => diagnostic,
    }
}

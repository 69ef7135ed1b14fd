use super::Parser;
use crate::sfpl::tokens::Kind::{self, *};

/// From loosest to tightest. `=` groups from the right, which the checker sees to, so its chain is flat as well.
const PRECEDENCE: &[&[Kind]] =
    &[&[Comma], &[Assign], &[Or], &[And], &[Equality], &[Relation], &[At], &[Plus, Minus], &[Star, Slash]];

pub fn at_expression(parser: &Parser) -> bool {
    at_literal(parser) || matches!(parser.current(), Identifier | DrawingKeyword | OpenParenthesis | Minus)
}

fn at_literal(parser: &Parser) -> bool {
    matches!(parser.current(), IntLiteral | StringLiteral | ColorLiteral | TrueKeyword | FalseKeyword)
}

pub fn expression(parser: &mut Parser) {
    parser.operator_chain(Chain, PRECEDENCE, operand);
}

/// An expression in a list, where a comma is not an operator.
pub fn single(parser: &mut Parser) {
    parser.operator_chain(Chain, &PRECEDENCE[1..], operand);
}

fn operand(parser: &mut Parser) {
    if parser.nth(1) != OpenParenthesis {
        parser.recall_misused_word();
    }
    match parser.current() {
        _ if at_literal(parser) => parser.node(Literal, Parser::bump),
        Identifier | DrawingKeyword if parser.nth(1) == OpenParenthesis => parser.node(Call, |parser| {
            parser.bump();
            parser.bracketed_list(Comma, (CloseParenthesis, ")"), argument);
        }),
        Identifier | DrawingKeyword => parser.node(NameReference, Parser::bump),
        OpenParenthesis => parser.node(Parenthesised, |parser| {
            let opener = parser.span();
            parser.bump();
            parser.nested(expression);
            parser.expect_closer(CloseParenthesis, ")", opener);
        }),
        Minus => parser.node(Negation, |parser| {
            parser.bump();
            parser.nested(operand);
        }),
        PointKeyword => parser.error(parser.expected("a value").help("a point is written with `@`, as in `2@3`")),
        ColorKeyword => parser.error(parser.expected("a value").help("a colour is written `#red` or `#c6e2ff`")),
        _ => parser.error(parser.expected("a value")),
    }
}

fn argument(parser: &mut Parser) {
    single(parser);
    if at_expression(parser) && !parser.starts_line(0) {
        parser.error(parser.expected("`,`").help("values need a `,` between them"));
    }
}

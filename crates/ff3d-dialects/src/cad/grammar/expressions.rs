use super::Parser;
use crate::cad::tokens::Kind::*;

pub fn at_expression(parser: &Parser) -> bool {
    matches!(parser.current(), Name | Number | OpenParenthesis | Minus)
}

/// The four arithmetic operators share one level.
pub fn expression(parser: &mut Parser) {
    parser.operator_chain(Chain, &[&[Comparison], &[Plus, Minus, Star, Slash]], operand);
}

fn operand(parser: &mut Parser) {
    let start = parser.checkpoint();
    match parser.current() {
        Number => parser.node(Literal, Parser::bump),
        Name if parser.nth(1) == OpenParenthesis => call(parser),
        Name => parser.node(NameReference, Parser::bump),
        OpenParenthesis => parser.node(Parenthesised, |parser| {
            let opener = parser.span();
            parser.bump();
            parser.nested(expression);
            parser.expect_closer(CloseParenthesis, ")", opener);
        }),
        Minus => {
            return parser.node(Negation, |parser| {
                parser.bump();
                parser.nested(operand);
            });
        }
        _ => return parser.error(parser.expected("a value")),
    }
    if parser.at(Arrow) {
        parser.node_from(start, Operation, operation);
    }
}

fn operation(parser: &mut Parser) {
    const FORM: &str = "an operation is written `ball -> scale(2);`, and assignment `ball <- sphere(1);`";
    parser.bump();
    if !parser.at(Name) || parser.nth(1) != OpenParenthesis {
        return parser.error(parser.expected("an operation with its parentheses").help(FORM));
    }
    call(parser);
    if parser.at(Arrow) {
        parser.error(parser.expected("`;`").help("give each operation a statement of its own"));
    }
}

fn call(parser: &mut Parser) {
    parser.node(Call, |parser| {
        parser.bump();
        parser.bracketed_list(Comma, (CloseParenthesis, ")"), |parser| {
            expression(parser);
            if at_expression(parser) && !parser.starts_line(0) {
                parser.error(parser.expected("`,`").help("values need a `,` between them"));
            }
        });
    });
}

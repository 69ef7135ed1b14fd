//! A scroll's grammar: one function per production.

use ff3d_source::{Code, Diagnostic};
use ff3d_syntax::machinery::{self, Parsed};

use super::tokens::Kind::{self, *};
use super::tokens::lex;

type Parser<'a> = machinery::Parser<'a, Kind>;

pub fn parse(text: &str) -> Parsed<Kind> {
    Parser::run(text, lex(text), (), |parser| {
        while !parser.at_end() {
            parser.resume();
            parser.node(Line, line);
        }
    })
}

fn line(parser: &mut Parser) {
    if parser.nth(1) == Bind && matches!(parser.current(), Name | IntKeyword | FloatKeyword) {
        parser.node(Binding, binding);
    } else if !parser.at(LineEnd) {
        expression(parser);
    }
    if !parser.at(LineEnd) && !parser.at_end() {
        parser.error(left_over(parser));
        parser.skip_until(|parser| parser.at(LineEnd));
    }
    parser.eat(LineEnd);
}

fn binding(parser: &mut Parser) {
    if !parser.at(Name) {
        let message = format!("`{}` is a reserved word, so it cannot be a name", parser.text());
        parser.error(Diagnostic::new(Code::ReservedWord, parser.span(), message).help("choose another name"));
    }
    parser.bump();
    parser.bump();
    expression(parser);
}

fn left_over(parser: &Parser) -> Diagnostic {
    let diagnostic = parser.expected("an operator");
    match parser.current() {
        CloseParenthesis => Diagnostic::new(Code::UnclosedBracket, parser.span(), "this `)` has no `(` to close")
            .help("remove it, or add the `(` that it belongs to"),
        Bind => diagnostic.help("a line can give one name a value, as in `side := 2 * 3`"),
        OpenParenthesis if parser.previous().kind == Name => diagnostic
            .help("a scroll has no functions but `int` and `float`; a line that is an expression prints its value"),
        _ => diagnostic.help("join two values with `+`, `-`, `*` or `/`, or put each on a line of its own"),
    }
}

fn expression(parser: &mut Parser) {
    parser.operator_chain(Chain, &[&[Plus, Minus], &[Star, Slash]], operand);
}

fn operand(parser: &mut Parser) {
    match parser.current() {
        Number => parser.node(Literal, Parser::bump),
        Name => parser.node(NameReference, Parser::bump),
        OpenParenthesis => parser.node(Parenthesised, parenthesised),
        IntKeyword | FloatKeyword => parser.node(Conversion, conversion),
        Minus => parser.error(
            Diagnostic::new(Code::UnexpectedToken, parser.span(), "a `-` needs a value on each side")
                .help("for a negative number, subtract from zero: `(0 - 5)` or `(0.0 - 2.5)`"),
        ),
        LineEnd => parser.error(parser.expected("a value").help("a statement cannot go on to the next line")),
        _ => parser.error(parser.expected("a value")),
    }
}

fn conversion(parser: &mut Parser) {
    let name = parser.text();
    parser.bump();
    if !parser.at(OpenParenthesis) {
        return parser.error(parser.expected("`(`").help(format!("a conversion is written `{name}(x)`")));
    }
    parenthesised(parser);
}

fn parenthesised(parser: &mut Parser) {
    let opener = parser.span();
    parser.bump();
    parser.nested(expression);
    parser.expect_closer(CloseParenthesis, ")", opener);
}

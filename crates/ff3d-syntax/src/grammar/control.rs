//! Branches and loops.

use ff3d_source::{Code, Diagnostic};

use super::blocks::body;
use super::expressions::{at_expression, expression};
use super::{Parser, declarations, statements};
use crate::SyntaxKind::*;

/// Every arm is a child of the one `If`, so a long chain is not a deep tree.
pub(super) fn conditional(parser: &mut Parser) {
    parser.node(If, |parser| {
        arm(parser);
        loop {
            if parser.at(Identifier) && parser.text().to_lowercase().starts_with("el") {
                statements::mend_keyword(parser);
            }
            match (parser.current(), parser.nth(1)) {
                (ElseifKeyword, _) | (ElseKeyword, IfKeyword | OpenParenthesis) => arm(parser),
                (ElseKeyword, _) => return otherwise(parser),
                _ => return,
            }
        }
    });
}

fn arm(parser: &mut Parser) {
    parser.node(Arm, |parser| {
        let (indentation, keyword) = (parser.indentation(), parser.span());
        parser.bump();
        if parser.previous().kind == ElseKeyword && !parser.eat(IfKeyword) {
            let diagnostic = Diagnostic::new(Code::UnexpectedToken, keyword, "`else` takes no condition");
            parser.slip(diagnostic.did_you_mean("elseif"));
        }
        parenthesised_condition(parser);
        body(parser, indentation);
    });
}

fn otherwise(parser: &mut Parser) {
    parser.node(Else, |parser| {
        let indentation = parser.indentation();
        parser.bump();
        body(parser, indentation);
    });
}

pub(super) fn else_without_if(parser: &mut Parser) {
    let message = format!("this `{}` has no `if` before it", parser.text());
    let diagnostic = Diagnostic::new(Code::UnexpectedToken, parser.span(), message);
    parser.error(diagnostic.help("it must come straight after the `}` of an `if` or `elseif`"));
    if parser.nth(1) == OpenBrace { parser.node(If, otherwise) } else { conditional(parser) }
}

pub(super) fn while_loop(parser: &mut Parser) {
    parser.node(While, |parser| {
        let indentation = parser.indentation();
        parser.bump();
        parenthesised_condition(parser);
        body(parser, indentation);
    });
}

pub(super) fn repeat_loop(parser: &mut Parser) {
    parser.node(Repeat, |parser| {
        let indentation = parser.indentation();
        parser.bump();
        if at_expression(parser) {
            expression(parser);
        } else {
            parser.error(parser.expected("how many times to repeat").help("write it like this: `repeat 4 { ... }`"));
        }
        if parser.at(Identifier) && parser.nth(1) == OpenBrace {
            parser.error(parser.expected("`{`").help("write it like this: `repeat 4 { ... }`"));
        }
        body(parser, indentation);
    });
}

pub(super) fn for_loop(parser: &mut Parser) {
    parser.node(For, |parser| {
        let indentation = parser.indentation();
        parser.bump();
        for_header(parser);
        body(parser, indentation);
    });
}

fn for_header(parser: &mut Parser) {
    let expect = |parser: &mut Parser, kind, name| {
        let found = parser.eat(kind);
        if !found {
            parser.error(parser.expected(name).help("write it like this: `for (int i = 0; i < 10; i++) { ... }`"));
        }
        found
    };
    if !expect(parser, OpenParenthesis, "`(`") {
        return;
    }
    if declarations::at_variable(parser) || at_expression(parser) {
        parser.node(ForStart, |parser| statements::simple(parser, |_| {}));
    }
    expect(parser, Semicolon, "`;`");
    if at_expression(parser) {
        parser.node(ForCondition, condition);
    }
    expect(parser, Semicolon, "`;`");
    if at_expression(parser) && !declarations::at_variable(parser) {
        parser.node(ForStep, |parser| statements::simple(parser, |_| {}));
    }
    expect(parser, CloseParenthesis, "`)`");
}

fn parenthesised_condition(parser: &mut Parser) {
    const HELP: &str = "the whole condition goes between parentheses, as in `(x > 0 && x < 9)`";
    let opener = parser.span();
    if !parser.eat(OpenParenthesis) {
        return parser.error(parser.expected("`(`").help(HELP));
    }
    condition(parser);
    parser.expect_closer(CloseParenthesis, ")", opener);
    if matches!(parser.current(), And | Or | Equal | NotEqual | Less | Greater | CloseParenthesis) {
        parser.error(parser.expected("`{`").help(HELP));
    }
}

fn condition(parser: &mut Parser) {
    expression(parser);
    if !parser.at(Assign) {
        return;
    }
    let span = parser.span();
    let diagnostic = Diagnostic::new(Code::AssignmentAsCondition, span, "`=` stores a value; to compare two, use `==`");
    parser.error(diagnostic.label("write `==` here").fix(span, "=="));
    parser.node(Error, |parser| {
        parser.bump();
        expression(parser);
    });
}

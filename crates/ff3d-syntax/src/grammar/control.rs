//! Branches and loops.

use ff3d_source::{Code, Diagnostic};

use super::blocks::body;
use super::expressions::{at_expression, expression};
use super::{Parser, declarations, habits, python, statements};
use crate::SyntaxKind::*;

/// Every arm is a child of the one `If`, so a long chain is not a deep tree.
pub(super) fn conditional(parser: &mut Parser) {
    parser.node(If, |parser| {
        arm(parser);
        loop {
            if parser.at(Semicolon) && matches!(parser.nth(1), ElseKeyword | ElseifKeyword) {
                parser.stray_semicolon(Semicolon);
            }
            if matches!(statements::misspelt_keyword(parser), Some((_, ElseKeyword | ElseifKeyword))) {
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
        if habits::square_bracket_block(parser) {
            return;
        } else if at_expression(parser) {
            expression(parser);
        } else {
            let diagnostic = habits::unexpected(parser, "`repeat` needs to know how many times");
            parser.error(
                diagnostic.label("the number goes before this").help("for four times, write `repeat 4 { ... }`"),
            );
        }
        if parser.at(Identifier) && parser.nth(1) == OpenBrace {
            let word = parser.previous().span.after().to(parser.span());
            let diagnostic = habits::unexpected(parser, "only the number goes between `repeat` and `{`");
            parser.error(diagnostic.help("remove this word").fix(word, ""));
        }
        body(parser, indentation);
    });
}

pub(super) fn for_loop(parser: &mut Parser) {
    let item = declarations::type_length(parser, 2);
    let visits_items =
        parser.nth(1) == OpenParenthesis && item > 0 && matches!(parser.nth_text(3 + item), "in" | ":" | "of");
    parser.node(if visits_items { ForEach } else { For }, |parser| {
        let indentation = parser.indentation();
        parser.bump();
        if visits_items {
            for_each_header(parser)
        } else {
            for_header(parser)
        }
        body(parser, indentation);
    });
}

fn for_each_header(parser: &mut Parser) {
    let opener = parser.span();
    parser.bump();
    declarations::type_name(parser);
    declarations::name(parser);
    if parser.text() != "in" {
        let diagnostic = habits::unexpected(parser, format!("a loop over items has `in`, not `{}`", parser.text()));
        parser.slip(diagnostic.fix(parser.previous().span.after().until(parser.nth_span(1)), " in "));
    }
    parser.reclassify(InKeyword);
    parser.bump();
    expression(parser);
    parser.expect_closer(CloseParenthesis, ")", opener);
}

fn for_header(parser: &mut Parser) {
    let expect = |parser: &mut Parser, kind, name| {
        let found = parser.eat(kind);
        if !found {
            parser.error(parser.expected(name).help("write it like this: `for (int i = 0; i < 10; i++) { ... }`"));
        }
        found
    };
    if let Some(diagnostic) = python::for_in(parser) {
        return parser.error(diagnostic);
    }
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
    if (at_expression(parser) || habits::at_prefix_step(parser)) && !declarations::at_variable(parser) {
        parser.node(ForStep, |parser| statements::simple(parser, |_| {}));
    }
    expect(parser, CloseParenthesis, "`)`");
}

fn parenthesised_condition(parser: &mut Parser) {
    let opener = parser.span();
    let whole = habits::header_length(parser).map(|length| opener.to(parser.nth_span(length - 1)));
    let unenclosed = |parser: &Parser, otherwise: Diagnostic| match whole {
        Some(span) => Diagnostic::new(Code::UnexpectedToken, span, "the whole condition goes between parentheses")
            .fix(span, format!("({})", parser.source(span))),
        None => otherwise.help("the whole condition goes between parentheses, as in `(x > 0 && x < 9)`"),
    };
    if parser.at(OpenBrace) {
        return parser.error(parser.expected("a condition").help("write one between parentheses, such as `(x > 0)`"));
    } else if !parser.eat(OpenParenthesis) {
        return parser.error(unenclosed(parser, parser.expected("`(`")));
    }
    condition(parser);
    parser.expect_closer(CloseParenthesis, ")", opener);
    if parser.at(CloseParenthesis) {
        parser.error(statements::unopened_bracket(parser));
    } else if (And..=GreaterOrEqual).contains(&parser.current()) {
        parser.error(unenclosed(parser, parser.expected("`{`")));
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

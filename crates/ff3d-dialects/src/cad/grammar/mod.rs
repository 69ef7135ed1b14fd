//! 3CAD's grammar: one function per production.

mod ends;
mod expressions;

use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::machinery::{self, Parsed};

use self::ends::match_ends;
use self::expressions::{at_expression, expression};
use super::tokens::Kind::{self, *};
use super::tokens::lex;

type Parser<'a> = machinery::Parser<'a, Kind, MissingEnds>;

/// How many blocks lack their `end`, less those already blamed.
struct MissingEnds(usize);

const IF_FORM: &str = "write it like this: `if x > 0 | ... else ... end`";
const WHILE_FORM: &str = "write it like this: `while x > 0 | ... end`";
const FOR_FORM: &str = "write it like this: `for i < 10 | i <- i + 1; | ... end`";

pub fn parse(text: &str) -> Parsed<Kind> {
    let mut lexed = lex(text);
    let missing_ends = MissingEnds(match_ends(text, &mut lexed));
    Parser::run(text, lexed, missing_ends, |parser| {
        while !parser.at_end() {
            parser.resume();
            statement(parser);
        }
    })
}

/// Reads at least one token.
fn statement(parser: &mut Parser) {
    let indentation = parser.indentation();
    match parser.current() {
        IfKeyword | ChainedIfKeyword => parser.node(If, conditional),
        WhileKeyword => parser.node(While, repetition),
        ForKeyword => parser.node(For, repetition),
        Semicolon => parser.stray_semicolon(Semicolon),
        EndKeyword | ElseKeyword => {
            let message = format!("this `{}` belongs to no `if`, `while` or `for`", parser.text());
            parser.error(Diagnostic::new(Code::UnclosedBracket, parser.span(), message).help("remove it"));
            parser.skip_token();
        }
        Brace => refuse_braces(parser, IF_FORM),
        _ if at_expression(parser) => {
            simple_statement(parser, end);
            recover(parser, indentation);
        }
        _ => {
            parser.error(Diagnostic { span: parser.span(), ..parser.expected("a statement") });
            parser.skip_token();
            recover(parser, indentation);
        }
    }
}

/// An assignment or a command, followed by whatever `terminator` reads.
fn simple_statement(parser: &mut Parser, terminator: fn(&mut Parser)) {
    let is_assignment = parser.at(Name) && matches!(parser.nth(1), Assign | EqualsSign);
    parser.node(if is_assignment { Assignment } else { Command }, |parser| {
        if is_assignment {
            parser.bump();
            if parser.at(EqualsSign) {
                let diagnostic =
                    Diagnostic::new(Code::UnexpectedToken, parser.span(), "3CAD assigns with `<-`, not `=`");
                parser.slip(diagnostic.fix(parser.span(), "<-"));
            }
            parser.bump();
        }
        expression(parser);
        terminator(parser);
    });
}

fn end(parser: &mut Parser) {
    let at_statement = parser.at(Name) && matches!(parser.nth(1), Assign | Arrow | OpenParenthesis);
    parser.expect_semicolon(Semicolon, at_statement || parser.current().is_keyword());
}

/// After an error, skips the rest of a statement that began on a line with this indentation.
fn recover(parser: &mut Parser, indentation: usize) {
    if !parser.is_recovering() || parser.previous().kind == Semicolon {
        return;
    }
    parser.skip_until(|parser| {
        let is_new_line = parser.starts_line(0) && parser.indentation() <= indentation;
        is_new_line || parser.at(Semicolon) || parser.current().is_keyword()
    });
    if parser.at(Semicolon) {
        parser.skip_token();
    }
}

/// Every arm is a child of the one `If`, so a long chain is not a deep tree.
fn conditional(parser: &mut Parser) {
    let (indentation, mut openers) = (parser.indentation(), Vec::new());
    loop {
        openers.push(parser.span());
        parser.node(Arm, |parser| {
            parser.bump();
            condition(parser, IF_FORM);
            body(parser, indentation);
        });
        if !parser.eat(ElseKeyword) {
            break;
        }
        if !parser.at(ChainedIfKeyword) {
            body(parser, indentation);
            break;
        }
    }
    openers.into_iter().rev().for_each(|opener| expect_end(parser, opener, "if", indentation));
}

fn repetition(parser: &mut Parser) {
    let (indentation, opener, keyword, has_step) =
        (parser.indentation(), parser.span(), parser.text(), parser.at(ForKeyword));
    parser.bump();
    condition(parser, if has_step { FOR_FORM } else { WHILE_FORM });
    if has_step && !parser.is_recovering() {
        parser.node(Step, step);
    }
    body(parser, indentation);
    expect_end(parser, opener, keyword, indentation);
}

fn step(parser: &mut Parser) {
    if at_expression(parser) {
        simple_statement(parser, |parser| _ = parser.eat(Semicolon));
    } else {
        parser.error(parser.expected("the loop's step").help(FOR_FORM));
    }
    expect_bar(parser, FOR_FORM);
}

fn condition(parser: &mut Parser, form: &str) {
    expression(parser);
    let span = parser.span();
    if parser.at(EqualsSign) {
        let diagnostic = Diagnostic::new(Code::AssignmentAsCondition, span, "to compare two values, use `==`");
        parser.error(diagnostic.label("write `==` here").fix(span, "=="));
    } else if parser.at(Assign) {
        let diagnostic =
            Diagnostic::new(Code::AssignmentAsCondition, span, "`<-` stores a value, so it cannot be in a condition");
        parser.error(diagnostic.help("to compare with a negative number, leave a space: `< -`").fix(span, "< -"));
    }
    expect_bar(parser, form);
}

/// After an error, skips the rest of the block's first line.
fn expect_bar(parser: &mut Parser, form: &str) {
    if !parser.is_recovering() && parser.eat(Bar) {
        return;
    }
    if !parser.at(Brace) {
        parser.error(parser.expected("`|`").help(form));
        parser.skip_until(|parser| parser.starts_line(0) || parser.at(Brace) || parser.current().is_keyword());
    }
    if parser.at(Brace) {
        refuse_braces(parser, form);
    }
}

/// A program that uses braces has no `end`s, so nothing after them can be matched up.
fn refuse_braces(parser: &mut Parser, form: &str) {
    parser.error(Diagnostic::new(Code::UnexpectedToken, parser.span(), "3CAD has no braces").help(form));
    parser.skip_until(|_| false);
}

/// The statements under a header on a line with this indentation.
fn body(parser: &mut Parser, indentation: usize) {
    let is_indented = parser.starts_line(0) && parser.indentation() > indentation;
    let has_left = |parser: &Parser| {
        parser.state.0 > 0 && is_indented && parser.starts_line(0) && parser.indentation() <= indentation
    };
    parser.node(Block, |parser| {
        parser.nested(|parser| {
            while !(parser.at_end() || matches!(parser.current(), EndKeyword | ElseKeyword) || has_left(parser)) {
                parser.resume();
                statement(parser);
            }
        });
    });
}

fn expect_end(parser: &mut Parser, opener: Span, keyword: &str, indentation: usize) {
    let lines_up_with_outer_block = parser.state.0 > 0 && parser.starts_line(0) && parser.indentation() < indentation;
    if !lines_up_with_outer_block && parser.eat(EndKeyword) {
        return;
    }
    parser.state.0 = parser.state.0.saturating_sub(1);
    let place = parser.previous().span.after();
    let diagnostic = Diagnostic::new(Code::UnclosedBracket, opener, format!("this `{keyword}` has no `end`"));
    let diagnostic = diagnostic.label("it starts here").related(place, "its `end` probably belongs after this");
    parser.error(
        diagnostic.help("each `if`, `while` and `for` needs its own, even an `if` after `else`").fix(place, " end"),
    );
}

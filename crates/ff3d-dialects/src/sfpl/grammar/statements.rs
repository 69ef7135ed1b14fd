use ff3d_source::{Code, Diagnostic, closest};

use super::expressions::{at_expression, expression};
use super::{Parser, declarations};
use crate::sfpl::tokens::Kind::{self, *};

/// How far the parser looks for the `{` that tells a misspelt keyword from a call.
const LOOKAHEAD: usize = 64;

/// Reads at least one token.
pub fn statement(parser: &mut Parser) {
    let indentation = parser.indentation();
    mend_keyword(parser);
    match parser.current() {
        IfKeyword => return parser.node(If, conditional),
        WhileKeyword => return parser.node(While, guarded_body),
        OpenBrace => return block(parser, indentation),
        Semicolon => return parser.stray_semicolon(Semicolon),
        ElseKeyword => {
            let diagnostic = Diagnostic::new(Code::UnexpectedToken, parser.span(), "this `else` has no `if` before it");
            parser.error(diagnostic.help("to put several statements under an `if`, put `{` and `}` around them"));
            return parser.skip_token();
        }
        Identifier if parser.text() == "for" && parser.nth(1) == OpenParenthesis && has_loop_header(parser) => {
            return for_loop(parser);
        }
        _ if declarations::at_function(parser) => return nested_function(parser),
        BreakKeyword => jump(parser, Break),
        ContinueKeyword => jump(parser, Continue),
        ReturnKeyword => jump(parser, Return),
        _ if declarations::at_declaration(parser) => declarations::declaration(parser),
        _ if at_expression(parser) => parser.node(ExpressionStatement, expression_statement),
        _ => {
            parser.error(Diagnostic { span: parser.span(), ..parser.expected("a statement") });
            parser.skip_token();
        }
    }
    parser.recover(indentation);
}

fn expression_statement(parser: &mut Parser) {
    let (name, has_value_next) = (parser.text(), matches!(parser.nth(1), IntLiteral | StringLiteral));
    let lacks_parentheses = parser.at(Identifier) && has_value_next && !parser.starts_line(1);
    expression(parser);
    if lacks_parentheses {
        parser.error(parser.expected("`(`").help(format!("a call's values go between parentheses: `{name}(...);`")));
    }
    end(parser);
}

fn jump(parser: &mut Parser, kind: Kind) {
    parser.node(kind, |parser| {
        parser.bump();
        if kind == Return && at_expression(parser) {
            expression(parser);
        }
        end(parser);
    });
}

pub fn end(parser: &mut Parser) {
    let at_call = parser.at(Identifier) && parser.nth(1) == OpenParenthesis;
    parser.expect_semicolon(Semicolon, at_call || parser.at(CloseBrace) || parser.current().is_reserved_word());
}

/// Every arm is a child of the one `If`, so a long chain is not a deep tree.
fn conditional(parser: &mut Parser) {
    loop {
        parser.node(Arm, guarded_body);
        let indentation = parser.indentation();
        if parser.at(Identifier) && matches!(parser.text(), "elif" | "elsif" | "elseif") && is_before_block(parser) {
            not_a_keyword(parser, "else if", IfKeyword);
        } else if !parser.eat(ElseKeyword) {
            return;
        } else if !parser.at(IfKeyword) {
            return body(parser, indentation);
        }
    }
}

/// The keyword of an `if` or a `while`, its condition and its statement.
fn guarded_body(parser: &mut Parser) {
    const HELP: &str = "the whole condition goes between parentheses, as in `(x > 0 && x < 9)`";
    let indentation = parser.indentation();
    parser.bump();
    let opener = parser.span();
    if parser.eat(OpenParenthesis) {
        expression(parser);
        parser.expect_closer(CloseParenthesis, ")", opener);
    } else {
        parser.error(parser.expected("`(`").help(HELP));
    }
    if matches!(parser.current(), And | Or | Equality | Relation | CloseParenthesis) {
        parser.error(parser.expected("a statement").help(HELP));
    }
    body(parser, indentation);
}

/// The one statement under a header on a line with this indentation.
fn body(parser: &mut Parser, indentation: usize) {
    skip_to_body(parser);
    parser.node(Body, |parser| match parser.current() {
        OpenBrace => block(parser, indentation),
        CloseBrace | ElseKeyword | End => parser.error(parser.expected("a statement")),
        _ => parser.nested(statement),
    });
}

pub fn function_body(parser: &mut Parser, indentation: usize) {
    skip_to_body(parser);
    if parser.at(OpenBrace) {
        return block(parser, indentation);
    }
    let place = parser.previous().span.after();
    let diagnostic = Diagnostic::new(Code::MissingBraces, place, "a `{` is missing").label("add `{` here");
    parser
        .error(diagnostic.help("a function's statements go between `{` and `}`; it can be used above its definition"));
    if parser.state.unclosed < 0 {
        parser.state.unclosed += 1;
        block(parser, indentation);
    } else if parser.at(Semicolon) {
        parser.skip_token();
    }
}

/// After an error in a header, skips the rest of it.
fn skip_to_body(parser: &mut Parser) {
    if parser.at(Semicolon) && parser.nth(1) == OpenBrace {
        parser.stray_semicolon(Semicolon);
    }
    if parser.is_recovering() {
        parser.skip_until(|parser| matches!(parser.current(), OpenBrace | CloseBrace) || parser.starts_line(0));
    }
}

fn block(parser: &mut Parser, indentation: usize) {
    let is_outside = |parser: &Parser| parser.at(FunctionKeyword) || parser.at(ElseKeyword);
    parser.node(Block, |parser| parser.braced_statements(indentation, is_outside, statement));
}

fn nested_function(parser: &mut Parser) {
    let diagnostic =
        Diagnostic::new(Code::NestedFunction, parser.span(), "a function cannot be defined inside a block");
    parser.slip(diagnostic.help("move it to the top of the file"));
    parser.nested(declarations::function);
}

/// Reads it as a `while`, so that `break` in its body is no further error.
fn for_loop(parser: &mut Parser) {
    parser.node(While, |parser| {
        let (indentation, help) = (parser.indentation(), "count with `while`: `while (i < 10) { ...; i = i + 1; }`");
        parser.error(Diagnostic::new(Code::UnexpectedToken, parser.span(), "SFPL has no `for` loop").help(help));
        parser.skip_token();
        body(parser, indentation);
    });
}

/// Whether a `;` or a `{` comes before the statement could have ended, as it does after `for`.
fn has_loop_header(parser: &Parser) -> bool {
    let stop = (1..LOOKAHEAD).find(|&ahead| matches!(parser.nth(ahead), Semicolon | OpenBrace | End));
    is_before_block(parser) || stop.is_some_and(|ahead| parser.nth(ahead - 1) != CloseParenthesis)
}

fn is_before_block(parser: &Parser) -> bool {
    let ends_header = |&kind: &Kind| matches!(kind, OpenBrace | CloseBrace | Semicolon | End);
    (1..LOOKAHEAD).map(|ahead| parser.nth(ahead)).find(ends_header) == Some(OpenBrace)
}

/// Reports a word such as `While`, and reads it as the keyword, but only where a name would be an error anyway.
pub fn mend_keyword(parser: &mut Parser) {
    const KEYWORDS: [(&str, Kind); 3] = [("if", IfKeyword), ("while", WhileKeyword), ("function", FunctionKeyword)];
    if !parser.at(Identifier) || !is_before_block(parser) {
        return;
    }
    let meant = match parser.text() {
        "def" | "func" | "fn" if parser.nth(1) != OpenParenthesis => Some("function"),
        typed => closest(typed, KEYWORDS.map(|(word, _)| word)),
    };
    if let Some((word, keyword)) = KEYWORDS.into_iter().find(|&(word, _)| Some(word) == meant) {
        not_a_keyword(parser, word, keyword);
    }
}

fn not_a_keyword(parser: &mut Parser, meant: &str, keyword: Kind) {
    let message = format!("`{}` is not a keyword", parser.text());
    parser.slip(Diagnostic::new(Code::UnexpectedToken, parser.span(), message).did_you_mean(meant));
    parser.reclassify(keyword);
}

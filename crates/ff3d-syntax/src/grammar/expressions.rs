use ff3d_source::{Code, Diagnostic, Span};
use rowan::Checkpoint;

use super::habits::{self, unexpected};
use super::{Parser, names};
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
        && parser.nth(if names::is_qualified(parser, 0) { 3 } else { 1 }) == OpenParenthesis
}

/// All the arms of `a ? b : c ? d : e` share one node.
pub(super) fn expression(parser: &mut Parser) {
    let start = parser.checkpoint();
    parser.operator_chain(Chain, PRECEDENCE, unary);
    if !parser.at(Question) {
        return;
    }
    parser.node_from(start, Choice, |parser| {
        while parser.eat(Question) {
            parser.nested(expression);
            if !parser.eat(Colon) {
                let help = "a choice has a value for each case, as in `n > 0 ? 1 : -1`";
                return parser.error(parser.expected("`:`").help(help));
            }
            parser.operator_chain(Chain, PRECEDENCE, unary);
        }
    });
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
    let (start, first) = (parser.checkpoint(), parser.span());
    if primary(parser) {
        postfix(parser, start, first);
    }
    match parser.text() {
        "and" if !parser.starts_line(0) => word_as_operator(parser, "&&", And),
        "or" if !parser.starts_line(0) => word_as_operator(parser, "||", Or),
        _ => {}
    }
}

fn word_as_operator(parser: &mut Parser, spelling: &str, operator: SyntaxKind) {
    let message = format!("`{}` is not an operator", parser.text());
    let replaced = if operator == Not { parser.span().until(parser.nth_span(1)) } else { parser.span() };
    parser.slip(unexpected(parser, message).did_you_mean(spelling).fix(replaced, spelling));
    parser.reclassify(operator);
}

fn postfix(parser: &mut Parser, start: Checkpoint, first: Span) {
    match parser.current() {
        OpenBracket => parser.node_from(start, Index, |parser| {
            let opener = parser.span();
            parser.bump();
            parser.nested(expression);
            parser.expect_closer(CloseBracket, "]", opener);
        }),
        // A `.` at the end of a line is more likely a full stop, written for a `;`.
        Dot if !parser.starts_line(1) || may_be_field_on_next_line(parser) => {
            parser.node_from(start, Field, |parser| field(parser, first));
        }
        _ => return,
    }
    // Each step wraps all the steps before it, so it counts as nesting.
    parser.nested(|parser| postfix(parser, start, first));
}

fn may_be_field_on_next_line(parser: &Parser) -> bool {
    let is_plain_name = parser.nth(1) == Identifier && parser.nth(2) != OpenParenthesis;
    matches!(parser.nth_text(1), "x" | "y" | "z") || (is_plain_name && parser.state.names.may_have_fields())
}

fn field(parser: &mut Parser, first: Span) {
    let receiver = first.to(parser.previous().span);
    parser.bump();
    if parser.at(Identifier) && parser.nth(1) == OpenParenthesis {
        parser.error(habits::method_call(parser, receiver));
    }
    parser.expect(Identifier, if parser.state.names.may_have_fields() { "a field's name" } else { "`x`, `y` or `z`" });
}

fn primary(parser: &mut Parser) -> bool {
    parser.recall_misused_word();
    match parser.current() {
        _ if at_literal(parser) => parser.node(Literal, Parser::bump),
        _ if at_call(parser) => parser.node(Call, |parser| {
            names::qualifier(parser);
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
    if let Some(diagnostic) = after_item(parser) {
        parser.error(diagnostic);
    }
}

/// Explains what follows an item where a `,` or the closing bracket should.
fn after_item(parser: &Parser) -> Option<Diagnostic> {
    let previous = parser.previous();
    let gap = previous.span.after().until(parser.span());
    let missing = |message| Diagnostic::new(Code::UnexpectedToken, parser.span(), message).label("before this");
    Some(match (previous.kind, parser.current()) {
        (_, Increment | Decrement) => {
            unexpected(parser, format!("`{}` cannot be part of a calculation", parser.text()))
                .help("count in a statement of its own, such as `i++;`")
        }
        (_, Assign) => unexpected(parser, "`=` cannot be used between these brackets")
            .help("a function takes its values without their names, so check their order in the library's reference; to compare, write `==`"),
        _ if !at_expression(parser) || parser.starts_line(0) => return None,
        (Identifier, StringLiteral) if parser.source(previous.span) == "f" => {
            Diagnostic { span: previous.span, ..unexpected(parser, "there are no f-strings") }
                .help(r#"join the parts with `+`, as in `"n is " + string(n)`"#)
        }
        (IntLiteral | FloatLiteral, Identifier | OpenParenthesis) => {
            missing("a `*` or a `,` is missing").help("multiplying needs its sign, as in `2.0 * x`")
        }
        (Identifier, Identifier) => missing("a `,` or an operator is missing")
            .help("a name is one word, and text goes between quotes, as in `\"two words\"`"),
        _ => missing("a `,` is missing between two values").fix(gap, ", "),
    })
}

fn missing_value(parser: &Parser) -> Diagnostic {
    let (diagnostic, previous) = (parser.expected("a value"), parser.previous());
    match (previous.kind, parser.current()) {
        (Comma, CloseParenthesis | CloseBracket) => {
            Diagnostic::new(Code::UnexpectedToken, previous.span, "no value follows this `,`")
                .help("remove it, or add the value")
                .fix(previous.span, "")
        }
        (Assign, Plus) if previous.span.end == parser.span().start => {
            Diagnostic::new(Code::UnexpectedToken, previous.span.to(parser.span()), "`=+` is not an operator")
                .did_you_mean("+=")
        }
        (And | Or, kind) if (Equal..=GreaterOrEqual).contains(&kind) => {
            diagnostic.help("each comparison needs both its sides, as in `x > 0 && x < 9`")
        }
        (_, Vec3Keyword) => diagnostic.help("a vector is just three numbers in parentheses, as in `(1.0, 2.0, 3.0)`"),
        (Assign, OpenBrace) if parser.state.names.may_have_fields() => {
            diagnostic.help("an array is written as `[1, 2, 3]`, and a struct with its name, as `Ball(1.5, 2)`")
        }
        (_, OpenBrace) if matches!(previous.kind, Assign | OpenBracket | OpenParenthesis | Comma) => {
            let diagnostic = diagnostic.help("an array goes between square brackets, as in `[1, 2, 3]`");
            habits::with_other_brackets(parser, diagnostic, ["[", "]"])
        }
        (OpenParenthesis, kind) if kind.is_type_keyword() && parser.nth(1) == CloseParenthesis => {
            diagnostic.help(format!("to convert a value, write `{}(value)`", parser.text()))
        }
        (_, kind) if kind.is_type_keyword() && !parser.starts_line(0) => {
            diagnostic.help("leave out the type here").fix(parser.span().until(parser.nth_span(1)), "")
        }
        _ => diagnostic,
    }
}

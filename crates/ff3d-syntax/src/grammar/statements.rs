use ff3d_source::{Code, Diagnostic, closest};

use super::declarations::{self, LOOKAHEAD};
use super::expressions::{at_expression, expression};
use super::habits::{self, unexpected};
use super::{Parser, blocks, control, items, names};
use crate::SyntaxKind::{self, *};

/// Reads at least one token.
pub(super) fn statement(parser: &mut Parser) {
    let indentation = parser.indentation();
    if items::at_import(parser) || items::at_struct(parser) {
        return items::misplaced_item(parser);
    }
    mend_keyword(parser);
    if habits::foreign_block(parser) {
        return;
    }
    match parser.current() {
        IfKeyword => return control::conditional(parser),
        WhileKeyword => return control::while_loop(parser),
        RepeatKeyword => return control::repeat_loop(parser),
        ForKeyword => return control::for_loop(parser),
        ElseKeyword | ElseifKeyword => return control::else_without_if(parser),
        OpenBrace => return blocks::block(parser, indentation),
        Semicolon => return parser.stray_semicolon(Semicolon),
        _ if declarations::at_function(parser) => return nested_function(parser),
        BreakKeyword => jump(parser, Break),
        ContinueKeyword => jump(parser, Continue),
        ReturnKeyword => jump(parser, Return),
        _ if declarations::at_param(parser) => nested_param(parser),
        _ if declarations::at_variable(parser) || at_expression(parser) => simple(parser, end),
        _ if habits::at_prefix_step(parser) => simple(parser, end),
        CloseParenthesis | CloseBracket => {
            parser.error(unopened_bracket(parser));
            parser.skip_token();
        }
        _ => {
            parser.error(Diagnostic { span: parser.span(), ..parser.expected("a statement") });
            parser.skip_token();
        }
    }
    parser.recover(indentation);
}

/// A declaration, an assignment or a call, followed by whatever `terminator` reads.
pub(super) fn simple(parser: &mut Parser, terminator: fn(&mut Parser)) {
    let start = parser.checkpoint();
    let kind = if declarations::at_variable(parser) {
        declarations::variable(parser);
        Declaration
    } else if habits::at_prefix_step(parser) {
        habits::prefix_step(parser);
        Assignment
    } else {
        assignment_or_call(parser)
    };
    parser.node_from(start, kind, terminator);
}

fn assignment_or_call(parser: &mut Parser) -> SyntaxKind {
    let has_value_next =
        matches!(parser.nth(1), IntLiteral | FloatLiteral | StringLiteral | TrueKeyword | FalseKeyword);
    let lacks_parentheses = parser.at(Identifier) && has_value_next && !parser.starts_line(1);
    expression(parser);
    if lacks_parentheses {
        parser.error(call_without_parentheses(parser));
    }
    let operator = parser.current();
    if !operator.is_assignment_operator() {
        return ExpressionStatement;
    }
    parser.bump();
    if !matches!(operator, Increment | Decrement) {
        expression(parser);
    }
    Assignment
}

fn call_without_parentheses(parser: &Parser) -> Diagnostic {
    let is_past =
        |&ahead: &usize| matches!(parser.nth(ahead), Semicolon | CloseBrace | End) || parser.starts_line(ahead);
    let values = parser.span().to(parser.nth_span((1..LOOKAHEAD).find(is_past).unwrap_or(1) - 1));
    let diagnostic = Diagnostic::new(Code::UnexpectedToken, values, "a function's values go between parentheses");
    let text = parser.source(values);
    let closer = if text.matches(')').count() > text.matches('(').count() { "" } else { ")" };
    diagnostic.fix(parser.previous().span.after().to(values), format!("({text}{closer}"))
}

fn jump(parser: &mut Parser, kind: SyntaxKind) {
    parser.node(kind, |parser| {
        parser.bump();
        if kind == Return && at_expression(parser) {
            expression(parser);
        }
        end(parser);
    });
}

pub(super) fn end(parser: &mut Parser) {
    let (kind, previous) = (parser.current(), parser.previous());
    if matches!(kind, Colon | Comma | Dot) && parser.starts_line(1) {
        let message = format!("a statement ends with `;`, not with `{}`", parser.text());
        parser.slip(Diagnostic::new(Code::MissingSemicolon, parser.span(), message).fix(parser.span(), ";"));
        return parser.bump();
    } else if (previous.kind, kind, parser.nth(1)) == (IntLiteral, Comma, IntLiteral) {
        let (comma, message) = (previous.span.after().until(parser.nth_span(1)), "a decimal point is `.`, not `,`");
        return parser.error(Diagnostic::new(Code::MalformedNumber, parser.span(), message).fix(comma, "."));
    } else if matches!(kind, CloseParenthesis | CloseBracket) && !parser.starts_line(0) {
        return parser.error(unopened_bracket(parser));
    }
    let at_call = kind == Identifier && parser.nth(1) == OpenParenthesis;
    let at_next_statement = kind == CloseBrace || kind.is_reserved_word() || at_call;
    parser.expect_semicolon(Semicolon, at_next_statement);
}

pub(super) fn unopened_bracket(parser: &Parser) -> Diagnostic {
    let opener = if parser.at(CloseBracket) { '[' } else { '(' };
    let diagnostic = unexpected(parser, format!("this `{}` has no `{opener}` to close", parser.text()));
    Diagnostic { code: Code::UnclosedBracket, ..diagnostic }.help("remove it").fix(parser.span(), "")
}

fn nested_function(parser: &mut Parser) {
    let message = "a function cannot be defined inside another function";
    let diagnostic = Diagnostic::new(Code::NestedFunction, parser.span(), message);
    parser.slip(diagnostic.help("move it out, above or below this one"));
    parser.nested(declarations::function);
}

fn nested_param(parser: &mut Parser) {
    let diagnostic = Diagnostic::new(Code::MalformedParameter, parser.span(), "a `param` cannot be inside a function");
    parser.slip(diagnostic.help("move it to the top of the file"));
    declarations::param(parser);
}

pub(super) fn at_misspelt_keyword(parser: &Parser) -> bool {
    misspelt_keyword(parser).is_some()
}

/// Reports a word such as `Repeat` or `elif`, and reads it as the keyword.
pub(super) fn mend_keyword(parser: &mut Parser) {
    let Some((word, keyword)) = misspelt_keyword(parser) else { return };
    let message = format!("`{}` is not a keyword", parser.text());
    parser.slip(Diagnostic::new(Code::UnexpectedToken, parser.span(), message).did_you_mean(word));
    parser.reclassify(keyword);
}

/// Only where a name would be an error anyway: before a block, or directly before a value.
pub(super) fn misspelt_keyword(parser: &Parser) -> Option<(&'static str, SyntaxKind)> {
    const KEYWORDS: [(&str, SyntaxKind); 7] = [
        ("if", IfKeyword),
        ("elseif", ElseifKeyword),
        ("else", ElseKeyword),
        ("while", WhileKeyword),
        ("repeat", RepeatKeyword),
        ("for", ForKeyword),
        ("return", ReturnKeyword),
    ];
    if !parser.at(Identifier) || parser.text() == "shape" || names::may_be_struct(parser, 0) {
        return None;
    }
    let ends_header = |&kind: &SyntaxKind| matches!(kind, OpenBrace | CloseBrace | Semicolon | End);
    let opens_block = (1..LOOKAHEAD).map(|ahead| parser.nth(ahead)).find(ends_header) == Some(OpenBrace)
        || (parser.text() == "elif" && habits::header_length(parser).is_some())
        || (parser.text().eq_ignore_ascii_case("for")
            && parser.nth(2).is_type_keyword()
            && parser.nth(3) == Identifier);
    if !opens_block && !matches!(parser.nth(1), Identifier | IntLiteral | FloatLiteral | StringLiteral) {
        return None;
    }
    let typed = if parser.text() == "elif" { "elsif" } else { parser.text() };
    let word = closest(typed, KEYWORDS.map(|(word, _)| word))?;
    KEYWORDS.into_iter().find(|&(known, keyword)| known == word && opens_block != (keyword == ReturnKeyword))
}

//! Braces, and finding the one that is missing.

use ff3d_source::{Code, Diagnostic, Span};

use super::{Parser, declarations, statements};
use crate::SyntaxKind::*;

/// The block of a function, branch or loop whose header is on a line with this indentation.
pub(super) fn body(parser: &mut Parser, indentation: usize) {
    if parser.at(Semicolon) && parser.nth(1) == OpenBrace {
        statements::stray_semicolon(parser);
    }
    if parser.is_recovering() || parser.at(Error) {
        parser.skip_until(|parser| matches!(parser.current(), OpenBrace | CloseBrace) || parser.starts_line(0));
    }
    if parser.at(OpenBrace) {
        return block(parser, indentation);
    }
    let place = Span::empty(parser.previous().span.end);
    let diagnostic = Diagnostic::new(Code::MissingBraces, place, "a `{` is missing").label("add `{` here");
    if parser.state.unclosed < 0 {
        parser.state.unclosed += 1;
        parser.slip(diagnostic.fix(place, " {"));
        return block(parser, indentation);
    }
    parser.error(diagnostic.help("the statements that belong here go between `{` and `}`, even if there is only one"));
    if !parser.at_end() && !parser.at(CloseBrace) && !declarations::at_function(parser) {
        parser.node(Block, |parser| parser.nested(statements::statement));
    }
}

pub(super) fn block(parser: &mut Parser, indentation: usize) {
    parser.node(Block, |parser| {
        parser.nested(|parser| {
            parser.eat(OpenBrace);
            let opener = parser.previous().span;
            let is_indented = parser.starts_line(0) && parser.indentation() > indentation;
            while !(parser.at_end() || lacks_closer(parser, is_indented.then_some(indentation))) {
                parser.resume();
                if parser.eat(CloseBrace) {
                    return;
                }
                statements::statement(parser);
            }
            unclosed(parser, opener);
        });
    });
}

/// Whether the file is short of a `}` and the layout says that it belongs here.
fn lacks_closer(parser: &Parser, header_indentation: Option<usize>) -> bool {
    if parser.state.unclosed <= 0 {
        return false;
    }
    let has_left_block = |header: usize| match parser.current() {
        CloseBrace => parser.indentation() < header,
        _ => parser.indentation() <= header,
    };
    declarations::at_function(parser)
        || matches!(parser.current(), ElseKeyword | ElseifKeyword)
        || (parser.starts_line(0) && header_indentation.is_some_and(has_left_block))
}

fn unclosed(parser: &mut Parser, opener: Span) {
    parser.state.unclosed -= 1;
    parser.mark_damaged();
    if parser.state.may_be_hidden {
        return;
    }
    let place = Span::empty(parser.previous().span.end);
    let diagnostic = Diagnostic::new(Code::UnclosedBracket, opener, "this `{` is never closed").label("it opens here");
    parser.resume();
    parser.slip(diagnostic.related(place, "its `}` probably belongs after this").help("add a `}`").fix(place, " }"));
}

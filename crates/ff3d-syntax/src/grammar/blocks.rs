//! Blocks, and finding the `{` that is missing.

use ff3d_source::{Code, Diagnostic};

use super::{Parser, declarations, habits, items, python, statements};
use crate::SyntaxKind::*;

/// The block of a function, branch or loop whose header is on a line with this indentation.
pub(super) fn body(parser: &mut Parser, indentation: usize) {
    if matches!(parser.current(), Semicolon | Colon) && parser.nth(1) == OpenBrace {
        let diagnostic = habits::unexpected(parser, format!("a `{}` does not belong before a block", parser.text()));
        parser.slip(diagnostic.help("remove it").fix(parser.span(), ""));
        parser.bump();
    }
    if parser.is_recovering() || parser.at(Error) {
        let ends_line = |parser: &Parser| parser.starts_line(usize::from(parser.at(Colon)));
        parser.skip_until(|parser| matches!(parser.current(), OpenBrace | CloseBrace) || ends_line(parser));
    }
    let is_wrong_opener = matches!(parser.current(), Colon | OpenParenthesis | OpenBracket) && parser.starts_line(1);
    if is_wrong_opener && parser.state.unclosed < 0 {
        parser.state.unclosed += 1;
        let diagnostic = Diagnostic::new(
            Code::MissingBraces,
            parser.span(),
            format!("a block starts with `{{`, not with `{}`", parser.text()),
        );
        parser.slip(diagnostic.fix(parser.previous().span.after().to(parser.span()), " {"));
        parser.bump();
        return block(parser, indentation);
    } else if parser.at(Colon) {
        return python::skip_block(parser, indentation);
    } else if is_wrong_opener {
        let diagnostic = Diagnostic::new(Code::MissingBraces, parser.span(), "a block goes between `{` and `}`");
        parser.error(habits::with_other_brackets(parser, diagnostic.label("write `{` here"), ["{", "}"]));
        parser.bump();
        parser.skip_until(|parser| parser.starts_line(0) && parser.indentation() <= indentation);
        _ = parser.eat(CloseParenthesis) || parser.eat(CloseBracket);
        return;
    }
    if parser.at(OpenBrace) {
        return block(parser, indentation);
    }
    let place = parser.previous().span.after();
    let diagnostic = Diagnostic::new(Code::MissingBraces, place, "a `{` is missing").label("add `{` here");
    if parser.state.unclosed < 0 {
        parser.state.unclosed += 1;
        parser.slip(diagnostic.fix(place, " {"));
        return block(parser, indentation);
    }
    let diagnostic =
        diagnostic.help("the statements that belong here go between `{` and `}`, even if there is only one");
    let length = python::block_length(parser, 0, indentation);
    let lines = place.to(parser.nth_span(length.max(1) - 1));
    let gap = if parser.starts_line(0) { format!("\n{}", " ".repeat(indentation)) } else { " ".to_owned() };
    parser.error(if length > 0 {
        diagnostic.fix(lines, format!(" {{{}{gap}}}", parser.source(lines)))
    } else {
        diagnostic
    });
    if !parser.at_end() && !parser.at(CloseBrace) && !declarations::at_function(parser) {
        parser.node(Block, |parser| parser.nested(statements::statement));
    }
}

pub(super) fn block(parser: &mut Parser, indentation: usize) {
    let is_outside = |parser: &Parser| {
        declarations::at_function(parser)
            || items::at_struct(parser)
            || matches!(parser.current(), ElseKeyword | ElseifKeyword)
    };
    parser.node(Block, |parser| parser.braced_statements(indentation, is_outside, statements::statement));
}

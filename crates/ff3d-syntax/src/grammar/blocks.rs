//! Blocks, and finding the `{` that is missing.

use ff3d_source::{Code, Diagnostic};

use super::{Parser, declarations, habits, items, statements};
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
    if parser.at(Colon) {
        return habits::indented_block(parser, indentation);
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
    parser.error(diagnostic.help("the statements that belong here go between `{` and `}`, even if there is only one"));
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

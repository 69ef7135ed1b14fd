//! Firefly3D's grammar: one function per production.

mod blocks;
mod control;
mod declarations;
mod expressions;
mod habits;
mod items;
mod names;
mod python;
mod statements;

use ff3d_source::{Code, Diagnostic};

use crate::Parsed;
use crate::SyntaxKind::{self, *};
use crate::machinery::{self, BracedState, Lexed};

type Parser<'a> = machinery::Parser<'a, SyntaxKind, BracedState<SyntaxKind, names::Names<'a>>>;

pub(crate) fn parse(text: &str, lexed: Lexed<SyntaxKind>) -> Parsed {
    let mut state = BracedState::new(text, &lexed);
    state.names = names::Names::find(text, &lexed);
    Parser::run(text, lexed, state, |parser| {
        while !parser.at_end() {
            parser.resume();
            item(parser);
        }
    })
}

fn item(parser: &mut Parser) {
    let indentation = parser.indentation();
    if items::at_struct(parser) {
        return items::structure(parser);
    } else if items::at_import(parser) {
        items::import(parser);
    } else if habits::foreign_item(parser) {
        return;
    } else if declarations::at_function(parser) {
        return declarations::function(parser);
    } else if declarations::at_param(parser) {
        declarations::param(parser);
    } else if at_global(parser) {
        parser.node(Declaration, |parser| {
            declarations::variable(parser);
            statements::end(parser);
        });
    } else if parser.at(Semicolon) {
        parser.stray_semicolon(Semicolon);
    } else {
        return outside_function(parser);
    }
    parser.recover(indentation);
}

fn at_global(parser: &Parser) -> bool {
    declarations::at_variable(parser) && !statements::at_misspelt_keyword(parser)
}

/// Takes everything up to the next declaration as one mistake.
fn outside_function(parser: &mut Parser) {
    parser.error(misplaced(parser));
    skip_to_next_function(parser);
}

fn skip_to_next_function(parser: &mut Parser) {
    parser.node(Error, |parser| {
        let mut depth = 0_usize;
        loop {
            match parser.current() {
                OpenBrace | OpenParenthesis => depth += 1,
                CloseBrace | CloseParenthesis => depth = depth.saturating_sub(1),
                _ => {}
            }
            parser.bump();
            if parser.at_end() || (depth == 0 && (declarations::at_function(parser) || items::at_struct(parser))) {
                break;
            }
        }
    });
    parser.mark_damaged();
}

fn misplaced(parser: &Parser) -> Diagnostic {
    let span = parser.span();
    if parser.at(CloseBrace) {
        return parser.unopened_brace();
    }
    let diagnostic = Diagnostic::new(Code::StatementOutsideFunction, span, "this is outside every function");
    let diagnostic = diagnostic.label("only functions and variables can be declared here");
    if parser.state.unclosed < 0 && parser.previous().kind == CloseBrace {
        let diagnostic = diagnostic.related(parser.previous().span, "the function ends here");
        return diagnostic.help("there is one `}` too many above, or a `{` is missing");
    }
    diagnostic.help(match parser.nth(1) {
        Assign => "move it into a function, or give the value in the declaration, as in `int sides = 4;`",
        _ => "commands go inside a function: put `void main() {` above them, and `}` below",
    })
}

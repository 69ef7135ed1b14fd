//! SFPL's grammar: one function per production.

mod declarations;
mod expressions;
mod statements;

use ff3d_syntax::machinery::{self, BracedState, Parsed};

use super::tokens::{Kind, lex};

type Parser<'a> = machinery::Parser<'a, Kind, BracedState<Kind>>;

pub fn parse(text: &str) -> Parsed<Kind> {
    let lexed = lex(text);
    let state = BracedState::new(text, &lexed);
    Parser::run(text, lexed, state, |parser| {
        while !parser.at_end() {
            parser.resume();
            statements::mend_keyword(parser);
            if declarations::at_function(parser) {
                declarations::function(parser);
            } else if parser.at(Kind::CloseBrace) {
                parser.error(parser.unopened_brace());
                parser.skip_token();
            } else {
                statements::statement(parser);
            }
        }
    })
}

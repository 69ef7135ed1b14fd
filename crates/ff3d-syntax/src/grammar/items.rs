//! Imports and structs.

use ff3d_source::{Code, Diagnostic};

use super::declarations::{self, name, typed_name};
use super::habits::unexpected;
use super::{Parser, statements};
use crate::SyntaxKind::*;

pub(super) fn at_import(parser: &Parser) -> bool {
    parser.text() == "import" && parser.nth(1) == StringLiteral
}

pub(super) fn import(parser: &mut Parser) {
    parser.node(Import, |parser| {
        parser.reclassify(ImportKeyword);
        parser.bump();
        parser.node(Literal, Parser::bump);
        if parser.text() == "as" {
            parser.reclassify(AsKeyword);
            parser.bump();
            name(parser);
        }
        statements::end(parser);
    });
}

pub(super) fn at_struct(parser: &Parser) -> bool {
    let lacks_brace = || parser.nth(1) == Identifier && parser.starts_line(2) && parser.nth(2).is_type_keyword();
    parser.text() == "struct" && (parser.nth(1) == OpenBrace || parser.nth(2) == OpenBrace || lacks_brace())
}

pub(super) fn structure(parser: &mut Parser) {
    parser.node(Struct, |parser| {
        let indentation = parser.indentation();
        parser.reclassify(StructKeyword);
        parser.bump();
        if matches!(parser.text(), "shape" | "param" | "struct") {
            let message = format!("`{}` has a meaning of its own, so it cannot name a struct", parser.text());
            parser.slip(Diagnostic::new(Code::ReservedWord, parser.span(), message).help("choose another name"));
        }
        name(parser);
        if !parser.at(OpenBrace) {
            let place = parser.previous().span.after();
            parser.state.unclosed += 1;
            parser.slip(
                Diagnostic::new(Code::MissingBraces, place, "a `{` is missing").label("add `{` here").fix(place, " {"),
            );
        }
        let is_outside = |parser: &Parser| declarations::at_function(parser) || at_struct(parser);
        parser.node(Members, |parser| parser.braced_statements(indentation, is_outside, member));
        parser.eat(Semicolon);
    });
}

/// Reads at least one token.
fn member(parser: &mut Parser) {
    let indentation = parser.indentation();
    if declarations::at_function(parser) {
        let diagnostic =
            Diagnostic::new(Code::NestedFunction, parser.span(), "a struct holds only fields, not functions");
        parser.slip(diagnostic.help("move it out, and give it the struct as a parameter"));
        return parser.nested(declarations::function);
    } else if parser.at(Semicolon) {
        return parser.stray_semicolon(Semicolon);
    } else if parser.at(Identifier) || parser.current().is_type_keyword() {
        parser.node(Member, |parser| {
            typed_name(parser);
            after_field(parser);
        });
    } else {
        parser.error(Diagnostic { span: parser.span(), ..parser.expected("a field, such as `float radius;`") });
        parser.skip_token();
    }
    parser.recover(indentation);
}

fn after_field(parser: &mut Parser) {
    let lists_name =
        |parser: &Parser| parser.at(Comma) && parser.nth(1) == Identifier && matches!(parser.nth(2), Comma | Semicolon);
    if lists_name(parser) {
        parser.slip(unexpected(parser, "each field has a type of its own").help("write `float x; float y;`"));
        while lists_name(parser) {
            parser.bump();
            name(parser);
        }
    }
    match parser.current() {
        Assign => {
            let help = "give every field its value where the struct is made: its name, and the values in parentheses";
            parser.error(unexpected(parser, "a field has no starting value of its own").help(help));
        }
        Comma => {
            let diagnostic =
                Diagnostic::new(Code::MissingSemicolon, parser.span(), "a field ends with `;`, not with `,`");
            parser.slip(diagnostic.fix(parser.span(), ";"));
            parser.bump();
        }
        _ => statements::end(parser),
    }
}

/// Reports one that stands inside a function, and reads it.
pub(super) fn misplaced_item(parser: &mut Parser) {
    let (noun, read): (_, fn(&mut Parser)) =
        if at_import(parser) { ("an `import`", import) } else { ("a struct", structure) };
    let diagnostic = unexpected(parser, format!("{noun} cannot be inside a function"));
    parser.slip(diagnostic.help("move it to the top of the file"));
    parser.nested(read);
}

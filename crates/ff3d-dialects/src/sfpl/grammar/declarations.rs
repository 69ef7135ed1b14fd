use ff3d_sema::mistakes;
use ff3d_source::{Code, Diagnostic, closest};

use super::{Parser, expressions, statements};
use crate::sfpl::tokens::Kind::{self, *};

const TYPES: [(&str, Kind); 6] = [
    ("int", IntKeyword),
    ("boolean", BooleanKeyword),
    ("color", ColorKeyword),
    ("point", PointKeyword),
    ("string", StringKeyword),
    ("void", VoidKeyword),
];

/// Also true for a definition that lacks the word `function`.
pub fn at_function(parser: &Parser) -> bool {
    let has_header = parser.nth(1) == Identifier && parser.nth(2) == OpenParenthesis;
    parser.at(FunctionKeyword) || (parser.current().is_type_keyword() && has_header)
}

pub fn at_declaration(parser: &Parser) -> bool {
    let is_before_name = parser.nth(1) == Identifier && !parser.starts_line(1);
    parser.current().is_type_keyword()
        || (parser.at(Identifier)
            && (parser.nth(1) == Colon || (is_before_name && meant_type(parser.text()).is_some())))
}

pub fn function(parser: &mut Parser) {
    parser.node(Function, |parser| {
        let (indentation, start) = (parser.indentation(), parser.span().before());
        if !parser.eat(FunctionKeyword) {
            let diagnostic =
                Diagnostic::new(Code::UnexpectedToken, parser.span(), "a definition starts with `function`");
            parser.slip(diagnostic.fix(start, "function "));
        }
        result_type(parser);
        if parser.at(DrawingKeyword) {
            parser.reclassify(Identifier);
        }
        name(parser);
        if parser.at(OpenParenthesis) {
            parser.node(ParameterList, |parser| _ = parser.bracketed_list(Comma, (CloseParenthesis, ")"), parameter));
        } else {
            parser.error(parser.expected("`(`").help("a function without parameters still needs `()`"));
        }
        statements::function_body(parser, indentation);
    });
}

fn result_type(parser: &mut Parser) {
    let span = parser.span();
    if parser.nth(1) == OpenParenthesis && !parser.current().is_type_keyword() {
        let diagnostic = Diagnostic::new(Code::UnexpectedToken, span, "a function needs a type before its name");
        let help = "write `void` if it returns nothing, or a type such as `int`";
        return parser.slip(diagnostic.help(help).fix(span.before(), "void "));
    }
    type_name(parser);
    if parser.at(Colon) {
        let diagnostic = Diagnostic::new(Code::UnexpectedToken, parser.span(), "a function's type has no `:` after it");
        parser.slip(diagnostic.fix(parser.span(), ""));
        parser.bump();
    }
}

fn parameter(parser: &mut Parser) {
    parser.node(Parameter, |parser| {
        if at_declaration(parser) {
            type_and_colon(parser);
        } else {
            parser
                .error(parser.expected("a type").help("each parameter has its own, as in `(int: width, int: length)`"));
        }
        name(parser);
    });
}

pub fn declaration(parser: &mut Parser) {
    parser.node(Declaration, |parser| {
        type_and_colon(parser);
        loop {
            parser.node(Declarator, declarator);
            if !parser.eat(Comma) {
                break;
            }
        }
        statements::end(parser);
    });
}

fn declarator(parser: &mut Parser) {
    if parser.at(IntLiteral) && parser.previous().kind == Comma {
        return parser.error(parser.expected("a name").help("a point is written with `@`, as in `2@3`"));
    }
    name(parser);
    if parser.eat(Assign) {
        expressions::single(parser);
    }
}

fn type_and_colon(parser: &mut Parser) {
    type_name(parser);
    if !parser.eat(Colon) {
        let place = parser.previous().span.after();
        let diagnostic = Diagnostic::new(Code::UnexpectedToken, place, "a `:` goes between a type and a name");
        parser.slip(diagnostic.label("add `:` here").fix(place, ":"));
    }
}

fn type_name(parser: &mut Parser) {
    if parser.at(Identifier) {
        let diagnostic = mistakes::unknown_name(Code::UnknownType, parser.text(), parser.span(), []);
        match meant_type(parser.text()) {
            Some((word, keyword)) => {
                parser.slip(diagnostic.did_you_mean(word));
                parser.reclassify(keyword);
            }
            None => parser.slip(diagnostic.help("the types are `int`, `boolean`, `color`, `point` and `string`")),
        }
    } else if !parser.current().is_type_keyword() {
        return parser.error(parser.expected("a type"));
    }
    parser.bump();
}

fn meant_type(word: &str) -> Option<(&'static str, Kind)> {
    let meant = match word {
        "bool" => "boolean",
        "float" | "double" | "integer" | "number" | "long" => "int",
        "str" | "text" => "string",
        _ => closest(word, TYPES.map(|(word, _)| word))?,
    };
    TYPES.into_iter().find(|&(word, _)| word == meant)
}

fn name(parser: &mut Parser) {
    if parser.current().is_reserved_word() && !parser.starts_line(0) && parser.nth(1) != Colon {
        parser.refuse_reserved_name();
    }
    if !parser.at(Identifier) {
        return parser.error(parser.expected("a name"));
    }
    parser.node(Name, Parser::bump);
}

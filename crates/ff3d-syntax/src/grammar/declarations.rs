use ff3d_source::{Code, Diagnostic, Span};

use super::expressions::expression;
use super::{Parser, blocks, statements};
use crate::SyntaxKind::*;

/// How far the parser looks ahead to tell one construct from another.
pub(super) const LOOKAHEAD: usize = 1024;

pub(super) fn at_function(parser: &Parser) -> bool {
    let name = type_length(parser, 0);
    let is_named = parser.nth(name) == Identifier && parser.nth(name + 1) == OpenParenthesis;
    // Only a body tells `def draw() {` from `print getX();`, and `main() {` from `main();`.
    let needs_body = parser.at(Identifier) && parser.text() != "shape";
    is_named && (!needs_body || has_body(parser, name + 1)) && !statements::at_misspelt_keyword(parser)
}

fn has_body(parser: &Parser, parenthesis: usize) -> bool {
    let ends_header = |&ahead: &usize| matches!(parser.nth(ahead), CloseParenthesis | Semicolon | End);
    (parenthesis..LOOKAHEAD).find(ends_header).is_some_and(|close| parser.nth(close + 1) == OpenBrace)
}

pub(super) fn at_variable(parser: &Parser) -> bool {
    parser.at(ConstKeyword) || type_length(parser, 0) > 0
}

pub(super) fn at_param(parser: &Parser) -> bool {
    parser.at(Identifier) && parser.text() == "param" && (type_length(parser, 1) > 0 || parser.nth(2) == Assign)
}

/// How many tokens the type that starts `ahead` places on has; 0 if none starts there.
fn type_length(parser: &Parser, ahead: usize) -> usize {
    let kind = |offset: usize| parser.nth(ahead + offset);
    let base = match kind(0) {
        IntKeyword | FloatKeyword | StringKeyword if kind(1) == OpenParenthesis => return 0,
        Vec3Keyword if kind(1) == Less => 4,
        first if first.is_type_keyword() || first == Identifier => 1,
        _ => return 0,
    };
    let has_brackets = |&at: &usize| kind(at) == OpenBracket && kind(at + 1) == CloseBracket;
    let length = base + 2 * (base..LOOKAHEAD).step_by(2).take_while(has_brackets).count();
    let is_followed_by_name = kind(length) == Identifier && !parser.starts_line(ahead + length);
    let is_shape = ahead == 0 && parser.text() == "shape" && kind(length) == Identifier;
    if kind(0) != Identifier || length > 1 || is_followed_by_name || is_shape { length } else { 0 }
}

pub(super) fn function(parser: &mut Parser) {
    parser.node(Function, |parser| {
        let indentation = parser.indentation();
        if type_length(parser, 0) > 0 {
            type_name(parser);
        } else {
            missing_result_type(parser);
        }
        name(parser);
        parser.node(ParameterList, |parser| {
            parser.bracketed_list(Comma, (CloseParenthesis, ")"), parameter);
        });
        if parser.at(Semicolon) && parser.nth(1) != OpenBrace {
            let help = "write its statements between `{` and `}`; a function can be used above its definition";
            parser.error(parser.expected("the function's body").help(help));
            return parser.skip_token();
        }
        blocks::body(parser, indentation);
    });
}

fn missing_result_type(parser: &mut Parser) {
    let (name, start) = (parser.text(), Span::empty(parser.span().start));
    let diagnostic = Diagnostic::new(Code::UnexpectedToken, parser.span(), format!("`{name}` needs a type before it"));
    let help = format!("write `void {name}` if it returns nothing, or a type, as in `int {name}`");
    parser.slip(diagnostic.help(help).fix(start, "void "));
}

fn parameter(parser: &mut Parser) {
    if type_length(parser, 0) == 0 && !parser.at(Identifier) {
        return parser.error(parser.expected("a parameter, such as `float size`"));
    }
    parser.node(Parameter, |parser| {
        typed_name(parser);
    });
}

/// A declaration, without its `;`.
pub(super) fn variable(parser: &mut Parser) {
    parser.eat(ConstKeyword);
    typed_name(parser);
    if parser.eat(Assign) {
        expression(parser);
    }
    let help = match parser.current() {
        Comma => "declare each variable by itself, as in `int a; int b;`",
        OpenBracket => "an array's brackets go after its type, as in `int[] a = array(5, 0);`",
        _ => return,
    };
    parser.error(parser.expected("`;`").help(help));
    // The other names still count as declared, so that each use of them is not a further error.
    while parser.at(Comma) && parser.nth(1) == Identifier {
        parser.bump();
        name(parser);
        if parser.eat(Assign) {
            expression(parser);
        }
    }
}

pub(super) fn param(parser: &mut Parser) {
    parser.node(ParamDeclaration, |parser| {
        parser.reclassify(ParamKeyword);
        parser.bump();
        typed_name(parser);
        if parser.expect(Assign, "`=` and the parameter's usual value") {
            expression(parser);
        }
        if parser.text() == "from" {
            parser.node(ParamRange, param_range);
        }
        statements::end(parser);
    });
}

fn param_range(parser: &mut Parser) {
    for (word, keyword) in [("from", FromKeyword), ("to", ToKeyword)] {
        if parser.text() == word {
            parser.reclassify(keyword);
        }
        if parser.expect(keyword, &format!("`{word}`")) {
            expression(parser);
        }
    }
}

fn typed_name(parser: &mut Parser) {
    if type_length(parser, 0) > 0 {
        type_name(parser);
    } else {
        parser.error(parser.expected("a type").help("put the type before the name, as in `int count` or `float size`"));
    }
    name(parser);
}

fn type_name(parser: &mut Parser) {
    parser.node(Type, |parser| {
        if parser.text() == "shape" {
            parser.reclassify(ShapeKeyword);
        }
        let is_vector = parser.at(Vec3Keyword);
        parser.bump();
        if is_vector {
            component_type(parser);
        }
        array_brackets(parser);
    });
}

fn component_type(parser: &mut Parser) {
    let is_whole = parser.eat(Less) && (parser.eat(IntKeyword) || parser.eat(FloatKeyword)) && parser.eat(Greater);
    if is_whole {
        return;
    }
    parser.error(parser.expected("`<int>` or `<float>`").help("the vector types are `vec3<int>` and `vec3<float>`"));
    if parser.nth(1) == Greater {
        parser.skip_token();
        parser.bump();
    }
}

fn array_brackets(parser: &mut Parser) {
    if !parser.eat(OpenBracket) {
        return;
    }
    if !parser.eat(CloseBracket) {
        parser.error(parser.expected("`]`").help("an array type has no size; write `int[] a = array(5, 0);`"));
        parser.skip_until(|parser| matches!(parser.current(), CloseBracket | Semicolon | OpenBrace | CloseBrace));
        parser.eat(CloseBracket);
    }
    parser.nested(array_brackets);
}

fn name(parser: &mut Parser) {
    if parser.current().is_reserved_word() && !parser.starts_line(0) {
        parser.refuse_reserved_name();
    }
    if !parser.at(Identifier) {
        return parser.error(parser.expected("a name"));
    }
    parser.node(Name, Parser::bump);
}

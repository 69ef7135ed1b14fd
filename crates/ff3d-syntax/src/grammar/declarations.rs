use ff3d_source::{Code, Diagnostic, Span, abbreviate};

use super::expressions::expression;
use super::habits::{unexpected, with_other_brackets};
use super::{Parser, blocks, names, python, statements};
use crate::SyntaxKind::*;

/// How far the parser looks ahead to tell one construct from another.
pub(super) const LOOKAHEAD: usize = 1024;

pub(super) fn at_function(parser: &Parser) -> bool {
    let name = type_length(parser, 0);
    if name > 0 && !parser.at(Identifier) && parser.nth(name) == Identifier && has_faulty_header(parser, name) {
        return true;
    }
    let is_named = parser.nth(name) == Identifier && parser.nth(name + 1) == OpenParenthesis;
    // Only a body tells `def draw() {` from `print getX();`, and `main() {` from `main();`.
    let needs_body = parser.at(Identifier) && parser.text() != "shape";
    is_named && (!needs_body || has_body(parser, name + 1)) && !statements::at_misspelt_keyword(parser)
}

/// As in `void main {`, `void main) {` or `void draw square() {`.
fn has_faulty_header(parser: &Parser, name: usize) -> bool {
    match [parser.nth(name + 1), parser.nth(name + 2)] {
        [OpenBrace, _] => true,
        [Identifier, OpenParenthesis] => !parser.starts_line(name + 1) && has_body(parser, name + 2),
        [next, _] => (next == CloseParenthesis || next.is_type_keyword()) && lacks_opener(parser, name + 1),
    }
}

/// Whether parameters start `ahead` places on and end with `) {`, though no `(` came before them.
fn lacks_opener(parser: &Parser, ahead: usize) -> bool {
    let is_bracket = |&at: &usize| matches!(parser.nth(at), OpenParenthesis | CloseParenthesis | Semicolon | End);
    let found = (ahead..LOOKAHEAD).find(is_bracket);
    found.is_some_and(|at| parser.nth(at) == CloseParenthesis && parser.nth(at + 1) == OpenBrace)
}

fn has_body(parser: &Parser, parenthesis: usize) -> bool {
    let mut depth = 0;
    let ends_header = |&ahead: &usize| {
        depth += i64::from(parser.nth(ahead) == OpenParenthesis) - i64::from(parser.nth(ahead) == CloseParenthesis);
        depth <= 0 || matches!(parser.nth(ahead), Semicolon | End)
    };
    let opens_body = |kind| kind == OpenBrace || (kind == Colon && parser.text() == "def");
    (parenthesis..LOOKAHEAD).find(ends_header).is_some_and(|close| opens_body(parser.nth(close + 1)))
}

pub(super) fn at_variable(parser: &Parser) -> bool {
    parser.at(ConstKeyword) || type_length(parser, 0) > 0
}

pub(super) fn at_param(parser: &Parser) -> bool {
    parser.at(Identifier) && parser.text() == "param" && (type_length(parser, 1) > 0 || parser.nth(2) == Assign)
}

/// How many tokens the type that starts `ahead` places on has; 0 if none starts there.
pub(super) fn type_length(parser: &Parser, ahead: usize) -> usize {
    let kind = |offset: usize| parser.nth(ahead + offset);
    let base = match kind(0) {
        IntKeyword | FloatKeyword | StringKeyword if kind(1) == OpenParenthesis => return 0,
        Vec3Keyword if kind(1) == Less => 4,
        Identifier
            if parser.text() == "struct" && ahead == 0 && names::may_be_struct(parser, 1) && kind(2) == Identifier =>
        {
            2
        }
        Identifier if names::is_qualified(parser, ahead) => 3,
        first if first.is_type_keyword() || first == Identifier => 1,
        _ => return 0,
    };
    let has_brackets = |&at: &usize| kind(at) == OpenBracket && kind(at + 1) == CloseBracket;
    let length = base + 2 * (base..LOOKAHEAD).step_by(2).take_while(has_brackets).count();
    let is_followed_by_name =
        kind(length) == Identifier && (!parser.starts_line(ahead + length) || names::may_be_struct(parser, ahead));
    let is_shape = ahead == 0 && parser.text() == "shape" && kind(length) == Identifier;
    if kind(0) != Identifier || length > base || is_followed_by_name || is_shape { length } else { 0 }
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
        if parser.at(Identifier) {
            parser.error(name_in_parts(parser, 0));
            parser.skip_token();
        }
        parameter_list(parser);
        if parser.at(Semicolon) && parser.nth(1) != OpenBrace {
            let help = "write its statements between `{` and `}`; if it is defined further down, remove this line";
            parser.error(unexpected(parser, "this function has no body").help(help));
            return parser.skip_token();
        }
        blocks::body(parser, indentation);
    });
}

fn parameter_list(parser: &mut Parser) {
    if parser.at(OpenParenthesis) {
        return parser.node(ParameterList, |parser| {
            parser.bracketed_list(Comma, (CloseParenthesis, ")"), parameter);
        });
    }
    let place = parser.previous().span.after();
    let missing = if parser.at(OpenBrace) { "()" } else { "(" };
    let diagnostic =
        Diagnostic::new(Code::UnexpectedToken, place, format!("a function needs `{missing}` after its name"));
    parser.slip(diagnostic.label(format!("add `{missing}` here")).fix(place, missing));
    parser.node(ParameterList, |parser| parser.skip_until(|parser| parser.at(OpenBrace)));
}

fn missing_result_type(parser: &mut Parser) {
    let (name, start) = (parser.text(), parser.span().before());
    let diagnostic = Diagnostic::new(Code::UnexpectedToken, parser.span(), format!("`{name}` needs a type before it"));
    let help = format!("write `void {name}` if it returns nothing, or a type, as in `int {name}`");
    parser.slip(diagnostic.help(help).fix(start, "void "));
}

fn parameter(parser: &mut Parser) {
    if parser.at(VoidKeyword) && parser.nth(1) == CloseParenthesis {
        let diagnostic = unexpected(parser, "a function without parameters has empty parentheses");
        parser.slip(diagnostic.help("remove `void`").fix(parser.span(), ""));
        return parser.skip_token();
    }
    if type_length(parser, 0) == 0 && !parser.at(Identifier) {
        return parser.error(parser.expected("a parameter, such as `float size`"));
    }
    parser.node(Parameter, |parser| {
        typed_name(parser);
        signature(parser);
    });
}

/// What follows the name of a parameter that is a function, as in `float f(float, int)`. Names in it are optional.
fn signature(parser: &mut Parser) {
    if !parser.at(OpenParenthesis) {
        return;
    }
    let taken = |parser: &mut Parser| {
        if !(parser.at(Identifier) || parser.current().is_type_keyword()) {
            return parser.error(
                parser.expected("a type").help("list the types that the function takes, as in `float f(float)`"),
            );
        }
        parser.node(Parameter, |parser| {
            type_name(parser);
            if parser.at(Identifier) {
                name(parser);
                signature(parser);
            }
        });
    };
    parser.node(ParameterList, |parser| {
        parser.bracketed_list(Comma, (CloseParenthesis, ")"), taken);
    });
}

/// A declaration, without its `;`.
pub(super) fn variable(parser: &mut Parser) {
    parser.eat(ConstKeyword);
    let (start, length) = (parser.span(), type_length(parser, 0));
    let ty = parser.source(start.to(parser.nth_span(length.max(1) - 1)));
    typed_name(parser);
    if parser.eat(Assign) {
        if let Some(diagnostic) = foreign_value(parser, ty) {
            parser.error(diagnostic);
        }
        expression(parser);
    }
    let declares_another = parser.nth(1) == Identifier && matches!(parser.nth(2), Assign | Comma | Semicolon);
    parser.error(match parser.current() {
        Comma if declares_another => unexpected(parser, "a declaration makes only one variable")
            .help("give each its own type and `;`")
            .fix(parser.span(), format!("; {ty}")),
        OpenBracket => late_brackets(parser, start, ty),
        _ => return,
    });
    // The other names still count as declared, so that each use of them is not a further error.
    while parser.at(Comma) && parser.nth(1) == Identifier {
        parser.bump();
        name(parser);
        if parser.eat(Assign) {
            expression(parser);
        }
    }
}

/// For `= {1, 2}` and `= new float[3]`.
fn foreign_value(parser: &Parser, ty: &str) -> Option<Diagnostic> {
    if parser.text() == "new" && (parser.nth(1) == Identifier || parser.nth(1).is_type_keyword()) {
        let diagnostic = unexpected(parser, "there is no `new`");
        return Some(
            match ty.strip_suffix("[]").filter(|_| parser.nth(2) == OpenBracket && parser.nth(4) == CloseBracket) {
                Some(item) => diagnostic.help("`array` makes so many copies of a value").fix(
                    parser.span().to(parser.nth_span(4)),
                    format!("array({}, {})", parser.nth_text(3), zero_of(item)),
                ),
                None => diagnostic.help("leave it out").fix(parser.span().until(parser.nth_span(1)), ""),
            },
        );
    }
    parser.at(OpenBrace).then_some(())?;
    let constructor = format!("{ty}(");
    let (message, brackets) = match ty {
        _ if ty.ends_with(']') => ("an array goes between square brackets", ["[", "]"]),
        _ if ty.starts_with("vec3") => ("a vector goes between parentheses", ["(", ")"]),
        _ => ("a struct is made with its name, and its fields' values in parentheses", [constructor.as_str(), ")"]),
    };
    Some(with_other_brackets(parser, unexpected(parser, message), brackets))
}

/// For `float sizes[3]`, whose type is at `start`.
fn late_brackets(parser: &Parser, start: Span, ty: &str) -> Diagnostic {
    let diagnostic = unexpected(parser, "an array's brackets go after its type, with no size in them");
    let Some(closer) = (1..=2).find(|&ahead| parser.nth(ahead) == CloseBracket) else {
        return diagnostic.help("for five zeros, write `int[] a = array(5, 0);`");
    };
    let needs_value = closer == 2 && parser.nth(3) == Semicolon;
    let value = if needs_value { format!(" = array({}, {})", parser.nth_text(1), zero_of(ty)) } else { String::new() };
    diagnostic
        .fix(start.to(parser.nth_span(closer)), format!("{ty}[] {}{value}", parser.source(parser.previous().span)))
}

fn zero_of(ty: &str) -> &'static str {
    match ty {
        "float" => "0.0",
        "bool" => "false",
        "string" => "\"\"",
        "vec3<int>" => "(0, 0, 0)",
        "vec3<float>" => "(0.0, 0.0, 0.0)",
        _ => "0",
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

pub(super) fn typed_name(parser: &mut Parser) {
    if type_length(parser, 0) > 0 {
        type_name(parser);
    } else if parser.at(Identifier) {
        let help = format!("put one before it, such as `int {0}` or `float {0}`", abbreviate(parser.text()));
        let diagnostic = unexpected(parser, format!("`{}` needs a type", abbreviate(parser.text()))).help(help);
        let is_count = python::COUNTS.contains(&parser.text()) || parser.nth(2) == IntLiteral;
        parser.slip(diagnostic.fix(parser.span().before(), if is_count { "int " } else { "float " }));
    } else {
        parser.error(parser.expected("a type").help("put the type before the name, as in `int count` or `float size`"));
    }
    name(parser);
    let second = usize::from(parser.at(Minus));
    let goes_on =
        parser.previous().kind == Identifier && parser.nth(second) == Identifier && !parser.starts_line(second);
    if goes_on && matches!(parser.nth(second + 1), Assign | Semicolon | Comma | CloseParenthesis) {
        parser.error(name_in_parts(parser, second));
    }
}

/// For `side length` or `side-length`, where the first word has been read and the `second` is this far ahead.
fn name_in_parts(parser: &Parser, second: usize) -> Diagnostic {
    let (first, mut letters) = (parser.previous().span, parser.nth_text(second).chars());
    let capital = letters.next().unwrap_or_default().to_ascii_uppercase();
    Diagnostic::new(Code::MalformedName, first.to(parser.nth_span(second)), "a name is one word, without spaces or `-`")
        .did_you_mean(&format!("{}{capital}{}", parser.source(first), letters.as_str()))
}

pub(super) fn type_name(parser: &mut Parser) {
    parser.node(Type, |parser| {
        if parser.text() == "struct" && names::may_be_struct(parser, 1) && parser.nth(2) == Identifier {
            let diagnostic = unexpected(parser, "a struct's type is just its name").help("leave out `struct`");
            parser.slip(diagnostic.fix(parser.span().until(parser.nth_span(1)), ""));
            parser.skip_token();
        }
        if parser.text() == "shape" && !names::is_qualified(parser, 0) {
            parser.reclassify(ShapeKeyword);
        }
        names::qualifier(parser);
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
    let diagnostic = parser.expected("`<int>` or `<float>`");
    parser.error(diagnostic.help("a point is a `vec3<float>`, and a colour is a `vec3<int>`"));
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

pub(super) fn name(parser: &mut Parser) {
    if parser.current().is_reserved_word() && !parser.starts_line(0) {
        parser.refuse_reserved_name();
    }
    if !parser.at(Identifier) {
        return parser.error(parser.expected("a name"));
    }
    parser.node(Name, Parser::bump);
}

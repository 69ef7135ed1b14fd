//! Builds pieces of the typed program.

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::builtins;
use ff3d_hir::{Expression, ExpressionKind, Function, FunctionId, Literal, Local, Program, Statement, UnaryOperator};
use ff3d_source::Span;

/// A program that is one list of statements.
pub fn script(locals: Vec<Local>, body: Vec<Statement>, span: Span) -> Program {
    let main = Function::procedure("main", locals, body, span);
    Program {
        globals: Vec::new(),
        parameters: Vec::new(),
        functions: vec![main],
        initialisers: Vec::new(),
        main: FunctionId(0),
        assets: Vec::new(),
    }
}

/// Calls a function of Firefly3D's library.
pub fn call_library(name: &str, arguments: Vec<Expression>, span: Span) -> Expression {
    let types: Vec<_> = arguments.iter().map(|argument| argument.ty).collect();
    let (builtin, _) = builtins::resolve(name, &types).expect("the arguments have been checked");
    Expression::builtin(builtin, arguments, span)
}

pub fn vector(components: [Expression; 3], span: Span) -> Expression {
    let ty = components[0].ty.vector().expect("the components are numbers");
    Expression::new(ExpressionKind::Record(components.into()), ty, span)
}

/// Minus a number. A literal stays a literal, so that it can be checked against a range.
pub fn negated(number: Expression, span: Span) -> Expression {
    match number.literal() {
        Some(&Literal::Int(value)) if value != i64::MIN => Expression::int(-value, span),
        Some(&Literal::Float(value)) => Expression::from_literal(Literal::Float(-value), span),
        _ => {
            let ty = number.ty;
            Expression::new(ExpressionKind::Unary(UnaryOperator::Negate, Box::new(number)), ty, span)
        }
    }
}

/// The operation that a sign stands for, in any of the languages.
pub fn binary_operator(sign: &str) -> Option<BinaryOperator> {
    Some(match sign {
        "+" => Add,
        "-" => Subtract,
        "*" => Multiply,
        "/" => Divide,
        "==" => Equal,
        "!=" | "≠" | "!" => NotEqual,
        "<" => Less,
        "<=" | "≤" => LessOrEqual,
        ">" => Greater,
        ">=" | "≥" => GreaterOrEqual,
        "&&" => And,
        "||" => Or,
        _ => return None,
    })
}

//! Builds pieces of the typed program.

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::builtins::{self, Builtin};
use ff3d_hir::{
    Expression, ExpressionKind, Function, FunctionId, Literal, Local, Program, Statement, StatementKind, Type,
    UnaryOperator,
};
use ff3d_source::Span;

/// A program that is one list of statements.
pub fn script(locals: Vec<Local>, body: Vec<Statement>, span: Span) -> Program {
    let main = procedure("main", locals, body, span);
    Program { globals: Vec::new(), parameters: Vec::new(), functions: vec![main], main: FunctionId(0) }
}

/// A function that takes nothing and returns nothing.
pub fn procedure(name: &str, locals: Vec<Local>, body: Vec<Statement>, span: Span) -> Function {
    Function { name: name.to_owned(), span, argument_count: 0, locals, result: Type::VOID, body }
}

/// The checker has made sure that the arguments fit.
pub fn call(builtin: &'static Builtin, arguments: Vec<Expression>, span: Span) -> Expression {
    let result = builtin.result_for(&types_of(&arguments)).expect("the arguments have been checked");
    Expression::new(ExpressionKind::Builtin(builtin, arguments), result, span)
}

/// Calls a function of Firefly3D's library.
pub fn call_library(name: &str, arguments: Vec<Expression>, span: Span) -> Expression {
    let (builtin, _) = builtins::resolve(name, &types_of(&arguments)).expect("the arguments have been checked");
    call(builtin, arguments, span)
}

fn types_of(expressions: &[Expression]) -> Vec<Type> {
    expressions.iter().map(|expression| expression.ty).collect()
}

pub fn evaluate(expression: Expression) -> Statement {
    let span = expression.span;
    Statement::new(StatementKind::Evaluate(expression), span)
}

pub fn int(value: i64, span: Span) -> Expression {
    Expression::from_literal(Literal::Int(value), span)
}

pub fn vector(components: [Expression; 3], span: Span) -> Expression {
    let ty = components[0].ty.vector().expect("the components are numbers");
    Expression::new(ExpressionKind::Vector(Box::new(components)), ty, span)
}

/// Minus a number. A literal stays a literal, so that it can be checked against a range.
pub fn negated(number: Expression, span: Span) -> Expression {
    match number.literal() {
        Some(&Literal::Int(value)) if value != i64::MIN => int(-value, span),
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

use std::fmt;

use ff3d_source::Span;

use crate::builtins::Builtin;
use crate::{FunctionId, Statement, Type, Variable};

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub ty: Type,
    pub span: Span,
}

/// Operands are evaluated from left to right.
#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Literal(Literal),
    /// What a declaration sets: zero, `false`, `""`, a new empty array or an unset shape.
    Zero,
    Variable(Variable),
    Vector(Box<[Expression; 3]>),
    Array(Vec<Expression>),
    Component(Box<Expression>, usize),
    /// An element of an array, or a character of a string.
    Index(Box<Expression>, Box<Expression>),
    Unary(UnaryOperator, Box<Expression>),
    /// A first operand, then operators applied to it from left to right.
    Chain(Box<Expression>, Vec<Link>),
    Call(FunctionId, Vec<Expression>),
    Builtin(&'static Builtin, Vec<Expression>),
    /// Runs statements that declare nothing and jump nowhere, then gives a value.
    Sequence(Vec<Statement>, Box<Expression>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(i64),
    Float(f64),
    Bool(bool),
    String(String),
}

#[derive(Clone, Debug)]
pub struct Link {
    pub operator: BinaryOperator,
    pub operator_span: Span,
    pub operand: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Negate,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
}

impl Expression {
    pub fn new(kind: ExpressionKind, ty: Type, span: Span) -> Expression {
        Expression { kind, ty, span }
    }

    pub fn from_literal(literal: Literal, span: Span) -> Expression {
        let ty = literal.ty();
        Expression::new(ExpressionKind::Literal(literal), ty, span)
    }

    pub fn literal(&self) -> Option<&Literal> {
        match &self.kind {
            ExpressionKind::Literal(literal) => Some(literal),
            _ => None,
        }
    }

    /// `self operator operand`, or `None` if the types do not fit. A chain grows longer, never deeper.
    pub fn then(self, operator: BinaryOperator, operator_span: Span, operand: Expression) -> Option<Expression> {
        let (ty, span) = (operator.result(self.ty, operand.ty)?, self.span.to(operand.span));
        let (first, mut links) = match self.kind {
            ExpressionKind::Chain(first, links) => (first, links),
            _ => (Box::new(self), Vec::new()),
        };
        links.push(Link { operator, operator_span, operand });
        Some(Expression::new(ExpressionKind::Chain(first, links), ty, span))
    }
}

impl Literal {
    pub fn ty(&self) -> Type {
        match self {
            Literal::Int(_) => Type::INT,
            Literal::Float(_) => Type::FLOAT,
            Literal::Bool(_) => Type::BOOL,
            Literal::String(_) => Type::STRING,
        }
    }
}

/// The text that `print` gives.
impl fmt::Display for Literal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Literal::Int(value) => write!(formatter, "{value}"),
            Literal::Float(value) => write!(formatter, "{value:?}"),
            Literal::Bool(value) => write!(formatter, "{value}"),
            Literal::String(value) => formatter.write_str(value),
        }
    }
}

impl UnaryOperator {
    pub fn accepts(self, operand: Type) -> bool {
        match self {
            UnaryOperator::Negate => operand.is_number() || operand.component().is_some(),
            UnaryOperator::Not => operand == Type::BOOL,
        }
    }
}

impl BinaryOperator {
    /// The type of `left operator right`, if the operator takes those.
    pub fn result(self, left: Type, right: Type) -> Option<Type> {
        use BinaryOperator::*;
        let (alike, is_vector) = (left == right, left.component().is_some());
        match self {
            Add if alike && left == Type::STRING => Some(left),
            Add | Subtract if alike && is_vector => Some(left),
            Add | Subtract | Multiply | Divide | Remainder if alike && left.is_number() => Some(left),
            Multiply | Divide if left.component() == Some(right) => Some(left),
            Multiply if right.component() == Some(left) => Some(right),
            Equal | NotEqual if alike && (is_vector || left == Type::BOOL) => Some(Type::BOOL),
            And | Or if alike && left == Type::BOOL => Some(Type::BOOL),
            _ if self.is_comparison() && alike && (left.is_number() || left == Type::STRING) => Some(Type::BOOL),
            _ => None,
        }
    }

    pub fn is_comparison(self) -> bool {
        use BinaryOperator::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }
}

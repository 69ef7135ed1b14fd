use std::fmt;

use ff3d_source::Span;

use crate::builtins::Builtin;
use crate::{FunctionId, LocalId, Statement, Type, Variable};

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
    /// A vector or a struct, from all of its fields.
    Record(Vec<Expression>),
    Array(Vec<Expression>),
    /// A field of a vector or a struct.
    Field(Box<Expression>, usize),
    /// An element of an array, or a character of a string.
    Index(Box<Expression>, Box<Expression>, Check),
    Unary(UnaryOperator, Box<Expression>),
    /// A first operand, then operators applied to it from left to right.
    Chain(Box<Expression>, Vec<Link>),
    /// The value of the first arm whose condition holds. Nothing after it is evaluated.
    Choice {
        arms: Vec<(Expression, Expression)>,
        otherwise: Box<Expression>,
    },
    Call(FunctionId, Vec<Expression>),
    /// Calls the function that a parameter was given.
    CallParameter(LocalId, Vec<Expression>),
    /// A function as an argument.
    Function(FunctionId),
    /// An argument for a [lent](crate::Local::is_lent) parameter.
    Lend(LocalId),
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
    pub check: Check,
}

/// Whether an index, or arithmetic on `int`s, must be checked where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    Needed,
    /// Something before it has made sure that it would pass.
    Passed,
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

    pub fn int(value: i64, span: Span) -> Expression {
        Expression::from_literal(Literal::Int(value), span)
    }

    pub fn local(local: LocalId, ty: Type, span: Span) -> Expression {
        Expression::new(ExpressionKind::Variable(Variable::Local(local)), ty, span)
    }

    /// A call whose arguments are known to fit.
    pub fn builtin(builtin: &'static Builtin, arguments: Vec<Expression>, span: Span) -> Expression {
        let types: Vec<_> = arguments.iter().map(|argument| argument.ty).collect();
        let result = builtin.result_for(&types).expect("the arguments have been checked");
        Expression::new(ExpressionKind::Builtin(builtin, arguments), result, span)
    }

    pub fn variable(&self) -> Option<Variable> {
        if let ExpressionKind::Variable(variable) = self.kind { Some(variable) } else { None }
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
        links.push(Link { operator, operator_span, operand, check: Check::Needed });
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
            Equal | NotEqual if alike && left.has_equality() => Some(Type::BOOL),
            And | Or if alike && left == Type::BOOL => Some(Type::BOOL),
            _ if self.is_comparison() && alike && (left.is_number() || left == Type::STRING) => Some(Type::BOOL),
            _ => None,
        }
    }

    pub fn is_arithmetic(self) -> bool {
        use BinaryOperator::*;
        matches!(self, Add | Subtract | Multiply | Divide | Remainder)
    }

    pub fn is_comparison(self) -> bool {
        use BinaryOperator::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
    }
}

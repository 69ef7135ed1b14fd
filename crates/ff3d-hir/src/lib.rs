//! The typed program that every front end produces, and the table of built-ins.
//!
//! A program is always well typed, and its depth is bounded by the parser's nesting limit:
//! operator chains and `elseif` arms are lists, not trees.

pub mod builtins;
mod expression;
mod program;
mod types;
mod walk;

pub use expression::{BinaryOperator, Expression, ExpressionKind, Link, Literal, UnaryOperator};
pub use program::{
    Assignment, Function, FunctionId, Global, GlobalId, Local, LocalId, Parameter, Place, Program, Statement,
    StatementKind, Variable,
};
pub use types::{BaseType, Type};
pub use walk::Node;

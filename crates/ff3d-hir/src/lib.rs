//! The typed program that every front end produces, and the table of built-ins.
//!
//! A program is always well typed, and its depth is bounded by the parser's nesting limit:
//! operator chains, `elseif` arms and `?:` arms are lists, not trees.

pub mod builtins;
mod call_graph;
mod effects;
mod expression;
mod layout;
mod program;
mod summary;
mod types;
mod walk;

pub use call_graph::CallGraph;
pub use effects::{Effect, Effects};
pub use expression::{BinaryOperator, Check, Expression, ExpressionKind, Link, Literal, UnaryOperator};
pub use layout::{Field, Part, Struct};
pub use program::{
    Asset, AssetKind, Assignment, Function, FunctionId, Global, GlobalId, Inlining, Local, LocalId, Parameter, Place,
    Program, Root, Statement, StatementKind, Variable,
};
pub use summary::Summary;
pub use types::{BaseType, Signature, Type};
pub use walk::{Node, NodeMut};

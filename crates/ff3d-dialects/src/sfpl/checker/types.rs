//! SFPL's types, and how the typed program holds them.

use std::fmt;

use ff3d_hir::{Expression, Type};
use ff3d_syntax::machinery::own_tokens;

use super::Node;
use crate::sfpl::tokens::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ty {
    Void,
    Int,
    Boolean,
    Color,
    Point,
    String,
}

/// An `int` or a `boolean` may be held as either, until its use decides. A comparison is an `int` held as a `bool`.
pub struct Value {
    pub ty: Ty,
    pub held: Expression,
}

impl Ty {
    /// The type that a declaration, parameter or function names, unless that is missing or wrong.
    pub fn written_in(node: &Node) -> Option<Ty> {
        own_tokens(node).find_map(|token| match token.kind() {
            Kind::VoidKeyword => Some(Ty::Void),
            Kind::IntKeyword => Some(Ty::Int),
            Kind::BooleanKeyword => Some(Ty::Boolean),
            Kind::ColorKeyword => Some(Ty::Color),
            Kind::PointKeyword => Some(Ty::Point),
            Kind::StringKeyword => Some(Ty::String),
            _ => None,
        })
    }

    /// A colour is 0xRRGGBB, and a point has a third coordinate of zero.
    pub fn stored(self) -> Type {
        match self {
            Ty::Void => Type::VOID,
            Ty::Int | Ty::Color => Type::INT,
            Ty::Boolean => Type::BOOL,
            Ty::Point => Type::INT_VECTOR,
            Ty::String => Type::STRING,
        }
    }

    /// `int` and `boolean` convert into each other.
    pub fn is_numeric(self) -> bool {
        matches!(self, Ty::Int | Ty::Boolean)
    }

    pub fn with_article(self) -> String {
        format!("{} `{self}`", if self == Ty::Int { "an" } else { "a" })
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Ty::Void => "void",
            Ty::Int => "int",
            Ty::Boolean => "boolean",
            Ty::Color => "color",
            Ty::Point => "point",
            Ty::String => "string",
        })
    }
}

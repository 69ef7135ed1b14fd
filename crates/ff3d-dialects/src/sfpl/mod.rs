//! SFPL: floor plans.

mod checker;
mod colors;
mod grammar;
mod tokens;

pub use checker::lower;
pub use grammar::parse;

pub const NAME: tokens::Kind = tokens::Kind::Identifier;

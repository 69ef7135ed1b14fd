//! Firefly scrolls: exact arithmetic, one statement a line.
//!
//! A scroll has no input, so it is worked out while it is checked, and its program only prints the results.

mod checker;
mod decimal;
mod grammar;
mod numbers;
mod tokens;

pub use checker::lower;
pub use grammar::parse;

pub const NAME: tokens::Kind = tokens::Kind::Name;

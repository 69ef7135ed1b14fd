//! Treats the firefly's pose as values.
//!
//! A `push` and its `pop` become a copy into a local and back, of only the parts that change between them. Then
//! whatever sets a part that nothing goes on to read is dropped. No number is worked out differently.

mod carrying;
mod matching;
mod narrowing;
mod parts;
mod unused;

pub use carrying::{PoseUse, choose_carriers};
pub use matching::save_in_locals;
pub use unused::drop_unused_changes;

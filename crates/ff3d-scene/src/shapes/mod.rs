//! Triangles from outlines and text, and outlines from triangles.

mod edges;
mod fill;
mod font;
mod plane;
mod text;
mod typesetting;

pub use edges::{EdgeBalance, exact_key, flat_faces, outlines, position_key};
pub use fill::fill_triangles;
pub use plane::Spread;
pub use text::{missing_characters, text_outlines, text_triangles, text_width};
pub use typesetting::reads_right_to_left;

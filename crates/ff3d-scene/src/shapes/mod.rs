//! Triangles from outlines and text, and outlines from triangles.

mod edges;
mod fill;
mod plane;
mod text;

pub use edges::{EdgeBalance, flat_faces, outlines, position_key, thicken};
pub use fill::fill_triangles;
pub use plane::Spread;
pub use text::{text_triangles, text_width};

//! What the two kinds of picture, PNG and SVG, share: where they look from, and the solids as they see them.

mod clipping;
mod solids;
mod viewpoint;

pub use clipping::clip_polygon;
pub use solids::{ShownSolid, ShownSolids};
pub use viewpoint::Viewpoint;

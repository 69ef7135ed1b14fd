//! Solids, with no knowledge of any language or file format.
//!
//! A [`Mesh`] is a closed surface. A [`Solid`] is a lazy tree of operations on meshes, which `manifold-rust` carries
//! out when a result is needed. Every result is the same on any number of cores.

mod bounds;
mod boxes;
mod edges;
mod error;
mod evaluation;
mod extent;
mod field;
mod flat;
mod kernel;
mod make;
mod mesh;
mod rounding;
mod shading;
mod solid;
mod soup;
mod workshop;

pub use bounds::Bounds;
pub use boxes::{Boxes, any_overlap};
pub use error::Error;
pub use evaluation::{Detail, evaluate};
pub use field::{Cores, isosurface};
pub use flat::{Region, offset};
pub use make::{Strand, Tubing, circle, cuboid, frustum, loft, revolve, rotation, rounded_cuboid, sphere, sweep};
pub use mesh::{Face, LookId, Mesh, Repaint, Tag};
pub use rounding::Rounded;
pub use shading::{Shaded, shade_all};
pub use solid::{Operation, Solid};
pub use soup::{Sheets, Sorted, Soup};
pub use workshop::{Progress, Workshop, held_bytes};

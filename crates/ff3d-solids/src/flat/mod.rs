//! Outlines, and the flat regions within them.

mod chart;
mod clipping;
mod crossings;
mod outline;
mod region;

pub use chart::sides;
pub use clipping::offset;
pub use outline::{Outline, distinct_points};
pub use region::Region;

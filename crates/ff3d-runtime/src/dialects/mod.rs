//! What 3CAD and SFPL add to the core. Nothing else names these modules, so the linker leaves them out of other
//! programs.

mod cad;
mod plan;
mod plan_draft;
mod plan_values;

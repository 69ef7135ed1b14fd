//! The functions of `ff3d.h` and `internal.h` that are written in Rust.

mod colors;
pub mod current;
mod faults;
mod flight;
mod making;
mod paths;
mod printing;
mod solids;
mod sorting;
mod start;
mod surfaces;
mod values;

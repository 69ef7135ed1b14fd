//! The functions of `ff3d.h` and `internal.h` that are written in Rust.

pub mod current;
mod faults;
mod flight;
mod printing;
mod solids;
mod start;
mod surfaces;
mod values;

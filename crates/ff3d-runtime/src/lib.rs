//! The static library inside every built program: the Rust half of `runtime-c/ff3d.h`.
//!
//! Three threads share a run. The program and its recorder run on one with a very large stack, a second writes
//! the scene, and the first keeps the terminal up to date.

// The whole crate is a C boundary. Each exported function's contract is its entry in `ff3d.h`.
#![allow(unsafe_code)]

mod abi;
mod cad;
mod canvas;
mod colors;
mod console;
mod disk;
mod ending;
mod faults;
mod flight;
mod memory;
mod plan;
mod solids;
mod start;
mod surfaces;
mod text;

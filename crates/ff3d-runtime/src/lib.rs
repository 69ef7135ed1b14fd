//! The static library inside every built program: the Rust half of `runtime-c/ff3d.h`.
//!
//! Each layer uses only those after it. [`dialects`] has SFPL's and 3CAD's functions, and [`exports`] the others;
//! they turn calls from C into commands of `ff3d-core`. [`host`] has all that touches the operating system.
//!
//! Four threads share a run. The program and its recorder run on one with a very large stack, a second writes
//! the scene, a third waits for signals, and the first keeps the terminal up to date.

// The whole crate is a C boundary. Each exported function's contract is its entry in `ff3d.h`.
#![allow(unsafe_code)]

mod abi;
mod dialects;
mod exports;
mod host;

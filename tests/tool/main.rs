//! Tests of `ff3dc` as a whole. Those that need another program are ignored by a plain `cargo test`;
//! `make test` installs those programs and runs everything.

#[path = "../support/mod.rs"]
mod support;

mod blame;
mod blender_add_on;
mod commands;
mod debugger;
mod dialects;
mod error_snapshots;
mod far_drawings;
mod faults;
mod finishes;
mod fmt;
mod generated;
mod help;
mod imports;
mod input;
mod labels;
mod library;
mod linking;
mod loading;
mod lsp;
mod memory;
mod obj;
mod pen_up;
mod pictures;
mod printing;
mod process;
mod readers;
mod reports;
mod runtime_layers;
mod scenes;
mod slicer;
mod solids;
mod tubes;
mod view;
mod warnings;

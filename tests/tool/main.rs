//! Tests of `ff3dc` as a whole. Those that need another program are ignored by a plain `cargo test`;
//! `make test` installs those programs and runs everything.

#[path = "../support/mod.rs"]
mod support;

mod debugger;
mod error_snapshots;
mod fmt;
mod help;
mod lsp;
mod pen_up;
mod view;

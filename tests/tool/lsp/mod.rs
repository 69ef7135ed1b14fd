//! `ff3dc lsp`, over the real protocol.

mod client;
mod editing;
mod imports;
mod navigation;
mod neovim;
mod odd_input;
mod project;
mod protocol;
mod structs;

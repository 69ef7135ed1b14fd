//! `ff3dc lsp`, over the real protocol.

mod client;
mod editing;
mod navigation;
mod neovim;
mod odd_input;
mod protocol;

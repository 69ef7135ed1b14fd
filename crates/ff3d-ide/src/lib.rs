//! What an editor needs: the formatter, the language server and the explanations of errors. There is no LLVM here.

pub mod explanations;
mod format;
mod lsp;

pub use format::format;
pub use lsp::{serve, uri_of};

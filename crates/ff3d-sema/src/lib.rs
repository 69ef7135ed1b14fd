//! Checks names, types and flow, and lowers Firefly3D's tree to the typed program.
//!
//! Checking goes on after an error. A part that is wrong yields `None`, and whatever contains it stays silent.

mod checker;
mod conversions;
mod initialisers;
pub mod mistakes;
mod scopes;
mod strict;
mod symbols;

use ff3d_hir::Program;
use ff3d_source::{Diagnostic, FileId, has_errors};
use ff3d_syntax::{Mode, Parsed};
pub use scopes::Scopes;
pub use symbols::{Symbol, SymbolKind, Symbols};

pub struct Analysis {
    pub parsed: Parsed,
    /// From the parser and the checker, in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Present exactly when there is no error.
    pub program: Option<Program>,
    pub symbols: Symbols,
}

pub fn analyse(text: &str, mode: Mode) -> Analysis {
    let parsed = ff3d_syntax::parse(FileId::MAIN, text, mode);
    let mut diagnostics = parsed.diagnostics.clone();
    if parsed.abandoned {
        return Analysis { parsed, diagnostics, program: None, symbols: Symbols::default() };
    }
    if mode == Mode::Strict {
        diagnostics.extend(strict::find_extensions(&parsed));
    }
    let (program, symbols) = checker::check(text, &parsed, mode, &mut diagnostics);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    Analysis { program: program.filter(|_| !has_errors(&diagnostics)), parsed, diagnostics, symbols }
}

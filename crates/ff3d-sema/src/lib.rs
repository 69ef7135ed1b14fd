//! Checks names, types and flow, and lowers Firefly3D's tree to the typed program.
//!
//! Checking goes on after an error. A part that is wrong yields `None`, and whatever contains it stays silent.

mod assets;
mod checker;
mod files;
mod initialisers;
pub mod mistakes;
mod purity;
mod retyping;
mod scopes;
mod strict;
mod symbols;

use ff3d_hir::Program;
use ff3d_source::{Diagnostic, Loader, NoFiles, Prover, Sources, drop_allowed, has_errors};
use ff3d_syntax::{Mode, Parsed};
pub use scopes::Scopes;
pub use symbols::{Symbol, SymbolKind, Symbols};

pub struct Analysis {
    /// The main file, and all that it imports.
    pub sources: Sources,
    /// The tree of the main file.
    pub parsed: Parsed,
    /// From the parser and the checker, file by file in source order.
    pub diagnostics: Vec<Diagnostic>,
    /// Present exactly when there is no error, unless the file is a library.
    pub program: Option<Program>,
    pub symbols: Symbols,
}

/// What the main file is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Program,
    /// It needs no `main`, other files may use its globals, and it gives no program.
    Library,
}

/// `sources` holds the main file.
pub fn analyse(sources: Sources, mode: Mode, loader: &dyn Loader) -> Analysis {
    analyse_as(Role::Program, sources, mode, loader)
}

pub fn analyse_as(role: Role, sources: Sources, mode: Mode, loader: &dyn Loader) -> Analysis {
    let mut analysis = analyse_once(role, sources, mode, loader);
    let Analysis { sources, symbols, diagnostics, .. } = &mut analysis;
    let check = |text: &str| analyse_once(role, Sources::new(sources.main().path(), text), mode, loader).diagnostics;
    let prover = Prover::new(sources, &check);
    retyping::blame_declarations(&prover, sources, symbols, diagnostics);
    prover.prove_all(diagnostics);
    analysis
}

fn analyse_once(role: Role, mut sources: Sources, mode: Mode, loader: &dyn Loader) -> Analysis {
    let mut diagnostics = Vec::new();
    let mut files = files::load(&mut sources, mode, loader, &mut diagnostics);
    let (program, symbols) = checker::check(&mut sources, &files, mode, role, loader, &mut diagnostics);
    drop_allowed(&sources, &mut diagnostics);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.before());
    let parsed = files.pop().expect("the main file comes last").parsed;
    Analysis { sources, parsed, program: program.filter(|_| !has_errors(&diagnostics)), diagnostics, symbols }
}

/// For a program that imports nothing.
pub fn analyse_text(text: &str, mode: Mode) -> Analysis {
    analyse(Sources::new("", text), mode, &NoFiles)
}

//! What the three front ends have in common, beyond the parser machinery.

mod findings;
pub mod lowering;
pub mod tokens;

use ff3d_hir::Program;
use ff3d_source::{Diagnostic, has_errors};
use ff3d_syntax::machinery::{Kind, Parsed};
pub use findings::Findings;
use rowan::SyntaxNode;

/// Checks a tree and lowers it to a program, which is kept only if nothing was wrong.
pub fn check<K: Kind>(
    parsed: &Parsed<K>,
    text: &str,
    lower: fn(&SyntaxNode<K>, &mut Findings<K>) -> Program,
) -> (Vec<Diagnostic>, Option<Program>) {
    if parsed.abandoned {
        return (parsed.diagnostics.clone(), None);
    }
    let mut findings = Findings::new(parsed, text);
    let program = lower(&parsed.root(), &mut findings);
    let diagnostics = findings.in_source_order();
    let program = (!has_errors(&diagnostics)).then_some(program);
    (diagnostics, program)
}

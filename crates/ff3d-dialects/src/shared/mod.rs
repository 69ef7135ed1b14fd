//! What the three front ends have in common, beyond the parser machinery.

mod findings;
pub mod lowering;
pub mod tokens;

use ff3d_advice::Idiom;
use ff3d_hir::Program;
use ff3d_source::{Diagnostic, Sources, drop_allowed, has_errors};
use ff3d_syntax::machinery::{Kind, Parsed};
pub use findings::Findings;
use rowan::SyntaxNode;

/// Checks a file and lowers it to a program, which is kept only if nothing was wrong. Without an `idiom`, its logic
/// gets no warnings.
pub fn check<K: Kind>(
    sources: &Sources,
    parse: fn(&str) -> Parsed<K>,
    lower: fn(&SyntaxNode<K>, &mut Findings<K>) -> Program,
    idiom: Option<Idiom>,
) -> (Vec<Diagnostic>, Option<Program>) {
    let text = sources.main().text();
    let parsed = parse(text);
    if parsed.abandoned {
        return (parsed.diagnostics, None);
    }
    let mut findings = Findings::new(&parsed, text);
    let program = lower(&parsed.root(), &mut findings);
    let mut diagnostics = findings.into_diagnostics();
    let program = (!has_errors(&diagnostics)).then_some(program);
    if let Some((program, idiom)) = program.as_ref().zip(idiom) {
        diagnostics.extend(parsed.warnings.into_iter().chain(ff3d_advice::warnings(program, sources, idiom, false)));
    }
    drop_allowed(sources, &mut diagnostics);
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    (diagnostics, program)
}

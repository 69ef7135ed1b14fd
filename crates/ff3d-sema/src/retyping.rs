//! A declaration with the wrong kind of number gives an error at each use. This finds the declaration, by trying the
//! other kind, and blames that instead.

use ff3d_hir::Type;
use ff3d_source::{Code, Diagnostic, FileId, Fix, Prover, Sources, Span, counted};

use crate::{Symbol, SymbolKind, Symbols};

const MOST_TRIED: usize = 8;

pub fn blame_declarations(prover: &Prover, sources: &Sources, symbols: &Symbols, diagnostics: &mut Vec<Diagnostic>) {
    let line_of = |span: Span| (span.file, sources.position(span).line);
    let lines: Vec<_> = diagnostics
        .iter()
        .filter(|found| is_about_types(found))
        .take(4 * MOST_TRIED)
        .map(|found| line_of(found.span))
        .collect();
    let involvement = |symbol: &Symbol| {
        let places = || symbol.uses.iter().chain([&symbol.span]).map(|&place| line_of(place));
        let is_returned_at = |line: &(FileId, u32)| {
            symbol.kind == SymbolKind::Function && (line_of(symbol.span)..line_of(symbol.extent.after())).contains(line)
        };
        lines.iter().filter(|line| places().any(|place| place == **line) || is_returned_at(line)).count()
    };
    let own = symbols
        .declared
        .iter()
        .filter(|symbol| !lines.is_empty() && symbol.span.file == FileId::MAIN && symbol.name != "main");
    let mut suspects: Vec<_> =
        own.filter_map(|symbol| Some((involvement(symbol), symbol, other_kind(symbol, sources)?))).collect();
    suspects.retain(|(errors, ..)| *errors > 0);
    // A `float` loses nothing, so that is tried first.
    suspects.sort_by_key(|(errors, _, fix)| (fix.replacement != "float", std::cmp::Reverse(*errors)));
    for (_, symbol, fix) in suspects.into_iter().take(MOST_TRIED) {
        let Some(remaining) = prover.try_fix(&fix) else { return };
        retype(symbol, fix, &remaining, sources, diagnostics);
    }
}

fn retype(symbol: &Symbol, fix: Fix, remaining: &[Diagnostic], sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    let moved = |span: Span| {
        if span.start > fix.span.start {
            span.start as usize + fix.replacement.len() - fix.span.range().len()
        } else {
            span.start as usize
        }
    };
    let stays = |old: &Diagnostic, new: &Diagnostic| old.is_like(new) && moved(old.span) == new.span.start as usize;
    let mended: Vec<_> = (0..diagnostics.len())
        .filter(|&index| {
            is_about_types(&diagnostics[index]) && !remaining.iter().any(|new| stays(&diagnostics[index], new))
        })
        .collect();
    if remaining.iter().any(|new| new.is_error() && !diagnostics.iter().any(|old| stays(old, new))) {
        return;
    }
    let (name, [old, new]) = (&symbol.name, [sources.text(fix.span), &fix.replacement]);
    let help = format!("declare `{name}` as {} `{new}`", if new == "int" { "an" } else { "a" });
    match mended[..] {
        [] => {}
        // Converting at one use is as good, unless that is where the variable gets its value, or would drop a fraction.
        [only] => {
            let error = &mut diagnostics[only];
            let line = sources.text(sources.main().line_span(sources.position(error.span).line).until(error.span));
            let is_assigned = line
                .split_once('=')
                .is_some_and(|(target, _)| target.trim_end_matches([' ', '+', '-', '*', '/']).ends_with(name.as_str()));
            let is_lossy = error.fix.as_ref().is_none_or(|own| own.replacement.contains("int("));
            if new == "float" && (is_assigned || is_lossy) {
                *error =
                    Diagnostic { fix: Some(fix), ..error.clone() }.help(format!("to let it have a fraction, {help}"));
            }
        }
        [first, ..] => {
            let message =
                format!("`{name}` is declared `{old}`, but is used as `{new}` in {}", counted(mended.len(), "place"));
            let error = Diagnostic::new(Code::TypeMismatch, fix.span, message).label("declared here");
            let error = Diagnostic { fix: Some(fix.clone()), ..error }
                .related(diagnostics[first].span, "the first of them")
                .help(help);
            for &index in mended.iter().rev() {
                diagnostics.remove(index);
            }
            diagnostics.insert(diagnostics.partition_point(|other| other.span < error.span), error);
        }
    }
}

fn is_about_types(diagnostic: &Diagnostic) -> bool {
    use Code::*;
    diagnostic.span.file == FileId::MAIN
        && matches!(diagnostic.code, TypeMismatch | WrongOperands | MalformedVector | MalformedArray)
}

/// Changes the `int` in its type to `float`, or the other way round.
fn other_kind(symbol: &Symbol, sources: &Sources) -> Option<Fix> {
    let base = Type { dimensions: 0, ..symbol.ty.filter(|_| symbol.kind != SymbolKind::Struct)? };
    let (old, new) = match base.component().unwrap_or(base) {
        Type::INT => ("int", "float"),
        Type::FLOAT => ("float", "int"),
        _ => return None,
    };
    let head = symbol.extent.until(symbol.span);
    let start = sources.text(head).rfind(old)?;
    Some(Fix { span: head.part(start..start + old.len()), replacement: new.to_owned() })
}

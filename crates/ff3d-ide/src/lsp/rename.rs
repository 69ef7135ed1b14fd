//! Renaming, which is refused if it would change what the program means.

use std::collections::HashSet;

use ff3d_sema::{Analysis, Symbol};
use ff3d_source::{FileId, Span, abbreviate};
use ff3d_syntax::SyntaxKind::{Dot, Identifier};
use lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use super::document::View;
use super::names::mentions;

pub fn prepare(view: &View, place: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>, String> {
    Ok(Some(PrepareRenameResponse::Range(view.text.range(renameable(view, &place)?.0))))
}

pub fn rename(view: &View, params: RenameParams) -> Result<Option<WorkspaceEdit>, String> {
    let (_, symbol) = renameable(view, &params.text_document_position)?;
    let name = params.new_name.as_str();
    match ff3d_syntax::tokens(FileId::MAIN, name, view.client.mode)[..] {
        [token] if token.kind == Identifier && !token.damaged => {}
        [token] if token.kind.is_reserved_word() => return Err(format!("`{name}` is a reserved word")),
        _ => return Err(format!("`{}` is not a name: use a letter, then letters, digits and `_`", abbreviate(name))),
    }
    let mut spans: Vec<_> = mentions(symbol).collect();
    spans.sort();
    let is_in_use = view.tokens().iter().any(|token| view.text.at(token.span) == name);
    let may_clash = is_in_use || view.library_forms(name).next().is_some();
    let renamed = || ff3d_sema::analyse_text(&replace(view.text.as_str(), &spans, name), view.client.mode);
    if may_clash && !means_the_same(view.analysis, &renamed()) {
        return Err(format!("`{name}` already has a meaning here, so the program would change"));
    }
    Ok(Some(view.document.edit(spans.into_iter().map(|span| (span, name)))))
}

fn renameable<'a>(view: &'a View, place: &TextDocumentPositionParams) -> Result<(Span, &'a Symbol), String> {
    let (span, symbol) =
        view.symbol_at(place).ok_or("only the program's own variables and functions can be renamed")?;
    if view.own_function("main").is_some_and(|main| main.span == symbol.span) {
        return Err("a program starts at `main`, so it must keep that name".into());
    }
    match unresolved_mention(view, symbol) {
        Some(lost) => Err(format!("first fix the error on line {}", view.text.position(lost.start).line + 1)),
        None => Ok((span, symbol)),
    }
}

/// A word that may mean the symbol, in code too broken to tell.
fn unresolved_mention(view: &View, symbol: &Symbol) -> Option<Span> {
    if view.analysis.program.is_some() {
        return None;
    }
    let symbols = &view.analysis.symbols;
    let namesakes = symbols.declared.iter().filter(|other| other.name == symbol.name).flat_map(mentions);
    let resolved: HashSet<_> = namesakes.chain(symbols.library_calls.iter().map(|(span, _)| *span)).collect();
    let is_component = |span: Span| view.code_before(span.start).next().is_some_and(|before| before.kind == Dot);
    let in_scope = view.tokens_after(symbol.scope.start).take_while(|token| token.span.end <= symbol.scope.end);
    let mut spans = in_scope.map(|token| token.span);
    spans.find(|&span| view.text.at(span) == symbol.name && !resolved.contains(&span) && !is_component(span))
}

fn replace(text: &str, spans: &[Span], name: &str) -> String {
    let (mut replaced, mut done) = (String::new(), 0);
    for span in spans {
        replaced.extend([&text[done..span.range().start], name]);
        done = span.range().end;
    }
    replaced + &text[done..]
}

/// A name that captures another's uses changes the counts, and one that clashes adds an error.
fn means_the_same(before: &Analysis, after: &Analysis) -> bool {
    let uses =
        |analysis: &Analysis| analysis.symbols.declared.iter().map(|symbol| symbol.uses.len()).collect::<Vec<_>>();
    let errors = |analysis: &Analysis| analysis.diagnostics.iter().filter(|found| found.is_error()).count();
    let mends_errors = errors(after) < errors(before);
    let keeps_uses = uses(before).iter().zip(uses(after)).all(|(&old, new)| new == old || (new > old && mends_errors));
    keeps_uses
        && errors(after) <= errors(before)
        && before.symbols.library_calls.len() <= after.symbols.library_calls.len()
}

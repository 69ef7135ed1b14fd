//! Renaming, which is refused if it would change what any program means.

use std::collections::HashSet;

use ff3d_sema::{Analysis, Symbol, SymbolKind};
use ff3d_source::{FileId, Span, abbreviate, has_errors};
use ff3d_syntax::SyntaxKind::{Dot, Identifier};
use lsp_types::{PrepareRenameResponse, RenameParams, TextDocumentPositionParams, WorkspaceEdit};

use super::file::{self, File};
use super::importers::MOST_ENTRIES;
use super::names::mentions;
use super::program::{Drafts, Program};
use super::usages::{Usages, is_shared};
use super::view::View;

pub fn prepare(view: &View, place: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>, String> {
    Ok(Some(PrepareRenameResponse::Range(view.text.range(renameable(view, &place)?.0))))
}

pub fn rename(view: &View, params: RenameParams) -> Result<Option<WorkspaceEdit>, String> {
    let (_, usages) = renameable(view, &params.text_document_position)?;
    let name = params.new_name.as_str();
    match ff3d_syntax::tokens(FileId::MAIN, name, view.client.mode)[..] {
        [token] if token.kind == Identifier && !token.damaged => {}
        [token] if token.kind.is_reserved_word() => return Err(format!("`{name}` is a reserved word")),
        _ => return Err(format!("`{}` is not a name: use a letter, then letters, digits and `_`", abbreviate(name))),
    }
    let mentions = usages.mentions();
    let by_file = mentions.chunk_by(|(one, _), (next, _)| one.identity == next.identity);
    let drafts: Drafts = by_file.map(|mentions| (mentions[0].0.identity.clone(), replace(mentions, name))).collect();
    for program in usages.programs() {
        let renamed = program.with(&drafts, view.workspace);
        if !program.analysis().zip(renamed.analysis()).is_some_and(|(before, after)| means_the_same(before, after)) {
            let place = name_if_other(view, &program[FileId::MAIN]).map_or("here".into(), |file| format!("in {file}"));
            return Err(format!("`{name}` already has a meaning {place}, so the program would change"));
        }
    }
    Ok(Some(file::edit(mentions.into_iter().map(|(file, span)| (file, span, name)))))
}

fn renameable<'a>(view: &View<'a>, place: &TextDocumentPositionParams) -> Result<(Span, Usages<'a>), String> {
    let (span, symbol) =
        view.symbol_at(place).ok_or("only the program's own variables, functions and structs can be renamed")?;
    if symbol.kind == SymbolKind::Function && symbol.name == "main" {
        return Err("a program starts at `main`, so it must keep that name".into());
    }
    if is_shared(symbol) && view.workspace.documents().any(|document| document.is_stale && document.is_firefly3d()) {
        return Err("ff3dc has lost track of a file that may use this name; close it and open it again".into());
    }
    let usages = Usages::find(view, symbol);
    if !usages.is_whole {
        return Err(format!("the workspace has over {MOST_ENTRIES} files, too many to search; open a smaller folder"));
    }
    let lost = usages.programs().find_map(|program| unresolved_mention(program, usages.symbol_in(program)?));
    if let Some((file, lost)) = lost {
        let of_file = name_if_other(view, file).map(|name| format!(" of {name}")).unwrap_or_default();
        return Err(format!("first fix the error on line {}{of_file}", file.text.position(lost.start).line + 1));
    }
    Ok((span, usages))
}

fn name_if_other(view: &View, file: &File) -> Option<String> {
    let name = file.identity.file_name().filter(|_| file.identity != view.file.identity)?;
    Some(name.display().to_string())
}

/// A word that may mean the symbol, in code too broken to tell.
fn unresolved_mention<'a>(program: &'a Program, symbol: &Symbol) -> Option<(&'a File, Span)> {
    let symbols = &program.analysis().filter(|analysis| has_errors(&analysis.diagnostics))?.symbols;
    let namesakes = symbols.declared.iter().filter(|other| other.name == symbol.name).flat_map(mentions);
    let resolved: HashSet<_> = namesakes
        .chain(symbols.library_calls.iter().map(|&(span, _)| span))
        .chain(symbols.field_accesses.iter().map(|&(span, _)| span))
        .collect();
    let may_mean_it = |file: &File, span: Span| {
        let mut before = file.code_before(span.start);
        let owner = before.next().filter(|before| before.kind == Dot).and_then(|_| before.next());
        let is_qualifier = |word: Span| {
            let mut imports = symbols.declared.iter().filter(|other| other.kind == SymbolKind::Import);
            imports.any(|import| import.span.file == file.id && import.name == file.text.at(word))
        };
        match (symbol.kind, owner) {
            (SymbolKind::Field, _) => owner.is_some(),
            (_, Some(owner)) => is_shared(symbol) && is_qualifier(owner.span),
            (_, None) => is_shared(symbol) || symbol.scope.contains(span),
        }
    };
    let mut words = program.files.iter().flat_map(|file| file.tokens().iter().map(move |token| (file, token.span)));
    words
        .find(|&(file, span)| file.text.at(span) == symbol.name && !resolved.contains(&span) && may_mean_it(file, span))
}

/// The mentions are of one file, in order.
fn replace(mentions: &[(&File, Span)], name: &str) -> String {
    let (text, mut replaced, mut done) = (mentions[0].0.text.as_str(), String::new(), 0);
    for (_, span) in mentions {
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

//! Definitions, references and the outline.

use std::collections::BTreeSet;

use ff3d_sema::{Symbol, SymbolKind};
use ff3d_source::{FileId, Span};
use lsp_types::{
    DocumentHighlight, DocumentHighlightParams, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse,
    GotoDefinitionParams, GotoDefinitionResponse, Location, ReferenceParams, SymbolInformation,
};

use super::names::{self, Meaning};
use super::usages::Usages;
use super::view::View;

pub fn definition(view: &View, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let place = &params.text_document_position_params;
    let offset = view.text.offset(place.position);
    let imports = &view.analysis.symbols.imports;
    let span = match imports.iter().find(|(path, _)| path.file == FileId::MAIN && path.touches(offset)) {
        Some(&(_, file)) => Span::top_of(file),
        None => view.symbol_at(place)?.1.span,
    };
    Some(view.program[span.file].location(span).into())
}

pub fn references(view: &View, params: ReferenceParams) -> Option<Vec<Location>> {
    let (_, meaning) = view.name_at(&params.text_document_position)?;
    let Meaning::Own(symbol) = meaning else {
        return Some(
            mentions(view, &meaning)?.into_iter().map(|span| view.program[span.file].location(span)).collect(),
        );
    };
    let usages = Usages::find(view, symbol);
    let wanted = usages.mentions().into_iter();
    let wanted =
        wanted.filter(|&(file, span)| params.context.include_declaration || !usages.is_declaration(file, span));
    Some(wanted.map(|(file, span)| file.location(span)).collect())
}

pub fn highlights(view: &View, params: DocumentHighlightParams) -> Option<Vec<DocumentHighlight>> {
    let spans = mentions(view, &view.name_at(&params.text_document_position_params)?.1)?;
    let here = spans.into_iter().filter(|span| span.file == FileId::MAIN);
    Some(here.map(|span| DocumentHighlight { range: view.text.range(span), kind: None }).collect())
}

/// In this file and those that it imports.
fn mentions(view: &View, meaning: &Meaning) -> Option<BTreeSet<Span>> {
    match meaning {
        Meaning::Own(symbol) => Some(names::mentions(symbol).collect()),
        Meaning::Library(form) => {
            let calls = view.analysis.symbols.library_calls.iter();
            Some(calls.filter(|(_, called)| called.name == form.name).map(|(span, _)| *span).collect())
        }
        Meaning::Constant(_) => None,
    }
}

// The protocol's types have a field that is deprecated but cannot be left out.
#[allow(deprecated)]
pub fn outline(view: &View, _: DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
    let entry = |symbol: &Symbol| DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(symbol.signature()),
        kind: icon(view, symbol),
        tags: None,
        deprecated: None,
        range: view.text.range(symbol.extent),
        selection_range: view.text.range(symbol.span),
        children: None,
    };
    let mut symbols: Vec<_> = view.own_symbols().iter().collect();
    symbols.sort_by_key(|symbol| symbol.span);
    let mut entries: Vec<DocumentSymbol> = Vec::new();
    for symbol in symbols.into_iter().filter(|symbol| symbol.kind != SymbolKind::Argument) {
        match entries.last_mut().filter(|_| !symbol.is_top_level()) {
            Some(owner) => owner.children.get_or_insert_default().push(entry(symbol)),
            None => entries.push(entry(symbol)),
        }
    }
    let flat = |DocumentSymbol { name, kind, range, .. }| {
        let location = Location::new(view.file.uri.clone(), range);
        SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name: None }
    };
    Some(if view.client.nested_symbols {
        entries.into()
    } else {
        entries.into_iter().map(flat).collect::<Vec<_>>().into()
    })
}

fn icon(view: &View, symbol: &Symbol) -> lsp_types::SymbolKind {
    match symbol.kind {
        SymbolKind::Struct if view.client.newer_symbol_kinds => lsp_types::SymbolKind::STRUCT,
        SymbolKind::Struct => lsp_types::SymbolKind::CLASS,
        SymbolKind::Field => lsp_types::SymbolKind::FIELD,
        SymbolKind::Import => lsp_types::SymbolKind::MODULE,
        SymbolKind::Function => lsp_types::SymbolKind::FUNCTION,
        SymbolKind::Constant | SymbolKind::Param => lsp_types::SymbolKind::CONSTANT,
        SymbolKind::Variable | SymbolKind::Argument => lsp_types::SymbolKind::VARIABLE,
    }
}

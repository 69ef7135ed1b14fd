//! Definitions, references and the outline.

use ff3d_sema::{Symbol, SymbolKind};
use ff3d_source::Span;
use lsp_types::{
    DocumentHighlight, DocumentHighlightParams, DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse,
    GotoDefinitionParams, GotoDefinitionResponse, Location, ReferenceParams, SymbolInformation,
    TextDocumentPositionParams,
};

use super::document::View;
use super::names::{self, Meaning};

pub fn definition(view: &View, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let (_, symbol) = view.symbol_at(&params.text_document_position_params)?;
    Some(location(view, symbol.span).into())
}

pub fn references(view: &View, params: ReferenceParams) -> Option<Vec<Location>> {
    let spans = mentions(view, &params.text_document_position, params.context.include_declaration)?;
    Some(spans.into_iter().map(|span| location(view, span)).collect())
}

pub fn highlights(view: &View, params: DocumentHighlightParams) -> Option<Vec<DocumentHighlight>> {
    let spans = mentions(view, &params.text_document_position_params, true)?;
    Some(spans.into_iter().map(|span| DocumentHighlight { range: view.text.range(span), kind: None }).collect())
}

/// In source order.
fn mentions(view: &View, place: &TextDocumentPositionParams, with_declaration: bool) -> Option<Vec<Span>> {
    let mut spans: Vec<_> = match view.name_at(place)?.1 {
        Meaning::Own(symbol) => names::mentions(symbol).skip(usize::from(!with_declaration)).collect(),
        Meaning::Library(form) => {
            let calls = view.analysis.symbols.library_calls.iter();
            calls.filter(|(_, called)| called.name == form.name).map(|(span, _)| *span).collect()
        }
        Meaning::Constant(_) => return None,
    };
    spans.sort();
    Some(spans)
}

fn location(view: &View, span: Span) -> Location {
    Location::new(view.document.uri.clone(), view.text.range(span))
}

// The protocol's types have a field that is deprecated but cannot be left out.
#[allow(deprecated)]
pub fn outline(view: &View, _: DocumentSymbolParams) -> Option<DocumentSymbolResponse> {
    let entry = |symbol: &Symbol| DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(symbol.signature()),
        kind: icon(symbol),
        tags: None,
        deprecated: None,
        range: view.text.range(symbol.extent),
        selection_range: view.text.range(symbol.span),
        children: None,
    };
    let mut symbols: Vec<_> = view.analysis.symbols.declared.iter().collect();
    symbols.sort_by_key(|symbol| symbol.span);
    let mut entries: Vec<DocumentSymbol> = Vec::new();
    for symbol in symbols.into_iter().filter(|symbol| symbol.kind != SymbolKind::Argument) {
        match entries.last_mut().filter(|_| !names::is_top_level(symbol)) {
            Some(function) => function.children.get_or_insert_default().push(entry(symbol)),
            None => entries.push(entry(symbol)),
        }
    }
    let flat = |DocumentSymbol { name, kind, range, .. }| {
        let location = Location::new(view.document.uri.clone(), range);
        SymbolInformation { name, kind, tags: None, deprecated: None, location, container_name: None }
    };
    Some(if view.client.nested_symbols {
        entries.into()
    } else {
        entries.into_iter().map(flat).collect::<Vec<_>>().into()
    })
}

fn icon(symbol: &Symbol) -> lsp_types::SymbolKind {
    match symbol.kind {
        SymbolKind::Struct => lsp_types::SymbolKind::STRUCT,
        SymbolKind::Field => lsp_types::SymbolKind::FIELD,
        SymbolKind::Import => lsp_types::SymbolKind::MODULE,
        SymbolKind::Function => lsp_types::SymbolKind::FUNCTION,
        SymbolKind::Constant | SymbolKind::Param => lsp_types::SymbolKind::CONSTANT,
        SymbolKind::Variable | SymbolKind::Argument => lsp_types::SymbolKind::VARIABLE,
    }
}

//! What the name under the cursor means.

use ff3d_hir::builtins::{self, Builtin, Constant};
use ff3d_sema::{Symbol, SymbolKind};
use ff3d_source::Span;
use ff3d_syntax::{Mode, SyntaxKind};
use lsp_types::TextDocumentPositionParams;

use super::document::View;

pub enum Meaning<'a> {
    Own(&'a Symbol),
    Library(&'static Builtin),
    Constant(&'static Constant),
}

/// The declaration, then the uses.
pub fn mentions(symbol: &Symbol) -> impl Iterator<Item = Span> {
    std::iter::once(symbol.span).chain(symbol.uses.iter().copied())
}

impl View<'_> {
    /// The name that the cursor is in or just after.
    pub fn name_at(&self, place: &TextDocumentPositionParams) -> Option<(Span, Meaning<'_>)> {
        let (offset, symbols) = (self.text.offset(place.position), &self.analysis.symbols);
        let own = symbols
            .declared
            .iter()
            .find_map(|symbol| Some((mentions(symbol).find(|span| span.touches(offset))?, Meaning::Own(symbol))));
        let called = || symbols.library_calls.iter().find(|(span, _)| span.touches(offset));
        own.or_else(|| called().map(|&(span, form)| (span, Meaning::Library(form)))).or_else(|| self.guess(offset))
    }

    pub fn symbol_at(&self, place: &TextDocumentPositionParams) -> Option<(Span, &Symbol)> {
        match self.name_at(place)? {
            (span, Meaning::Own(symbol)) => Some((span, symbol)),
            _ => None,
        }
    }

    /// For a name that the checker has not recorded, such as one in a line that it could not read.
    fn guess(&self, offset: u32) -> Option<(Span, Meaning<'_>)> {
        let is_name = |kind| kind == SyntaxKind::Identifier;
        let span = self
            .tokens_before(offset + 1)
            .take(2)
            .find(|token| is_name(token.kind) && token.span.touches(offset))?
            .span;
        if self.code_before(span.start).next().is_some_and(|before| before.kind == SyntaxKind::Dot) {
            return None;
        }
        let name = self.text.at(span);
        let own = self.visible_at(span.start).find(|symbol| symbol.name == name).map(Meaning::Own);
        let library = || self.library_forms(name).next().map(Meaning::Library);
        Some((span, own.or_else(library).or_else(|| builtins::constant(name).map(Meaning::Constant))?))
    }

    /// Innermost first, with those that are hidden after those that hide them.
    pub fn visible_at(&self, offset: u32) -> impl Iterator<Item = &Symbol> {
        // A block whose `}` is not typed yet ends at its last token, which may be before the cursor.
        let open_end = self.code_before(offset).next().filter(|last| last.kind != SyntaxKind::CloseBrace);
        let reach = open_end.map_or(offset + 1, |last| last.span.end.min(offset));
        let declared = self.analysis.symbols.declared.iter().rev();
        declared
            .filter(move |symbol| is_top_level(symbol) || (symbol.scope.start <= offset && reach <= symbol.scope.end))
    }

    pub fn own_function(&self, name: &str) -> Option<&Symbol> {
        let mut top_level = self.analysis.symbols.declared.iter().take_while(|symbol| is_top_level(symbol));
        top_level.find(|symbol| symbol.kind == SymbolKind::Function && symbol.name == name)
    }

    pub fn library_forms(&self, name: &str) -> impl Iterator<Item = &'static Builtin> {
        builtins::named(name).filter(|form| form.in_manual || self.client.mode == Mode::Extended)
    }
}

pub fn is_top_level(symbol: &Symbol) -> bool {
    symbol.scope.start == 0
}

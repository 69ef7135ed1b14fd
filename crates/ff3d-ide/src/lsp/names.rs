//! What the name under the cursor means.

use ff3d_hir::builtins::{self, Builtin, Constant};
use ff3d_sema::{Symbol, SymbolKind};
use ff3d_source::{FileId, Span};
use ff3d_syntax::{Mode, SyntaxKind};
use lsp_types::TextDocumentPositionParams;

use super::view::View;

pub enum Meaning<'a> {
    Own(&'a Symbol),
    Library(&'static Builtin),
    Constant(&'static Constant),
}

/// The declaration, then the uses.
pub fn mentions(symbol: &Symbol) -> impl Iterator<Item = Span> {
    std::iter::once(symbol.span).chain(symbol.uses.iter().copied())
}

impl<'a> View<'a> {
    /// The name that the cursor is in or just after.
    pub fn name_at(&self, place: &TextDocumentPositionParams) -> Option<(Span, Meaning<'a>)> {
        let (offset, symbols) = (self.text.offset(place.position), &self.analysis.symbols);
        let is_here = |span: &Span| span.file == FileId::MAIN && span.touches(offset);
        let own =
            symbols.declared.iter().find_map(|symbol| Some((mentions(symbol).find(is_here)?, Meaning::Own(symbol))));
        let called = || symbols.library_calls.iter().find(|(span, _)| is_here(span));
        own.or_else(|| called().map(|&(span, form)| (span, Meaning::Library(form)))).or_else(|| self.guess(offset))
    }

    pub fn symbol_at(&self, place: &TextDocumentPositionParams) -> Option<(Span, &'a Symbol)> {
        match self.name_at(place)? {
            (span, Meaning::Own(symbol)) => Some((span, symbol)),
            _ => None,
        }
    }

    /// For a name that the checker has not recorded, such as one in a line that it could not read.
    fn guess(&self, offset: u32) -> Option<(Span, Meaning<'a>)> {
        let mut near = self.file.tokens_before(offset + 1).take(2);
        let span = near.find(|token| token.kind == SyntaxKind::Identifier && token.span.touches(offset))?.span;
        let name = self.full_name(span)?;
        let own = self.look_up(&name, span.start).next().map(Meaning::Own);
        let library = || self.library_forms(&name).next().map(Meaning::Library);
        Some((span, own.or_else(library).or_else(|| builtins::constant(&name).map(Meaning::Constant))?))
    }

    /// A word with any qualifier, as in `gears.spur`; `None` if it names a field.
    pub fn full_name(&self, word: Span) -> Option<String> {
        let name = self.text.at(word);
        match self.file.code_before(word.start).next().filter(|before| before.kind == SyntaxKind::Dot) {
            Some(dot) => Some(format!("{}.{name}", self.qualifier_before(dot.span)?)),
            None => Some(name.to_owned()),
        }
    }

    /// The name of an import, if that is what stands before this `.`.
    pub fn qualifier_before(&self, dot: Span) -> Option<&'a str> {
        let mut before = self.file.code_before(dot.start);
        let word = before.next().filter(|_| before.next().is_none_or(|other| other.kind != SyntaxKind::Dot))?.span;
        let meant = self.look_up(self.text.at(word), word.start).next()?;
        (meant.kind == SymbolKind::Import).then_some(&meant.name)
    }

    /// Those that this file declares.
    pub fn own_symbols(&self) -> &'a [Symbol] {
        let declared = &self.analysis.symbols.declared;
        &declared[declared.partition_point(|symbol| symbol.span.file != FileId::MAIN)..]
    }

    /// Each by its full name. Innermost first, with those that are hidden after those that hide them.
    pub fn visible_at(&self, offset: u32) -> impl Iterator<Item = (&'a str, &'a Symbol)> + use<'a> {
        // A block whose `}` is not typed yet ends at its last token, which may be before the cursor.
        let open_end = self.file.code_before(offset).next().filter(|last| last.kind != SyntaxKind::CloseBrace);
        let reach = open_end.map_or(offset + 1, |last| last.span.end.min(offset));
        let own = self.own_symbols().iter().rev().filter(move |symbol| {
            let is_in_scope = symbol.scope.start <= offset && reach <= symbol.scope.end;
            symbol.is_top_level() || (is_in_scope && symbol.kind != SymbolKind::Field)
        });
        let symbols = &self.analysis.symbols;
        let imported = symbols.imported_names.iter().map(|(name, &index)| (name.as_str(), &symbols.declared[index]));
        own.map(|symbol| (symbol.name.as_str(), symbol)).chain(imported)
    }

    pub fn look_up(&self, name: &str, offset: u32) -> impl Iterator<Item = &'a Symbol> {
        self.visible_at(offset).filter(move |(known, _)| *known == name).map(|(_, symbol)| symbol)
    }

    /// The function, struct or parameter that a call by this name means, unless that is the library's.
    pub fn callee(&self, word: Span) -> Option<&'a Symbol> {
        let name = self.full_name(word)?;
        self.look_up(&name, word.start).find(|symbol| is_callable(symbol))
    }

    pub fn library_forms(&self, name: &str) -> impl Iterator<Item = &'static Builtin> {
        builtins::named(name).filter(|form| form.in_manual || self.client.mode == Mode::Extended)
    }
}

pub fn is_callable(symbol: &Symbol) -> bool {
    matches!(symbol.kind, SymbolKind::Function | SymbolKind::Struct)
        || symbol.ty.is_some_and(|ty| ty.signature().is_some())
}

//! Every mention of a symbol, in all the files that can reach it.

use std::collections::BTreeMap;
use std::path::Path;

use ff3d_sema::{Role, Symbol, SymbolKind};
use ff3d_source::Span;

use super::file::File;
use super::names::mentions;
use super::program::{Drafts, Program};
use super::view::View;

pub struct Usages<'a> {
    own: &'a Program,
    /// Together with `own`, they hold every file that imports the symbol's.
    others: Vec<Program>,
    /// The file of the declaration, and where its name starts.
    declared: (&'a Path, u32),
    /// False if some importers may not have been found.
    pub is_whole: bool,
}

impl<'a> Usages<'a> {
    pub fn find(view: &View<'a>, symbol: &Symbol) -> Usages<'a> {
        let declared = (view.program[symbol.span.file].identity.as_path(), symbol.span.start);
        let mut usages = Usages { own: view.program, others: Vec::new(), declared, is_whole: true };
        if !is_shared(symbol) {
            return usages;
        }
        let (importers, is_whole) = view.workspace.importers_of(declared.0);
        // The farthest importers hold the nearer ones.
        for importer in importers.into_iter().rev() {
            if usages.programs().all(|program| program.find(&importer.identity).is_none())
                && let Ok(text) = view.workspace.read_text(&importer.path)
            {
                let program =
                    Program::of_firefly3d(view.workspace, &importer.path, &text, Role::Library, &Drafts::new());
                usages.others.push(program);
            }
        }
        Usages { is_whole, ..usages }
    }

    pub fn programs(&self) -> impl Iterator<Item = &Program> {
        std::iter::once(self.own).chain(&self.others)
    }

    /// The symbol as one of the programs has it.
    pub fn symbol_in<'p>(&self, program: &'p Program) -> Option<&'p Symbol> {
        let place = (program.find(self.declared.0)?.id, self.declared.1);
        program.analysis()?.symbols.declared.iter().find(|symbol| (symbol.span.file, symbol.span.start) == place)
    }

    /// Each once, file by file in source order.
    pub fn mentions(&self) -> Vec<(&File, Span)> {
        let (mut files, mut found) = (BTreeMap::new(), BTreeMap::new());
        for program in self.programs() {
            for span in self.symbol_in(program).into_iter().flat_map(mentions) {
                // Programs may know one file by different names, and its edits must all go by one.
                let file = *files.entry(&program[span.file].identity).or_insert(&program[span.file]);
                found.insert((&file.identity, span.start), (file, span));
            }
        }
        found.into_values().collect()
    }

    pub fn is_declaration(&self, file: &File, span: Span) -> bool {
        (file.identity.as_path(), span.start) == self.declared
    }
}

/// Whether other files can name it.
pub fn is_shared(symbol: &Symbol) -> bool {
    symbol.kind == SymbolKind::Field || (symbol.is_top_level() && symbol.kind != SymbolKind::Import)
}

//! The names that a file gives to its importers, and takes from its imports.

use std::collections::{HashMap, HashSet};

use ff3d_hir::{FunctionId, Variable};
use ff3d_source::{Code, Diagnostic, FileId, Span};
use ff3d_syntax::Spanned;
use ff3d_syntax::ast::{self, Item};

use super::items::names_of;
use super::{Checker, SymbolId};
use crate::SymbolKind;

#[derive(Clone)]
pub(super) struct Exports {
    names: Vec<(SymbolId, Meaning)>,
    /// The file has a mistake that may hide a name, or distort one.
    excused: Option<HashSet<String>>,
}

#[derive(Clone, Copy)]
enum Meaning {
    Function(FunctionId),
    Variable(Variable),
    Struct,
}

#[derive(Default)]
pub(super) struct Imported {
    /// The names after `as`.
    pub qualifiers: HashMap<String, SymbolId>,
    /// Each name's symbol, and that of a second import that gives it too.
    names: HashMap<String, (SymbolId, Option<SymbolId>)>,
    /// An import failed, so any unknown name may be one of its.
    pub is_incomplete: bool,
}

impl Checker<'_> {
    /// The file's own `items` hide what has the same name.
    pub(super) fn import_names(&mut self, imports: &[(ast::Import, Option<FileId>)], items: &[Item]) {
        if imports.is_empty() {
            return;
        }
        let own: HashSet<&str> = items.iter().flat_map(names_of).map(|name| &self.text[name.span().range()]).collect();
        for (import, file) in imports {
            self.symbols.imports.extend(import.path().map(|path| path.span()).zip(*file));
            let prefix = import.name().map(|name| self.declare_qualifier(&name)).unwrap_or_default();
            let Some(Exports { names, excused }) = file.and_then(|file| self.whole.exports.get(&file)).cloned() else {
                self.imported.is_incomplete = true;
                continue;
            };
            self.imported.is_incomplete |= excused.is_some();
            self.excused_names.extend(excused.iter().flatten().map(|name| format!("{prefix}{name}")));
            for (symbol, meaning) in names {
                let name = format!("{prefix}{}", self.symbols.declared[symbol].name);
                if !own.contains(name.as_str()) {
                    self.import_name(name, symbol, meaning);
                }
            }
        }
    }

    /// Gives the prefix of the names.
    fn declare_qualifier(&mut self, name: &ast::Name) -> String {
        let (text, (symbol, _)) =
            (&self.text[name.span().range()], self.declare_top_level(name, SymbolKind::Import, None));
        self.imported.qualifiers.insert(text.to_owned(), symbol);
        format!("{text}.")
    }

    fn import_name(&mut self, name: String, symbol: SymbolId, meaning: Meaning) {
        let (first, rival) = self.imported.names.entry(name.clone()).or_insert((symbol, None));
        if *first != symbol {
            *rival = Some(symbol);
        }
        if self.file == FileId::MAIN {
            self.symbols.imported_names.insert(name.clone(), symbol);
        }
        match meaning {
            Meaning::Function(id) => _ = self.functions.insert(name, (symbol, id)),
            Meaning::Variable(variable) => _ = self.variables.declare(&name, (symbol, variable)),
            Meaning::Struct => _ = self.structs.named.insert(name, symbol),
        }
    }

    /// All of its own but `main`.
    pub(super) fn export_names(&mut self) {
        let meaning_of = |(symbol, name): (SymbolId, &str)| {
            let function = self.functions.get(name).map(|&(found, id)| (found, Meaning::Function(id)));
            let variable = self.variables.get(name).map(|(found, variable)| (found, Meaning::Variable(variable)));
            let structure = self.structs.named.get(name).map(|&found| (found, Meaning::Struct));
            function.or(variable).or(structure).filter(|&(found, _)| found == symbol && name != "main")
        };
        let own = (self.first_symbol..).zip(self.own_symbols().iter().map(|symbol| symbol.name.as_str()));
        let is_sound = self.parsed.diagnostics.is_empty() && self.excused_names.is_empty();
        let exports = Exports {
            names: own.filter_map(meaning_of).collect(),
            excused: (!is_sound).then(|| self.excused_names.clone()),
        };
        self.whole.exports.insert(self.file, exports);
    }

    /// `None` if two imports give the name that led to `symbol`.
    pub(super) fn refuse_if_ambiguous(&mut self, name: &str, span: Span, symbol: SymbolId) -> Option<()> {
        let Some(&(first, Some(second))) = self.imported.names.get(name).filter(|_| symbol < self.first_symbol) else {
            return Some(());
        };
        let [first, second] = [first, second].map(|each| self.sources[self.symbols.declared[each].span.file].name());
        let message = format!("`{name}` is ambiguous: both {first} and {second} have it");
        let help = format!("give one import a name, as in `import \"...\" as parts;`, and write `parts.{name}`");
        self.fail(Diagnostic::new(Code::AmbiguousName, span, message).help(help))
    }

    /// For a name that is unknown here, but that another file of the program has.
    pub(super) fn where_else(&self, name: &str) -> Option<(String, Option<String>)> {
        let bare = name.rsplit('.').next()?;
        let is_namesake = |known: &&String| known.rsplit('.').next() == Some(bare);
        if let Some(meant) = self.imported.names.keys().filter(is_namesake).min().filter(|&meant| meant != name) {
            return Some((format!("did you mean `{meant}`?"), Some(meant.clone())));
        }
        let exported = self.whole.exports.values().flat_map(|exports| &exports.names).map(|&(symbol, _)| symbol);
        let namesake = exported
            .filter(|&symbol| symbol < self.first_symbol && self.symbols.declared[symbol].name == bare)
            .min()?;
        let file = self.sources[self.symbols.declared[namesake].span.file].name();
        (!self.imported.names.contains_key(name))
            .then(|| (format!("{file} has it; import that here too, since an import is not passed on"), None))
    }
}

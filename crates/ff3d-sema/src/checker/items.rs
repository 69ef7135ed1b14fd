//! The top level of a file.

use ff3d_hir::{Type, builtins};
use ff3d_source::{FileId, Span};
use ff3d_syntax::Spanned;
use ff3d_syntax::ast::{self, Item, View};

use super::{Checker, SymbolId};
use crate::files::File;
use crate::{Role, SymbolKind, mistakes};

impl Checker<'_> {
    /// Declares everything first, since a name is visible above its definition too.
    pub(super) fn check_file(&mut self, file: &File) {
        let items: Vec<_> = self.parsed.root().children().filter_map(Item::cast).collect();
        self.import_names(&file.imports, &items);
        self.declare_structs(&items);
        let (mut functions, mut globals) = (Vec::new(), Vec::new());
        for item in &items {
            match item {
                Item::Function(function) => functions.extend(self.declare_function(function)),
                Item::Declaration(_) | Item::ParamDeclaration(_) => globals.extend(self.declare_globals(item)),
                Item::Struct(_) | Item::Import(_) => {}
            }
        }
        self.export_names();
        for global in &globals {
            self.define_global(global);
        }
        self.initialised_globals = None;
        for function in &functions {
            self.define_function(function);
        }
        self.point_to_namesakes();
        if self.file == FileId::MAIN {
            self.find_unused_variables();
            if self.whole.role == Role::Program || self.functions.contains_key("main") {
                self.whole.program.main = self.main().unwrap_or(self.whole.program.main);
            }
        }
    }

    /// Also says whether the name was free.
    pub(super) fn declare_top_level(
        &mut self,
        name: &ast::Name,
        kind: SymbolKind,
        ty: Option<Type>,
    ) -> (SymbolId, bool) {
        let (text, span) = (&self.text[name.span().range()], name.span());
        let earlier = (self.functions.get(text).map(|&(symbol, _)| symbol))
            .or(self.variables.get(text).map(|(symbol, _)| symbol))
            .or(self.structs.named.get(text).or(self.imported.qualifiers.get(text)).copied());
        if let Some(other) = earlier.map(|earlier| self.symbols.declared[earlier].span) {
            self.report(mistakes::duplicate_name(text, span.max(other), span.min(other)));
            self.excused_names.insert(text.to_owned());
        } else if builtins::named(text).any(|builtin| builtin.in_manual) {
            self.report(mistakes::library_redefined(text, span));
            self.excused_names.insert(text.to_owned());
        }
        (self.add_symbol(name, kind, ty, Span::new(span.file, 0..self.text.len())), earlier.is_none())
    }
}

pub(super) fn names_of(item: &Item) -> impl Iterator<Item = ast::Name> + use<> {
    item.syntax().children().filter_map(ast::Name::cast)
}

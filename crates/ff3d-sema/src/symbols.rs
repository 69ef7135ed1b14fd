//! What each name in a program means, for the editor. It is filled in even when there are errors.

use std::collections::{BTreeMap, HashMap};

use ff3d_hir::Type;
use ff3d_hir::builtins::Builtin;
use ff3d_source::{FileId, Span};

#[derive(Debug, Default)]
pub struct Symbols {
    /// File by file, each after all that it imports.
    pub declared: Vec<Symbol>,
    /// The name in each call to the library, with the form that fits best.
    pub library_calls: Vec<(Span, &'static Builtin)>,
    /// For each struct, the places of its fields in `declared`.
    pub fields: HashMap<Type, Vec<usize>>,
    /// Each name that follows a value and a `.`, with that value's type, whether or not it has such a field.
    pub field_accesses: Vec<(Span, Type)>,
    /// The path in each `import` that leads to a file.
    pub imports: Vec<(Span, FileId)>,
    /// What the main file takes from its imports: the name as it is written there, and its place in `declared`.
    pub imported_names: BTreeMap<String, usize>,
}

#[derive(Debug)]
pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    /// A variable's type, a function's result or a struct itself; `None` if it is written wrongly.
    pub ty: Option<Type>,
    /// A function's parameters, or a struct's fields.
    pub parameters: Vec<(String, Option<Type>)>,
    /// The name in the declaration.
    pub span: Span,
    /// The whole declaration.
    pub extent: Span,
    /// Where the name is visible, unless something hides it.
    pub scope: Span,
    pub uses: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Function,
    Variable,
    Constant,
    /// A function's parameter.
    Argument,
    /// A `param` of the program.
    Param,
    Struct,
    Field,
    /// The name after `as`.
    Import,
}

impl Symbol {
    pub fn is_top_level(&self) -> bool {
        self.scope.start == 0
    }

    /// The name of a function or a struct, with what a call gives it.
    pub fn call_form(&self) -> String {
        let parameters: Vec<_> = self.parameters.iter().map(|(name, ty)| typed(name, *ty)).collect();
        format!("{}({})", self.name, parameters.join(", "))
    }

    /// The declaration without its value or body.
    pub fn signature(&self) -> String {
        let head = typed(&self.name, self.ty);
        match self.kind {
            SymbolKind::Function => typed(&self.call_form(), self.ty),
            SymbolKind::Constant => format!("const {head}"),
            SymbolKind::Param => format!("param {head}"),
            SymbolKind::Struct => {
                let fields: String = self.parameters.iter().map(|(name, ty)| typed(name, *ty) + "; ").collect();
                format!("struct {} {{ {fields}}}", self.name)
            }
            SymbolKind::Import => format!("import {}", self.name),
            SymbolKind::Variable | SymbolKind::Argument | SymbolKind::Field => head,
        }
    }
}

fn typed(name: &str, ty: Option<Type>) -> String {
    ty.map_or(name.to_owned(), |ty| ty.declaring(name))
}

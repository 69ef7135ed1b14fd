//! What each name in a program means, for the editor. It is filled in even when there are errors.

use std::collections::HashMap;

use ff3d_hir::Type;
use ff3d_hir::builtins::Builtin;
use ff3d_source::Span;

#[derive(Debug, Default)]
pub struct Symbols {
    pub declared: Vec<Symbol>,
    /// The name in each call to the library, with the form that fits best.
    pub library_calls: Vec<(Span, &'static Builtin)>,
    /// For each struct, the places of its fields in `declared`.
    pub fields: HashMap<Type, Vec<usize>>,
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
    /// The declaration without its value or body.
    pub fn signature(&self) -> String {
        let typed = |name: &str, ty: Option<Type>| ty.map_or(name.to_owned(), |ty| ty.declaring(name));
        let head = typed(&self.name, self.ty);
        match self.kind {
            SymbolKind::Function => {
                let parameters: Vec<_> = self.parameters.iter().map(|(name, ty)| typed(name, *ty)).collect();
                format!("{head}({})", parameters.join(", "))
            }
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

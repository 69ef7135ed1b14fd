//! Global variables, constants and params.

use ff3d_hir::{Expression, Global, GlobalId, Literal, Node, Parameter, Type, Variable};
use ff3d_source::{Code, Diagnostic, FileId};
use ff3d_syntax::Spanned;
use ff3d_syntax::ast::{self, Item};

use super::items::names_of;
use super::statements::declared_kind;
use super::{Checker, SymbolId};
use crate::SymbolKind;
use crate::initialisers::Initialiser;

pub(super) struct DeclaredGlobal {
    item: Item,
    symbol: SymbolId,
    id: GlobalId,
}

impl Checker<'_> {
    pub(super) fn declare_globals(&mut self, item: &Item) -> Vec<DeclaredGlobal> {
        let (kind, written) = match item {
            Item::Declaration(declaration) => (declared_kind(declaration), declaration.ty()),
            Item::ParamDeclaration(param) => (SymbolKind::Param, param.ty()),
            _ => return Vec::new(),
        };
        let ty = self.guarded(item.span(), |checker| checker.value_type(written));
        let declare = |name: ast::Name| {
            let (text, span) = (&self.text[name.span().range()], name.span());
            let (symbol, is_new) = self.declare_top_level(&name, kind, ty);
            let id = GlobalId(self.whole.program.globals.len());
            self.whole.program.globals.push(Global { name: text.to_owned(), ty: ty.unwrap_or(Type::VOID), span });
            if is_new {
                self.variables.declare(text, (symbol, Variable::Global(id)));
            }
            DeclaredGlobal { item: item.clone(), symbol, id }
        };
        names_of(item).map(declare).collect()
    }

    pub(super) fn define_global(&mut self, &DeclaredGlobal { ref item, symbol, id }: &DeclaredGlobal) {
        self.initialised_globals = Some(id.0);
        let declared = &self.symbols.declared[symbol];
        let (name, kind, ty, span) = (declared.name.clone(), declared.kind, declared.ty, declared.span);
        let value = self.guarded(item.span(), |checker| match item {
            Item::ParamDeclaration(param) => {
                let parameter = checker.param(param, &name, ty?, id)?;
                if checker.file != FileId::MAIN {
                    return Some(Expression::from_literal(parameter.default, span));
                }
                checker.whole.program.parameters.push(parameter);
                None
            }
            Item::Declaration(declaration) => checker.initial_value(declaration, ty),
            _ => None,
        });
        let Some(value) = value else { return };
        self.refuse_oversized(Node::Expression(&value));
        self.remember_constant(symbol, Some(&value));
        self.whole.initialisers.push(Initialiser { global: id, value, is_constant: kind != SymbolKind::Variable });
    }

    fn param(&mut self, param: &ast::ParamDeclaration, name: &str, ty: Type, global: GlobalId) -> Option<Parameter> {
        let malformed = |span, message: String| Diagnostic::new(Code::MalformedParameter, span, message);
        if !(ty.is_number() || ty == Type::BOOL || ty == Type::STRING) {
            let diagnostic = malformed(param.ty()?.span(), format!("a `param` cannot be {}", ty.with_article()));
            return self.fail(diagnostic.help("it can be an `int`, a `float`, a `bool` or a `string`"));
        }
        let default = self.param_literal(param.value(), name, ty);
        let Some(range) = param.range() else {
            return Some(Parameter { global, default: default?, range: None });
        };
        if !ty.is_number() {
            return self.fail(malformed(range.span(), format!("only a number has a range, and `{name}` is not one")));
        }
        let (low, high) = (self.param_literal(range.low(), name, ty), self.param_literal(range.high(), name, ty));
        let (low, default, high) = (low?, default?, high?);
        let is_ordered = match (&low, &default, &high) {
            (Literal::Int(low), Literal::Int(default), Literal::Int(high)) => low <= default && default <= high,
            (Literal::Float(low), Literal::Float(default), Literal::Float(high)) => low <= default && default <= high,
            _ => false,
        };
        if !is_ordered {
            let message = format!("`{name}` starts at {default}, which is not in its range from {low} to {high}");
            let help = "a range runs from the lowest value to the highest, and holds the starting one";
            return self.fail(malformed(range.span(), message).help(help));
        }
        Some(Parameter { global, default, range: Some((low, high)) })
    }

    fn param_literal(&mut self, written: Option<ast::Expression>, name: &str, ty: Type) -> Option<Literal> {
        let value: Expression = self.expect(written, Some(ty), || format!("`{name}` holds"))?;
        self.refuse_oversized(Node::Expression(&value)).then_some(())?;
        value.literal().cloned().or_else(|| {
            let message = "a `param` takes plain values, such as `6` or `2.5`, not calculations";
            self.fail(Diagnostic::new(Code::MalformedParameter, value.span, message))
        })
    }
}

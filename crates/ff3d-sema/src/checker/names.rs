//! Declaring names and types, and looking them up.

use std::collections::HashSet;

use ff3d_hir::{Expression, ExpressionKind, GlobalId, Literal, Local, LocalId, Type, Variable, builtins};
use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::ast::{self, View};
use ff3d_syntax::machinery::own_tokens;
use ff3d_syntax::{Parsed, Spanned, SyntaxKind, SyntaxNode};

use super::{Checker, SymbolId};
use crate::{Symbol, SymbolKind, mistakes};

/// The words in skipped text, and the names of functions and params that stand in the wrong place.
pub(super) fn excused_names(parsed: &Parsed) -> HashSet<String> {
    if parsed.diagnostics.is_empty() {
        return HashSet::new();
    }
    let is_misplaced = |node: &SyntaxNode| {
        matches!(node.kind(), SyntaxKind::Function | SyntaxKind::ParamDeclaration)
            && node.parent().is_some_and(|parent| parent.kind() != SyntaxKind::File)
    };
    let is_excused = |node: &SyntaxNode| match node.kind() {
        SyntaxKind::Name => node.parent().is_some_and(|owner| is_misplaced(&owner)),
        kind => kind == SyntaxKind::Error,
    };
    let tokens = parsed.root().descendants().filter(is_excused).flat_map(|node| own_tokens(&node));
    tokens.map(|token| token.text().to_owned()).collect()
}

impl Checker<'_> {
    pub(super) fn add_symbol(&mut self, name: &ast::Name, kind: SymbolKind, ty: Option<Type>, scope: Span) -> SymbolId {
        let (span, extent) = (name.span(), name.syntax().parent().map_or(name.span(), |owner| owner.span()));
        let name = self.text[span.range()].to_owned();
        let symbol = Symbol { name, kind, ty, parameters: Vec::new(), span, extent, scope, uses: Vec::new() };
        self.symbols.declared.push(symbol);
        self.symbols.declared.len() - 1
    }

    /// Declares a local that is visible from `start` to the end of the innermost scope.
    pub(super) fn declare_local(
        &mut self,
        name: &ast::Name,
        kind: SymbolKind,
        ty: Option<Type>,
        start: u32,
    ) -> (SymbolId, LocalId) {
        let (text, span) = (&self.text[name.span().range()], name.span());
        let local = LocalId(self.function.locals.len());
        self.function.locals.push(Local::new(text, ty.unwrap_or(Type::VOID), span));
        let symbol = self.add_symbol(name, kind, ty, Span { start, end: self.function.scope_end, ..span });
        if let Some((earlier, _)) = self.variables.declare(text, (symbol, Variable::Local(local))) {
            let help = format!("to change `{text}`, leave out the type; for a second variable, choose another name");
            self.report(mistakes::duplicate_name(text, span, self.symbols.declared[earlier].span).help(help));
        }
        (symbol, local)
    }

    pub(super) fn name_reference(&mut self, span: Span) -> Option<Expression> {
        let name = &self.text[span.range()];
        let is_hidden = self.variables.get(name).is_some() || self.functions.contains_key(name);
        if let Some(constant) = builtins::constant(name).filter(|_| !is_hidden) {
            self.refuse_if_strict(span, &format!("the constant `{name}`"), "write out its value");
            return Some(Expression::from_literal(Literal::Float(constant.value), span));
        }
        let (symbol, variable) = self.find_variable(span)?;
        self.read_variables.insert(symbol);
        if let Some(literal) = self.constant_values.get(&symbol) {
            return Some(Expression::from_literal(literal.clone(), span));
        }
        Some(Expression::new(ExpressionKind::Variable(variable), self.symbols.declared[symbol].ty?, span))
    }

    pub(super) fn find_variable(&mut self, span: Span) -> Option<(SymbolId, Variable)> {
        let name = &self.text[span.range()];
        let Some((symbol, variable)) = self.variables.get(name) else {
            if let Some(&(function, _)) = self.functions.get(name) {
                self.symbols.declared[function].uses.push(span);
            }
            return if self.is_first_unknown(name) { self.fail(self.not_a_variable(name, span)) } else { None };
        };
        self.symbols.declared[symbol].uses.push(span);
        match (variable, self.initialised_globals) {
            (Variable::Global(GlobalId(index)), Some(ready)) if index >= ready => self.fail(
                Diagnostic::new(Code::UsedBeforeInitialised, span, format!("`{name}` has no value yet"))
                    .label("used here")
                    .related(self.symbols.declared[symbol].span, "it gets its value here")
                    .help("globals get their values from the top of the file down, so declare it earlier"),
            ),
            _ => Some((symbol, variable)),
        }
    }

    /// The type of a variable or parameter, which cannot be `void`.
    pub(super) fn value_type(&mut self, written: Option<ast::Type>) -> Option<Type> {
        let span = written.as_ref()?.span();
        let ty = self.written_type(written)?;
        if ty != Type::VOID {
            return Some(ty);
        }
        self.fail(holds_void(span))
    }

    pub(super) fn written_type(&mut self, written: Option<ast::Type>) -> Option<Type> {
        let written = written?;
        let first = ast::first_token(&written)?;
        let has = |kind| ast::token_of_kind(&written, kind).is_some();
        let brackets = own_tokens(written.syntax()).filter(|token| token.kind() == SyntaxKind::OpenBracket);
        let dimensions = brackets.count() as u32;
        let base = match first.kind() {
            SyntaxKind::IntKeyword => Type::INT,
            SyntaxKind::FloatKeyword => Type::FLOAT,
            SyntaxKind::BoolKeyword => Type::BOOL,
            SyntaxKind::StringKeyword => Type::STRING,
            SyntaxKind::ShapeKeyword => Type::SHAPE,
            SyntaxKind::VoidKeyword if dimensions > 0 => return self.fail(holds_void(first.span())),
            SyntaxKind::VoidKeyword => Type::VOID,
            SyntaxKind::Vec3Keyword if has(SyntaxKind::IntKeyword) => Type::INT_VECTOR,
            SyntaxKind::Vec3Keyword => has(SyntaxKind::FloatKeyword).then_some(Type::FLOAT_VECTOR)?,
            _ => return self.fail(self.unknown_type(first.text(), first.span())),
        };
        Some(Type { dimensions, ..base })
    }

    pub(super) fn find_unused_variables(&mut self) {
        for (id, symbol) in self.symbols.declared.iter().enumerate() {
            if matches!(symbol.kind, SymbolKind::Function | SymbolKind::Argument) || self.read_variables.contains(&id) {
                continue;
            }
            let fate = if symbol.uses.is_empty() { "is never used" } else { "is given a value, but it is never used" };
            let warning = Diagnostic::new(Code::UnusedVariable, symbol.span, format!("`{}` {fate}", symbol.name));
            self.hints.push(warning.label("declared here").help("use it or remove it"));
        }
    }
}

fn holds_void(span: Span) -> Diagnostic {
    Diagnostic::new(Code::NoValue, span, "`void` means no value, so only a function can be `void`")
        .help("use a type such as `int` or `float`")
}

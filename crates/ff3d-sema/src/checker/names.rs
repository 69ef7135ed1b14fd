//! Declaring names and types, and looking them up.

use std::borrow::Cow;
use std::collections::HashSet;

use ff3d_hir::{Expression, ExpressionKind, GlobalId, Literal, Local, LocalId, Type, Variable, builtins};
use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::ast::{self, View};
use ff3d_syntax::machinery::own_tokens;
use ff3d_syntax::{Parsed, Spanned, SyntaxKind, SyntaxNode};

use super::{Checker, SymbolId};
use crate::{Role, Symbol, SymbolKind, mistakes};

/// The words in skipped text, and the names of functions and params that stand in the wrong place.
pub(super) fn excused_names(parsed: &Parsed) -> HashSet<String> {
    if parsed.diagnostics.is_empty() {
        return HashSet::new();
    }
    let is_misplaced = |node: &SyntaxNode| {
        matches!(node.kind(), SyntaxKind::Function | SyntaxKind::ParamDeclaration | SyntaxKind::Struct)
            && node.parent().is_some_and(|parent| parent.kind() != SyntaxKind::File)
    };
    let is_excused = |node: &SyntaxNode| match node.kind() {
        SyntaxKind::Name => node.parent().is_some_and(|owner| is_misplaced(&owner)),
        kind => kind == SyntaxKind::Error,
    };
    let tokens = parsed.root().descendants().filter(is_excused).flat_map(|node| own_tokens(&node));
    tokens.map(|token| token.text().to_owned()).collect()
}

/// A name where it is used.
pub(super) struct Reference<'a> {
    /// With any qualifier, as in `gears.spur`.
    pub name: Cow<'a, str>,
    pub span: Span,
    /// The name without the qualifier.
    pub last: Span,
}

impl<'a> Checker<'a> {
    pub(super) fn own_symbols(&self) -> &[Symbol] {
        &self.symbols.declared[self.first_symbol..]
    }

    /// `None` unless the expression is a name, or a qualifier and a name. A variable hides a qualifier.
    pub(super) fn reference(&mut self, expression: &ast::Expression) -> Option<Reference<'a>> {
        match expression {
            ast::Expression::NameReference(name) => Some(self.qualified(None, name.span())),
            ast::Expression::Field(field) if !self.imported.qualifiers.is_empty() => {
                let ast::Expression::NameReference(first) = field.record()? else { return None };
                let (word, last) =
                    (&self.text[first.span().range()], ast::token_of_kind(field, SyntaxKind::Identifier)?);
                (self.imported.qualifiers.contains_key(word) && self.variables.get(word).is_none())
                    .then(|| self.qualified(Some(first.span()), last.span()))
            }
            _ => None,
        }
    }

    /// The name in a call or a type.
    pub(super) fn name_in(&mut self, view: &impl View, qualifier: Option<ast::Qualifier>) -> Option<Reference<'a>> {
        let qualifier = qualifier.and_then(|qualifier| ast::first_token(&qualifier));
        Some(self.qualified(qualifier.map(|word| word.span()), ast::first_token(view)?.span()))
    }

    fn qualified(&mut self, qualifier: Option<Span>, last: Span) -> Reference<'a> {
        let name = &self.text[last.range()];
        let Some(first) = qualifier else { return Reference { name: name.into(), span: last, last } };
        let qualifier = &self.text[first.range()];
        if let Some(&symbol) = self.imported.qualifiers.get(qualifier) {
            let uses = &mut self.symbols.declared[symbol].uses;
            uses.extend((uses.last() != Some(&first)).then_some(first));
        }
        Reference { name: format!("{qualifier}.{name}").into(), span: first.to(last), last }
    }

    /// Notes a use of the symbol that a name has led to.
    pub(super) fn mention(&mut self, reference: &Reference, symbol: SymbolId) -> Option<()> {
        self.symbols.declared[symbol].uses.push(reference.last);
        self.refuse_if_ambiguous(&reference.name, reference.span, symbol)
    }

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

    pub(super) fn name_reference(&mut self, reference: &Reference) -> Option<Expression> {
        let (name, span) = (&*reference.name, reference.span);
        let is_hidden = self.variables.get(name).is_some() || self.is_own_function(name);
        if let Some(constant) = builtins::constant(name).filter(|_| !is_hidden) {
            self.refuse_if_strict(span, &format!("the constant `{name}`"), "write out its value");
            return Some(Expression::from_literal(Literal::Float(constant.value), span));
        }
        let (symbol, variable) = self.find_variable(reference)?;
        self.read_variables.insert(symbol);
        if let Some(literal) = self.whole.constant_values.get(&symbol) {
            return Some(Expression::from_literal(literal.clone(), span));
        }
        Some(Expression::new(ExpressionKind::Variable(variable), self.symbols.declared[symbol].ty?, span))
    }

    pub(super) fn find_variable(&mut self, reference: &Reference) -> Option<(SymbolId, Variable)> {
        let (name, span) = (&*reference.name, reference.span);
        let Some((symbol, variable)) = self.variables.get(name) else {
            if let Some(&(function, _)) = self.functions.get(name) {
                self.symbols.declared[function].uses.push(reference.last);
            }
            return if self.is_first_unknown(name) { self.fail(self.not_a_variable(name, span)) } else { None };
        };
        self.mention(reference, symbol)?;
        match (variable, self.initialised_globals) {
            _ if self.function_parameter(name).is_some() => self.fail(self.function_as_value(name, span)),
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
            _ => self.named_type(&written)?,
        };
        Some(Type { dimensions, ..base })
    }

    fn named_type(&mut self, written: &ast::Type) -> Option<Type> {
        let reference = self.name_in(written, written.qualifier())?;
        let Some(&symbol) = self.structs.named.get(&*reference.name) else {
            let is_excused = self.imported.is_incomplete || self.excused_names.contains(&*reference.name);
            return if is_excused { None } else { self.fail(self.unknown_type(&reference.name, reference.span)) };
        };
        self.mention(&reference, symbol)?;
        self.struct_type(symbol, reference.span)
    }

    pub(super) fn find_unused_variables(&mut self) {
        for (id, symbol) in self.symbols.declared.iter().enumerate().skip(self.first_symbol) {
            if let Some(warning) = self.hiding_warning(id) {
                self.whole.hints.push(warning);
                continue;
            } else if !matches!(symbol.kind, SymbolKind::Variable | SymbolKind::Constant | SymbolKind::Param)
                || self.read_variables.contains(&id)
                || (symbol.is_top_level() && self.whole.role == Role::Library)
                // Naming a solid only says what it is, and the solid is drawn all the same.
                || (symbol.ty == Some(Type::SHAPE) && self.text[symbol.extent.range()].contains('('))
            {
                continue;
            }
            let fate = if symbol.uses.is_empty() { "is never used" } else { "is given a value, but it is never used" };
            let warning = Diagnostic::new(Code::UnusedVariable, symbol.span, format!("`{}` {fate}", symbol.name));
            self.whole.hints.push(warning.label("declared here").help("use it or remove it"));
        }
    }
}

fn holds_void(span: Span) -> Diagnostic {
    Diagnostic::new(Code::NoValue, span, "`void` means no value, so only a function can be `void`")
        .help("use a type such as `int` or `float`")
}

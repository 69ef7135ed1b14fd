use ff3d_hir::{Expression, ExpressionKind, Literal, Statement, StatementKind, Type};
use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::ast::{self, View};
use ff3d_syntax::{Spanned, SyntaxKind};

use super::{Checker, SymbolId};
use crate::SymbolKind;

pub(super) fn declared_kind(declaration: &ast::Declaration) -> SymbolKind {
    match ast::token_of_kind(declaration, SyntaxKind::ConstKeyword) {
        Some(_) => SymbolKind::Constant,
        None => SymbolKind::Variable,
    }
}

impl Checker<'_> {
    pub(super) fn scoped<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer_end = std::mem::replace(&mut self.function.scope_end, span.end);
        self.variables.enter();
        let result = check(self);
        self.variables.leave();
        self.function.scope_end = outer_end;
        result
    }

    pub(super) fn statements(&mut self, block: &ast::Block) -> Vec<Statement> {
        let statements: Vec<_> = block.statements().filter_map(|statement| self.statement(&statement)).collect();
        let last_reached = statements.iter().position(|statement| !statement.can_finish());
        if let Some([stop, rest @ ..]) = last_reached.map(|index| &statements[index..])
            && let Some((next, last)) = rest.first().zip(rest.last())
        {
            // The manual's language needs a last `return` even after an endless loop.
            if !matches!((&stop.kind, &next.kind), (StatementKind::Loop { .. }, StatementKind::Return(_))) {
                let warning =
                    Diagnostic::new(Code::UnreachableCode, next.span.to(last.span), "this code can never run");
                let warning = warning.label("never reached").related(stop.span, "nothing gets past this");
                self.whole.hints.push(warning.help("move it earlier or remove it"));
            }
        }
        statements
    }

    pub(super) fn block(&mut self, block: Option<ast::Block>) -> Vec<Statement> {
        block.map(|block| self.scoped(block.span(), |checker| checker.statements(&block))).unwrap_or_default()
    }

    pub(super) fn statement(&mut self, statement: &ast::Statement) -> Option<Statement> {
        use ast::Statement::*;
        let span = statement.span();
        let kind = match statement {
            Declaration(declaration) => self.guarded(span, |checker| checker.declaration(declaration))?,
            Assignment(assignment) => self.guarded(span, |checker| checker.assignment(assignment))?,
            ExpressionStatement(call) => self.guarded(span, |checker| checker.call_statement(call.expression()?))?,
            Return(statement) => StatementKind::Return(self.guarded(span, |checker| checker.returned(statement))),
            Block(block) => StatementKind::Block(self.block(Some(block.clone()))),
            If(conditional) => self.conditional(conditional),
            While(looped) => {
                let condition = Some(self.condition(looped.condition(), header(span, looped.body())));
                StatementKind::Loop { condition, body: self.loop_body(looped.body()), step: Vec::new() }
            }
            Repeat(looped) => self.repeat_loop(looped)?,
            For(looped) => self.scoped(span, |checker| checker.for_loop(looped)),
            ForEach(looped) => self.scoped(span, |checker| checker.for_each_loop(looped))?,
            Break(_) => self.jump("break", span, StatementKind::Break)?,
            Continue(_) => self.jump("continue", span, StatementKind::Continue)?,
        };
        Some(Statement::new(kind, span))
    }

    fn declaration(&mut self, declaration: &ast::Declaration) -> Option<StatementKind> {
        if let Some(diagnostic) = self.call_as_declaration(declaration) {
            return self.fail(diagnostic);
        }
        let span = declaration.span();
        // After `int a[3]`, the type is not the one written.
        let has_late_brackets = self.quiet && self.text[span.range().end..].starts_with('[');
        let ty = self.value_type(declaration.ty()).filter(|_| !has_late_brackets);
        let value = self.initial_value(declaration, ty);
        let kind = declared_kind(declaration);
        let hidden = declaration.names().next().and_then(|name| self.variables.get(&self.text[name.span().range()]));
        let declared: Vec<_> = declaration.names().map(|name| self.declare_local(&name, kind, ty, span.end)).collect();
        let &(symbol, local) = declared.first()?;
        self.remember_constant(symbol, value.as_ref());
        if let Some((hidden, _)) = hidden.filter(|_| value.is_some()) {
            self.note_hiding(symbol, hidden);
        }
        Some(StatementKind::Declare(local, value.unwrap_or(Expression::new(ExpressionKind::Zero, ty?, span))))
    }

    pub(super) fn initial_value(&mut self, declaration: &ast::Declaration, ty: Option<Type>) -> Option<Expression> {
        let span = declaration.names().next()?.span();
        let name = &self.text[span.range()];
        if declaration.value().is_none() && declared_kind(declaration) == SymbolKind::Constant {
            let diagnostic = Diagnostic::new(Code::MissingValue, span, format!("the constant `{name}` needs a value"));
            return self.fail(diagnostic.help("it cannot change later, so write `=` and its value here"));
        }
        self.expect(declaration.value(), ty, || format!("`{name}` holds"))
    }

    /// Lets each use of a literal constant be the literal, which the code generator can fold.
    pub(super) fn remember_constant(&mut self, symbol: SymbolId, value: Option<&Expression>) {
        let is_constant = self.symbols.declared[symbol].kind != SymbolKind::Variable;
        if let Some(literal) =
            value.and_then(Expression::literal).filter(|value| is_constant && !value.ty().is_counted())
        {
            self.whole.constant_values.insert(symbol, literal.clone());
        }
    }

    fn call_statement(&mut self, expression: ast::Expression) -> Option<StatementKind> {
        if let ast::Expression::Call(call) = &expression {
            let made = self.call(call)?;
            if made.ty.as_struct().is_none() || !matches!(made.kind, ExpressionKind::Record(_)) {
                return Some(StatementKind::Evaluate(made));
            }
            let message = format!("this makes {} but does nothing with it", made.ty.with_article());
            return self.fail(Diagnostic::new(Code::UnusedValue, made.span, message).help("store it in a variable"));
        }
        let value = self.value(&expression, None)?;
        let diagnostic =
            Diagnostic::new(Code::UnusedValue, value.span, "this works out a value but does nothing with it");
        let operator = if let ast::Expression::Chain(chain) = &expression { chain.operators().next() } else { None };
        self.fail(match operator.filter(|operator| operator.kind() == SyntaxKind::Equal) {
            Some(equal) => diagnostic.help("`==` compares; to store a value, use `=`").fix(equal.span(), "="),
            None if self.function.result == Some(value.ty)
                && expression.syntax().parent()?.next_sibling().is_none() =>
            {
                diagnostic.help("to make it the function's result, put `return` before it").fix(value.span.before(), "return ")
            }
            None if matches!(&value.kind, ExpressionKind::Chain(first, _) if first.variable().is_some() && first.ty == value.ty) => {
                let name = self.source(expression.syntax().first_child()?.span());
                diagnostic.help(format!("to change `{name}`, store the result in it")).fix(value.span.before(), format!("{name} = "))
            }
            None => diagnostic.help("store it with `=`, or show it with `print(...)`"),
        })
    }

    fn returned(&mut self, statement: &ast::Return) -> Option<Expression> {
        let (name, result) = (self.function.name.clone(), self.function.result);
        let wrong = |message| Diagnostic::new(Code::WrongReturn, statement.span(), message);
        match (result, statement.value()) {
            (Some(Type::VOID), Some(value)) => {
                // An editor needs the value's names and types, but its mistakes would be a second message.
                let reported = self.diagnostics.len();
                let ty = self.value(&value, None).map(|value| value.ty);
                self.diagnostics.truncate(reported);
                (!std::mem::replace(&mut self.function.is_refused_result, true)).then_some(())?;
                let diagnostic = wrong(format!("`{name}` is `void`, so it cannot return a value"));
                self.fail(match ty.zip(self.function.result_span) {
                    Some((ty, written)) => diagnostic
                        .related(written, "`void` means no result")
                        .help(format!("to give back {}, write that type in place of `void`", ty.with_article()))
                        .fix(written, ty.to_string()),
                    None => diagnostic.help("write `return;`, or give the function a result type"),
                })
            }
            (Some(result), None) if result != Type::VOID => self.fail(
                wrong(format!("`{name}` must return {}, but this `return` has no value", result.with_article()))
                    .help("put the result after `return`"),
            ),
            (_, value) => self.expect(value, result, || format!("`{name}` must return")),
        }
    }

    fn conditional(&mut self, conditional: &ast::If) -> StatementKind {
        let arms = conditional
            .arms()
            .map(|arm| (self.condition(arm.condition(), header(arm.span(), arm.body())), self.block(arm.body())));
        let arms = arms.collect();
        StatementKind::If { arms, otherwise: self.block(conditional.otherwise().and_then(|last| last.body())) }
    }

    /// A wrong condition counts as `true`, so that the flow around it can still be checked.
    pub(super) fn condition(&mut self, condition: Option<ast::Expression>, header: Span) -> Expression {
        self.guarded(header, |checker| checker.expect(condition, Some(Type::BOOL), || "a condition must be".into()))
            .unwrap_or(Expression::from_literal(Literal::Bool(true), header))
    }
}

/// The part of a statement before its body.
pub(super) fn header(statement: Span, body: Option<ast::Block>) -> Span {
    body.map_or(statement, |body| statement.until(body.span()))
}

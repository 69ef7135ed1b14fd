use ff3d_hir::BinaryOperator::{Add, Less};
use ff3d_hir::{
    Assignment, Check, Expression, ExpressionKind, Local, LocalId, Place, Root, Statement, StatementKind, Type,
    Variable, builtins,
};
use ff3d_source::{Code, Diagnostic, Span};
use ff3d_syntax::{Spanned, ast};

use super::Checker;
use super::statements::header;
use crate::{SymbolKind, mistakes};

impl Checker<'_> {
    pub(super) fn repeat_loop(&mut self, looped: &ast::Repeat) -> Option<StatementKind> {
        let count = self.guarded(header(looped.span(), looped.body()), |checker| {
            checker.expect(looped.count(), Some(Type::INT), || "`repeat` counts with".into())
        });
        Some(StatementKind::Repeat { body: self.loop_body(looped.body()), count: count? })
    }

    pub(super) fn for_loop(&mut self, looped: &ast::For) -> StatementKind {
        let header = header(looped.span(), looped.body());
        let part = |checker: &mut Self, statement: Option<ast::Statement>| {
            Vec::from_iter(checker.guarded(header, |checker| checker.statement(&statement?)))
        };
        let mut statements = part(self, looped.start().and_then(|start| start.statement()));
        let condition = looped.condition().map(|condition| self.condition(condition.expression(), header));
        let step = part(self, looped.step().and_then(|step| step.statement()));
        let kind = StatementKind::Loop { condition, body: self.loop_body(looped.body()), step };
        if statements.is_empty() {
            return kind;
        }
        statements.push(Statement::new(kind, looped.span()));
        StatementKind::Block(statements)
    }

    /// It becomes a loop over the indexes of a hidden variable.
    pub(super) fn for_each_loop(&mut self, looped: &ast::ForEach) -> Option<StatementKind> {
        let span = header(looped.span(), looped.body());
        let ty = self.guarded(span, |checker| checker.value_type(looped.ty()));
        let items = self.guarded(span, |checker| checker.items_to_visit(looped, ty));
        let item = looped.name().map(|name| self.declare_local(&name, SymbolKind::Variable, ty, span.end));
        // Going round once for each item is a use in itself.
        self.read_variables.extend(item.map(|(symbol, _)| symbol));
        let body = self.loop_body(looped.body());
        let (ty, items, (_, item)) = (ty?, items?, item?);

        let declare = |local, value| Statement::new(StatementKind::Declare(local, value), span);
        let ((kept, sequence), (counter, index)) =
            (self.hidden_local(items.ty, span), self.hidden_local(Type::INT, span));
        let length = Expression::builtin(builtins::resolve("len", &[items.ty])?.0, vec![sequence.clone()], span);
        let condition = index.clone().then(Less, span, length);
        let current =
            Expression::new(ExpressionKind::Index(Box::new(sequence), Box::new(index), Check::Passed), ty, span);
        let body = vec![declare(item, current), Statement::new(StatementKind::Block(body), looped.body()?.span())];
        let (place, value) = (Place::of(Root::Variable(Variable::Local(counter))), Expression::int(1, span));
        let advance = Assignment { place, operator: Some((Add, span)), check: Check::Passed, value };
        let step = vec![Statement::new(StatementKind::Assign(Box::new(advance)), span)];
        let visit = Statement::new(StatementKind::Loop { condition, body, step }, looped.span());
        Some(StatementKind::Block(vec![declare(kept, items), declare(counter, Expression::int(0, span)), visit]))
    }

    fn items_to_visit(&mut self, looped: &ast::ForEach, item: Option<Type>) -> Option<Expression> {
        let items = self.value(&looped.sequence()?, Some(item.map_or(Type::VOID, Type::array)))?;
        let items = match self.fitted(items, item?.array()) {
            Ok(items) => return Some(items),
            Err(items) if items.ty == Type::STRING && item == Some(Type::STRING) => return Some(items),
            Err(items) => items,
        };
        let Some(held) = items.ty.element().or((items.ty == Type::STRING).then_some(Type::STRING)) else {
            let message = format!("`in` needs an array or a string, but this is {}", items.ty.with_article());
            let help = "to count, write `for (int i = 0; i < n; i++)`";
            return self.fail(Diagnostic::new(Code::TypeMismatch, items.span, message).help(help));
        };
        let (written, name) = (looped.ty()?.span(), self.source(items.span));
        let message = format!("each item of `{name}` is {}, not {}", held.with_article(), item?.with_article());
        let diagnostic =
            Diagnostic::new(Code::TypeMismatch, written, message).related(items.span, items.ty.with_article());
        self.fail(diagnostic.did_you_mean(&held.to_string()))
    }

    /// Also gives an expression that reads it.
    fn hidden_local(&mut self, ty: Type, span: Span) -> (LocalId, Expression) {
        let local = LocalId(self.function.locals.len());
        self.function.locals.push(Local::unnamed(ty, span));
        (local, Expression::local(local, ty, span))
    }

    pub(super) fn loop_body(&mut self, body: Option<ast::Block>) -> Vec<Statement> {
        self.function.loop_depth += 1;
        let statements = self.block(body);
        self.function.loop_depth -= 1;
        statements
    }

    pub(super) fn jump(&mut self, keyword: &str, span: Span, kind: StatementKind) -> Option<StatementKind> {
        if self.function.loop_depth == 0 { self.fail(mistakes::outside_loop(keyword, span)) } else { Some(kind) }
    }
}

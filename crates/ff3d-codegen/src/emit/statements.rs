use ff3d_hir::{Expression, Statement, StatementKind, Type};
use ff3d_source::Span;
use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;

use super::exits::Jump;
use super::values::Value;
use super::{Emitted, Emitter};

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn statements(&mut self, statements: &[Statement]) -> Emitted {
        for statement in statements {
            if !self.is_reachable() {
                break;
            }
            self.set_location(statement.span);
            self.statement(statement)?;
        }
        Ok(())
    }

    /// Statements in a scope of their own.
    fn block(&mut self, statements: &[Statement]) -> Emitted {
        let outer_scope = self.enter_debug_scope(statements);
        self.in_scope(|emitter| emitter.statements(statements))?;
        self.leave_debug_scope(outer_scope);
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Emitted {
        match &statement.kind {
            StatementKind::Declare(local, value) => {
                let value = self.expression(value)?;
                self.describe_local(*local);
                self.initialise_local(*local, value)
            }
            StatementKind::Assign(assignment) => self.assignment(assignment),
            StatementKind::Evaluate(expression) => self.expression(expression).and_then(|value| self.discard(&value)),
            StatementKind::Block(body) => self.block(body),
            StatementKind::If { arms, otherwise } => self.conditional(arms, otherwise),
            StatementKind::Loop { condition, body, step } => {
                let test = |emitter: &mut Self, inside, done| match condition {
                    Some(condition) => emitter.branch(condition, inside, done),
                    None => emitter.jump(inside),
                };
                self.repetition(statement.span, test, body, |emitter| emitter.block(step))
            }
            StatementKind::Repeat { count, body } => self.repeat(statement.span, count, body),
            StatementKind::Break => self.leave_round(Jump::Break),
            StatementKind::Continue => self.leave_round(Jump::Continue),
            StatementKind::Return(value) => {
                let value = value.as_ref().map_or(Ok(Value::void()), |value| self.owned_expression(value))?;
                self.leave_function(&value)
            }
        }
    }

    fn conditional(&mut self, arms: &[(Expression, Vec<Statement>)], otherwise: &[Statement]) -> Emitted {
        let done = self.new_block("endif");
        for (condition, body) in arms {
            self.set_location(condition.span);
            let (taken, skipped) = (self.new_block("then"), self.new_block("else"));
            self.branch(condition, taken, skipped)?;
            self.enter(taken);
            self.block(body)?;
            self.jump(done)?;
            self.enter(skipped);
            self.set_location(condition.span);
        }
        self.block(otherwise)?;
        self.jump(done)?;
        self.enter(done);
        Ok(())
    }

    fn repeat(&mut self, span: Span, count: &Expression, body: &[Statement]) -> Emitted {
        let (left, count) = (self.stack_slot("repeats.left", Type::INT)?, self.expression(count)?);
        self.store(left, &count)?;
        let any_left = |emitter: &mut Self, inside, done| {
            let test =
                emitter.builder.build_int_compare(IntPredicate::SGT, emitter.load(left)?.int(), emitter.int(0), "")?;
            emitter.builder.build_conditional_branch(test, inside, done).map(drop)
        };
        // What is left is above zero here, so this cannot overflow.
        let count_down = |emitter: &mut Self| {
            let fewer = emitter.builder.build_int_nsw_sub(emitter.load(left)?.int(), emitter.int(1), "")?;
            emitter.store(left, &Value::scalar(Type::INT, fewer))
        };
        self.repetition(span, any_left, body, count_down)
    }

    /// `test` goes to its first block for another round, and otherwise to its second.
    fn repetition(
        &mut self,
        span: Span,
        test: impl FnOnce(&mut Self, BasicBlock<'ctx>, BasicBlock<'ctx>) -> Emitted,
        body: &[Statement],
        step: impl FnOnce(&mut Self) -> Emitted,
    ) -> Emitted {
        let [top, inside, next, done] = ["loop", "body", "next", "endloop"].map(|name| self.new_block(name));
        self.body.exits.enter_loop(next, done, span.closer());
        self.jump(top)?;
        self.enter(top);
        test(self, inside, done)?;
        self.enter(inside);
        self.block(body)?;
        self.jump(next)?;
        self.enter(next);
        self.set_location(span);
        step(self)?;
        self.jump(top)?;
        self.body.exits.leave_loop();
        self.enter(done);
        Ok(())
    }
}

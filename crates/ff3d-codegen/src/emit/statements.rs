use ff3d_hir::{Expression, Statement, StatementKind, Type};
use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;

use super::checks::OnFailure;
use super::values::Value;
use super::{Emitted, Emitter};
use crate::counted_loops;
use crate::turns::{self, LONGEST_RUN, Rotation, Turn};

#[derive(Clone, Copy)]
pub struct Loop<'ctx> {
    next: BasicBlock<'ctx>,
    done: BasicBlock<'ctx>,
    /// How many owning locals were in scope outside it.
    owners_outside: usize,
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn statements(&mut self, mut statements: &[Statement]) -> Emitted {
        while let Some(first) = statements.first().filter(|_| self.is_reachable()) {
            self.set_location(first.span.start);
            let run: Vec<Turn> = statements.iter().take(LONGEST_RUN).map_while(turns::literal_turn).collect();
            if run.is_empty() {
                self.statement(first)?;
            } else {
                self.keep_lines(&statements[..run.len()])?;
                self.rotation(turns::fuse(&run))?;
            }
            statements = &statements[run.len().max(1)..];
        }
        Ok(())
    }

    /// Statements in a scope of their own.
    fn block(&mut self, statements: &[Statement]) -> Emitted {
        let (outside, outer_scope) = (self.frame.owners.len(), self.enter_debug_scope(statements));
        self.statements(statements)?;
        if self.is_reachable() {
            self.release_owners_from(outside)?;
        }
        self.frame.owners.truncate(outside);
        self.leave_debug_scope(outer_scope);
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Emitted {
        match &statement.kind {
            StatementKind::Declare(local, value) => {
                let value = self.expression(value)?;
                self.describe_local(*local, None);
                self.initialise_local(*local, value)
            }
            StatementKind::Assign(assignment) => self.assignment(assignment),
            StatementKind::Evaluate(expression) => self.expression(expression).and_then(|value| self.discard(&value)),
            StatementKind::Block(body) => self.block(body),
            StatementKind::If { arms, otherwise } => self.conditional(arms, otherwise),
            StatementKind::Loop { condition, body, step } => {
                let emit_loop = |emitter: &mut Self| {
                    let test = |emitter: &mut Self| condition.as_ref().map(|test| emitter.expression(test)).transpose();
                    emitter.repetition(statement, test, body, |emitter| emitter.block(step))
                };
                let condition = condition.as_ref().filter(|_| self.may_rearrange());
                match condition.and_then(|condition| counted_loops::recognise(condition, body, step)) {
                    Some(counted) => self.counted_loop(&counted, emit_loop),
                    None => emit_loop(self),
                }
            }
            StatementKind::Repeat { count, body } => self.repeat(statement, count, body),
            StatementKind::Break => self.leave_iteration(|looped| looped.done),
            StatementKind::Continue => self.leave_iteration(|looped| looped.next),
            StatementKind::Return(value) => {
                let value = value.as_ref().map_or(Ok(Value::void()), |value| self.owned_expression(value))?;
                self.leave_function(&value)
            }
        }
    }

    fn rotation(&mut self, rotation: Rotation) -> Emitted {
        let (symbol, arguments) = match rotation {
            Rotation::Single(turn) => {
                let (sine, cosine) = turn.sine_cosine();
                let axes = [turn.axis, turn.toward].map(|axis| self.int(axis as i64).into());
                let weights = [sine, cosine].map(|weight| self.context.f64_type().const_float(weight).into());
                ("ff3d_turn_toward", [axes, weights].concat())
            }
            Rotation::General(weights) => ("ff3d_turn_by", vec![self.doubles(weights.as_flattened())]),
        };
        self.call_runtime(symbol, Type::VOID, &arguments).map(drop)
    }

    fn conditional(&mut self, arms: &[(Expression, Vec<Statement>)], otherwise: &[Statement]) -> Emitted {
        let mut in_arms = OnFailure::Stop;
        let done = self.new_block("endif");
        for (condition, body) in arms {
            self.set_location(condition.span.start);
            let test = self.expression(condition)?.int();
            if arms.len() == 1 && self.may_rearrange() {
                in_arms = self.check_arms_early(test, [body, otherwise])?;
            }
            let (taken, skipped) = (self.new_block("then"), self.new_block("else"));
            self.builder.build_conditional_branch(test, taken, skipped)?;
            self.enter(taken);
            self.failing(in_arms, |emitter| emitter.block(body))?;
            self.jump(done)?;
            self.enter(skipped);
            self.set_location(condition.span.start);
        }
        self.failing(in_arms, |emitter| emitter.block(otherwise))?;
        self.jump(done)?;
        self.enter(done);
        Ok(())
    }

    fn repeat(&mut self, statement: &Statement, count: &Expression, body: &[Statement]) -> Emitted {
        let (left, count) = (self.stack_slot("repeats.left", Type::INT)?, self.expression(count)?);
        self.store(left, &count)?;
        let any_left = |emitter: &mut Self| {
            let test =
                emitter.builder.build_int_compare(IntPredicate::SGT, emitter.load(left)?.int(), emitter.int(0), "")?;
            Ok(Some(Value::scalar(Type::BOOL, test)))
        };
        let count_down = |emitter: &mut Self| {
            let fewer = emitter.builder.build_int_nsw_sub(emitter.load(left)?.int(), emitter.int(1), "")?;
            emitter.store(left, &Value::scalar(Type::INT, fewer))
        };
        self.repetition(statement, any_left, body, count_down)
    }

    fn repetition(
        &mut self,
        statement: &Statement,
        condition: impl FnOnce(&mut Self) -> Emitted<Option<Value<'ctx>>>,
        body: &[Statement],
        step: impl FnOnce(&mut Self) -> Emitted,
    ) -> Emitted {
        let [test, inside, next, done] = ["loop", "body", "next", "endloop"].map(|name| self.new_block(name));
        self.frame.loops.push(Loop { next, done, owners_outside: self.frame.owners.len() });
        self.jump(test)?;
        self.enter(test);
        match condition(self)? {
            Some(condition) => self.builder.build_conditional_branch(condition.int(), inside, done).map(drop)?,
            None => self.jump(inside)?,
        }
        self.enter(inside);
        self.block(body)?;
        self.jump(next)?;
        self.enter(next);
        self.set_location(statement.span.start);
        step(self)?;
        self.jump(test)?;
        self.frame.loops.pop();
        self.enter(done);
        Ok(())
    }

    fn leave_iteration(&mut self, target: fn(Loop<'ctx>) -> BasicBlock<'ctx>) -> Emitted {
        let looped = *self.frame.loops.last().expect("the checker keeps `break` and `continue` inside loops");
        self.release_owners_from(looped.owners_outside)?;
        self.jump(target(looped))
    }
}

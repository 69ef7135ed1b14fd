//! The checks that end in a run-time error, and two ways to make them cheaper. Neither drops one.

use std::{mem, ptr};

use ff3d_hir::BinaryOperator::{Add, Divide, Multiply, Remainder, Subtract};
use ff3d_hir::{Assignment, Expression, ExpressionKind, Literal, Place, Statement, StatementKind, Type, Variable};
use ff3d_source::Span;
use inkwell::IntPredicate;
use inkwell::basic_block::BasicBlock;
use inkwell::values::{BasicValue, IntValue};

use super::values::{Slot, Value};
use super::{Emitted, Emitter};
use crate::counted_loops::CountedLoop;

/// Of an arm that is checked whether or not it is taken.
const MOST_EAGER_OPERATORS: usize = 2;

/// What a check that fails does.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum OnFailure<'ctx> {
    #[default]
    Stop,
    StopIf(IntValue<'ctx>),
    JumpTo(BasicBlock<'ctx>),
    /// It has been made already.
    Impossible,
}

impl<'ctx> Emitter<'_, 'ctx> {
    /// Ends the run with an error at `span` if the condition holds.
    pub(super) fn fail_if(&mut self, condition: IntValue<'ctx>, message: &str, span: Span) -> Emitted {
        if condition.get_zero_extended_constant() == Some(0) || self.frame.on_failure == OnFailure::Impossible {
            return Ok(());
        }
        let passed = self.new_block("ok");
        if let OnFailure::JumpTo(target) = self.frame.on_failure {
            self.branch_rarely(condition, target, passed)?;
            self.enter(passed);
            return Ok(());
        }
        let failed = self.new_block("fail");
        if let OnFailure::StopIf(matters) = self.frame.on_failure {
            let doubtful = self.new_block("doubt");
            self.branch_rarely(condition, doubtful, passed)?;
            self.enter(doubtful);
            let matters = self.disguised(matters)?;
            self.builder.build_conditional_branch(matters, failed, passed)?;
        } else {
            self.builder.build_conditional_branch(condition, failed, passed)?;
        }
        self.enter(failed);
        let arguments = [self.c_string(message), self.site(span)];
        let call = self.call_external("ff3d_fail", None, &arguments)?;
        call.get_called_fn_value().inspect(|&fail| self.add_attributes(fail, &["cold", "noreturn"]));
        self.builder.build_unreachable()?;
        self.enter(passed);
        Ok(())
    }

    /// Hides where a value came from. Otherwise LLVM joins the rare path to an arm, and must keep the branch.
    fn disguised(&mut self, truth: IntValue<'ctx>) -> Emitted<IntValue<'ctx>> {
        let slot = self.scratch("disguise", Type::BOOL)?;
        self.builder.build_store(slot.address, truth)?;
        let loaded = self.builder.build_load(truth.get_type(), slot.address, "")?;
        loaded.as_instruction_value().inspect(|load| load.set_volatile(true).expect("it is a load"));
        Ok(loaded.into_int_value())
    }

    fn branch_rarely(&self, condition: IntValue<'ctx>, rare: BasicBlock<'ctx>, usual: BasicBlock<'ctx>) -> Emitted {
        let never = self.context.bool_type().const_zero();
        let hinted = self.intrinsic("llvm.expect.i1", &[condition.into(), never.into()])?.into_int_value();
        self.builder.build_conditional_branch(hinted, rare, usual).map(drop)
    }

    pub(super) fn failing<T>(
        &mut self,
        how: OnFailure<'ctx>,
        emit: impl FnOnce(&mut Self) -> Emitted<T>,
    ) -> Emitted<T> {
        let before = mem::replace(&mut self.frame.on_failure, how);
        let result = emit(self);
        self.frame.on_failure = before;
        result
    }

    /// Emits something that belongs to `expression`, without checks if those were made before its loop.
    pub(super) fn checking<T>(
        &mut self,
        expression: &Expression,
        emit: impl FnOnce(&mut Self) -> Emitted<T>,
    ) -> Emitted<T> {
        let is_checked = self.frame.checked_early.contains(&ptr::from_ref(expression));
        self.failing(if is_checked { OnFailure::Impossible } else { self.frame.on_failure }, emit)
    }

    pub(super) fn element(&mut self, array: &Value<'ctx>, index: &Value<'ctx>, span: Span) -> Emitted<Slot<'ctx>> {
        if self.frame.on_failure == OnFailure::Stop {
            return self.item_slot("ff3d_array_at", array, Some(index), Some(span));
        }
        let length = self.call_runtime("ff3d_array_length", Type::INT, &array.parts)?.int();
        self.fail_if(self.builder.build_int_compare(IntPredicate::UGE, index.int(), length, "")?, "", span)?;
        self.item_slot("ff3d_array_item", array, Some(index), None)
    }

    /// Makes a loop's checks for its first and last pass. If all hold, it runs without them; if not, as written,
    /// so that the error comes at the right moment.
    pub(super) fn counted_loop(&mut self, counted: &CountedLoop, emit_loop: impl Fn(&mut Self) -> Emitted) -> Emitted {
        let (as_written, done) = (self.new_block("checked"), self.new_block("endcounted"));
        self.failing(OnFailure::JumpTo(as_written), |emitter| emitter.check_both_ends(counted))?;
        let indexes = counted.accesses.iter().map(|&(_, index)| index);
        self.frame.checked_early = indexes.chain([counted.bound, counted.advance]).map(ptr::from_ref).collect();
        emit_loop(self)?;
        self.frame.checked_early.clear();
        self.jump(done)?;
        self.enter(as_written);
        emit_loop(self)?;
        self.jump(done)?;
        self.enter(done);
        Ok(())
    }

    fn check_both_ends(&mut self, counted: &CountedLoop) -> Emitted {
        let (span, counter) = (counted.bound.span, self.frame.locals[counted.counter.0].1);
        let (bound, stride) = (self.expression(counted.bound)?, self.expression(counted.stride)?);
        self.fail_if(self.builder.build_int_compare(IntPredicate::SLE, stride.int(), self.int(0), "")?, "", span)?;
        let short_of_bound = Value::scalar(Type::INT, self.int(-i64::from(!counted.includes_bound)));
        let last = self.binary(counted.direction, bound, short_of_bound, span)?;
        self.binary(counted.direction, last.clone(), stride, span)?;

        let at_last = self.scratch("last", Type::INT)?;
        self.store(at_last, &last)?;
        for end in [at_last, counter] {
            self.frame.locals[counted.counter.0].1 = end;
            for (array, index) in &counted.accesses {
                let (array, index) = (self.expression(array)?, self.expression(index)?);
                self.element(&array, &index, span)?;
            }
        }
        Ok(())
    }

    /// LLVM turns a small `if` into a conditional move, which cannot be mispredicted, but not if an arm has an
    /// overflow check. So the checks of both arms are made here, and count only for the arm that `test` picks.
    /// Gives how the arms themselves are then to be checked.
    pub(super) fn check_arms_early(
        &mut self,
        test: IntValue<'ctx>,
        arms: [&[Statement]; 2],
    ) -> Emitted<OnFailure<'ctx>> {
        let [Some(taken), Some(otherwise)] = arms.map(cheap_assignment) else { return Ok(OnFailure::Stop) };
        for (arm, matters) in [(taken, test), (otherwise, self.builder.build_not(test, "")?)] {
            let Some((variable, assignment)) = arm else { continue };
            self.failing(OnFailure::StopIf(matters), |emitter| {
                let (old, value) =
                    (emitter.load(emitter.variable_slot(variable))?, emitter.expression(&assignment.value)?);
                assignment.operator.map(|(operator, span)| emitter.binary(operator, old, value, span)).transpose()
            })?;
        }
        Ok(OnFailure::Impossible)
    }
}

/// `Some(None)` for an empty arm.
fn cheap_assignment(arm: &[Statement]) -> Option<Option<(Variable, &Assignment)>> {
    let [Statement { kind: StatementKind::Assign(assignment), .. }] = arm else {
        return arm.is_empty().then_some(None);
    };
    let Place::Variable(variable @ Variable::Local(_)) = assignment.place else { return None };
    let (first, links) = match &assignment.value.kind {
        ExpressionKind::Chain(first, links) => (&**first, &links[..]),
        _ => (&assignment.value, &[][..]),
    };
    let combined = assignment.operator.map(|(operator, _)| (operator, &assignment.value));
    let operations: Vec<_> = links.iter().map(|link| (link.operator, &link.operand)).chain(combined).collect();
    let is_plain = |operand: &Expression| {
        operand.ty == Type::INT && matches!(operand.kind, ExpressionKind::Literal(_) | ExpressionKind::Variable(_))
    };
    let is_quick = |&(operator, operand): &(_, &Expression)| match operator {
        Divide | Remainder => matches!(operand.literal(), Some(Literal::Int(1..))),
        _ => matches!(operator, Add | Subtract | Multiply),
    };
    let is_cheap = operations.len() <= MOST_EAGER_OPERATORS && operations.iter().all(is_quick);
    let is_int = assignment.component.is_none() && is_plain(first) && links.iter().all(|link| is_plain(&link.operand));
    (is_cheap && is_int).then_some(Some((variable, assignment)))
}

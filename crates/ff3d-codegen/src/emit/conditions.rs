//! Branches inside expressions: `&&`, `||` and `?:`, and the checks that end in a run-time error.

use ff3d_hir::BinaryOperator::{And, Or};
use ff3d_hir::{Expression, ExpressionKind, Link, Type};
use ff3d_source::Span;
use inkwell::basic_block::BasicBlock;
use inkwell::values::{BasicValueEnum, IntValue};

use super::values::Value;
use super::{Emitted, Emitter};

impl<'ctx> Emitter<'_, 'ctx> {
    /// Ends the run with an error at `span` if the condition holds. `fault` is a function of `ff3d.h`.
    pub(super) fn fail_if(
        &mut self,
        condition: IntValue<'ctx>,
        fault: &str,
        values: &[BasicValueEnum<'ctx>],
        span: Span,
    ) -> Emitted {
        if condition.get_zero_extended_constant() == Some(0) {
            return Ok(());
        }
        let (passed, failed) = (self.new_block("ok"), self.new_block("fail"));
        self.builder.build_conditional_branch(condition, failed, passed)?;
        self.enter(failed);
        let arguments = [values, &[self.site(span)]].concat();
        if let Some(fail) = self.call_external(fault, None, &arguments)?.get_called_fn_value() {
            self.add_attributes(fail, &["cold", "noreturn"]);
        }
        self.builder.build_unreachable()?;
        self.enter(passed);
        Ok(())
    }

    /// Each operand of a closing run of `&&`, or of `||`, jumps for itself, and so keeps any hint of how likely it is.
    pub(super) fn branch(&mut self, condition: &Expression, yes: BasicBlock<'ctx>, no: BasicBlock<'ctx>) -> Emitted {
        let (first, links) = match &condition.kind {
            ExpressionKind::Chain(first, links) => (&**first, &links[..]),
            _ => (condition, &[][..]),
        };
        let logic = links.last().map(|last| last.operator).filter(|operator| matches!(operator, And | Or));
        let run = links.iter().rev().take_while(|link| Some(link.operator) == logic).count();
        let (leading, run) = links.split_at(links.len() - run);
        let mut truth = self.chain(first, leading)?.int();
        for link in run {
            let undecided = self.new_block("right");
            let (yes, no) = if link.operator == And { (undecided, no) } else { (yes, undecided) };
            self.builder.build_conditional_branch(truth, yes, no)?;
            self.enter(undecided);
            truth = self.expression(&link.operand)?.int();
        }
        self.builder.build_conditional_branch(truth, yes, no).map(drop)
    }

    pub(super) fn short_circuit(&mut self, left: IntValue<'ctx>, link: &Link) -> Emitted<Value<'ctx>> {
        let early = (Value::scalar(Type::BOOL, self.truth(link.operator == Or)), self.current_block());
        let (undecided, done) = (self.new_block("right"), self.new_block("decided"));
        let (yes, no) = if link.operator == And { (undecided, done) } else { (done, undecided) };
        self.builder.build_conditional_branch(left, yes, no)?;
        self.enter(undecided);
        let late = self.outcome(&link.operand, done)?;
        self.join(Type::BOOL, &[early, late], done)
    }

    pub(super) fn choice(&mut self, arms: &[(Expression, Expression)], otherwise: &Expression) -> Emitted<Value<'ctx>> {
        let (done, mut outcomes) = (self.new_block("chosen"), Vec::new());
        for (condition, value) in arms {
            let (taken, skipped) = (self.new_block("then"), self.new_block("else"));
            self.branch(condition, taken, skipped)?;
            self.enter(taken);
            outcomes.push(self.outcome(value, done)?);
            self.enter(skipped);
        }
        outcomes.push(self.outcome(otherwise, done)?);
        self.join(otherwise.ty, &outcomes, done)
    }

    /// Gives the value with the block that it goes to `done` from.
    fn outcome(&mut self, value: &Expression, done: BasicBlock<'ctx>) -> Emitted<(Value<'ctx>, BasicBlock<'ctx>)> {
        let value = self.owned_expression(value)?;
        self.jump(done).map(|()| (value, self.current_block()))
    }

    fn join(
        &self,
        ty: Type,
        outcomes: &[(Value<'ctx>, BasicBlock<'ctx>)],
        done: BasicBlock<'ctx>,
    ) -> Emitted<Value<'ctx>> {
        self.enter(done);
        let mut parts = Vec::new();
        for (index, part_type) in self.part_types(ty).into_iter().enumerate() {
            let joined = self.builder.build_phi(part_type, "")?;
            outcomes.iter().for_each(|(value, block)| joined.add_incoming(&[(&value.parts[index], *block)]));
            parts.push(joined.as_basic_value());
        }
        Ok(Value::new(ty, parts))
    }
}

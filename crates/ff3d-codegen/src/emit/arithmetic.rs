//! Arithmetic, with its checks.
//!
//! LLVM is told that an operation cannot overflow (`nsw`) only behind a branch that has made sure of it.

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::{Check, Type, UnaryOperator};
use ff3d_source::Span;
use inkwell::IntPredicate;
use inkwell::values::{BasicValueEnum, FloatValue, IntValue};

use super::values::Value;
use super::{Emitted, Emitter};

/// An operator where it stands in the source.
#[derive(Clone, Copy)]
pub struct Operation {
    pub operator: BinaryOperator,
    pub check: Check,
    pub span: Span,
}

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &Value<'ctx>, span: Span) -> Emitted<Value<'ctx>> {
        let subtraction = Operation { operator: Subtract, check: Check::Needed, span };
        let parts = operand.parts.iter().map(|&part| match (operator, part) {
            (UnaryOperator::Not, _) => Ok(self.builder.build_not(part.into_int_value(), "")?.into()),
            (_, BasicValueEnum::FloatValue(number)) => Ok(self.builder.build_float_neg(number, "")?.into()),
            _ => Ok(self.int_operation(subtraction, self.int(0), part.into_int_value())?.into()),
        });
        Ok(Value::new(operand.ty, parts.collect::<Emitted<_>>()?))
    }

    /// Any operator but `&&` and `||`. It ends the use of both operands.
    pub(super) fn binary(
        &mut self,
        operation: Operation,
        left: Value<'ctx>,
        right: Value<'ctx>,
    ) -> Emitted<Value<'ctx>> {
        let Operation { operator, span, .. } = operation;
        let ty = operator.result(left.ty, right.ty).expect("the program is well typed");
        if ty == Type::STRING {
            let taken = self.own(left)?;
            let joined =
                self.call_runtime("ff3d_string_join", ty, &[taken.parts[0], right.parts[0], self.site(span)])?;
            self.discard(&right)?;
            return Ok(joined);
        }
        if operator.is_comparison() {
            let answer = self.compare(operator, &left, &right)?;
            self.discard_all(&[left, right])?;
            return Ok(Value::scalar(ty, answer));
        }
        // A scalar's one part pairs with each of a vector's three.
        let pairs = left.parts.iter().cycle().zip(right.parts.iter().cycle()).take(ty.part_count());
        let parts = pairs.map(|(&left, &right)| match left {
            BasicValueEnum::FloatValue(left) => {
                Ok(self.float_operation(operator, left, right.into_float_value())?.into())
            }
            _ => Ok(self.int_operation(operation, left.into_int_value(), right.into_int_value())?.into()),
        });
        Ok(Value::new(ty, parts.collect::<Emitted<_>>()?))
    }

    pub(super) fn float_operation(
        &self,
        operator: BinaryOperator,
        left: FloatValue<'ctx>,
        right: FloatValue<'ctx>,
    ) -> Emitted<FloatValue<'ctx>> {
        match operator {
            Add => self.builder.build_float_add(left, right, ""),
            Subtract => self.builder.build_float_sub(left, right, ""),
            Multiply => self.builder.build_float_mul(left, right, ""),
            Divide => self.builder.build_float_div(left, right, ""),
            _ => self.builder.build_float_rem(left, right, ""),
        }
    }

    /// Whether the operation would pass its checks.
    pub(super) fn fits(
        &self,
        operator: BinaryOperator,
        left: IntValue<'ctx>,
        right: IntValue<'ctx>,
    ) -> Emitted<IntValue<'ctx>> {
        let (overflows, _) = self.overflow(operator, left, right)?;
        let fails = match operator {
            Divide | Remainder => self.builder.build_or(overflows, self.equals(right, 0)?, "")?,
            _ => overflows,
        };
        self.builder.build_not(fails, "")
    }

    pub(super) fn int_absolute(&mut self, number: IntValue<'ctx>, span: Span) -> Emitted<BasicValueEnum<'ctx>> {
        self.fail_on_overflow(self.equals(number, i64::MIN)?, self.int(-1), Multiply, number, span)?;
        self.intrinsic("llvm.abs.i64", &[number.into(), self.truth(true).into()])
    }

    fn int_operation(
        &mut self,
        operation: Operation,
        left: IntValue<'ctx>,
        right: IntValue<'ctx>,
    ) -> Emitted<IntValue<'ctx>> {
        let Operation { operator, check, span } = operation;
        if check == Check::Needed {
            if matches!(operator, Divide | Remainder) {
                self.fail_if(self.equals(right, 0)?, "ff3d_fail_division", &[], span)?;
            }
            let (overflows, result) = self.overflow(operator, left, right)?;
            let shown = result.filter(|_| operator != Multiply).unwrap_or(left);
            self.fail_on_overflow(overflows, shown, operator, right, span)?;
            if let Some(result) = result {
                return Ok(result);
            }
        }
        match operator {
            Add => self.builder.build_int_nsw_add(left, right, ""),
            Subtract => self.builder.build_int_nsw_sub(left, right, ""),
            Multiply => self.builder.build_int_nsw_mul(left, right, ""),
            Divide => self.builder.build_int_signed_div(left, right, ""),
            _ => {
                // The smallest `int` % -1 is 0, but the processor would trap; % 1 is 0 as well.
                let divisor = self.builder.build_select(self.equals(right, -1)?, self.int(1), right, "")?;
                self.builder.build_int_signed_rem(left, divisor.into_int_value(), "")
            }
        }
    }

    fn fail_on_overflow(
        &mut self,
        overflows: IntValue<'ctx>,
        left: IntValue<'ctx>,
        operator: BinaryOperator,
        right: IntValue<'ctx>,
        span: Span,
    ) -> Emitted {
        let sign = match operator {
            Add => b'+',
            Subtract => b'-',
            Multiply => b'*',
            _ => b'/',
        };
        self.fail_if(overflows, "ff3d_fail_overflow", &[left, self.int(sign.into()), right].map(Into::into), span)
    }

    /// Whether the result is too large, and the result itself where finding that out gives it.
    fn overflow(
        &self,
        operator: BinaryOperator,
        left: IntValue<'ctx>,
        right: IntValue<'ctx>,
    ) -> Emitted<(IntValue<'ctx>, Option<IntValue<'ctx>>)> {
        let (intrinsic, fold): (_, fn(i64, i64) -> Option<i64>) = match operator {
            Add => ("llvm.sadd.with.overflow.i64", i64::checked_add),
            Subtract => ("llvm.ssub.with.overflow.i64", i64::checked_sub),
            Multiply => ("llvm.smul.with.overflow.i64", i64::checked_mul),
            Divide if right.get_sign_extended_constant().is_none_or(|divisor| divisor == -1) => {
                return Ok((self.builder.build_and(self.equals(right, -1)?, self.equals(left, i64::MIN)?, "")?, None));
            }
            _ => return Ok((self.truth(false), None)),
        };
        let constants = left.get_sign_extended_constant().zip(right.get_sign_extended_constant());
        if let Some(result) = constants.and_then(|(left, right)| fold(left, right)) {
            return Ok((self.truth(false), Some(self.int(result))));
        }
        // A shift or an addition does these products quicker than a multiplication that can report overflow.
        let small_factor = |(number, factor): (_, IntValue)| match factor.get_sign_extended_constant() {
            Some(factor @ (2..=5 | 8 | 9)) if operator == Multiply => Some((number, factor)),
            _ => None,
        };
        if let Some((number, factor)) = [(left, right), (right, left)].into_iter().find_map(small_factor) {
            return Ok((self.is_outside(number, i64::MIN / factor, i64::MAX / factor)?, None));
        }
        let pair = self.context.struct_type(&[left.get_type().into(), self.context.bool_type().into()], false);
        let call = self.call_external(intrinsic, Some(pair.into()), &[left.into(), right.into()])?;
        let pair = call.try_as_basic_value().unwrap_basic().into_struct_value();
        let half = |index| self.builder.build_extract_value(pair, index, "").map(BasicValueEnum::into_int_value);
        Ok((half(1)?, Some(half(0)?)))
    }

    fn is_outside(&self, number: IntValue<'ctx>, lowest: i64, highest: i64) -> Emitted<IntValue<'ctx>> {
        let above_lowest = self.builder.build_int_sub(number, self.int(lowest), "")?;
        self.builder.build_int_compare(IntPredicate::UGT, above_lowest, self.int(highest.wrapping_sub(lowest)), "")
    }

    fn equals(&self, number: IntValue<'ctx>, constant: i64) -> Emitted<IntValue<'ctx>> {
        self.builder.build_int_compare(IntPredicate::EQ, number, self.int(constant), "")
    }
}

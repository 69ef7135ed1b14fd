//! Operators, with their checks.

use ff3d_hir::BinaryOperator::{self, *};
use ff3d_hir::{Type, UnaryOperator};
use ff3d_source::Span;
use inkwell::values::{BasicValueEnum, FloatValue, IntValue};
use inkwell::{FloatPredicate, IntPredicate};

use super::checks::OnFailure;
use super::values::Value;
use super::{Emitted, Emitter};

const OVERFLOW: &str = "integer overflow: the result is too large for an `int`, which reaches about 9.2e18";

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &Value<'ctx>, span: Span) -> Emitted<Value<'ctx>> {
        let parts = operand.parts.iter().map(|&part| match (operator, part) {
            (UnaryOperator::Not, _) => Ok(self.builder.build_not(part.into_int_value(), "")?.into()),
            (_, BasicValueEnum::FloatValue(number)) => Ok(self.builder.build_float_neg(number, "")?.into()),
            _ => Ok(self.checked(Subtract, self.int(0), part.into_int_value(), span)?.into()),
        });
        Ok(Value::new(operand.ty, parts.collect::<Emitted<_>>()?))
    }

    /// Any operator but `&&` and `||`. It ends the use of both operands.
    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        left: Value<'ctx>,
        right: Value<'ctx>,
        span: Span,
    ) -> Emitted<Value<'ctx>> {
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
        let pairs = left.parts.iter().cycle().zip(right.parts.iter().cycle()).take(self.part_types(ty).len());
        let parts = pairs.map(|(&left, &right)| match left {
            BasicValueEnum::FloatValue(left) => {
                Ok(self.float_operation(operator, left, right.into_float_value())?.into())
            }
            _ => Ok(self.int_operation(operator, left.into_int_value(), right.into_int_value(), span)?.into()),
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

    fn int_operation(
        &mut self,
        operator: BinaryOperator,
        left: IntValue<'ctx>,
        right: IntValue<'ctx>,
        span: Span,
    ) -> Emitted<IntValue<'ctx>> {
        if !matches!(operator, Divide | Remainder) {
            return self.checked(operator, left, right, span);
        }
        self.fail_if(self.equals(right, 0)?, "division by zero", span)?;
        let by_minus_one = self.equals(right, -1)?;
        if operator == Remainder {
            // The smallest `int` % -1 is 0, but the processor would trap; % 1 is 0 as well.
            let divisor = self.builder.build_select(by_minus_one, self.int(1), right, "")?.into_int_value();
            return self.builder.build_int_signed_rem(left, divisor, "");
        }
        if !by_minus_one.is_null() {
            self.fail_if(self.builder.build_and(by_minus_one, self.equals(left, i64::MIN)?, "")?, OVERFLOW, span)?;
        }
        self.builder.build_int_signed_div(left, right, "")
    }

    fn checked(
        &mut self,
        operator: BinaryOperator,
        left: IntValue<'ctx>,
        right: IntValue<'ctx>,
        span: Span,
    ) -> Emitted<IntValue<'ctx>> {
        let (intrinsic, fold): (_, fn(i64, i64) -> Option<i64>) = match operator {
            Add => ("llvm.sadd.with.overflow.i64", i64::checked_add),
            Subtract => ("llvm.ssub.with.overflow.i64", i64::checked_sub),
            _ => ("llvm.smul.with.overflow.i64", i64::checked_mul),
        };
        let constants = left.get_sign_extended_constant().zip(right.get_sign_extended_constant());
        if let Some(result) = constants.and_then(|(left, right)| fold(left, right)) {
            return Ok(self.int(result));
        }
        // A shift or an addition does these products quicker than a multiplication that can report overflow.
        let small_factor = |(number, factor): (_, IntValue)| match factor.get_sign_extended_constant() {
            Some(factor @ (2..=5 | 8 | 9)) if operator == Multiply => Some((number, factor)),
            _ => None,
        };
        let scaled = [(left, right), (right, left)].into_iter().find_map(small_factor);
        if let Some((number, factor)) = scaled {
            let (lowest, highest) = (i64::MIN / factor, i64::MAX / factor);
            let above_lowest = self.builder.build_int_sub(number, self.int(lowest), "")?;
            let is_outside = self.builder.build_int_compare(
                IntPredicate::UGT,
                above_lowest,
                self.int(highest.wrapping_sub(lowest)),
                "",
            )?;
            self.fail_if(is_outside, OVERFLOW, span)?;
        }
        if scaled.is_some() || self.frame.on_failure == OnFailure::Impossible {
            return match operator {
                Add => self.builder.build_int_nsw_add(left, right, ""),
                Subtract => self.builder.build_int_nsw_sub(left, right, ""),
                _ => self.builder.build_int_nsw_mul(left, right, ""),
            };
        }
        let pair = self.context.struct_type(&[left.get_type().into(), self.context.bool_type().into()], false);
        let call = self.call_external(intrinsic, Some(pair.into()), &[left.into(), right.into()])?;
        let pair = call.try_as_basic_value().unwrap_basic().into_struct_value();
        let result = self.builder.build_extract_value(pair, 0, "")?.into_int_value();
        self.fail_if(self.builder.build_extract_value(pair, 1, "")?.into_int_value(), OVERFLOW, span)?;
        Ok(result)
    }

    pub(super) fn int_absolute(&mut self, number: IntValue<'ctx>, span: Span) -> Emitted<BasicValueEnum<'ctx>> {
        self.fail_if(self.equals(number, i64::MIN)?, OVERFLOW, span)?;
        self.intrinsic("llvm.abs.i64", &[number.into(), self.context.bool_type().const_all_ones().into()])
    }

    fn equals(&self, number: IntValue<'ctx>, constant: i64) -> Emitted<IntValue<'ctx>> {
        self.builder.build_int_compare(IntPredicate::EQ, number, self.int(constant), "")
    }

    pub(super) fn compare(
        &mut self,
        operator: BinaryOperator,
        left: &Value<'ctx>,
        right: &Value<'ctx>,
    ) -> Emitted<IntValue<'ctx>> {
        let firsts = [left.parts[0], right.parts[0]];
        match (operator, left.ty) {
            (NotEqual, _) => {
                let equal = self.compare(Equal, left, right)?;
                self.builder.build_not(equal, "")
            }
            (Equal, Type::STRING) => Ok(self.call_runtime("ff3d_string_equal", Type::BOOL, &firsts)?.int()),
            (_, Type::STRING) => {
                let order = self.call_runtime("ff3d_string_compare", Type::INT, &firsts)?;
                self.compare_scalars(operator, order.parts[0], self.int(0).into())
            }
            _ => {
                (1..left.parts.len()).try_fold(self.compare_scalars(operator, firsts[0], firsts[1])?, |so_far, axis| {
                    self.builder.build_and(
                        so_far,
                        self.compare_scalars(operator, left.parts[axis], right.parts[axis])?,
                        "",
                    )
                })
            }
        }
    }

    fn compare_scalars(
        &self,
        operator: BinaryOperator,
        left: BasicValueEnum<'ctx>,
        right: BasicValueEnum<'ctx>,
    ) -> Emitted<IntValue<'ctx>> {
        let (for_ints, for_floats) = match operator {
            Less => (IntPredicate::SLT, FloatPredicate::OLT),
            LessOrEqual => (IntPredicate::SLE, FloatPredicate::OLE),
            Greater => (IntPredicate::SGT, FloatPredicate::OGT),
            GreaterOrEqual => (IntPredicate::SGE, FloatPredicate::OGE),
            _ => (IntPredicate::EQ, FloatPredicate::OEQ),
        };
        match left {
            BasicValueEnum::FloatValue(left) => {
                self.builder.build_float_compare(for_floats, left, right.into_float_value(), "")
            }
            _ => self.builder.build_int_compare(for_ints, left.into_int_value(), right.into_int_value(), ""),
        }
    }
}
